//! Steers searches between far ends by exact lower bounds (Goldberg and Harrelson).
//!
//! A *height* of the nodes rises along no arc by more than the arc's length. The distance from a
//! landmark is one, and so is minus the distance to it, also when cut down to `TOO_LONG`. So
//! lower(u, v), the most that any height rises from u to v, is at most the distance from u to v.
//!
//! For a search from s to t, give each arc uv the new length
//!
//! ```text
//! (length + lower(v, t) − lower(u, t)) + (length + lower(s, u) − lower(s, v))
//! ```
//!
//! Neither bracket is negative, by the rule for heights. Along a path from s to t the lower bounds
//! cancel, and leave 2·(its length − lower(s, t)). So the same paths are shortest, but arcs that
//! lead the right way have become short, and the search looks at few others.

use crate::fast::graph::{Direction, Network, Node, TOO_LONG};
use crate::fast::regions::Regions;
use crate::fast::search::Search;
use crate::index::Table;

/// Each landmark gives two heights. More of them steer better, but cost a full search each.
pub const HEIGHTS: usize = 16;

pub struct Landmarks(Table<Node, [u64; HEIGHTS]>);

impl Landmarks {
    /// Takes each landmark as far as it can be from `start` and from those before it.
    pub fn new(regions: &Regions, start: Node, search: &mut Search) -> Self {
        let mut heights = Table::filled(regions.count(), [0; HEIGHTS]);
        let mut nearest = search.all_distances(regions, regions.count(), start, Direction::Forward);
        for height in (0..HEIGHTS).step_by(2) {
            let reachable = nearest.ids().filter(|&node| nearest[node] < TOO_LONG);
            let landmark = reachable.max_by_key(|&node| nearest[node]).unwrap_or(start);
            let from = search.all_distances(regions, regions.count(), landmark, Direction::Forward);
            let to = search.all_distances(regions, regions.count(), landmark, Direction::Backward);
            for node in heights.ids() {
                heights[node][height] = from[node];
                heights[node][height.saturating_add(1)] = TOO_LONG.saturating_sub(to[node]);
                nearest[node] = nearest[node].min(from[node]);
            }
        }
        Self(heights)
    }

    /// The lesser of `most` and the distance between the ends.
    pub fn distance(
        &self,
        regions: &Regions,
        search: &mut Search,
        [source, target]: [Node; 2],
        most: u64,
    ) -> u64 {
        let lower = self.lower(source, target).min(most);
        let steered = Steered {
            regions,
            landmarks: self,
            source,
            target,
        };
        let twice_the_rest = most.saturating_sub(lower).saturating_mul(2);
        let twice_the_excess = search.distance(&steered, [source, target], twice_the_rest);
        lower.saturating_add(twice_the_excess / 2)
    }

    fn lower(&self, from: Node, to: Node) -> u64 {
        let mut lower = 0;
        for (start, end) in self.0[from].iter().zip(&self.0[to]) {
            lower = end.saturating_sub(*start).max(lower);
        }
        lower
    }
}

/// The regions under the new lengths.
struct Steered<'a> {
    regions: &'a Regions,
    landmarks: &'a Landmarks,
    source: Node,
    target: Node,
}

impl Steered<'_> {
    /// lower(v, t) − lower(s, v), plus a constant that keeps it from being negative.
    fn lead(&self, node: Node) -> u64 {
        let ahead = self.landmarks.lower(node, self.target);
        let behind = self.landmarks.lower(self.source, node);
        TOO_LONG.saturating_add(ahead).saturating_sub(behind)
    }
}

impl Network for Steered<'_> {
    /// Every length and lower bound is at most `TOO_LONG`, so no sum here sticks.
    fn arcs(&self, node: Node, direction: Direction) -> impl ExactSizeIterator<Item = (Node, u64)> {
        let here = self.lead(node);
        self.regions
            .arcs(node, direction)
            .map(move |(other, length)| {
                let (tail, head) = match direction {
                    Direction::Forward => (here, self.lead(other)),
                    Direction::Backward => (self.lead(other), here),
                };
                (
                    other,
                    length
                        .saturating_mul(2)
                        .saturating_add(head)
                        .saturating_sub(tail),
                )
            })
    }

    fn degree(&self, node: Node, direction: Direction) -> usize {
        self.regions.degree(node, direction)
    }
}
