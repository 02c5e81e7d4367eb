//! Rerouting a large graph region by region.
//!
//! The vertices are divided among random centres. A region's instance has the edges and demands inside it, with
//! the capacity that the routes crossing its border leave. Regions share nothing, so they are improved in
//! parallel, and each needs only its own conflicts resolved to keep a gain.

use fastrand::Rng;
use rayon::prelude::*;
use typed_index_collections::TiVec;

use super::crossover;
use super::negotiate::{Table, negotiate};
use super::quest::{Manner, Quest};
use super::race::race;
use crate::graph::search::Network;
use crate::model::control::Control;
use crate::model::ids::{DemandId, EdgeId, Link, VertexId, index_type};
use crate::model::instance::{Edge, Instance};
use crate::model::lists::Lists;
use crate::model::routing::{self, Route};

index_type! {
    /// A region.
    Region
}

/// Returns a routing at least as good as `routes`.
pub(crate) fn reroute(
    instance: &Instance,
    network: &Network,
    routes: Vec<Route>,
    quest: Quest,
    control: &Control,
) -> Vec<Route> {
    let mut rng = Rng::with_seed(quest.seed);
    let hops = routes.iter().map(|route| route.edges.len()).sum::<usize>() as f64
        / routes.len().max(1) as f64;
    // In a plane graph, most routes then stay clear of the borders.
    let size = 20.0 * hops * hops + 50.0;
    let count = (instance.vertex_count() as f64 / size) as usize;
    // A region's instance would lose the shares of vertex capacities and minimums that lie outside it.
    if count < 2 || instance.has_vertex_capacities() || instance.has_minimums() {
        return as_a_whole(instance, routes, quest, control);
    }
    let region_of = divide(network, count, &mut rng);
    let home = |link: Link| {
        let [a, b] = instance.link(link).ends.map(|end| region_of[end]);
        (a == b).then_some(a)
    };
    let is_local = |route: &Route| route.links(instance).all(|link| home(link).is_some());
    if 3 * routes.iter().filter(|route| is_local(route)).count() < routes.len() {
        return as_a_whole(instance, routes, quest, control);
    }
    let (local, mut crossing): (Vec<Route>, Vec<Route>) = routes.into_iter().partition(is_local);
    let mut routes_in: TiVec<Region, Vec<Route>> = vec![Vec::new(); count].into();
    for route in local {
        routes_in[region_of[instance.demands[route.demand].ends[0]]].push(route);
    }
    let room = routing::room(instance, &crossing);
    let usable = instance.links().filter(|(link, _)| room[*link] > 0);
    let links_in: Lists<Region, Link> = Lists::grouped(
        count,
        usable.filter_map(|(link, _)| Some((home(link)?, link))),
    );

    let improve = |(region, routes): (usize, Vec<Route>)| {
        if control.stopped() {
            return routes;
        }
        let view = View::new(instance, &links_in[Region::from(region)], &room);
        let quest = Quest {
            lengths: &view.links.iter().map(|&link| quest.lengths[link]).collect(),
            order: None,
            work: quest.work / instance.link_count() as u64 * view.links.len() as u64,
            seed: quest.seed.wrapping_add(region as u64),
            ..quest
        };
        let routes = routes.into_iter().map(|route| view.inward(route)).collect();
        negotiate(&view.instance, routes, quest, control)
            .into_iter()
            .map(|route| view.outward(route))
            .collect()
    };
    crossing.par_extend(
        routes_in
            .raw
            .into_par_iter()
            .enumerate()
            .flat_map_iter(improve),
    );
    crossing
}

/// Where routes are too long for regions, two searches take the whole graph. Their results are mixed, unless
/// paths cross so much that two routings would conflict everywhere.
fn as_a_whole(
    instance: &Instance,
    routes: Vec<Route>,
    quest: Quest,
    control: &Control,
) -> Vec<Route> {
    if quest.manner == Manner::CROSSING {
        return race(Table::new(instance, routes, quest), quest.work, control);
    }
    let search = |seed| negotiate(instance, routes.clone(), Quest { seed, ..quest }, control);
    let (first, second) = rayon::join(|| search(quest.seed), || search(!quest.seed));
    crossover(instance, first, second)
}

/// Gives each vertex to the nearest of `count` random centres, or to the first if it is near none.
fn divide(network: &Network, count: usize, rng: &mut Rng) -> TiVec<VertexId, Region> {
    let vertices = network.arcs.len();
    let mut region_of: TiVec<VertexId, Option<Region>> = vec![None; vertices].into();
    let mut order: Vec<VertexId> = (0..count)
        .map(|_| (rng.u32(..vertices as u32) as usize).into())
        .collect();
    order
        .iter()
        .enumerate()
        .for_each(|(region, &centre)| region_of[centre] = Some(region.into()));
    let mut next = 0;
    while let Some(&vertex) = order.get(next) {
        next += 1;
        for arc in &network.arcs[vertex] {
            if region_of[arc.head].is_none() {
                region_of[arc.head] = region_of[vertex];
                order.push(arc.head);
            }
        }
    }
    region_of
        .into_iter()
        .map(Option::unwrap_or_default)
        .collect()
}

/// Some edges of G+H as an instance of their own.
struct View<'a> {
    whole: &'a Instance,
    /// In increasing order, which is also their order in `instance`.
    links: &'a [Link],
    instance: Instance,
}

impl<'a> View<'a> {
    fn new(whole: &'a Instance, links: &'a [Link], room: &TiVec<Link, u64>) -> Self {
        let mut vertices: Vec<VertexId> = links
            .iter()
            .flat_map(|&link| whole.link(link).ends)
            .collect();
        vertices.sort_unstable();
        vertices.dedup();
        let local = |vertex| VertexId::from(vertices.partition_point(|&other| other < vertex));
        let edge = |&link: &Link| Edge {
            one_way: whole.link(link).one_way,
            ..Edge::new(whole.link(link).ends.map(local), room[link])
        };
        let (supply, demands) =
            links.split_at(links.partition_point(|&link| whole.as_demand(link).is_none()));
        let mut instance = Instance::nameless(
            vertices.len(),
            supply.iter().map(edge).collect(),
            demands.iter().map(edge).collect(),
        );
        let members = demands.iter().filter_map(|&link| whole.as_demand(link));
        instance.set_terms(members.map(|demand| whole.terms(demand)));
        Self {
            whole,
            links,
            instance,
        }
    }

    fn inward(&self, mut route: Route) -> Route {
        let position = |link: Link| self.links.partition_point(|&other| other < link);
        route
            .edges
            .iter_mut()
            .for_each(|edge| *edge = position((*edge).into()).into());
        route.demand =
            (position(self.whole.demand_link(route.demand)) - self.instance.supply.len()).into();
        route
    }

    fn outward(&self, mut route: Route) -> Route {
        route
            .edges
            .iter_mut()
            .for_each(|edge| *edge = EdgeId::from(self.links[edge.index()].index()));
        let link = self.links[self.instance.demand_link(route.demand).index()];
        route.demand = DemandId::from(link.index() - self.whole.supply.len());
        route
    }
}
