//! Contracts the edges of length zero, so that no search floods a large region of them.
//!
//! Within a region every node is at distance 0 from every other, so a path's length is that of its
//! edges between regions. Of parallel edges only the shortest can matter, and no loop can.

use crate::fast::components::components;
use crate::fast::graph::{Graph, Node};
use crate::fast::sparse::Sparse;
use crate::index::{Id, SupplyEdge, Table};

pub struct Regions {
    pub graph: Graph,
    /// The node of `graph` that stands for each node's region.
    pub region: Table<Node, Node>,
}

impl Regions {
    pub fn new(graph: &Graph, length: &Sparse<SupplyEdge>) -> Self {
        let nodes = (0..graph.count()).map(Node::new);
        let mut free_edges = Vec::new();
        for node in nodes.clone() {
            for &(neighbour, edge) in graph.of(node) {
                if length.get(edge) == 0 {
                    free_edges.push([node, neighbour]);
                }
            }
        }
        let region = components(graph.count(), free_edges);

        let mut entries = Vec::new();
        for node in nodes {
            for &(neighbour, edge) in graph.of(node) {
                if region[node] != region[neighbour] {
                    entries.push((region[node], (region[neighbour], edge)));
                }
            }
        }
        entries.sort_unstable_by_key(|&(from, (to, edge))| (from, to, length.get(edge)));
        entries.dedup_by_key(|&mut (from, (to, _))| (from, to));
        Self {
            graph: Graph::new(graph.count(), &entries),
            region,
        }
    }
}
