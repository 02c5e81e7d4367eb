//! Small cuts between two nearby nodes, by augmenting paths that are sought from both ends.
//!
//! The flow stops at a threshold, and the cut that it finds is the side that a search has exhausted. So the cost
//! depends on the neighbourhood of the two nodes and not on the size of the graph.

use typed_index_collections::TiVec;

use crate::model::ids::index_type;
use crate::model::lists::Lists;

index_type! {
    /// A node of an undirected graph with fractional capacities.
    pub(super) Node
}

/// The arcs that one flow may scan.
const MOST_WORK: usize = 8_000;

/// The arcs that flows may scan on average, after a first `HEAD_START`.
const MEAN_WORK: usize = 500;
const HEAD_START: usize = 500_000;

/// How a search for an augmenting path ended.
enum Outcome {
    /// This arc leads from the source's side to the sink's.
    Bridge(usize),
    /// This side is enclosed by saturated arcs.
    Enclosed(usize),
    Tired,
}

/// The graph, and the memory that one flow after another reuses.
pub(super) struct LocalFlow<'a> {
    edges: &'a [([Node; 2], f64)],
    /// The head and the number of each arc. Arcs 2i and 2i + 1 run along edge i, forwards and backwards.
    arcs: Lists<Node, (Node, u32)>,
    residual: Vec<f64>,
    used: Vec<usize>,
    /// The side that has reached each node, and the arc by which flow would pass between it and its parent.
    label: TiVec<Node, Option<(u8, u32)>>,
    reached: [Vec<Node>; 2],
    /// The work that has been allowed and not used.
    credit: usize,
}

impl<'a> LocalFlow<'a> {
    /// `edges` holds ends and capacities.
    pub fn new(nodes: usize, edges: &'a [([Node; 2], f64)]) -> Self {
        let arcs = edges
            .iter()
            .zip(0..)
            .flat_map(|(&([a, b], _), i)| [(a, (b, 2 * i)), (b, (a, 2 * i + 1))]);
        Self {
            edges,
            arcs: Lists::grouped(nodes, arcs),
            residual: edges.iter().flat_map(|edge| [edge.1; 2]).collect(),
            used: Vec::new(),
            label: vec![None; nodes].into(),
            reached: Default::default(),
            credit: HEAD_START,
        }
    }

    pub fn degree(&self, node: Node) -> usize {
        self.arcs[node].len()
    }

    /// A cut between two nodes with a capacity below `threshold`: which of the two it holds, and all its nodes.
    pub fn cut(&mut self, ends: [Node; 2], threshold: f64) -> Option<(usize, &[Node])> {
        for arc in self.used.drain(..) {
            self.residual[arc & !1..=arc | 1].fill(self.edges[arc / 2].1);
        }
        self.credit += MEAN_WORK;
        let (mut total, floor) = (0.0, self.credit.saturating_sub(MOST_WORK));
        while total < threshold {
            match self.search(ends, floor) {
                Outcome::Bridge(arc) => total += self.augment(ends, arc),
                Outcome::Enclosed(side) => return Some((side, &self.reached[side])),
                Outcome::Tired => break,
            }
        }
        None
    }

    /// Tires before the credit falls below `floor`.
    fn search(&mut self, ends: [Node; 2], floor: usize) -> Outcome {
        for reached in &mut self.reached {
            reached.drain(..).for_each(|node| self.label[node] = None);
        }
        for (side, end) in ends.into_iter().enumerate() {
            self.label[end] = Some((side as u8, 0));
            self.reached[side].push(end);
        }
        let (mut next, mut work) = ([0; 2], [0; 2]);
        loop {
            if let Some(side) = (0..2).find(|&side| next[side] == self.reached[side].len()) {
                return Outcome::Enclosed(side);
            }
            let arcs = [0, 1].map(|side| &self.arcs[self.reached[side][next[side]]]);
            let side = usize::from(work[1] + arcs[1].len() < work[0] + arcs[0].len());
            next[side] += 1;
            work[side] += arcs[side].len();
            if self.credit < floor + arcs[side].len() {
                return Outcome::Tired;
            }
            self.credit -= arcs[side].len();
            for &(head, outward) in arcs[side] {
                let arc = outward ^ side as u32;
                match self.label[head] {
                    Some((owner, _)) if usize::from(owner) == side => {}
                    _ if self.residual[arc as usize] <= 1e-9 => {}
                    Some(_) => return Outcome::Bridge(arc as usize),
                    None => {
                        self.label[head] = Some((side as u8, arc));
                        self.reached[side].push(head);
                    }
                }
            }
        }
    }

    /// Sends flow over an arc and along the search trees from it to `ends`.
    fn augment(&mut self, ends: [Node; 2], bridge: usize) -> f64 {
        let start = self.used.len();
        self.used.push(bridge);
        for (side, end) in ends.into_iter().enumerate() {
            let nearer = |arc: usize| self.edges[arc / 2].0[(arc & 1) ^ side];
            let mut at = nearer(bridge);
            while let Some((_, arc)) = self.label[at].filter(|_| at != end) {
                self.used.push(arc as usize);
                at = nearer(arc as usize);
            }
        }
        let amount = self.used[start..]
            .iter()
            .map(|&arc| self.residual[arc])
            .fold(f64::INFINITY, f64::min);
        for &arc in &self.used[start..] {
            self.residual[arc] -= amount;
            self.residual[arc ^ 1] += amount;
        }
        amount
    }
}
