//! The left-right planarity test of de Fraysseix and Rosenstiehl, in Brandes's formulation.
//!
//! In a drawing of a [`PalmTree`], each back edge returns to the left or to the right of its tree path. Take
//! two arcs with one source. The return edges of the first that end above the lowpoint of the second must
//! all take one side, and those of the second that end above the lowpoint of the first the other. The graph
//! is planar exactly if the back edges can be split in this way at every fork.
//!
//! A second search keeps the open constraints on a stack of *conflict pairs*: two intervals of back edges
//! that take opposite sides. Merging intervals records one edge's side relative to another's, so each edge
//! is handled a constant number of times, amortised. A third search turns the sides into a rotation.
//!
//! A parallel edge is an ordinary back edge. A loop constrains nothing, and encloses a face of its own.

use typed_index_collections::TiVec;

use super::palm_tree::{ArcId, Height, Node, PalmTree};
use super::{Dart, Ends};
use crate::model::ids::VertexId;
use crate::model::lists::Lists;

/// Back edges on one side, chained by their references from the one that ends highest to the lowest.
#[derive(Clone, Copy)]
struct Interval {
    high: ArcId,
    low: ArcId,
}

/// Two intervals that take opposite sides. At least one is present.
#[derive(Clone, Copy, Default)]
struct ConflictPair {
    left: Option<Interval>,
    right: Option<Interval>,
}

impl ConflictPair {
    fn swapped(self) -> Self {
        Self {
            left: self.right,
            right: self.left,
        }
    }
}

/// An arc's side: that of `reference`, or right if there is none; and the opposite if `flipped`.
#[derive(Clone, Copy, Default)]
struct Side {
    reference: Option<ArcId>,
    flipped: bool,
}

/// A node on the path of the second search.
struct Visit {
    node: Node,
    /// How many of its arcs are finished.
    finished: usize,
    /// The size of the stack when its current arc began.
    stack_bottom: usize,
    /// A return edge that reaches the lowpoint of its first arc.
    lowest_return: ArcId,
}

/// A side for every arc that meets all constraints.
pub(super) struct Partition<'a> {
    edges: &'a [Ends],
    tree: PalmTree,
    sides: TiVec<ArcId, Side>,
    stack: Vec<ConflictPair>,
}

impl<'a> Partition<'a> {
    /// Returns `None` if the multigraph is not planar.
    pub fn find(vertices: usize, edges: &'a [Ends]) -> Option<Self> {
        let tree = PalmTree::grow(vertices, edges);
        let roots: Vec<Node> = tree.roots().collect();
        let sides = vec![Side::default(); tree.arcs.len()].into();
        let mut partition = Self {
            edges,
            tree,
            sides,
            stack: Vec::new(),
        };
        roots
            .into_iter()
            .try_for_each(|root| partition.search(root))?;
        Some(partition)
    }

    fn search(&mut self, root: Node) -> Option<()> {
        let visit = |node| Visit {
            node,
            finished: 0,
            stack_bottom: 0,
            lowest_return: ArcId::default(),
        };
        let mut path = Vec::new();
        let mut at = visit(root);
        loop {
            let (arc, lowest_return) =
                if let Some(&arc) = self.tree.outgoing[at.node].get(at.finished) {
                    at.stack_bottom = self.stack.len();
                    if self.tree.arcs[arc].is_tree_edge() {
                        path.push(std::mem::replace(
                            &mut at,
                            visit(self.tree.arcs[arc].target),
                        ));
                        continue;
                    }
                    self.stack.push(ConflictPair {
                        left: None,
                        right: Some(Interval {
                            high: arc,
                            low: arc,
                        }),
                    });
                    (arc, arc)
                } else {
                    let Some(parent) = path.pop() else {
                        return Some(());
                    };
                    let child = std::mem::replace(&mut at, parent);
                    let arc = self.tree.outgoing[at.node][at.finished];
                    self.retreat(arc);
                    (arc, child.lowest_return)
                };
            if at.finished == 0 {
                at.lowest_return = lowest_return;
            } else if self.low(arc) < self.tree.height[at.node] {
                self.constrain(arc, &at)?;
            }
            at.finished += 1;
        }
    }

    fn low(&self, arc: ArcId) -> Height {
        self.tree.arcs[arc].low
    }

    /// Whether the interval holds an edge that ends above the lowpoint of `arc`.
    fn conflicts(&self, interval: Option<Interval>, arc: ArcId) -> bool {
        interval.is_some_and(|interval| self.low(interval.high) > self.low(arc))
    }

    /// Puts `lower` on the side of `upper`, beneath it.
    fn append(&mut self, upper: &mut Option<Interval>, lower: Option<Interval>) {
        match (upper.as_mut(), lower) {
            (Some(upper), Some(lower)) => {
                self.sides[upper.low].reference = Some(lower.high);
                upper.low = lower.low;
            }
            (None, _) => *upper = lower,
            (_, None) => {}
        }
    }

