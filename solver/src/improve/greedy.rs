//! Shortest path first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use typed_index_collections::TiVec;

use crate::control::Control;
use crate::model::ids::{DemandId, EdgeId};
use crate::model::instance::Instance;
use crate::model::routing::Route;
use crate::search::{BLOCKED, Network, Search};

/// The work that is done even after a stop, so that a small instance never comes back empty.
const GRACE: u64 = 2_000_000;

/// Extends a feasible routing until nothing more fits, taking demands with few hops first.
pub(crate) fn greedy(instance: &Instance, routes: Vec<Route>, control: &Control) -> Vec<Route> {
    fill(instance, &Network::new(instance), routes, control)
}

/// [`greedy`] on a network that is already built.
pub(crate) fn fill(
    instance: &Instance,
    network: &Network,
    mut routes: Vec<Route>,
    control: &Control,
) -> Vec<Route> {
    let mut room: TiVec<EdgeId, u64> = instance.supply.iter().map(|edge| edge.capacity).collect();
    let mut wanted: TiVec<DemandId, u64> = instance.demands.iter().map(|demand| demand.capacity).collect();
    for route in &routes {
        wanted[route.demand] -= route.amount;
        route.edges.iter().for_each(|&edge| room[edge] -= route.amount);
    }
    let mut search = Search::new(instance.vertex_count());
    // Each demand waits under a lower bound on its hops, which only grow as edges fill.
    let mut queue: BinaryHeap<_> =
        wanted.keys().filter(|&demand| wanted[demand] > 0).map(|demand| Reverse((0, demand))).collect();
    while let Some(Reverse((expected, demand))) = queue.pop() {
        if search.work > GRACE && control.stopped() {
            break;
        }
        let hop = |edge| if room[edge] > 0 { 1 } else { BLOCKED };
        let Some(hops) = search.distance(network, instance.demands[demand].ends, BLOCKED, hop) else {
            continue;
        };
        // The tolerance keeps the searches for one demand logarithmic in the length of its path.
        if hops <= expected + expected / 8 {
            let edges = search.path(instance);
            let amount = edges.iter().map(|&edge| room[edge]).fold(wanted[demand], u64::min);
            wanted[demand] -= amount;
            edges.iter().for_each(|&edge| room[edge] -= amount);
            routes.push(Route { demand, edges, amount });
        }
        if wanted[demand] > 0 {
            queue.push(Reverse((hops, demand)));
        }
    }
    routes
}
