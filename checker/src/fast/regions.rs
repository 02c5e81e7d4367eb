//! Contracts what has length zero, so that no search floods a large region of it.
//!
//! Two nodes are in one region if arcs of length zero join them in both directions. Within a region
//! every node is at distance 0 from every other, so a path's length is that of its arcs between
//! regions.

use crate::fast::components::components;
use crate::fast::digraph::Digraph;
use crate::fast::graph::{Direction, Network, Node};
use crate::index::{Id, Table};

/// The graph of the regions, and the region of each node.
pub fn contract(network: &impl Network, node_count: usize) -> (Digraph, Table<Node, Node>) {
    let (region, count) = find_regions(network, node_count);
    let mut arcs = Vec::new();
    for node in region.ids() {
        for (head, length) in network.arcs(node, Direction::Forward) {
            if region[node] != region[head] {
                arcs.push((region[node], (region[head], length)));
            }
        }
    }
    (Digraph::new(count, arcs), region)
}

/// The region of each node, numbered without gaps, and the number of regions.
fn find_regions(network: &impl Network, node_count: usize) -> (Table<Node, Node>, usize) {
    let mut free_both_ways = Vec::new();
    let mut last_free_tail: Table<Node, Option<Node>> = Table::filled(node_count, None);
    for node in last_free_tail.ids() {
        for (head, length) in network.arcs(node, Direction::Forward) {
            if length == 0 {
                last_free_tail[head] = Some(node);
            }
        }
        for (tail, length) in network.arcs(node, Direction::Backward) {
            if length == 0 && last_free_tail[tail] == Some(node) {
                free_both_ways.push([node, tail]);
            }
        }
    }
    let root = components(node_count, free_both_ways);
    let roots: Table<Node, Node> = root.ids().filter(|&node| root[node] == node).collect();
    let mut number = Table::filled(node_count, Node::new(0));
    for (region, &node) in roots.iter() {
        number[node] = region;
    }
    (
        root.values().map(|&node| number[node]).collect(),
        roots.len(),
    )
}
