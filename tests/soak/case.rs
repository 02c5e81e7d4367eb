//! One instance of the soak, in a form that is easy to shrink, and how it failed.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

/// A supply edge or a demand.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edge {
    pub ends: [usize; 2],
    pub is_demand: bool,
    /// `None` is `inf`.
    pub capacity: Option<u64>,
    /// For a supply edge.
    pub one_way: bool,
    /// For a demand.
    pub profit: u64,
    /// For a demand. More than its capacity counts as its capacity.
    pub minimum: u64,
}

/// An instance with the settings of its solves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Case {
    pub edges: Vec<Edge>,
    pub vertex_capacities: BTreeMap<usize, u64>,
    /// Whether G+H is planar by construction. Deleting and contracting edges keeps it so.
    pub planar: bool,
    pub odd_names: bool,
    /// Whether to try threads, a start and an interruption too.
    pub thorough: bool,
    pub seed: u64,
}

/// Beginnings of names that a careless reader or writer would get wrong.
const ODD: [&str; 12] = [
    "",
    " ",
    "\"",
    "a b",
    "c",
    "inf",
    "#",
    "Köln",
    "\\",
    "\t\x1b[0m",
    "東京😀",
    "-",
];

impl Edge {
    /// Whether the paper's model has such edges.
    pub fn is_plain(&self) -> bool {
        (self.one_way, self.profit, self.minimum) == (false, 1, 0)
    }
}

impl Case {
    /// Whether the case is within the paper's model.
    pub fn is_plain(&self) -> bool {
        self.vertex_capacities.is_empty() && self.edges.iter().all(Edge::is_plain)
    }

    /// The instance as an .edp file.
    pub fn edp(&self) -> String {
        let demands = self.edges.iter().filter(|edge| edge.is_demand).count();
        let vertices = self
            .edges
            .iter()
            .flat_map(|edge| edge.ends)
            .chain(self.vertex_capacities.keys().copied())
            .max()
            .map_or(0, |last| last + 1);
        let mut text = format!(
            "p edp {vertices} {} {demands}\n",
            self.edges.len() - demands
        );
        for edge in &self.edges {
            let tag = match (edge.is_demand, edge.one_way) {
                (true, _) => 'd',
                (false, true) => 'a',
                (false, false) => 'e',
            };
            let [u, v] = edge.ends.map(|end| self.name(end));
            let capacity = edge
                .capacity
                .map_or("inf".to_owned(), |capacity| capacity.to_string());
            text += &format!("{tag} {u} {v} {capacity}");
            if edge.is_demand && !edge.is_plain() {
                let minimum = edge.minimum.min(edge.capacity.unwrap_or(u64::MAX));
                text += &format!(" profit={} min={minimum}", edge.profit);
            }
            text.push('\n');
        }
        for (&vertex, capacity) in &self.vertex_capacities {
            text += &format!("n {} {capacity}\n", self.name(vertex));
        }
        text
    }

    fn name(&self, vertex: usize) -> String {
        if !self.odd_names {
            return (vertex + 1).to_string();
        }
        let round = vertex / ODD.len();
        let ending = if round == 0 {
            String::new()
        } else {
            round.to_string()
        };
        format!(
            "\"{}{ending}\"",
            ODD[vertex % ODD.len()].replace('"', "\"\"")
        )
    }
}

/// What went wrong with a case, on one line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    /// The step and the promise that it broke. It names no object, so it stays the same while a case shrinks.
    pub what: String,
    pub detail: String,
}

impl Failure {
    pub fn new(what: impl fmt::Display, detail: impl fmt::Display) -> Self {
        Self {
            what: what.to_string(),
            detail: detail.to_string().replace('\n', " "),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}: {}", self.what, self.detail)
    }
}
