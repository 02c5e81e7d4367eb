//! Dijkstra's algorithm from both ends, which stops at a given length.
//!
//! Suppose that a path shorter than `best` remains when the least queued labels sum to `best` or
//! more. Its first node that one side has not scanned has its true label on that side, and is near
//! enough to the other end to have it on the other side too. But `best` is at most the sum of any
//! node's two labels. So no such path remains.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::fast::graph::{Graph, Node};
use crate::fast::sparse::Sparse;
use crate::index::{SupplyEdge, Table};

const UNREACHED: u64 = u64::MAX;

/// The two sides are kept between searches, so that each search costs only what it visits.
pub struct Search([Side; 2]);

impl Search {
    pub fn new(node_count: usize) -> Self {
        Self([Side::new(node_count), Side::new(node_count)])
    }

    /// The lesser of `most` and the distance between the ends.
    pub fn distance(
        &mut self,
        graph: &Graph,
        length: &Sparse<SupplyEdge>,
        [source, target]: [Node; 2],
        most: u64,
    ) -> u64 {
        let [forward, backward] = &mut self.0;
        forward.restart(source);
        backward.restart(target);
        let mut best = if source == target { 0 } else { most };
        while let Some((from_source, ahead)) = forward.next()
            && let Some((to_target, behind)) = backward.next()
            && from_source.saturating_add(to_target) < best
        {
            // The side that will have done less grows, so that a hub is met and not scanned.
            if forward.steps_with(graph, ahead) <= backward.steps_with(graph, behind) {
                best = forward.scan(graph, length, backward, best);
            } else {
                best = backward.scan(graph, length, forward, best);
            }
        }
        best
    }

    /// The steps of the last search.
    pub fn steps(&self) -> usize {
        let [forward, backward] = &self.0;
        forward.steps.saturating_add(backward.steps)
    }
}

struct Side {
    /// The length of a path from this side's end. `UNREACHED` outside `reached`.
    label: Table<Node, u64>,
    reached: Vec<Node>,
    /// Ordered by label, then by arrival: breadth first where lengths are zero.
    queue: BinaryHeap<Reverse<(u64, usize, Node)>>,
    steps: usize,
}

impl Side {
    fn new(node_count: usize) -> Self {
        Self {
            label: Table::filled(node_count, UNREACHED),
            reached: Vec::new(),
            queue: BinaryHeap::new(),
            steps: 0,
        }
    }

    fn restart(&mut self, end: Node) {
        for node in self.reached.drain(..) {
            self.label[node] = UNREACHED;
        }
        self.queue.clear();
        self.steps = 0;
        self.reach(end, 0);
    }

    fn reach(&mut self, node: Node, label: u64) {
        self.label[node] = label;
        self.reached.push(node);
        self.queue.push(Reverse((label, self.reached.len(), node)));
    }

    /// The least label in the queue, and its node.
    fn next(&self) -> Option<(u64, Node)> {
        let &Reverse((label, _, node)) = self.queue.peek()?;
        Some((label, node))
    }

    fn steps_with(&self, graph: &Graph, node: Node) -> usize {
        self.steps.saturating_add(graph.of(node).len())
    }

    /// Scans the next node, and returns `best` as lowered by the paths that meet the other side.
    fn scan(
        &mut self,
        graph: &Graph,
        length: &Sparse<SupplyEdge>,
        other: &Side,
        mut best: u64,
    ) -> u64 {
        let Some(Reverse((label, _, node))) = self.queue.pop() else {
            return best;
        };
        // The node was queued again with a smaller label, and has been scanned with that.
        if label > self.label[node] {
            return best;
        }
        self.steps = self.steps_with(graph, node);
        for &(neighbour, edge) in graph.of(node) {
            let further = label.saturating_add(length.get(edge));
            if further < best && further < self.label[neighbour] {
                self.reach(neighbour, further);
                best = best.min(further.saturating_add(other.label[neighbour]));
            }
        }
        best
    }
}
