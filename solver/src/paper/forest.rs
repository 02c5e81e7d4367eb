//! A rooted spanning forest of some links, and the cycles that other links close with it.

use std::cmp::Ordering;

use typed_index_collections::TiVec;

use super::graph::{Graph, Node};
use crate::graph::plane::Dart;
use crate::model::ids::Link;
use crate::model::lists::Lists;

#[derive(Clone, Copy)]
struct Place {
    root: Node,
    depth: u32,
    up: Option<(Link, Node)>,
    /// An ancestor, at a distance that makes any other reachable in a logarithmic number of jumps and steps.
    jump: Node,
}

/// Each tree is rooted at its lowest node. A node without links is a tree by itself.
pub(super) struct Forest {
    places: TiVec<Node, Place>,
    /// Tree by tree, in order of depth.
    order: Vec<Node>,
}

/// The darts of some links at each node, under a map that may merge nodes.
pub(super) fn darts_at(
    graph: &Graph,
    links: impl Iterator<Item = Link> + Clone,
    merge: impl Fn(Node) -> Node + Copy,
) -> Lists<Node, Dart> {
    let darts = links.flat_map(|link| Dart::pair(link.index()));
    Lists::grouped(
        graph.nodes,
        darts.map(move |dart| (merge(graph.node(dart)), dart)),
    )
}

impl Forest {
    pub fn spanning(graph: &Graph, links: impl Iterator<Item = Link> + Clone) -> Self {
        let around = darts_at(graph, links, |node| node);
        let alone = |node: usize| Place {
            root: node.into(),
            depth: 0,
            up: None,
            jump: node.into(),
        };
        let mut places: TiVec<Node, Place> = (0..graph.nodes).map(alone).collect();
        let mut order = Vec::with_capacity(graph.nodes);
        for root in places.keys() {
            if places[root].up.is_some() {
                continue;
            }
            let mut next = order.len();
            order.push(root);
            while let Some(&node) = order.get(next) {
                next += 1;
                for &dart in &around[node] {
                    let child = graph.node(dart.twin());
                    if child != root && places[child].up.is_none() {
                        let (here, there) = (places[node], places[places[node].jump]);
                        let doubles =
                            here.depth - there.depth == there.depth - places[there.jump].depth;
                        let (depth, jump) =
                            (here.depth + 1, if doubles { there.jump } else { node });
                        places[child] = Place {
                            root,
                            depth,
                            up: Some((Link::of(dart), node)),
                            jump,
                        };
                        order.push(child);
                    }
                }
            }
        }
        Self { places, order }
    }

    pub fn root(&self, node: Node) -> Node {
        self.places[node].root
    }

    pub fn parent(&self, node: Node) -> Option<Node> {
        self.places[node].up.map(|(_, parent)| parent)
    }

    /// Each link of the forest as `(child, link, parent)`: tree by tree, in order of depth.
    pub fn branches(&self) -> impl DoubleEndedIterator<Item = (Node, Link, Node)> {
        self.order.iter().filter_map(|&node| {
            self.places[node]
                .up
                .map(|(link, parent)| (node, link, parent))
        })
    }

    /// Appends the links from one node to another of the same tree, in order.
    fn path(&self, mut from: Node, mut to: Node, links: &mut Vec<Link>) {
        let mut descent = Vec::new();
        while from != to {
            let (node, list) = if self.places[from].depth > self.places[to].depth {
                (&mut from, &mut *links)
            } else {
                (&mut to, &mut descent)
            };
            let (link, parent) = self.places[*node]
                .up
                .expect("two nodes of a tree meet by its root");
            list.push(link);
            *node = parent;
        }
        links.extend(descent.into_iter().rev());
    }

    /// The lowest common ancestor of two nodes of one tree.
    fn meeting(&self, mut a: Node, mut b: Node) -> Node {
        let step = |node: Node| self.parent(node).unwrap_or(node);
        while a != b {
            let (first, second) = (self.places[a], self.places[b]);
            (a, b) = match first.depth.cmp(&second.depth) {
                Ordering::Less => (b, a),
                Ordering::Greater if self.places[first.jump].depth >= second.depth => {
                    (first.jump, b)
                }
                Ordering::Greater => (step(a), b),
                Ordering::Equal if first.jump != second.jump => (first.jump, second.jump),
                Ordering::Equal => (step(a), step(b)),
            };
        }
        a
    }

    /// Splits links that meet every tree an even number of times into simple cycles, each of which follows the
    /// trees' own paths through them, and returns the most negative ones, each with its links in order.
    ///
    /// Many cycles may share one long path. So they are weighed without being listed, and listed only up to a
    /// total length in proportion to the graph. The result is empty only if none is negative.
    pub fn negative_cycles(
        &self,
        graph: &Graph,
        links: &[Link],
        lengths: &TiVec<Link, u128>,
    ) -> Lists<usize, Link> {
        let signed =
            |link: Link| lengths[link] as i128 * if graph.demand(link).is_some() { -1 } else { 1 };
        let mut from_root: TiVec<Node, i128> = vec![0; graph.nodes].into();
        self.branches()
            .for_each(|(node, link, parent)| from_root[node] = from_root[parent] + signed(link));
        let rounds = self.round_trips(graph, links);
        // Each link of a round trip, with the ends of the path that follows it.
        let legs = |round: usize| {
            let pairs = rounds[round]
                .iter()
                .zip(rounds[round].iter().cycle().skip(1));
            pairs.map(|(&dart, &next)| (Link::of(dart), graph.node(dart.twin()), graph.node(next)))
        };
        let length = |(link, from, to): (Link, Node, Node)| {
            signed(link) + from_root[from] + from_root[to] - 2 * from_root[self.meeting(from, to)]
        };
        let mut weighed: Vec<(i128, usize)> = (0..rounds.len())
            .map(|round| (legs(round).map(length).sum(), round))
            .collect();
        weighed.sort_unstable();

        let (mut cycle, mut cycles) = (Vec::new(), Lists::default());
        for (length, round) in weighed {
            if length >= 0 || cycles.items().len() > 2 * lengths.len() {
                break;
            }
            for (link, from, to) in legs(round) {
                cycle.push(link);
                self.path(from, to, &mut cycle);
            }
            cycles.push(cycle.drain(..));
        }
        cycles
    }

    /// Splits the links into simple cycles of the graph in which each tree is contracted.
    fn round_trips(&self, graph: &Graph, links: &[Link]) -> Lists<usize, Dart> {
        let tree = |dart: Dart| self.root(graph.node(dart));
        let around = darts_at(graph, links.iter().copied(), |node| self.root(node));
        let mut unused: TiVec<Node, _> = around.iter().map(<[Dart]>::iter).collect();
        let mut used: TiVec<Link, bool> = vec![false; graph.ends.len()].into();
        let mut left_at: TiVec<Node, Option<usize>> = vec![None; graph.nodes].into();
        let (mut walk, mut rounds) = (Vec::new(), Lists::default());
        for &start in around.items() {
            let mut at = tree(start);
            while let Some(&dart) = unused[at].find(|&&dart| !used[Link::of(dart)]) {
                used[Link::of(dart)] = true;
                left_at[at] = Some(walk.len());
                walk.push(dart);
                at = tree(dart.twin());
                if let Some(first) = left_at[at] {
                    rounds.push(
                        walk.drain(first..)
                            .inspect(|&dart| left_at[tree(dart)] = None),
                    );
                }
            }
        }
        rounds
    }
}
