//! One instance of the soak, in a form that is easy to shrink, and how it failed.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A supply edge or a demand.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edge {
    pub ends: [usize; 2],
    pub is_demand: bool,
    /// `None` is `inf`.
    pub capacity: Option<u64>,
}

/// An instance with the settings of its solves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Case {
    pub edges: Vec<Edge>,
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

impl Case {
    /// The instance as an .edp file.
    pub fn edp(&self) -> String {
        let demands = self.edges.iter().filter(|edge| edge.is_demand).count();
        let vertices = self
            .edges
            .iter()
            .flat_map(|edge| edge.ends)
            .max()
            .map_or(0, |last| last + 1);
        let mut text = format!(
            "p edp {vertices} {} {demands}\n",
            self.edges.len() - demands
        );
        for edge in &self.edges {
            let tag = if edge.is_demand { 'd' } else { 'e' };
            let [u, v] = edge.ends.map(|end| self.name(end));
            let capacity = edge
                .capacity
                .map_or("inf".to_owned(), |capacity| capacity.to_string());
            text += &format!("{tag} {u} {v} {capacity}\n");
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
