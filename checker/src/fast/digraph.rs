//! A directed graph that holds its own lengths. Of parallel arcs it keeps only the shortest, and it
//! keeps no loop and no arc that is `TOO_LONG`: none of those can matter to a search.

use crate::fast::graph::{Direction, Lists, Network, Node, TOO_LONG};

/// A tail, with a head and a length.
pub type Arc = (Node, (Node, u64));

pub struct Digraph {
    leaving: Lists<Node, (Node, u64)>,
    entering: Lists<Node, (Node, u64)>,
}

impl Digraph {
    pub fn new(node_count: usize, mut arcs: Vec<Arc>) -> Self {
        arcs.retain(|&(tail, (head, length))| tail != head && length < TOO_LONG);
        arcs.sort_unstable();
        arcs.dedup_by_key(|&mut (tail, (head, _))| (tail, head));
        let leaving = Lists::new(node_count, &arcs);
        for (tail, (head, _)) in &mut arcs {
            std::mem::swap(tail, head);
        }
        let entering = Lists::new(node_count, &arcs);
        Self { leaving, entering }
    }

    pub fn node_count(&self) -> usize {
        self.leaving.count()
    }

    pub fn arc_count(&self) -> usize {
        self.leaving.item_count()
    }
}

impl Network for Digraph {
    fn arcs(&self, node: Node, direction: Direction) -> impl ExactSizeIterator<Item = (Node, u64)> {
        match direction {
            Direction::Forward => self.leaving.of(node).iter().copied(),
            Direction::Backward => self.entering.of(node).iter().copied(),
        }
    }
}
