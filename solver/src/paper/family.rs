//! A weighted laminar family of node sets, in linear space.

use typed_index_collections::TiVec;

use super::graph::Node;
use crate::model::ids::index_type;

index_type! {
    /// A set of a [`Family`]. It has a higher number than the sets around it.
    pub(super) Set
}

pub(super) struct Family {
    /// The next larger set. It may hold the same nodes.
    pub parents: TiVec<Set, Option<Set>>,
    /// Twice the weight.
    pub halves: TiVec<Set, u128>,
    /// The smallest set that holds each node.
    pub innermost: TiVec<Node, Option<Set>>,
}

impl Family {
    pub fn empty(nodes: usize) -> Self {
        Self {
            parents: TiVec::new(),
            halves: TiVec::new(),
            innermost: vec![None; nodes].into(),
        }
    }

    pub fn add(&mut self, parent: Option<Set>, halves: u128) -> Set {
        self.halves.push(halves);
        self.parents.push_and_get_key(parent)
    }

    /// The sets that hold `inside` and not `outside`, from the smallest up.
    pub fn separating(&self, inside: Node, outside: Node) -> impl Iterator<Item = Set> + Clone {
        let (mut inner, mut outer) = (self.innermost[inside], self.innermost[outside]);
        std::iter::from_fn(move || {
            let set = inner?;
            while let Some(other) = outer.filter(|&other| other > set) {
                outer = self.parents[other];
            }
            inner = self.parents[set].filter(|_| outer != Some(set));
            (outer != Some(set)).then_some(set)
        })
    }
}
