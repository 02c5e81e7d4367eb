//! Sums over the cuts of a laminar family, without listing any cut.
//!
//! The sets form a tree under [`Set::ALL`]. A set holds a face if it is the face's smallest set or
//! an ancestor of that. So an edge is in the cuts of the sets on the tree's path between its two
//! sides, without their lowest common ancestor.
//!
//! No sum here comes near 2^128, so the differences are exact.

use crate::index::{Edge, Table, id};
use crate::number::{Total, total};

id! {
    /// A set of faces, by its number in the certificate.
    Set
}

impl Set {
    /// The root, which holds all faces and has no cut.
    pub const ALL: Self = Self(0);
}

pub struct Family {
    parent: Table<Set, Set>,
    /// The highest set of each set's heavy path. A set continues its parent's path if it has most
    /// of the parent's subtree, so the way up from any set meets O(log n) paths.
    head: Table<Set, Set>,
}

impl Family {
    /// Each parent comes before its set, and the root is its own.
    pub fn new(parent: Table<Set, Set>) -> Self {
        let size = subtree_sums(&parent, Table::filled(parent.len(), total(1)));
        let mut head: Table<Set, Set> = parent.ids().collect();
        for set in parent.ids() {
            if total(2) * size[set] > size[parent[set]] {
                head[set] = head[parent[set]];
            }
        }
        Self { parent, head }
    }

    /// For each set, how many of the edges with these sides its cut holds. They are the edges' ends
    /// in its subtree, less both ends of those whose path stays inside.
    pub fn cut_sizes(&self, edges: &[[Set; 2]]) -> Table<Set, Total> {
        let mut ends = Table::filled(self.parent.len(), total(0));
        let mut tops = ends.clone();
        for &[left, right] in edges {
            ends[left] += total(1);
            ends[right] += total(1);
            tops[self.lowest_common_ancestor(left, right)] += total(2);
        }
        let ends = subtree_sums(&self.parent, ends);
        let inside = subtree_sums(&self.parent, tops);
        ends.ids().map(|set| ends[set] - inside[set]).collect()
    }

    /// For each edge, the weight of the sets whose cuts hold it. `weights` starts with set 1.
    pub fn weights_across(
        &self,
        weights: impl Iterator<Item = u64>,
        edges: &[(Edge, [Set; 2])],
    ) -> Vec<(Edge, Total)> {
        // The weight of each set and its ancestors.
        let mut above = Table::from(vec![total(0)]);
        for (set, weight) in self.parent.ids().skip(1).zip(weights) {
            above.push(above[self.parent[set]] + total(weight));
        }
        let mut across = Vec::new();
        for &(edge, [left, right]) in edges {
            let top = self.lowest_common_ancestor(left, right);
            across.push((edge, above[left] + above[right] - total(2) * above[top]));
        }
        across
    }

    fn lowest_common_ancestor(&self, mut left: Set, mut right: Set) -> Set {
        while self.head[left] != self.head[right] {
            // The head with the larger number is no ancestor of the other set.
            if self.head[left] > self.head[right] {
                left = self.parent[self.head[left]];
            } else {
                right = self.parent[self.head[right]];
            }
        }
        left.min(right)
    }
}

/// For each set, the sum of the numbers in its subtree.
fn subtree_sums(parent: &Table<Set, Set>, mut sums: Table<Set, Total>) -> Table<Set, Total> {
    for set in parent.ids().rev() {
        if set != Set::ALL {
            let sum = sums[set];
            sums[parent[set]] += sum;
        }
    }
    sums
}
