//! The graph whose cycles must not be negative: the planar dual (G+H)*, or a graph as it was given.

use petgraph::unionfind::UnionFind;
use typed_index_collections::TiVec;

use crate::graph::plane::Dart;
use crate::model::ids::{DemandId, EdgeId, Link, index_type};
use crate::model::instance::Instance;

index_type! {
    /// A vertex of a [`Graph`]. In the dual, node i is face i.
    pub(super) Node
}

impl Link {
    /// Link i has the darts 2i and 2i + 1.
    pub(super) fn of(dart: Dart) -> Self {
        dart.edge().into()
    }
}

/// A multigraph of supply links followed by demand links. A capacity is the length of a link.
pub(super) struct Graph {
    pub nodes: usize,
    pub ends: TiVec<Link, [Node; 2]>,
    pub capacities: TiVec<Link, u64>,
    supply: usize,
}

impl Graph {
    /// G+H itself.
    pub fn given(instance: &Instance) -> Self {
        let edges = || instance.supply().iter().chain(instance.demands());
        Self {
            nodes: instance.vertex_count(),
            ends: edges()
                .map(|edge| edge.ends.map(|end| end.index().into()))
                .collect(),
            capacities: edges().map(|edge| edge.capacity).collect(),
            supply: instance.supply.len(),
        }
    }

    /// G+H, with capacity 0 for the demands whose ends G does not connect.
    pub fn routable(instance: &Instance) -> Self {
        let mut graph = Self::given(instance);
        let part =
            graph.contract(|link| graph.demand(link).is_none() && graph.capacities[link] > 0);
        for link in graph.demand_links() {
            let [source, target] = graph.ends[link];
            if part[source] != part[target] {
                graph.capacities[link] = 0;
            }
        }
        graph
    }

    pub fn links(&self) -> impl Iterator<Item = Link> + Clone + use<> {
        (0..self.ends.len()).map(Link::from)
    }

    pub fn supply_links(&self) -> impl Iterator<Item = Link> + Clone + use<> {
        (0..self.supply).map(Link::from)
    }

    pub fn demand_links(&self) -> impl Iterator<Item = Link> + Clone + use<> {
        (self.supply..self.ends.len()).map(Link::from)
    }

    pub fn demand_count(&self) -> usize {
        self.ends.len() - self.supply
    }

    pub fn demand(&self, link: Link) -> Option<DemandId> {
        link.index().checked_sub(self.supply).map(DemandId::from)
    }

    pub fn demand_link(&self, demand: DemandId) -> Link {
        (self.supply + demand.index()).into()
    }

    /// Sorts links into supply edges and demands.
    pub fn split(&self, links: impl Iterator<Item = Link> + Clone) -> (Vec<EdgeId>, Vec<DemandId>) {
        let supply = links.clone().filter(|&link| self.demand(link).is_none());
        (
            supply.map(|link| link.index().into()).collect(),
            links.filter_map(|link| self.demand(link)).collect(),
        )
    }

    /// The capacity of the supply links among these.
    pub fn supply_of(&self, links: impl Iterator<Item = Link>) -> u128 {
        links
            .filter(|&link| self.demand(link).is_none())
            .map(|link| u128::from(self.capacities[link]))
            .sum()
    }

    /// The end that a dart stands for.
    pub fn node(&self, dart: Dart) -> Node {
        self.ends[Link::of(dart)][dart.index() % 2]
    }

    /// Lengths in units of 1/`unit`: the capacities of the supply links, and these amounts for the demands.
    pub fn lengths<T: Copy + Into<u128>>(
        &self,
        unit: u64,
        amounts: &TiVec<DemandId, T>,
    ) -> TiVec<Link, u128> {
        let supply = self
            .supply_links()
            .map(|link| u128::from(self.capacities[link]) * u128::from(unit));
        supply
            .chain(amounts.iter().map(|&amount| amount.into()))
            .collect()
    }

    /// Contracts some links: maps each node to the representative of its component.
    pub fn contract(&self, contracted: impl Fn(Link) -> bool) -> TiVec<Node, Node> {
        let mut classes = UnionFind::<u32>::new(self.nodes);
        for (_, [a, b]) in self
            .ends
            .iter_enumerated()
            .filter(|&(link, _)| contracted(link))
        {
            classes.union(a.0, b.0);
        }
        classes.into_labeling().into_iter().map(Node).collect()
    }
}
