//! Takes the blocks of G+H apart, so that a search stays in its demand's block.
//!
//! Each block gets its own copy of each cut vertex. A shortest path can be taken simple, and with
//! its demand it is then a cycle of G+H. Every cycle lies in one block, so distances stay the same.

use crate::fast::graph::Node;
use crate::fast::incidence::Incidence;
use crate::index::{Id, Table, Vertex};

pub struct Blocks {
    /// Each vertex's place in a depth-first search, which is also its node in its own block.
    rank: Table<Vertex, Node>,
    /// The block of the tree edge above each vertex, named by its first vertex below its top.
    block: Table<Vertex, Vertex>,
    /// For the name of each block, the block's copy of its top.
    top: Table<Vertex, Node>,
    /// The vertex that each node is a copy of.
    pub original: Table<Node, Vertex>,
}

impl Blocks {
    pub fn new(vertex_count: usize, incidence: &Incidence) -> Self {
        let tree = depth_first(vertex_count, incidence);
        let mut rank = Table::filled(vertex_count, Node::new(0));
        for (node, &(vertex, _)) in tree.iter() {
            rank[vertex] = node;
        }

        // The least rank that an edge from each vertex's subtree leads to.
        let mut low = rank.clone();
        for node in tree.ids().rev() {
            let (vertex, parent) = tree[node];
            for neighbour in incidence.neighbours(vertex) {
                low[vertex] = low[vertex].min(rank[neighbour]);
            }
            low[parent] = low[parent].min(low[vertex]);
        }

        // A vertex continues its parent's block if its subtree has an edge to above the parent.
        let mut block: Table<Vertex, Vertex> = rank.ids().collect();
        let mut top = rank.clone();
        let mut original: Table<Node, Vertex> = tree.values().map(|&(vertex, _)| vertex).collect();
        for &(vertex, parent) in tree.values() {
            if low[vertex] < rank[parent] {
                block[vertex] = block[parent];
            } else {
                top[vertex] = original.push(parent);
            }
        }
        Self {
            rank,
            block,
            top,
            original,
        }
    }

    /// The copies of an edge's ends in the edge's block, which is that of its deeper end.
    pub fn ends(&self, ends: [Vertex; 2]) -> [Node; 2] {
        let [first, second] = ends;
        let deeper = if self.rank[first] > self.rank[second] {
            first
        } else {
            second
        };
        let block = self.block[deeper];
        ends.map(|end| {
            if self.block[end] == block {
                self.rank[end]
            } else {
                self.top[block]
            }
        })
    }
}

/// The vertices in depth-first order, each with its parent. A root is its own parent.
fn depth_first(vertex_count: usize, incidence: &Incidence) -> Table<Node, (Vertex, Vertex)> {
    let mut is_visited: Table<Vertex, bool> = Table::filled(vertex_count, false);
    let mut stack: Vec<_> = is_visited.ids().map(|root| (root, root)).collect();
    let mut tree = Table::default();
    while let Some((vertex, parent)) = stack.pop() {
        if is_visited[vertex] {
            continue;
        }
        is_visited[vertex] = true;
        tree.push((vertex, parent));
        for neighbour in incidence.neighbours(vertex) {
            if !is_visited[neighbour] {
                stack.push((neighbour, vertex));
            }
        }
    }
    tree
}
