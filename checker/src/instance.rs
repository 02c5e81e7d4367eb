//! The supply graph G and the demand graph H, their canonical text, and how messages name them.

use std::collections::HashMap;

use sha2::{Digest, Sha256};

use crate::fault::printable;
use crate::index::{Demand, Edge, Id, SupplyEdge, Table, Vertex};
use crate::limits::Limits;
use crate::numeral::name_key;

/// A message shows this many characters of a name.
const NAME_LENGTH: usize = 40;

/// What a supply edge and a demand both have.
pub struct Link {
    pub ends: [Vertex; 2],
    /// u(e).
    pub capacity: u64,
    pub written_as_inf: bool,
}

/// An instance, with the limits under which claims about it are checked.
pub struct Instance {
    pub(crate) names: Table<Vertex, String>,
    /// Each vertex under the key of its name.
    pub(crate) vertices: HashMap<String, Vertex>,
    pub(crate) supply: Table<SupplyEdge, Link>,
    pub(crate) demands: Table<Demand, Link>,
    pub(crate) limits: Limits,
}

impl Instance {
    /// The text whose SHA-256 names the instance, whatever the comments, positions and encoding of
    /// its file.
    pub fn canonical_text(&self) -> String {
        let names: Table<Vertex, String> = self.names.values().map(|name| quoted(name)).collect();
        let mut text = String::new();
        for edge in self.edges() {
            let link = self.link(edge);
            let tag = match edge {
                Edge::Supply(_) => "e",
                Edge::Demand(_) => "d",
            };
            let capacity = match link.written_as_inf {
                true => "inf".to_owned(),
                false => link.capacity.to_string(),
            };
            let [first, second] = link.ends;
            text.extend([
                tag,
                " ",
                &names[first],
                " ",
                &names[second],
                " ",
                &capacity,
                "\n",
            ]);
        }
        text
    }

    /// The edges of G+H: the supply edges, then the demands.
    pub(crate) fn edges(&self) -> impl Iterator<Item = Edge> + use<> {
        let supply = self.supply.ids().map(Edge::Supply);
        supply.chain(self.demands.ids().map(Edge::Demand))
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.supply.len().saturating_add(self.demands.len())
    }

    pub(crate) fn link(&self, edge: Edge) -> &Link {
        match edge {
            Edge::Supply(edge) => &self.supply[edge],
            Edge::Demand(demand) => &self.demands[demand],
        }
    }

    /// The supply edges that a path can use.
    pub(crate) fn usable_edges(&self) -> impl Iterator<Item = SupplyEdge> {
        self.supply
            .ids()
            .filter(|&edge| self.supply[edge].capacity > 0)
    }

    /// The vertex with this name, where a numeric name may be spelt in any way.
    pub(crate) fn vertex_like(&self, name: &str) -> Option<Vertex> {
        self.vertices.get(&*name_key(name)).copied()
    }

    pub(crate) fn show_vertex(&self, vertex: Vertex) -> String {
        printable(&self.names[vertex], NAME_LENGTH)
    }

    pub(crate) fn show_ends(&self, [first, second]: [Vertex; 2]) -> String {
        format!("{}–{}", self.show_vertex(first), self.show_vertex(second))
    }

    pub(crate) fn show_edge(&self, edge: SupplyEdge) -> String {
        let number = edge.index().saturating_add(1);
        format!("edge {number} ({})", self.show_ends(self.supply[edge].ends))
    }

    pub(crate) fn show_demand(&self, demand: Demand) -> String {
        let number = demand.index().saturating_add(1);
        format!(
            "demand {number} ({})",
            self.show_ends(self.demands[demand].ends)
        )
    }

    pub(crate) fn show(&self, edge: Edge) -> String {
        match edge {
            Edge::Supply(edge) => self.show_edge(edge),
            Edge::Demand(demand) => self.show_demand(demand),
        }
    }
}

fn quoted(name: &str) -> String {
    ["\"", &name.replace('"', "\"\""), "\""].concat()
}

/// The SHA-256 of the bytes, in lower-case hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    let digest = Sha256::digest(bytes);
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}
