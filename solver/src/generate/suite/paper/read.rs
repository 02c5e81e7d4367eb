//! Reads a case, and refuses one whose step would not have a right input.

use std::collections::BTreeSet;
use std::iter::Peekable;
use std::ops::RangeInclusive;
use std::str::FromStr;

use num_integer::Integer;
use petgraph::unionfind::UnionFind;

use super::case::{Case, Task};
use super::duality::{self, Pair};
use crate::files::read::fault::Fault;
use crate::graph::plane::{Embedding, Plane, all_edges, embed};
use crate::model::instance::Instance;
use crate::paper::Fractional;
use crate::paper::steps::Sets;

/// The largest common denominator of an x. It serves as a capacity, and so has that limit.
const LARGEST_UNIT: u128 = 1_000_000_000_000;

type Result<T> = std::result::Result<T, String>;

struct Reader<'a> {
    lines: Peekable<std::vec::IntoIter<(usize, Vec<&'a str>)>>,
    /// The number of the line that was taken last.
    line: usize,
}

impl FromStr for Case {
    type Err = Fault;

    fn from_str(text: &str) -> std::result::Result<Self, Fault> {
        let lines = text.trim_start_matches('\u{feff}').lines();
        let lines = (1..).zip(lines.map(|line| line.split_whitespace().collect::<Vec<_>>()));
        let lines =
            lines.filter(|(_, words)| words.first().is_some_and(|tag| !tag.starts_with('#')));
        let mut reader = Reader {
            lines: lines.collect::<Vec<_>>().into_iter().peekable(),
            line: 1,
        };
        reader.case().map_err(|cause| Fault::at(reader.line, cause))
    }
}

