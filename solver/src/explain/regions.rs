//! The network as a small directed graph, in which only the links that may be in the way remain.
//!
//! A vertex with a capacity is an arc from its entry to its exit, and a two-way edge is two arcs. A *region* is
//! a strong component of the arcs that are *free*: they have room, and next to no price. Within a region one more
//! unit can go anywhere, so each region is one node.

use petgraph::graph::DiGraph;
use petgraph::unionfind::UnionFind;
use typed_index_collections::TiVec;

use crate::model::ids::{DemandId, Link, VertexId, index_type};
use crate::model::instance::Instance;
use crate::model::lists::Lists;

index_type! {
    /// A region.
    pub(super) Region
}

/// Arcs at each region: those that leave it, and those that enter it. Each is listed with its other end.
pub(super) struct Arcs<T>([Lists<Region, (Region, T)>; 2]);

/// The direction of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Way {
    /// From a demand's first end, along the arcs.
    Forward,
    /// From its second end, against them.
    Backward,
}

impl Way {
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    /// Where a search between `ends` starts, and its goal.
    pub fn order(self, [from, to]: [Region; 2]) -> [Region; 2] {
        match self {
            Self::Forward => [from, to],
            Self::Backward => [to, from],
        }
    }
}

impl<T: Copy + Default> Arcs<T> {
    /// Leaves out the arcs within a region.
    pub fn new(regions: usize, arcs: impl Iterator<Item = ([Region; 2], T)>) -> Self {
        let arcs: Vec<_> = arcs.filter(|([from, to], _)| from != to).collect();
        Self(Way::BOTH.map(|way| {
            let listed = arcs.iter().map(move |&(ends, item)| {
                let [at, other] = way.order(ends);
                (at, (other, item))
            });
            Lists::grouped(regions, listed)
        }))
    }

    /// The arcs by which a search leaves a region.
    pub fn ahead(&self, region: Region, way: Way) -> &[(Region, T)] {
        &self.0[way as usize][region]
    }

    /// The arcs by which it comes there.
    pub fn behind(&self, region: Region, way: Way) -> &[(Region, T)] {
        &self.0[1 - way as usize][region]
    }
}

pub(super) struct Regions<'a> {
    pub instance: &'a Instance,
    pub count: usize,
    /// The regions of each vertex's entry and exit.
    pub gates: TiVec<VertexId, [Region; 2]>,
    pub arcs: Arcs<Link>,
    /// Whether each arc has an opposite one.
    is_symmetric: bool,
}

/// All that a search reaches.
pub(super) struct Reach {
    /// In increasing order.
    regions: Vec<Region>,
    /// The closed links that lead out, in increasing order.
    pub wall: Vec<Link>,
}

impl Reach {
    pub fn contains(&self, region: Region) -> bool {
        self.regions.binary_search(&region).is_ok()
    }
}

impl<'a> Regions<'a> {
    pub fn new(instance: &'a Instance, is_free: impl Fn(Link) -> bool) -> Self {
        let vertices = instance.vertex_count();
        let exit = |vertex: VertexId| match instance.vertex_capacity(vertex) {
            Some(_) => vertices + vertex.index(),
            None => vertex.index(),
        };
        let edges = (instance.supply.iter_enumerated())
            .filter(|(_, edge)| edge.capacity > 0 && !edge.is_loop())
            .flat_map(|(id, edge)| {
                let [a, b] = edge.ends;
                let both = [[exit(a), b.index()], [exit(b), a.index()]];
                let allowed = both.into_iter().take(if edge.one_way { 1 } else { 2 });
                allowed.map(move |ends| (ends, Link::from(id)))
            });
        let passages = instance.names.keys().filter_map(|vertex| {
            let link = instance.vertex_link(vertex)?;
            (instance.link(link).capacity > 0).then(|| ([vertex.index(), exit(vertex)], link))
        });
        let arcs = edges.chain(passages);

        let is_symmetric = !instance.is_directed() && !instance.has_vertex_capacities();
        let nodes = vertices * (1 + usize::from(instance.has_vertex_capacities()));
        let free = arcs.clone().filter(|arc| is_free(arc.1)).map(|arc| arc.0);
        let (count, labels) = strong_components(nodes, free, is_symmetric);
        let region = |node: usize| labels[node];
        Self {
            instance,
            count,
            gates: (instance.names.keys())
                .map(|vertex| [vertex.index(), exit(vertex)].map(region))
                .collect(),
            arcs: Arcs::new(count, arcs.map(|(ends, link)| (ends.map(region), link))),
            is_symmetric,
        }
    }

