//! Better routings from exact solves of neighbourhoods.
//!
//! The vertices are dealt into tiles. The routes that stay within a tile are freed, and the tile's own demands are
//! solved in the capacity that the other routes leave. Tiles share no edge, vertex or demand, so all are solved
//! at once. Most end at their LP, which shows that they have nothing to gain.

use fastrand::Rng;
use rayon::prelude::*;
use typed_index_collections::TiVec;

use super::Search;
use crate::bound::cases::Problem;
use crate::bound::path_lp::{PathLp, Strength};
use crate::graph::parts::{Part, Parts};
use crate::model::control::Control;
use crate::model::ids::{DemandId, EdgeId, Link, VertexId, index_type};
use crate::model::instance::{Edge, Instance, Terms};
use crate::model::lists::Lists;
use crate::model::routing::{self, Route};

/// The most rounds of the first-order LP of a tile.
const ROUNDS: usize = 25;

/// The work of a tile's search, for each of its edges.
const WORK_PER_LINK: u64 = 8_000;

index_type! {
    /// A connected set of vertices.
    TileId
}

/// The instance within a tile, and what its edges and demands are in the part.
struct Tile {
    instance: Instance,
    edges: TiVec<EdgeId, EdgeId>,
    demands: TiVec<DemandId, DemandId>,
    routes: Vec<Route>,
}

/// Solves each tile of one tiling, with about `size` vertices to a tile. Returns the routing, which is no worse,
/// and the work.
pub(crate) fn improve(
    part: &Part,
    routes: &[Route],
    size: usize,
    rng: &mut Rng,
    control: &Control,
) -> (Vec<Route>, u64) {
    let (tiles, mut routes) = cut_out(&part.instance, &tiling(part, size, rng), routes);
    let seed = rng.u64(..);
    let solved: Vec<_> = tiles
        .par_iter()
        .with_max_len(1)
        .map(|tile| tile.solve(seed, control))
        .collect();
    let mut work = part.instance.link_count() as u64;
    for (inner, spent) in solved {
        routes.extend(inner);
        work += spent;
    }
    (routes, work)
}

/// Grows tiles breadth first in G+H, from random vertices that no tile has yet.
fn tiling(part: &Part, size: usize, rng: &mut Rng) -> Lists<TileId, VertexId> {
    let mut taken: TiVec<VertexId, bool> = vec![false; part.instance.vertex_count()].into();
    let mut centres: Vec<VertexId> = taken.keys().collect();
    rng.shuffle(&mut centres);
    let mut tiles = Lists::default();
    for centre in centres {
        if std::mem::replace(&mut taken[centre], true) {
            continue;
        }
        let (mut members, mut next) = (vec![centre], 0);
        while let Some(&vertex) = members.get(next).filter(|_| members.len() < size) {
            next += 1;
            let heads = part.incidence[vertex].iter().map(|dart| dart.0);
            members.extend(heads.filter(|&head| !std::mem::replace(&mut taken[head], true)));
        }
        tiles.push(members);
    }
    tiles
}

