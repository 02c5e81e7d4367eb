//! Dijkstra's algorithm from both ends, which stops at a given length.
//!
//! Suppose that a path shorter than `best` remains when the least queued labels sum to `best` or
//! more. Its first node that one side has not scanned has its true label on that side, and is near
//! enough to the other end to have it on the other side too. But `best` is at most the sum of any
//! node's two labels. So no such path remains.
//!
//! One saving changes none of this. A label that reaches `best` with the other side's least queued
//! label could never be scanned, nor lower `best` later, so it is not kept.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::fast::graph::{Direction, Network, Node, Trip};
use crate::index::Table;

const UNREACHED: u64 = u64::MAX;

/// The two sides are kept between searches, so that each search costs only what it visits.
pub struct Search {
    forward: Side,
    backward: Side,
}

impl Search {
    pub fn new(node_count: usize) -> Self {
        Self {
            forward: Side::new(node_count, Direction::Forward),
            backward: Side::new(node_count, Direction::Backward),
        }
    }

    /// The lesser of `most` and the distance between the ends.
    pub fn distance(&mut self, network: &impl Network, ([source, target], most): Trip) -> u64 {
        let Self { forward, backward } = self;
        forward.restart(source);
        backward.restart(target);
        let mut best = if source == target { 0 } else { most };
        while let Some((from_source, ahead)) = forward.next()
            && let Some((to_target, behind)) = backward.next()
            && from_source.saturating_add(to_target) < best
        {
            // The side that will have done less grows, so that a hub is met and not scanned.
            if forward.steps_with(network, ahead) <= backward.steps_with(network, behind) {
                best = forward.scan(network, backward, to_target, best);
            } else {
                best = backward.scan(network, forward, from_source, best);
            }
        }
        best
    }

    /// The arcs that the last search looked at.
    pub fn steps(&self) -> usize {
        self.forward.steps.saturating_add(self.backward.steps)
    }
}

struct Side {
    direction: Direction,
    /// The length of a path between this side's end and the node. `UNREACHED` outside `reached`.
    label: Table<Node, u64>,
    reached: Vec<Node>,
    /// Labels with their places in `reached`: the search is breadth first where lengths are zero.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    steps: usize,
}

impl Side {
    fn new(node_count: usize, direction: Direction) -> Self {
        Self {
            direction,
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
        self.queue.push(Reverse((label, self.reached.len())));
        self.reached.push(node);
    }

    /// The least label in the queue, and its node.
    fn next(&self) -> Option<(u64, Node)> {
        let &Reverse((label, place)) = self.queue.peek()?;
        Some((label, self.reached[place]))
    }

    fn steps_with(&self, network: &impl Network, node: Node) -> usize {
        self.steps
            .saturating_add(network.arcs(node, self.direction).len())
    }

    /// Scans the next node, and returns `best` as lowered by the paths that meet the other side.
    fn scan(
        &mut self,
        network: &impl Network,
        other: &Side,
        least_of_other: u64,
        mut best: u64,
    ) -> u64 {
        let Some((label, node)) = self.next() else {
            return best;
        };
        self.queue.pop();
        // The node was queued again with a smaller label, and has been scanned with that.
        if label > self.label[node] {
            return best;
        }
        self.steps = self.steps_with(network, node);

        for (neighbour, length) in network.arcs(node, self.direction) {
            let further = label.saturating_add(length);
            best = best.min(further.saturating_add(other.label[neighbour]));
            if further.saturating_add(least_of_other) < best && further < self.label[neighbour] {
                self.reach(neighbour, further);
            }
        }
        best
    }
}
