//! The edges that cross a vertex set, found from the set's own vertices. An edge crosses if exactly
//! one end is inside, so it is met exactly once: at that end.

use crate::fast::graph::Lists;
use crate::fault::Result;
use crate::index::{Demand, Edge, Vertex};
use crate::instance::Instance;
use crate::limits::Work;

/// For each vertex, its neighbours in G+H and the edges that lead to them.
pub struct Incidence(Lists<Vertex, (Vertex, Edge)>);

impl Incidence {
    pub fn new(instance: &Instance) -> Self {
        let mut entries = Vec::new();
        for edge in instance.edges() {
            let [first, second] = instance.link(edge).ends;
            entries.push((first, (second, edge)));
            entries.push((second, (first, edge)));
        }
        Self(Lists::new(instance.names.len(), &entries))
    }

    pub fn neighbours(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        self.0.of(vertex).iter().map(|&(neighbour, _)| neighbour)
    }

    /// δS, where only these demands exist. Both lists are in ascending order.
    pub fn crossing(
        &self,
        inside: &[Vertex],
        demands: &[Demand],
        work: &mut Work,
    ) -> Result<Vec<Edge>> {
        let exists = |edge| match edge {
            Edge::Supply(_) => true,
            Edge::Demand(demand) => demands.binary_search(&demand).is_ok(),
        };
        let mut crossing = Vec::new();
        for &vertex in inside {
            work.spend(self.0.of(vertex).len())?;
            for &(neighbour, edge) in self.0.of(vertex) {
                if inside.binary_search(&neighbour).is_err() && exists(edge) {
                    crossing.push(edge);
                }
            }
        }
        Ok(crossing)
    }
}