/// The tiles with their routes, and the routes that pass from one to another.
fn cut_out(
    instance: &Instance,
    tiling: &Lists<TileId, VertexId>,
    routes: &[Route],
) -> (Vec<Tile>, Vec<Route>) {
    let mut place: TiVec<VertexId, (TileId, VertexId)> =
        vec![Default::default(); instance.vertex_count()].into();
    for (tile, members) in tiling.iter().enumerate() {
        for (number, &vertex) in members.iter().enumerate() {
            place[vertex] = (tile.into(), number.into());
        }
    }
    let home = |edge: &Edge| {
        let [a, b] = edge.ends.map(|end| place[end].0);
        (a == b).then_some(a)
    };
    let is_inner = |route: &Route| {
        route
            .links(instance)
            .all(|link| home(instance.link(link)).is_some())
    };
    let (inner, passing): (Vec<Route>, Vec<Route>) = routes.iter().cloned().partition(is_inner);
    let (room, served) = (
        routing::room(instance, &passing),
        routing::amounts(instance, &passing),
    );
    let links = instance.links().filter(|&(link, _)| room[link] > 0);
    let links: Lists<TileId, Link> = Lists::grouped(
        tiling.len(),
        links.filter_map(|(link, edge)| Some((home(edge)?, link))),
    );

    // The position of each supply edge and demand in its tile.
    let mut position: TiVec<Link, usize> = vec![0; instance.link_count()].into();
    let tile = |(links, members): (&[Link], &[VertexId])| {
        let edges: TiVec<EdgeId, EdgeId> = links
            .iter()
            .filter_map(|&link| instance.as_supply(link))
            .collect();
        let demands: TiVec<DemandId, DemandId> = links
            .iter()
            .filter_map(|&link| instance.as_demand(link))
            .collect();
        let mut residual = |(number, link): (usize, Link)| {
            position[link] = number;
            let edge = instance.link(link);
            Edge {
                one_way: edge.one_way,
                ..Edge::new(edge.ends.map(|end| place[end].1), room[link])
            }
        };
        let supply = edges
            .iter()
            .map(|&edge| edge.into())
            .enumerate()
            .map(&mut residual)
            .collect();
        let pairs = demands
            .iter()
            .map(|&demand| instance.demand_link(demand))
            .enumerate()
            .map(residual)
            .collect();
        let mut own = Instance::nameless(members.len(), supply, pairs);
        own.set_terms(demands.iter().map(|&demand| Terms {
            minimum: instance.minimum(demand).saturating_sub(served[demand]),
            ..instance.terms(demand)
        }));
        own.set_vertex_capacities(
            members
                .iter()
                .map(|&vertex| Some(room[instance.vertex_link(vertex)?])),
        );
        Tile {
            instance: own,
            edges,
            demands,
            routes: Vec::new(),
        }
    };
    let mut tiles: TiVec<TileId, Tile> = links.iter().zip(tiling.iter()).map(tile).collect();
    for Route {
        demand,
        edges,
        amount,
    } in inner
    {
        tiles[place[instance.demands[demand].ends[0]].0]
            .routes
            .push(Route {
                demand: position[instance.demand_link(demand)].into(),
                edges: edges
                    .into_iter()
                    .map(|edge| position[Link::from(edge)].into())
                    .collect(),
                amount,
            });
    }
    (tiles.into(), passing)
}

impl Tile {
    /// The best routes found, as routes of the part, and the work.
    fn solve(&self, seed: u64, control: &Control) -> (Vec<Route>, u64) {
        let parts = Parts::new(&self.instance);
        let (mut routes, mut work): (Vec<Route>, _) = (parts.loops().collect(), 0);
        for (part, mut own) in parts.parts.iter().zip(parts.project(&self.routes)) {
            work += solve_block(part, &mut own, seed, control);
            routes.extend(parts.lift(part, &own, 1));
        }
        for route in &mut routes {
            route.demand = self.demands[route.demand];
            route
                .edges
                .iter_mut()
                .for_each(|edge| *edge = self.edges[*edge]);
        }
        (routes, work)
    }
}

/// Replaces the routes by better ones if it finds any, and returns the work.
fn solve_block(part: &Part, routes: &mut Vec<Route>, seed: u64, control: &Control) -> u64 {
    let value = routing::profit(&part.instance, routes);
    let mut lp = PathLp::new(part, Strength::OddCuts, routes);
    for _ in 0..ROUNDS {
        lp.round(control);
        if lp.estimated_floor() <= value || control.stopped() {
            return lp.work;
        }
        if lp.has_converged() {
            break;
        }
    }
    let problem = Problem::whole(part);
    let first = lp.first_case(&problem, routes);
    let mut search = Search::new(problem, first, routes, seed);
    let allowance = WORK_PER_LINK * part.instance.link_count() as u64;
    while search.is_open() && search.work < allowance && !control.stopped() {
        search.step(allowance, control);
    }
    if let Some(better) = search.take_routes() {
        *routes = better;
    }
    lp.work + search.work
}
