//! A ready grading suite: tiny traps for the usual mistakes, then seeded instances of growing size.

#[cfg(test)]
mod tests;

use std::io::{self, Write};

use super::{Family, Recipe};
use crate::model::instance::Instance;

/// The statement to hand to students.
pub(crate) const TASK: &str = include_str!("task.md");

/// One case of the suite.
pub(crate) struct Case {
    pub name: String,
    pub instance: Instance,
    /// For a trap, what a student who falls into it is told. A trap earns points only for an optimal answer.
    hint: Option<&'static str>,
}

/// `(end, end, capacity)`, with ends as the file names them.
type Line = (usize, usize, u64);

/// A tiny instance on which one mistake gives a wrong or a poor answer.
struct Trap {
    name: &'static str,
    hint: &'static str,
    supply: &'static [Line],
    demands: &'static [Line],
}

#[rustfmt::skip]
const TRAPS: [Trap; 10] = [
    Trap {
        name: "one-pair",
        hint: "One path is enough here. Print it on one line, as vertex numbers that count from 1.",
        supply: &[(1, 2, 1), (2, 3, 1), (3, 4, 1)],
        demands: &[(1, 4, 1)],
    },
    Trap {
        name: "undirected",
        hint: "An edge can be used in either direction, whichever end the file lists first.",
        supply: &[(2, 1, 1), (2, 3, 1), (4, 3, 1)],
        demands: &[(1, 4, 1)],
    },
    Trap {
        name: "opposite-direction",
        hint: "An edge has one capacity for both directions together.",
        supply: &[(1, 3, 1), (2, 3, 1), (3, 4, 1), (4, 5, 1), (4, 6, 1)],
        demands: &[(1, 5, 1), (6, 2, 1)],
    },
    Trap {
        name: "shared-vertex",
        hint: "Paths may meet in a vertex. Only the edges have capacities.",
        supply: &[(1, 5, 1), (5, 2, 1), (3, 5, 1), (5, 4, 1)],
        demands: &[(1, 2, 1), (3, 4, 1)],
    },
    Trap {
        name: "parallel-edges",
        hint: "Several edges may join the same two vertices, and each can carry a path.",
        supply: &[(1, 3, 1), (2, 3, 1), (3, 4, 1), (3, 4, 1), (4, 5, 1), (4, 6, 1)],
        demands: &[(1, 5, 1), (2, 6, 1)],
    },
    Trap {
        name: "repeated-pairs",
        hint: "A pair may be listed several times, and each listing can get a path.",
        supply: &[(1, 2, 1), (2, 5, 1), (1, 3, 1), (3, 5, 1), (1, 4, 1), (4, 5, 1)],
        demands: &[(1, 5, 1), (1, 5, 1), (5, 1, 1)],
    },
    Trap {
        name: "several-components",
        hint: "The graph need not be connected. Print nothing for a pair without a path, and go on to the next.",
        supply: &[(1, 2, 1), (2, 3, 1), (4, 5, 1), (5, 6, 1)],
        demands: &[(1, 6, 1), (1, 3, 1), (3, 7, 1), (4, 6, 1)],
    },
    Trap {
        name: "capacities",
        hint: "An edge carries as many paths as its capacity, and a pair may ask for several.",
        supply: &[(1, 2, 3), (2, 3, 2), (2, 4, 4), (4, 3, 0)],
        demands: &[(1, 3, 2), (1, 4, 2), (2, 4, 1)],
    },
    Trap {
        name: "greedy-order",
        hint: "The first pair is also the nearest, but its path blocks two others. It can pay to leave a pair out.",
        supply: &[(1, 2, 1), (2, 3, 1), (4, 1, 1), (2, 5, 1), (6, 2, 1), (3, 7, 1)],
        demands: &[(1, 3, 1), (4, 5, 1), (6, 7, 1)],
    },
    Trap {
        name: "detour",
        hint: "Both pairs fit, but only if the first does not take its shortest path.",
        supply: &[
            (1, 2, 1), (2, 3, 1), (3, 4, 1), (1, 7, 1), (7, 8, 1), (8, 9, 1), (9, 4, 1),
            (5, 10, 1), (10, 2, 1), (3, 6, 1),
        ],
        demands: &[(1, 4, 1), (5, 6, 1)],
    },
];

/// The seeded cases, with their numbers of vertices and their largest capacities.
const SEEDED: [(Family, usize, u64); 8] = [
    (Family::Grid, 100, 1),
    (Family::Mesh, 144, 1),
    (Family::Cubic, 400, 1),
    (Family::Weighted, 900, 5),
    (Family::Lakes, 1600, 1),
    (Family::Grid, 2500, 1),
    (Family::Delaunay, 10_000, 1),
    (Family::Delaunay, 100_000, 1),
];

/// The cases in the order of grading, without the seeded ones of more than `largest` vertices.
pub(crate) fn cases(seed: u64, largest: usize) -> Vec<Case> {
    let seeded = SEEDED
        .into_iter()
        .filter(|&(_, size, _)| size <= largest)
        .map(|(family, size, most)| {
            let recipe = Recipe {
                capacity: Some(most),
                ..Recipe::new(family, size, seed)
            };
            let instance = recipe.build().expect("the sizes suit their families");
            Case {
                name: format!("{family}-{size}"),
                instance,
                hint: None,
            }
        });
    TRAPS.iter().map(Trap::case).chain(seeded).collect()
}

impl Trap {
    fn case(&self) -> Case {
        let vertices = self
            .supply
            .iter()
            .chain(self.demands)
            .map(|&(a, b, _)| a.max(b))
            .max()
            .unwrap_or(0);
        let from_zero = |lines: &'static [Line]| {
            lines
                .iter()
                .map(|&(a, b, capacity)| (a - 1, b - 1, capacity))
        };
        let instance =
            Instance::numbered(vertices, from_zero(self.supply), from_zero(self.demands));
        Case {
            name: self.name.to_owned(),
            instance,
            hint: Some(self.hint),
        }
    }
}

impl Case {
    /// Writes the instance in the fixed columns that [`TASK`] promises: no comment, no position, every capacity.
    pub fn write_instance(&self, out: &mut dyn Write) -> io::Result<()> {
        let instance = &self.instance;
        writeln!(
            out,
            "p edp {} {} {}",
            instance.vertex_count(),
            instance.supply.len(),
            instance.demands.len()
        )?;
        let lines = instance.supply.iter().map(|edge| ('e', edge));
        lines
            .chain(instance.demands.iter().map(|demand| ('d', demand)))
            .try_for_each(|(tag, edge)| {
                writeln!(
                    out,
                    "{tag} {} {} {}",
                    instance.name(edge.ends[0]),
                    instance.name(edge.ends[1]),
                    edge.capacity
                )
            })
    }
}

/// Writes the rubric that `edp-grade` reads.
pub(crate) fn write_rubric(cases: &[Case], out: &mut dyn Write) -> io::Result<()> {
    out.write_all(include_bytes!("defaults.toml"))?;
    for Case { name, hint, .. } in cases {
        writeln!(out, "\n[[case]]\nname = \"{name}\"")?;
        if let Some(hint) = hint {
            writeln!(
                out,
                "rule = \"ratio\"\nratio = \"1/1\"\npoints = 3\nhint = \"{hint}\""
            )?;
        }
    }
    Ok(())
}
