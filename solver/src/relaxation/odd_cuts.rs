//! Finding odd cuts that a fractional flow violates.
//!
//! Give each edge of G+H its *slack*, the capacity that the flow leaves. An odd cut is violated when its slack
//! is less than 1. A cut is odd when it holds an odd number of vertices of odd degree, so, as Padberg and Rao
//! observed, violated cuts are found among the minimum cuts between such vertices.
//!
//! An edge of slack 1 lies in no violated cut, and is contracted. The other edges merge clusters in order of
//! falling slack, and each cluster has at most one *terminal* left to separate. When two terminals meet, a flow
//! between them, stopped at 1, either shows that they cannot be separated or ends at a cut. They are near each
//! other, so the flows stay local. A cluster that ends as a whole component has slack 0, and is a cut too.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;
use typed_index_collections::TiVec;

use super::pool::{Cut, Pool, Reason};
use crate::model::ids::{Link, VertexId, index_type};
use crate::model::lists::Lists;
use crate::parts::Part;

index_type! {
    /// A set of vertices joined by edges that have too much slack to be in a violated cut.
    Node
}

/// The arcs that the flow between two terminals may scan.
const FLOW_WORK: usize = 20_000;

/// A node of this degree is a terminal even if it is even, because flows should end there, not pass through.
const HUB_DEGREE: usize = 32;

/// Adds to the pool odd cuts with a slack below 1 − `violation`, and returns how many.
pub(super) fn separate(part: &Part, pool: &mut Pool, violation: f64) -> usize {
    let load = pool.loads(&part.instance);
    pool.retire_cuts(&load);
    let slack: TiVec<Link, f64> =
        load.iter().zip(&pool.room).map(|(load, &room)| (room as f64 - load).max(0.0)).collect();
    let threshold = 1.0 - violation;
    let graph = SlackGraph::new(part, &pool.room, &slack, threshold, violation / 4.0);
    let mut known: FxHashSet<_> = pool.cuts.iter().map(|cut| cut.links.clone()).collect();
    let before = pool.cuts.len();
    let mut inside: TiVec<VertexId, bool> = vec![false; part.instance.vertex_count()].into();
    let total_volume: u64 = part.volume.iter().sum();
    for nodes in graph.candidates(threshold).iter() {
        let volume: u64 = nodes.iter().map(|&node| graph.volume[node]).sum();
        let complement = 2 * volume > total_volume && total_volume <= 2 * part.cut_volume;
        if volume > part.cut_volume && !complement {
            continue;
        }
        let mut vertices: Vec<VertexId> =
            nodes.iter().flat_map(|&node| &graph.vertices[node]).copied().collect();
        let links = part.crossing(&vertices, &mut inside);
        if links.iter().map(|&link| slack[link]).sum::<f64>() < threshold {
            if complement {
                vertices.sort_unstable();
                vertices = inside.keys().filter(|vertex| vertices.binary_search(vertex).is_err()).collect();
            }
            let cut = Cut::new(links, 1, Reason::OddCut(vertices));
            if known.insert(cut.links.clone()) {
                pool.cuts.push(cut);
            }
        }
    }
    pool.cuts.len() - before
}

/// G+H with its loose edges contracted and its tight edges deleted.
struct SlackGraph {
    vertices: Lists<Node, VertexId>,
    volume: TiVec<Node, u64>,
    odd: TiVec<Node, bool>,
    /// In order of falling slack.
    edges: Vec<([Node; 2], f64)>,
    /// The head and the number of each arc. Arcs 2i and 2i + 1 run along edge i, forwards and backwards.
    arcs: Lists<Node, (Node, u32)>,
}

impl SlackGraph {
    fn new(part: &Part, room: &TiVec<Link, u64>, slack: &TiVec<Link, f64>, loose: f64, tight: f64) -> Self {
        let instance = &part.instance;
        let mut merged = UnionFind::<u32>::new(instance.vertex_count());
        for (_, edge) in instance.links().filter(|(link, _)| slack[*link] >= loose) {
            merged.union(edge.ends[0].index() as u32, edge.ends[1].index() as u32);
        }
        let node: TiVec<VertexId, Node> =
            merged.into_labeling().into_iter().map(|root| Node::from(root as usize)).collect();
        let mut odd: TiVec<Node, bool> = vec![false; node.len()].into();
        let mut volume: TiVec<Node, u64> = vec![0; node.len()].into();
        node.iter().zip(&part.volume).for_each(|(&node, own)| volume[node] += own);
        let mut edges = Vec::new();
        for (link, edge) in instance.links() {
            let [a, b] = edge.ends.map(|end| node[end]);
            odd[a] ^= room[link] % 2 == 1;
            odd[b] ^= room[link] % 2 == 1;
            if a != b && slack[link] > tight {
                edges.push(([a, b], slack[link]));
            }
        }
        edges.sort_by_key(|edge| (16.0 * (1.0 - edge.1)) as u8);
        let arcs = edges.iter().zip(0..).flat_map(|(&([a, b], _), i)| [(a, (b, 2 * i)), (b, (a, 2 * i + 1))]);
        let vertices =
            Lists::grouped(node.len(), node.iter_enumerated().map(|(vertex, &node)| (node, vertex)));
        Self { vertices, volume, odd, arcs: Lists::grouped(node.len(), arcs), edges }
    }