    /// Adds the constraints between `arc` and the earlier arcs of its source, or finds them contradictory.
    fn constrain(&mut self, arc: ArcId, at: &Visit) -> Option<()> {
        let mut merged = ConflictPair::default();
        // The first arc reaches at least as low as this one, whose return edges so all take one side.
        while self.stack.len() > at.stack_bottom {
            let pair = self.stack.pop()?;
            let interval = pair.left.xor(pair.right)?;
            if self.low(interval.low) > self.low(at.lowest_return) {
                self.append(&mut merged.right, Some(interval));
            } else {
                self.sides[interval.low].reference = Some(at.lowest_return);
            }
        }
        // Earlier return edges that end above this arc's lowpoint take the other side.
        while let Some(&top) = self.stack.last() {
            let pair = match (
                self.conflicts(top.left, arc),
                self.conflicts(top.right, arc),
            ) {
                (false, false) => break,
                (true, false) => top,
                (false, true) => top.swapped(),
                (true, true) => return None,
            };
            self.stack.pop();
            self.append(&mut merged.right, pair.right);
            self.append(&mut merged.left, pair.left);
        }
        if merged.left.or(merged.right).is_some() {
            self.stack.push(merged);
        }
        Some(())
    }

    /// Goes back over a tree edge: drops the back edges that end at its source, and gives it a side.
    fn retreat(&mut self, tree_edge: ArcId) {
        let height = self.tree.height[self.tree.arcs[tree_edge].source];
        while let Some(mut pair) = self.stack.pop() {
            let mut intervals = [pair.left, pair.right].into_iter().flatten();
            if intervals.all(|interval| self.low(interval.low) == height) {
                if let Some(left) = pair.left {
                    self.sides[left.low].flipped = true;
                }
                continue;
            }
            pair.left = self.trim(pair.left, pair.right, height);
            pair.right = self.trim(pair.right, pair.left, height);
            self.stack.push(pair);
            if self.low(tree_edge) < height {
                let highest = [pair.left, pair.right]
                    .into_iter()
                    .flatten()
                    .map(|interval| interval.high);
                self.sides[tree_edge].reference = highest.max_by_key(|&arc| self.low(arc));
            }
            break;
        }
    }

    /// Drops the edges that end at `height`. An interval that vanishes stays tied to the opposite one.
    fn trim(
        &mut self,
        interval: Option<Interval>,
        opposite: Option<Interval>,
        height: Height,
    ) -> Option<Interval> {
        let Interval { mut high, low } = interval?;
        if self.low(low) == height {
            self.sides[low] = Side {
                reference: opposite.map(|interval| interval.low),
                flipped: true,
            };
            return None;
        }
        while self.low(high) == height {
            high = self.sides[high]
                .reference
                .expect("an interval is chained down to its lowest edge");
        }
        Some(Interval { high, low })
    }

    /// Follows the references, after which `flipped` means left.
    fn resolve_sides(&mut self) {
        let mut chain = Vec::new();
        for mut arc in self.tree.arcs.keys() {
            while let Some(reference) = self.sides[arc].reference.take() {
                chain.push(arc);
                arc = reference;
            }
            while let Some(dependent) = chain.pop() {
                self.sides[dependent].flipped ^= self.sides[arc].flipped;
                arc = dependent;
            }
        }
    }

    /// The darts around each vertex in a planar drawing.
    pub fn rotation(mut self) -> Lists<VertexId, Dart> {
        self.resolve_sides();
        let Self {
            edges, tree, sides, ..
        } = self;
        let is_left = |arc: &ArcId| sides[*arc].flipped;
        // On either side the arcs that come first in nesting order lie outermost.
        let right_to_left = |node: Node| {
            let arcs = tree.outgoing[node].iter().copied();
            arcs.clone()
                .filter(|arc| !is_left(arc))
                .rev()
                .chain(arcs.filter(is_left))
        };

        // Each node's darts are met from right to left, except that the back edges from one subtree arrive
        // mixed and from left to right. They wait until the search returns from that subtree.
        let mut placed: Vec<Dart> = Vec::with_capacity(2 * edges.len());
        let mut latest_arrival: TiVec<Node, Option<ArcId>> = vec![None; tree.height.len()].into();
        let mut earlier_arrival: TiVec<ArcId, Option<ArcId>> = vec![None; tree.arcs.len()].into();
        let mut path = Vec::new();
        for root in tree.roots() {
            path.push((None, right_to_left(root)));
            while let Some((parent, arcs)) = path.last_mut() {
                if let Some(id) = arcs.next() {
                    let arc = tree.arcs[id];
                    if arc.is_tree_edge() {
                        placed.push(arc.dart.twin());
                        path.push((Some(arc), right_to_left(arc.target)));
                    } else {
                        placed.push(arc.dart);
                        earlier_arrival[id] = latest_arrival[arc.target].replace(id);
                    }
                    continue;
                }
                if let Some(arc) = *parent {
                    let latest = latest_arrival[arc.source].take();
                    let arrivals = std::iter::successors(latest, |&id| earlier_arrival[id]);
                    let arrival = |id: ArcId| tree.arcs[id].dart.twin();
                    placed.extend(arrivals.clone().filter(|id| !is_left(id)).map(arrival));
                    placed.push(arc.dart);
                    placed.extend(arrivals.filter(is_left).map(arrival));
                }
                path.pop();
            }
        }

        let loops = (0..edges.len()).filter(|&edge| edges[edge][0] == edges[edge][1]);
        let darts = placed.iter().copied().chain(loops.flat_map(Dart::pair));
        Lists::grouped(
            tree.height.len(),
            darts.map(|dart| (dart.vertex(edges), dart)),
        )
    }
}
