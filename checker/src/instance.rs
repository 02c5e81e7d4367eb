//! The supply graph G and the demand graph H, and the names and numbers by which files refer to them.

use sha2::{Digest, Sha256};
use std::{collections::HashMap, ops::Range};

use crate::read::{certificate::Number, text::name_key};
use crate::{Limits, Refusal, Result, Rule, printable, quote, refuse};

/// An index into the instance's names.
pub type Vertex = usize;
/// An index into the instance's edges: the supply edges, then the demands.
pub type EdgeId = usize;

pub struct Edge {
    pub ends: [Vertex; 2],
    pub capacity: u64,
    pub written_as_inf: bool,
}

/// An instance, with the limits under which claims about it are checked.
pub struct Instance {
    pub(crate) names: Vec<String>,
    /// Each vertex under the key of its name.
    pub(crate) vertices: HashMap<String, Vertex>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) demands: Range<EdgeId>,
    pub(crate) limits: Limits,
}

impl Instance {
    /// The text whose SHA-256 names the instance, whatever the comments, positions and encoding of its file.
    pub fn canonical_text(&self) -> String {
        let names: Vec<_> = self
            .names
            .iter()
            .map(|name| name.replace('"', "\"\""))
            .collect();
        let mut text = String::new();
        for (
            id,
            &Edge {
                ends: [u, v],
                capacity,
                written_as_inf,
            },
        ) in self.edges.iter().enumerate()
        {
            let tag = if self.demands.contains(&id) { "d" } else { "e" };
            let capacity = if written_as_inf {
                "inf".to_owned()
            } else {
                capacity.to_string()
            };
            text.extend([
                tag, " \"", &names[u], "\" \"", &names[v], "\" ", &capacity, "\n",
            ]);
        }
        text
    }

    pub(crate) fn ends(&self) -> impl Iterator<Item = [Vertex; 2]> {
        self.edges.iter().map(|edge| edge.ends)
    }

    /// The supply edges that a path can use.
    pub(crate) fn usable(&self) -> impl Iterator<Item = EdgeId> {
        (0..self.demands.start).filter(|&id| self.edges[id].capacity > 0)
    }

    pub(crate) fn supply_edge(&self, number: Number) -> Result<EdgeId> {
        numbered(
            0..self.demands.start,
            number,
            Rule::UnknownEdge,
            "supply edge",
        )
    }

    pub(crate) fn demand(&self, number: Number) -> Result<EdgeId> {
        numbered(self.demands.clone(), number, Rule::UnknownDemand, "demand")
    }

    /// The vertex with this name. With `by_value`, a numeric name may be spelt in any way.
    pub(crate) fn vertex(&self, name: &str, by_value: bool) -> Result<Vertex> {
        match self.vertices.get(&*name_key(name)) {
            Some(&vertex) if by_value || self.names[vertex] == name => Ok(vertex),
            _ => refuse!(UnknownVertex, "the instance has no vertex {}", quote(name)),
        }
    }

    pub(crate) fn show<const N: usize>(&self, vertices: [Vertex; N]) -> String {
        vertices
            .map(|vertex| printable(&self.names[vertex], 40))
            .join("–")
    }

    pub(crate) fn show_edge(&self, edge: EdgeId) -> String {
        let (kind, index) = edge
            .checked_sub(self.demands.start)
            .map_or(("edge", edge), |at| ("demand", at));
        format!(
            "{kind} {} ({})",
            index.saturating_add(1),
            self.show(self.edges[edge].ends)
        )
    }
}

/// Files number the edges of each kind from 1.
fn numbered(
    edges: Range<EdgeId>,
    Number(number): Number,
    rule: Rule,
    kind: &str,
) -> Result<EdgeId> {
    let edge = number
        .checked_sub(1)
        .and_then(|index| edges.clone().nth(index.try_into().ok()?));
    edge.ok_or_else(|| {
        Refusal::new(
            rule,
            None,
            &format!("no {kind} {number} among 1 to {}", edges.len()),
        )
    })
}

/// The SHA-256 of the bytes, in lower-case hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}
