//! The model answer to a case, by the solver's own implementation of each step.

use std::fmt::{self, Display};

use num_integer::Integer;

use super::case::{self, Case, Task, line, numbered};
use super::duality::{self, Primal};
use crate::graph::plane::Plane;
use crate::model::control::Control;
use crate::model::error::SolveError;
use crate::model::ids::Link;
use crate::model::instance::Instance;
use crate::model::routing::Route;
use crate::paper::steps::{self, Sets};
use crate::paper::{CycleLp, Fractional};
use crate::solve::options::Algorithm;
use crate::solve::proven;
use crate::solve::solution::Solution;

pub(super) enum Answer<'a> {
    Faces(&'a Plane),
    /// For each vector.
    Cycles(Vec<Option<Vec<Link>>>),
    Optimum(Fractional),
    Join(Vec<Link>),
    Family(Sets),
    /// Each with the index of its set.
    Paths(Vec<(usize, Route)>),
    Certificate(Box<Solution>),
}

impl Case {
    /// A right answer, as a student's program would print it.
    pub fn model_answer(&self) -> Result<String, SolveError> {
        Ok(self.solve()?.to_string())
    }

    pub(super) fn solve(&self) -> Result<Answer<'_>, SolveError> {
        let graph = &self.graph;
        Ok(match &self.task {
            Task::Dual(plane) => Answer::Faces(plane),
            Task::Separation(vectors) => Answer::Cycles(
                vectors
                    .iter()
                    .map(|x| duality::violated_cycle(graph, x))
                    .collect(),
            ),
            Task::Lp => Answer::Optimum(optimum(graph)?),
            Task::Rounding(x) => {
                let Primal {
                    instance, plane, ..
                } = duality::primal(graph);
                let join = steps::join(&instance, &plane, x)?;
                Answer::Join(
                    join.into_iter()
                        .map(|demand| graph.demand_link(demand))
                        .collect(),
                )
            }
            Task::Packing => Answer::Family(steps::packing(graph)?),
            Task::Paths(plane, sets) => {
                let cuts: Vec<_> = sets.iter().map(|set| duality::cut(plane, set)).collect();
                let with_set = |route: Route| {
                    let mut edges: Vec<_> = route.edges.iter().map(|edge| edge.index()).collect();
                    edges.sort_unstable();
                    edges.push(graph.demand_link(route.demand).index());
                    let set = cuts.iter().position(|cut| *cut == edges);
                    (set.expect("a simple cut is left as it is"), route)
                };
                Answer::Paths(
                    steps::disjoint(graph, plane, sets)?
                        .into_iter()
                        .map(with_set)
                        .collect(),
                )
            }
            Task::Certificate(plane) => {
                let solution =
                    proven::solve(graph, plane, Algorithm::Paper, &[], &Control::default())?;
                Answer::Certificate(Box::new(solution))
            }
        })
    }
}

/// An optimum of the nonnegative cycle LP in the graph as given.
pub(super) fn optimum(graph: &Instance) -> Result<Fractional, SolveError> {
    let Primal {
        instance, plane, ..
    } = duality::primal(graph);
    let mut lp = CycleLp::new(&instance, &plane);
    lp.finish(&Control::default())?;
    Ok(lp.fractional())
}

/// The values of x in lowest terms.
pub(super) fn reduced(x: &Fractional) -> impl Iterator<Item = String> {
    x.x.iter().map(|value| {
        let unit = u128::from(x.unit);
        match value.gcd(&unit) {
            divisor if divisor == unit => (value / unit).to_string(),
            divisor => format!("{}/{}", value / divisor, unit / divisor),
        }
    })
}

impl Display for Answer<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let links = |out: &mut fmt::Formatter, tag, links: &[Link]| {
            numbered(out, tag, links.iter().map(|link| link.index()))
        };
        match self {
            Self::Faces(plane) => {
                for darts in plane.embedding.boundaries.iter() {
                    line(out, "face", darts.iter().map(|dart| dart.index()))?;
                }
                case::dual_edges(out, plane)
            }
            Self::Cycles(cycles) => cycles.iter().try_for_each(|cycle| match cycle {
                Some(cycle) => links(out, "cycle", cycle),
                None => writeln!(out, "feasible"),
            }),
            Self::Optimum(x) => line(out, "x", reduced(x)),
            Self::Join(demands) => links(out, "take", demands),
            Self::Family(sets) => case::family(out, sets),
            Self::Paths(paths) => paths.iter().try_for_each(|(set, route)| {
                numbered(
                    out,
                    "path",
                    [*set]
                        .into_iter()
                        .chain(route.edges.iter().map(|edge| edge.index())),
                )
            }),
            Self::Certificate(solution) => {
                let mut json = Vec::new();
                solution
                    .write_certificate(&mut json)
                    .map_err(|_| fmt::Error)?;
                // A line for each section, so that a student can read it.
                let keys = [
                    "instance", "value", "cycles", "dual", "laminar", "join", "sets", "faces",
                ];
                let broken = keys
                    .into_iter()
                    .fold(String::from_utf8_lossy(&json).into_owned(), |text, key| {
                        text.replace(&format!(",\"{key}\""), &format!(",\n \"{key}\""))
                    });
                writeln!(out, "{}", broken.trim_end())
            }
        }
    }
}
