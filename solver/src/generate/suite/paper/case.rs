//! A case of one step, and its text, which task.md describes.

use std::fmt::{self, Display};

use crate::graph::plane::{Plane, all_edges};
use crate::model::instance::Instance;
use crate::paper::Fractional;
use crate::paper::steps::Sets;

pub(crate) struct Case {
    /// G+H for the tasks that have an embedding, and a planar dual for the others. All capacities are 1.
    pub(super) graph: Instance,
    pub(super) task: Task,
}

pub(super) enum Task {
    Dual(Plane),
    Separation(Vec<Fractional>),
    Lp,
    Rounding(Fractional),
    Packing,
    Paths(Plane, Sets),
    Certificate(Plane),
}

impl Task {
    /// The number of its step, and its name.
    pub fn title(&self) -> (u8, &'static str) {
        match self {
            Self::Dual(_) => (1, "dual"),
            Self::Separation(_) => (2, "separation"),
            Self::Lp => (2, "lp"),
            Self::Rounding(_) => (3, "rounding"),
            Self::Packing => (4, "packing"),
            Self::Paths(..) => (5, "paths"),
            Self::Certificate(_) => (6, "certificate"),
        }
    }
}

impl Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (graph, (number, name)) = (&self.graph, self.task.title());
        writeln!(out, "step {number} {name}")?;
        let supply = graph.supply.len();
        line(
            out,
            "graph",
            [graph.vertex_count(), supply, graph.demands.len()],
        )?;
        for (edge, ends) in all_edges(graph).into_iter().enumerate() {
            numbered(
                out,
                if edge < supply { "e" } else { "d" },
                ends.map(usize::from),
            )?;
        }
        let values = |out: &mut fmt::Formatter, x: &Fractional| {
            line(
                out,
                "x",
                x.x.iter().map(|value| format!("{value}/{}", x.unit)),
            )
        };
        match &self.task {
            Task::Dual(plane) => rotation(out, plane),
            Task::Separation(vectors) => vectors.iter().try_for_each(|x| values(out, x)),
            Task::Lp | Task::Packing => Ok(()),
            Task::Rounding(x) => values(out, x),
            Task::Paths(plane, sets) => {
                rotation(out, plane)?;
                dual_edges(out, plane)?;
                family(out, sets)
            }
            Task::Certificate(plane) => {
                rotation(out, plane)?;
                writeln!(out, "digest {}", graph.digest())
            }
        }
    }
}

pub(super) fn line(
    out: &mut fmt::Formatter,
    tag: &str,
    words: impl IntoIterator<Item: Display>,
) -> fmt::Result {
    out.write_str(tag)?;
    words
        .into_iter()
        .try_for_each(|word| write!(out, " {word}"))?;
    writeln!(out)
}

/// A line of indices, which the text counts from 1.
pub(super) fn numbered(
    out: &mut fmt::Formatter,
    tag: &str,
    indices: impl IntoIterator<Item = usize>,
) -> fmt::Result {
    line(out, tag, indices.into_iter().map(|index| index + 1))
}

fn rotation(out: &mut fmt::Formatter, plane: &Plane) -> fmt::Result {
    let mut lists = plane.embedding.rotation.iter();
    lists.try_for_each(|around| line(out, "around", around.iter().map(|dart| dart.index())))
}

pub(super) fn dual_edges(out: &mut fmt::Formatter, plane: &Plane) -> fmt::Result {
    let mut sides = plane.embedding.face.raw.chunks(2);
    sides.try_for_each(|faces| numbered(out, "dual", faces.iter().map(|face| face.index())))
}

pub(super) fn family(out: &mut fmt::Formatter, sets: &Sets) -> fmt::Result {
    sets.iter()
        .try_for_each(|set| numbered(out, "set", set.iter().copied()))
}