impl<'a> Reader<'a> {
    fn case(&mut self) -> Result<Case> {
        type Rest<'a> = fn(&mut Reader<'a>, &Instance) -> Result<Task>;
        let rest: Rest = match self.take("step")?[..] {
            ["1", "dual"] => |reader, graph| reader.plane(graph).map(Task::Dual),
            ["2", "separation"] => Self::separation,
            ["2", "lp"] => |_, _| Ok(Task::Lp),
            ["3", "rounding"] => |reader, graph| feasible(graph, reader.values(graph)?).map(Task::Rounding),
            ["4", "packing"] => |_, graph| feasible(graph, duality::all_ones(graph)).map(|_| Task::Packing),
            ["5", "paths"] => Self::paths,
            ["6", "certificate"] => Self::certificate,
            _ => return Err("the steps are 1 dual, 2 separation, 2 lp, 3 rounding, 4 packing, 5 paths and 6 certificate".into()),
        };
        let graph = self.graph()?;
        let task = rest(self, &graph)?;
        if let Some((line, _)) = self.lines.next() {
            self.line = line;
            return Err("the case should have ended".into());
        }
        Ok(Case { graph, task })
    }

    fn is_next(&mut self, tag: &str) -> bool {
        self.lines.peek().is_some_and(|(_, words)| words[0] == tag)
    }

    /// The words after the tag.
    fn take(&mut self, tag: &str) -> Result<Vec<&'a str>> {
        let (line, words) = self
            .lines
            .next()
            .ok_or(format!("the case ends, but a line `{tag} ...` is due"))?;
        self.line = line;
        (words[0] == tag)
            .then(|| words[1..].to_vec())
            .ok_or(format!("expected a line `{tag} ...`"))
    }

    fn numbers(&mut self, tag: &str, range: RangeInclusive<usize>) -> Result<Vec<usize>> {
        let number = |word: &str| {
            let number = word.parse().ok().filter(|number| range.contains(number));
            number.ok_or(format!(
                "expected a number from {} to {}, not {word}",
                range.start(),
                range.end()
            ))
        };
        self.take(tag)?.into_iter().map(number).collect()
    }

    fn pair(&mut self, tag: &str, count: usize) -> Result<Pair> {
        match self.numbers(tag, 1..=count)?[..] {
            [first, second] => Ok([first - 1, second - 1]),
            _ => Err("expected two numbers".into()),
        }
    }

    fn graph(&mut self) -> Result<Instance> {
        let [vertices, supply, demands] = self.numbers("graph", 0..=u32::MAX as usize)?[..] else {
            return Err("expected `graph N M K`".into());
        };
        if supply + demands == 0 || vertices > supply + demands + 1 {
            return Err("a case's graph is connected, and has an edge".into());
        }
        let ends = (0..supply + demands)
            .map(|edge| self.pair(if edge < supply { "e" } else { "d" }, vertices));
        let ends = ends.collect::<Result<Vec<_>>>()?;
        let mut parts = UnionFind::new(vertices);
        if ends.iter().filter(|&&[a, b]| parts.union(a, b)).count() + 1 < vertices {
            return Err("the graph is not connected".into());
        }
        let graph = duality::graph(vertices, &ends[..supply], &ends[supply..]);
        embed(&graph).ok_or("the graph is not planar")?;
        Ok(graph)
    }

    fn plane(&mut self, graph: &Instance) -> Result<Plane> {
        let edges = all_edges(graph);
        let mut lists = Vec::new();
        for vertex in 0..graph.vertex_count() {
            let darts = self.numbers("around", 0..=2 * edges.len() - 1)?;
            if let Some(dart) = darts
                .iter()
                .find(|&&dart| edges[dart / 2][dart % 2].index() != vertex)
            {
                return Err(format!("dart {dart} does not leave vertex {}", vertex + 1));
            }
            lists.push(darts.into_iter().map(|dart| dart as u32).collect());
        }
        let embedding = Embedding::from_certificate(graph.vertex_count(), &edges, &lists).ok_or(
            "the lines `around` must list each dart once, in the order of a drawing in the plane",
        )?;
        Ok(duality::drawing(graph).with_rotation(embedding.rotation))
    }

    fn values(&mut self, graph: &Instance) -> Result<Fractional> {
        let words = self.take("x")?;
        if words.len() != graph.demands.len() {
            return Err(format!(
                "expected a value for each of the {} demands",
                graph.demands.len()
            ));
        }
        let mut unit = 1;
        let mut fractions = Vec::new();
        for word in words {
            let (above, below) =
                fraction(word).ok_or(format!("expected a fraction from 0 to 1, not {word}"))?;
            unit = unit.lcm(&below);
            if unit > LARGEST_UNIT {
                return Err("the common denominator is over 10^12".into());
            }
            fractions.push((above, below));
        }
        let x = fractions
            .into_iter()
            .map(|(above, below)| unit / below * above)
            .collect();
        Ok(Fractional {
            unit: unit as u64,
            x,
        })
    }

    fn separation(&mut self, graph: &Instance) -> Result<Task> {
        let mut vectors = vec![self.values(graph)?];
        while self.is_next("x") {
            vectors.push(self.values(graph)?);
        }
        Ok(Task::Separation(vectors))
    }

    fn paths(&mut self, graph: &Instance) -> Result<Task> {
        let plane = self.plane(graph)?;
        let mut load = vec![0; graph.supply.len() + graph.demands.len()];
        for edge in 0..load.len() {
            let sides = plane.embedding.sides(edge).map(usize::from);
            if self.pair("dual", plane.face_count())? != sides {
                return Err(format!(
                    "edge {} lies between faces {} and {}",
                    edge + 1,
                    sides[0] + 1,
                    sides[1] + 1
                ));
            }
        }
        let mut sets: Vec<BTreeSet<usize>> = Vec::new();
        let mut written = Sets::new();
        for _ in 0..2 * graph.demands.len() {
            let set: BTreeSet<_> = self
                .numbers("set", 1..=plane.face_count())?
                .iter()
                .map(|face| face - 1)
                .collect();
            let crosses = |other: &BTreeSet<_>| {
                !(other.is_disjoint(&set) || other.is_subset(&set) || other.is_superset(&set))
            };
            if let Some(other) = sets.iter().position(crosses) {
                return Err(format!("this set crosses set {}", other + 1));
            }
            let faces: Vec<_> = set.iter().copied().collect();
            let cut = duality::cut(&plane, &faces);
            if cut
                .iter()
                .filter(|&&edge| edge >= graph.supply.len())
                .count()
                != 1
            {
                return Err("the cut of this set must have exactly one demand".into());
            }
            if !is_one_cycle(graph, &cut) {
                return Err("the cut of this set is not simple".into());
            }
            for edge in cut {
                load[edge] += 1;
                if load[edge] > 2 {
                    return Err(format!("edge {} is in three cuts", edge + 1));
                }
            }
            sets.push(set);
            written.push(faces);
        }
        Ok(Task::Paths(plane, written))
    }

    fn certificate(&mut self, graph: &Instance) -> Result<Task> {
        let plane = self.plane(graph)?;
        if self.take("digest")? != [graph.digest()] {
            return Err(format!("the graph's digest is {}", graph.digest()));
        }
        Ok(Task::Certificate(plane))
    }
}

/// Reads `2/3`, `1` or `0.25`.
fn fraction(word: &str) -> Option<(u128, u128)> {
    let (above, below): (u64, u64) = match (word.split_once('/'), word.split_once('.')) {
        (Some((above, below)), _) => (above.parse().ok()?, below.parse().ok()?),
        (_, Some((units, places))) => (
            format!("{units}{places}").parse().ok()?,
            10_u64.checked_pow(places.len() as u32)?,
        ),
        _ => (word.parse().ok()?, 1),
    };
    (below > 0 && above <= below).then_some((above.into(), below.into()))
}

fn feasible(graph: &Instance, x: Fractional) -> Result<Fractional> {
    let Some(cycle) = duality::violated_cycle(graph, &x) else {
        return Ok(x);
    };
    let edges: Vec<_> = cycle
        .iter()
        .map(|link| (link.index() + 1).to_string())
        .collect();
    Err(format!(
        "the cycle of edges {} breaks the cycle condition",
        edges.join(" ")
    ))
}

/// A cut of the dual is a union of cycles. It is one cycle if just one of its edges closes any.
fn is_one_cycle(graph: &Instance, cut: &[usize]) -> bool {
    let mut parts = UnionFind::new(graph.vertex_count());
    let ends = cut.iter().map(|&edge| graph.link(edge.into()).ends);
    ends.filter(|[a, b]| !parts.union(a.index(), b.index()))
        .count()
        == 1
}