    /// Odd sets of nodes whose slack, without the tight edges, is below the threshold.
    fn candidates(&self, threshold: f64) -> Lists<usize, Node> {
        let mut found = Lists::default();
        let mut report = |nodes: &[Node]| {
            if nodes.iter().filter(|&&node| self.odd[node]).count() % 2 == 1 {
                found.push(nodes.iter().copied());
            }
        };
        let degree = |node: Node| self.arcs[node].len();
        let is_terminal = |node: &Node| self.odd[*node] || degree(*node) >= HUB_DEGREE;
        let mut terminal: Vec<Option<Node>> =
            self.odd.keys().map(|node| Some(node).filter(is_terminal)).collect();
        let mut clusters = UnionFind::<usize>::new(terminal.len());
        let mut flow = LocalFlow::new(self);
        for &(ends, _) in &self.edges {
            let [a, b] = ends.map(|end| clusters.find_mut(end.index()));
            if !clusters.union(a, b) {
                continue;
            }
            terminal[clusters.find_mut(a)] = match (terminal[a], terminal[b]) {
                (Some(s), Some(t)) => match flow.cut([s, t], threshold) {
                    Some(side) => {
                        report(&flow.reached[side]);
                        Some([t, s][side])
                    }
                    None => [s, t]
                        .into_iter()
                        .max_by_key(|&node| degree(node))
                        .filter(|&node| degree(node) >= HUB_DEGREE),
                },
                (s, t) => s.or(t),
            };
        }
        let clusters = clusters.into_labeling();
        let components: Lists<usize, Node> =
            Lists::grouped(clusters.len(), clusters.iter().copied().zip(self.odd.keys()));
        components.iter().for_each(report);
        found
    }
}

/// A maximum flow between two nodes, by augmenting paths that are sought from both ends.
struct LocalFlow<'a> {
    graph: &'a SlackGraph,
    residual: Vec<f64>,
    used: Vec<usize>,
    /// The side that has reached each node, and the arc by which flow would pass between it and its parent.
    label: TiVec<Node, Option<(u8, u32)>>,
    reached: [Vec<Node>; 2],
}

/// How a search for an augmenting path ended.
enum Outcome {
    /// This arc leads from the source's side to the sink's.
    Bridge(usize),
    /// This side is enclosed by saturated arcs.
    Enclosed(usize),
    Tired,
}

impl<'a> LocalFlow<'a> {
    fn new(graph: &'a SlackGraph) -> Self {
        let residual = graph.edges.iter().flat_map(|edge| [edge.1; 2]).collect();
        Self {
            graph,
            residual,
            used: Vec::new(),
            label: vec![None; graph.odd.len()].into(),
            reached: Default::default(),
        }
    }

    /// The side whose `reached` nodes form a cut between the ends with less slack than `threshold`, if any.
    fn cut(&mut self, ends: [Node; 2], threshold: f64) -> Option<usize> {
        for arc in self.used.drain(..) {
            self.residual[arc & !1..=arc | 1].fill(self.graph.edges[arc / 2].1);
        }
        let (mut total, mut work) = (0.0, 0);
        while total < threshold {
            match self.search(ends, &mut work) {
                Outcome::Bridge(arc) => total += self.augment(ends, arc),
                Outcome::Enclosed(side) => return Some(side),
                Outcome::Tired => break,
            }
        }
        None
    }

    fn search(&mut self, ends: [Node; 2], total_work: &mut usize) -> Outcome {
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
            let arcs = [0, 1].map(|side| &self.graph.arcs[self.reached[side][next[side]]]);
            let side = usize::from(work[1] + arcs[1].len() < work[0] + arcs[0].len());
            next[side] += 1;
            work[side] += arcs[side].len();
            *total_work += arcs[side].len();
            if *total_work > FLOW_WORK {
                return Outcome::Tired;
            }
            for &(head, outward) in arcs[side] {
                let arc = outward ^ side as u32;
                if self.residual[arc as usize] <= 1e-9 {
                    continue;
                }
                match self.label[head] {
                    None => {
                        self.label[head] = Some((side as u8, arc));
                        self.reached[side].push(head);
                    }
                    Some((other, _)) if usize::from(other) != side => return Outcome::Bridge(arc as usize),
                    Some(_) => {}
                }
            }
        }
    }

    fn augment(&mut self, ends: [Node; 2], bridge: usize) -> f64 {
        let start = self.used.len();
        self.used.push(bridge);
        for (side, end) in ends.into_iter().enumerate() {
            let nearer = |arc: usize| self.graph.edges[arc / 2].0[(arc & 1) ^ side];
            let mut at = nearer(bridge);
            while let Some((_, arc)) = self.label[at].filter(|_| at != end) {
                self.used.push(arc as usize);
                at = nearer(arc as usize);
            }
        }
        let amount = self.used[start..].iter().map(|&arc| self.residual[arc]).fold(f64::INFINITY, f64::min);
        for &arc in &self.used[start..] {
            self.residual[arc] -= amount;
            self.residual[arc ^ 1] += amount;
        }
        amount
    }
}
