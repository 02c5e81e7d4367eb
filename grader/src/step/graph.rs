//! The connected multigraph of a case. All indices count from 0, and messages show them from 1.

use std::ops::Range;

use super::fault::{Fault, Result};
use super::lines::Lines;

/// Far more than a student's program can manage. It bounds the judge's table of distances, and its sums.
const MOST_VERTICES: usize = 2_000;
const MOST_EDGES: usize = 10_000;

pub type Vertex = usize;
/// The supply edges come first, then the demands.
pub type Edge = usize;

pub struct Graph {
    pub vertices: usize,
    pub ends: Vec<[Vertex; 2]>,
    /// The number of supply edges.
    pub supply: usize,
}

impl Graph {
    pub fn read(lines: &mut Lines) -> Result<Self> {
        let header = lines.take("graph")?;
        let counts: Option<Vec<usize>> =
            header.words.iter().map(|word| word.parse().ok()).collect();
        let Some(&[vertices, supply, demands]) = counts.as_deref() else {
            return Err(header.malformed("expected `graph N M K`"));
        };
        if !(1..=MOST_VERTICES).contains(&vertices)
            || !(1..=MOST_EDGES).contains(&supply.saturating_add(demands))
        {
            return Err(header.malformed(format!(
                "a case has 1 to {MOST_VERTICES} vertices and 1 to {MOST_EDGES} edges"
            )));
        }
        let ends = (0..supply + demands).map(|edge| {
            let tag = if edge < supply { "e" } else { "d" };
            lines.take(tag)?.pair("vertices", vertices)
        });
        let graph = Self {
            vertices,
            ends: ends.collect::<Result<_>>()?,
            supply,
        };
        match graph
            .reached(0, graph.edges())
            .iter()
            .position(|&reached| !reached)
        {
            Some(vertex) => Err(Fault::wrong(
                "connected",
                format!("no path joins vertices 1 and {}", vertex + 1),
            )),
            None => Ok(graph),
        }
    }

    pub fn edges(&self) -> Range<Edge> {
        0..self.ends.len()
    }

    pub fn demands(&self) -> Range<Edge> {
        self.supply..self.ends.len()
    }

    pub fn is_demand(&self, edge: Edge) -> bool {
        edge >= self.supply
    }

    /// Where `edge` leads from one of its ends.
    pub fn across(&self, edge: Edge, from: Vertex) -> Vertex {
        let [first, second] = self.ends[edge];
        if from == first { second } else { first }
    }

    /// Those of `edges` at each vertex. A loop is there twice.
    pub fn incidence(&self, edges: impl IntoIterator<Item = Edge>) -> Vec<Vec<Edge>> {
        let mut at = vec![Vec::new(); self.vertices];
        for edge in edges {
            for end in self.ends[edge] {
                at[end].push(edge);
            }
        }
        at
    }

    /// For each vertex, whether `edges` join it to `start`.
    fn reached(&self, start: Vertex, edges: impl IntoIterator<Item = Edge>) -> Vec<bool> {
        let at = self.incidence(edges);
        let mut reached = vec![false; self.vertices];
        let mut stack = vec![start];
        while let Some(vertex) = stack.pop() {
            if !std::mem::replace(&mut reached[vertex], true) {
                stack.extend(at[vertex].iter().map(|&edge| self.across(edge, vertex)));
            }
        }
        reached
    }

    /// Why distinct `edges`, in any order, are not one cycle.
    pub fn flaw_as_cycle(&self, edges: &[Edge]) -> Option<String> {
        let Some(&first) = edges.first() else {
            return Some("it has no edge".to_owned());
        };
        let at = self.incidence(edges.iter().copied());
        if let Some(vertex) = at.iter().position(|edges| ![0, 2].contains(&edges.len())) {
            let degree = at[vertex].len();
            return Some(format!(
                "vertex {} meets {degree} of its edges, not 2",
                vertex + 1
            ));
        }
        let reached = self.reached(self.ends[first][0], edges.iter().copied());
        let apart = edges.iter().find(|&&edge| !reached[self.ends[edge][0]])?;
        Some(format!(
            "{} and {} lie on separate cycles",
            self.show(first),
            self.show(*apart)
        ))
    }

    /// Such as "demand 7 (2–5)".
    pub fn show(&self, edge: Edge) -> String {
        let kind = if self.is_demand(edge) {
            "demand"
        } else {
            "edge"
        };
        let [first, second] = self.ends[edge];
        format!("{kind} {} ({}–{})", edge + 1, first + 1, second + 1)
    }
}
