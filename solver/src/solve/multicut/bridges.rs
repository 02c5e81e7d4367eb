//! The bridges of a growing multigraph, after Westbrook and Tarjan.
//!
//! Its 2-edge-connected components, the *blocks*, are the nodes of a forest whose edges are the bridges. An edge
//! between two trees hangs the smaller from the larger; an edge within a tree collapses a path into one block.
//! Any sequence of m edges on n vertices takes O(m + n log n) union-find steps.

use petgraph::unionfind::UnionFind;

use crate::graph::plane::Face;

/// The forest. Blocks and trees are named by their union-find representatives.
pub(super) struct BridgeForest {
    blocks: UnionFind<usize>,
    trees: UnionFind<usize>,
    tree_size: Vec<usize>,
    /// For a block, any vertex of its parent.
    parent: Vec<Option<usize>>,
    /// For a block, the bridges at it.
    degree: Vec<usize>,
    last_climb: Vec<usize>,
    climbs: usize,
}

impl BridgeForest {
    /// The forest of a graph without edges.
    pub fn new(vertices: usize) -> Self {
        Self {
            blocks: UnionFind::new(vertices),
            trees: UnionFind::new(vertices),
            tree_size: vec![1; vertices],
            parent: vec![None; vertices],
            degree: vec![0; vertices],
            last_climb: vec![0; vertices],
            climbs: 0,
        }
    }

    /// Whether exactly one bridge leaves the block of this vertex.
    pub fn is_leaf(&self, vertex: Face) -> bool {
        self.degree[self.blocks.find(vertex.index())] == 1
    }

    /// Adds an edge, and tells `merge` a vertex of each of two blocks whenever they become one.
    pub fn add(&mut self, ends: [Face; 2], merge: impl FnMut(Face, Face)) {
        let [mut a, mut b] = ends.map(|end| self.blocks.find_mut(end.index()));
        let [size_a, size_b] = [a, b].map(|block| self.tree_size[self.trees.find_mut(block)]);
        if !self.trees.union(a, b) {
            return self.collapse(a, b, merge);
        }
        self.tree_size[self.trees.find_mut(a)] = size_a + size_b;
        if size_a > size_b {
            (a, b) = (b, a);
        }
        self.degree[a] += 1;
        self.degree[b] += 1;
        let (mut next, mut above) = (Some(a), b);
        while let Some(block) = next {
            next = self.parent_of(block);
            self.parent[block] = Some(std::mem::replace(&mut above, block));
        }
    }

    /// Contracts an edge, which as far as bridges go is to add it twice.
    pub fn contract(&mut self, ends: [Face; 2], mut merge: impl FnMut(Face, Face)) {
        self.add(ends, &mut merge);
        self.add(ends, merge);
    }

    fn parent_of(&mut self, block: usize) -> Option<usize> {
        self.parent[block].map(|vertex| self.blocks.find_mut(vertex))
    }

    /// Makes one block of the path between two blocks of a tree.
    fn collapse(&mut self, a: usize, b: usize, mut merge: impl FnMut(Face, Face)) {
        let top = self.common_ancestor(a, b);
        for start in [a, b] {
            while !self.blocks.equiv(start, top) {
                let block = self.blocks.find_mut(start);
                let above = self
                    .parent_of(block)
                    .expect("the common ancestor lies above");
                self.blocks.union(block, above);
                let merged = self.blocks.find_mut(block);
                self.parent[merged] = self.parent[above];
                self.degree[merged] = self.degree[block] + self.degree[above] - 2;
                merge(block.into(), above.into());
            }
        }
    }

    /// Climbs from both blocks in turn, so that the time is that of the path between them.
    fn common_ancestor(&mut self, a: usize, b: usize) -> usize {
        self.climbs += 1;
        let (mut climber, mut waiting) = (Some(a), Some(b));
        loop {
            if let Some(block) = climber {
                if std::mem::replace(&mut self.last_climb[block], self.climbs) == self.climbs {
                    return block;
                }
                climber = self.parent_of(block);
            }
            (climber, waiting) = (waiting, climber);
        }
    }
}
