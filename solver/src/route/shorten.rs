//! Making paths short, once the value is settled.

use crate::graph::search::{BLOCKED, Network, Search};
use crate::model::control::Control;
use crate::model::ids::Link;
use crate::model::instance::Instance;
use crate::model::routing::{self, Route};

/// Passes over the routes. One path's old edges may serve another, but later passes find little.
const PASSES: usize = 3;

/// The arcs that the searches may scan: so many for each edge of G+H, and so many more.
const WORK_PER_LINK: u64 = 100;
const WORK: u64 = 50_000_000;

/// Gives each route the path with the fewest edges that the others leave room for.
pub(crate) fn shorten(instance: &Instance, routes: &mut [Route], control: &Control) {
    let network = Network::new(instance);
    let mut search = Search::new(instance.vertex_count());
    let mut room = routing::room(instance, routes);
    for _ in 0..PASSES {
        let mut changed = false;
        for route in routes.iter_mut().filter(|route| route.edges.len() > 1) {
            if search.work > WORK + WORK_PER_LINK * room.len() as u64 || control.stopped() {
                return;
            }
            route
                .links(instance)
                .for_each(|link| room[link] += route.amount);
            let hop = |link: Link| {
                if room[link] >= route.amount {
                    u64::from(link.index() < instance.supply.len())
                } else {
                    BLOCKED
                }
            };
            let ends = instance.demands[route.demand].ends;
            if search
                .distance(&network, ends, route.edges.len() as u64, hop)
                .is_some()
            {
                route.edges = search.path(instance);
                changed = true;
            }
            route
                .links(instance)
                .for_each(|link| room[link] -= route.amount);
        }
        if !changed {
            break;
        }
    }
}
