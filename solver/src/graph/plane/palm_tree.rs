//! The first phase of the left-right test: a depth-first search that orients every edge.
//!
//! Tree edges point away from the root and back edges towards it; loops are left out. The *return edges* of
//! an arc from v are the back edges that start at or beyond it and end strictly below v, and its *lowpoint*
//! is the least height that they reach. Arcs with a lower lowpoint must be drawn around those with a higher
//! one, and among equals those that return to one height only go outside. That is the *nesting order*.

use std::cmp::Ordering;

use typed_index_collections::TiVec;

use super::{Dart, Ends, incidence};
use crate::model::ids::{VertexId, index_type};
use crate::model::lists::Lists;

index_type! {
    /// An oriented edge, in the order in which the search meets it. Later phases so read memory in runs.
    pub(super) ArcId
}
index_type! {
    /// A vertex, in the order in which the search meets it.
    pub(super) Node
}

/// The distance from the root along the tree.
pub(super) type Height = u32;

/// An oriented edge.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    /// The dart at `source`.
    pub dart: Dart,
    pub source: Node,
    pub target: Node,
    /// The lowpoint, or the height of `source` if there is no return edge.
    pub low: Height,
    /// The next height after `low` that a return edge reaches, or the height of `source`.
    second_low: Height,
}

impl Arc {
    pub fn is_tree_edge(&self) -> bool {
        self.source < self.target
    }

    /// Takes in the return edges of an arc that leaves this one's target.
    fn absorb(&mut self, child: Self) {
        self.second_low = match child.low.cmp(&self.low) {
            Ordering::Less => self.low.min(child.second_low),
            Ordering::Equal => self.second_low.min(child.second_low),
            Ordering::Greater => self.second_low.min(child.low),
        };
        self.low = self.low.min(child.low);
    }
}

/// A depth-first forest with its back edges.
pub(super) struct PalmTree {
    pub arcs: TiVec<ArcId, Arc>,
    pub height: TiVec<Node, Height>,
    /// The arcs that leave each node, in nesting order.
    pub outgoing: Lists<Node, ArcId>,
}

impl PalmTree {
    pub fn grow(vertices: usize, edges: &[Ends]) -> Self {
        let incidence = incidence(vertices, edges);
        let mut arcs: TiVec<ArcId, Arc> = TiVec::with_capacity(edges.len());
        let mut height: TiVec<Node, Height> = TiVec::with_capacity(vertices);
        let mut node: TiVec<VertexId, Option<Node>> = vec![None; vertices].into();
        let mut path = Vec::new();
        for root in (0..vertices).map(VertexId::from) {
            if node[root].is_none() {
                let source = *node[root].insert(height.push_and_get_key(0));
                path.push((source, None::<ArcId>, incidence[root].iter()));
            }
            while let Some(&mut (source, parent, ref mut darts)) = path.last_mut() {
                let Some(&dart) = darts.next() else {
                    path.pop();
                    if let (Some(finished), Some(&(_, Some(above), _))) = (parent, path.last()) {
                        let finished = arcs[finished];
                        arcs[above].absorb(finished);
                    }
                    continue;
                };
                let (here, far_end) = (height[source], dart.twin().vertex(edges));
                let arc = |target, low| Arc {
                    dart,
                    source,
                    target,
                    low,
                    second_low: here,
                };
                match (node[far_end], parent) {
                    (None, _) => {
                        let target = *node[far_end].insert(height.push_and_get_key(here + 1));
                        let tree_edge = arcs.push_and_get_key(arc(target, here));
                        path.push((target, Some(tree_edge), incidence[far_end].iter()));
                    }
                    (Some(target), Some(parent))
                        if target < source && arcs[parent].dart != dart.twin() =>
                    {
                        let back_edge = arc(target, height[target]);
                        arcs[parent].absorb(back_edge);
                        arcs.push(back_edge);
                    }
                    // A loop, or an edge that is oriented from its other end.
                    _ => {}
                }
            }
        }
        let outgoing = nesting_order(&arcs, &height);
        Self {
            arcs,
            height,
            outgoing,
        }
    }

    pub fn roots(&self) -> impl Iterator<Item = Node> {
        self.height
            .iter_enumerated()
            .filter(|&(_, &height)| height == 0)
            .map(|(node, _)| node)
    }
}

/// Sorts the arcs of each node by a radix sort.
fn nesting_order(arcs: &TiVec<ArcId, Arc>, height: &TiVec<Node, Height>) -> Lists<Node, ArcId> {
    let depth = |arc: &Arc| 2 * arc.low as usize + usize::from(arc.second_low < height[arc.source]);
    let depths = 2 * height.iter().max().map_or(0, |&height| height as usize + 1);
    let by_depth = Lists::grouped(
        depths,
        arcs.iter_enumerated().map(|(id, arc)| (depth(arc), id)),
    );
    Lists::grouped(
        height.len(),
        by_depth.items().iter().map(|&id| (arcs[id].source, id)),
    )
}
