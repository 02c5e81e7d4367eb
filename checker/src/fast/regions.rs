//! Contracts what has length zero, so that no search floods a large region of it.
//!
//! Two nodes are in one region if arcs of length zero join them in both directions. Within a region
//! every node is at distance 0 from every other, so a path's length is that of its arcs between
//! regions. Of parallel arcs only the shortest can matter, and no loop can.

use crate::fast::components::components;
use crate::fast::graph::{Direction, Lists, Network, Node, TOO_LONG};
use crate::index::{Id, Table};

pub struct Regions {
    /// The region of each node of the graph that was contracted.
    pub region: Table<Node, Node>,
    leaving: Lists<Node, (Node, u64)>,
    entering: Lists<Node, (Node, u64)>,
}

impl Regions {
    pub fn new(network: &impl Network, node_count: usize) -> Self {
        let (region, count) = find_regions(network, node_count);
        let mut leaving = Vec::new();
        for node in region.ids() {
            for (head, length) in network.arcs(node, Direction::Forward) {
                if region[node] != region[head] && length < TOO_LONG {
                    leaving.push((region[node], (region[head], length)));
                }
            }
        }
        leaving.sort_unstable();
        leaving.dedup_by_key(|&mut (tail, (head, _))| (tail, head));
        let mut entering = Vec::new();
        for &(tail, (head, length)) in &leaving {
            entering.push((head, (tail, length)));
        }
        Self {
            region,
            leaving: Lists::new(count, &leaving),
            entering: Lists::new(count, &entering),
        }
    }

    pub fn count(&self) -> usize {
        self.leaving.count()
    }

    pub fn arc_count(&self) -> usize {
        self.leaving.item_count()
    }
}

impl Network for Regions {
    fn arcs(&self, node: Node, direction: Direction) -> impl ExactSizeIterator<Item = (Node, u64)> {
        match direction {
            Direction::Forward => self.leaving.of(node).iter().copied(),
            Direction::Backward => self.entering.of(node).iter().copied(),
        }
    }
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
