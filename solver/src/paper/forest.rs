//! A rooted spanning forest of some links, and the cycles that other links close with it.

use typed_index_collections::TiVec;

use super::graph::{Graph, Node};
use crate::model::ids::Link;
use crate::model::lists::Lists;
use crate::plane::Dart;

#[derive(Clone, Copy)]
struct Place {
    root: Node,
    depth: u32,
    up: Option<(Link, Node)>,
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
    Lists::grouped(graph.nodes, darts.map(move |dart| (merge(graph.node(dart)), dart)))
}

impl Forest {
    pub fn spanning(graph: &Graph, links: impl Iterator<Item = Link> + Clone) -> Self {
        let around = darts_at(graph, links, |node| node);
        let alone = |node: usize| Place { root: node.into(), depth: 0, up: None };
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
                        let depth = places[node].depth + 1;
                        places[child] = Place { root, depth, up: Some((Link::of(dart), node)) };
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
        self.order.iter().filter_map(|&node| self.places[node].up.map(|(link, parent)| (node, link, parent)))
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
            let (link, parent) = self.places[*node].up.expect("two nodes of a tree meet by its root");
            list.push(link);
            *node = parent;
        }
        links.extend(descent.into_iter().rev());
    }

    /// Splits links that meet every tree an even number of times into simple cycles, each of which enters a
    /// tree at most once and follows the tree's own path through it. Each cycle lists its links in order.
    pub fn close_cycles(&self, graph: &Graph, links: &[Link]) -> Lists<usize, Link> {
        let tree = |dart: Dart| self.root(graph.node(dart));
        let around = darts_at(graph, links.iter().copied(), |node| self.root(node));
        let mut unused: TiVec<Node, _> = around.iter().map(<[Dart]>::iter).collect();
        let mut used: TiVec<Link, bool> = vec![false; graph.ends.len()].into();
        let mut left_at: TiVec<Node, Option<usize>> = vec![None; graph.nodes].into();
        let (mut walk, mut cycle, mut cycles) = (Vec::new(), Vec::new(), Lists::default());
        for &start in around.items() {
            let mut at = tree(start);
            while let Some(&dart) = unused[at].find(|&&dart| !used[Link::of(dart)]) {
                used[Link::of(dart)] = true;
                left_at[at] = Some(walk.len());
                walk.push(dart);
                at = tree(dart.twin());
                let Some(first) = left_at[at] else { continue };
                let closed = &walk[first..];
                for (&dart, &next) in closed.iter().zip(closed.iter().cycle().skip(1)) {
                    left_at[tree(dart)] = None;
                    cycle.push(Link::of(dart));
                    self.path(graph.node(dart.twin()), graph.node(next), &mut cycle);
                }
                cycles.push(cycle.drain(..));
                walk.truncate(first);
            }
        }
        cycles
    }
}
