//! The supply graph G and the demand graph H, and the names and numbers by which files refer to them.

use std::collections::HashMap;
use std::ops::Range;

use sha2::{Digest, Sha256};

use crate::fault::{Fault, quote, refuse};
use crate::limits::Limits;
use crate::read::text::name_key;

/// An index into [`Instance::names`].
pub(crate) type Vertex = usize;
/// An index into [`Instance::edges`]: a supply edge or a demand.
pub(crate) type EdgeId = usize;

#[derive(Debug)]
pub(crate) struct Edge {
    pub ends: [Vertex; 2],
    pub capacity: u64,
    /// Whether the capacity was written as `inf`.
    pub unlimited: bool,
}

/// An instance, with the limits under which claims about it are checked.
#[derive(Debug)]
pub struct Instance {
    pub(crate) names: Vec<String>,
    /// Each vertex under its [`name_key`].
    pub(crate) vertices: HashMap<String, Vertex>,
    /// The supply edges, then the demands.
    pub(crate) edges: Vec<Edge>,
    pub(crate) supply_count: usize,
    pub(crate) limits: Limits,
}

impl Instance {
    /// The numbers of vertices, supply edges and demands.
    pub fn size(&self) -> [usize; 3] {
        [self.names.len(), self.supply().len(), self.demands().len()]
    }

    /// The text that names the instance, whatever the comments, positions and encoding of its file.
    pub fn canonical_text(&self) -> String {
        let names: Vec<_> = self.names.iter().map(|name| name.replace('"', "\"\"")).collect();
        let mut text = String::new();
        for (id, Edge { ends: [u, v], capacity, unlimited }) in self.edges.iter().enumerate() {
            let tag = if self.is_demand(id) { "d" } else { "e" };
            let capacity = if *unlimited { "inf".to_owned() } else { capacity.to_string() };
            text.extend([tag, " \"", &names[*u], "\" \"", &names[*v], "\" ", &capacity, "\n"]);
        }
        text
    }

    /// The SHA-256 of the canonical text, in lower-case hexadecimal.
    pub fn digest(&self) -> String {
        sha256(self.canonical_text().as_bytes())
    }

    pub(crate) fn supply(&self) -> Range<EdgeId> {
        0..self.supply_count
    }

    pub(crate) fn demands(&self) -> Range<EdgeId> {
        self.supply_count..self.edges.len()
    }

    pub(crate) fn is_demand(&self, edge: EdgeId) -> bool {
        edge >= self.supply_count
    }

    /// The supply edges that a path can use, with their ends.
    pub(crate) fn usable_supply(&self) -> impl Iterator<Item = (EdgeId, [Vertex; 2])> {
        self.supply().filter(|&id| self.edges[id].capacity > 0).map(|id| (id, self.edges[id].ends))
    }

    /// The supply edge that files give this number.
    pub(crate) fn supply_edge(&self, number: u64) -> Result<EdgeId, Fault> {
        let Some(edge) = numbered(self.supply(), number) else {
            refuse!(UnknownEdge, "there is no supply edge {number}; they count 1 to {}", self.supply_count);
        };
        Ok(edge)
    }

    /// The demand that files give this number.
    pub(crate) fn demand(&self, number: u64) -> Result<EdgeId, Fault> {
        let Some(demand) = numbered(self.demands(), number) else {
            refuse!(UnknownDemand, "there is no demand {number}; they count 1 to {}", self.demands().len());
        };
        Ok(demand)
    }

    /// The vertex with this name or, if the name is numeric, with its value.
    pub(crate) fn vertex(&self, name: &str) -> Result<Vertex, Fault> {
        let Some(&vertex) = self.vertices.get(&name_key(name)) else {
            refuse!(UnknownVertex, "the instance has no vertex {}", quote(name));
        };
        Ok(vertex)
    }

    pub(crate) fn describe_vertex(&self, vertex: Vertex) -> String {
        format!("vertex {}", quote(&self.names[vertex]))
    }

    pub(crate) fn describe_pair(&self, ends: [Vertex; 2]) -> String {
        ends.map(|end| crate::printable(&self.names[end], 40)).join("–")
    }

    pub(crate) fn describe_edge(&self, edge: EdgeId) -> String {
        let (kind, first) =
            if self.is_demand(edge) { ("demand", self.supply_count) } else { ("supply edge", 0) };
        format!("{kind} {} ({})", (first..=edge).count(), self.describe_pair(self.edges[edge].ends))
    }
}

fn numbered(mut edges: Range<EdgeId>, number: u64) -> Option<EdgeId> {
    edges.nth(number.checked_sub(1)?.try_into().ok()?)
}

/// The SHA-256 of the bytes, in lower-case hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