    /// Where a path between these vertices begins and ends.
    pub fn between(&self, [from, to]: [VertexId; 2]) -> [Region; 2] {
        [self.gates[from][0], self.gates[to][1]]
    }

    /// Where a demand's paths begin and end.
    pub fn ends(&self, demand: DemandId) -> [Region; 2] {
        self.between(self.instance.demands[demand].ends)
    }

    /// What can be reached over open links, unless that takes more than is left of `work`.
    pub fn reach(
        &self,
        start: Region,
        way: Way,
        is_open: impl Fn(Link) -> bool,
        work: &mut usize,
    ) -> Option<Reach> {
        let mut seen = rustc_hash::FxHashSet::from_iter([start]);
        let (mut regions, mut closed) = (vec![start], Vec::new());
        let mut next = 0;
        while let Some(&region) = regions.get(next) {
            next += 1;
            let arcs = self.arcs.ahead(region, way);
            *work = work.checked_sub(1 + arcs.len())?;
            for &(head, link) in arcs {
                if !is_open(link) {
                    closed.push((head, link));
                } else if seen.insert(head) {
                    regions.push(head);
                }
            }
        }
        let outward = closed.iter().filter(|(head, _)| !seen.contains(head));
        let mut wall: Vec<Link> = outward.map(|arc| arc.1).collect();
        wall.sort_unstable();
        wall.dedup();
        regions.sort_unstable();
        Some(Reach { regions, wall })
    }

    /// Those of `demands` that have no path at all. With too little `work`, some may be missed.
    pub fn pathless(&self, demands: &[DemandId], work: usize) -> Vec<DemandId> {
        let arcs = (0..self.count).flat_map(|tail| {
            let heads = self.arcs.ahead(tail.into(), Way::Forward).iter();
            heads.map(move |(head, _)| [tail, head.index()])
        });
        let (_, labels) = strong_components(self.count, arcs, self.is_symmetric);
        let mut doubtful = demands.to_vec();
        doubtful.retain(|&demand| {
            let [from, to] = self.ends(demand);
            labels[from.index()] != labels[to.index()]
        });
        let share = work / doubtful.len().max(1);
        let is_cut_off = |&demand: &DemandId| {
            let settled = Way::BOTH.into_iter().find_map(|way| {
                let [start, goal] = way.order(self.ends(demand));
                let reach = self.reach(start, way, |_| true, &mut (share / 2))?;
                Some(!reach.contains(goal))
            });
            settled.unwrap_or(false)
        };
        if !self.is_symmetric {
            doubtful.retain(is_cut_off);
        }
        doubtful
    }
}

/// The number of strong components, and that of each node.
fn strong_components(
    nodes: usize,
    arcs: impl Iterator<Item = [usize; 2]>,
    is_symmetric: bool,
) -> (usize, Vec<Region>) {
    let mut labels = vec![Region::default(); nodes];
    if is_symmetric {
        let mut joined = UnionFind::<u32>::new(nodes);
        for [a, b] in arcs.filter(|[a, b]| a < b) {
            joined.union(a as u32, b as u32);
        }
        let roots = joined.into_labeling();
        let mut count = 0;
        for node in (0..nodes).filter(|&node| roots[node] as usize == node) {
            labels[node] = count.into();
            count += 1;
        }
        let of_root = |&root: &u32| labels[root as usize];
        return (count, roots.iter().map(of_root).collect());
    }
    let mut graph = DiGraph::<(), ()>::from_edges(arcs.map(|[a, b]| (a as u32, b as u32)));
    while graph.node_count() < nodes {
        graph.add_node(());
    }
    let components = petgraph::algo::kosaraju_scc(&graph);
    for (number, members) in components.iter().enumerate() {
        for node in members {
            labels[node.index()] = number.into();
        }
    }
    (components.len(), labels)
}
