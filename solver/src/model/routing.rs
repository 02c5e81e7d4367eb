//! Routes: what a solve delivers.

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use super::ids::{DemandId, EdgeId, Link, VertexId};
use super::instance::Instance;

/// A demand and a simple path of supply edges between its ends: one of the paper's D-cycles.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Route {
    /// The demand that is served.
    pub demand: DemandId,
    /// The path, from the demand's first end to its second.
    pub edges: Vec<EdgeId>,
    /// How many units take this path; at least 1.
    pub amount: u64,
}

impl Route {
    /// The vertices along the path, in the instance that the route belongs to.
    pub fn vertices(&self, instance: &Instance) -> Vec<VertexId> {
        let mut at = instance.demands[self.demand].ends[0];
        let mut vertices = vec![at];
        for &edge in &self.edges {
            at = instance.supply[edge].other(at);
            vertices.push(at);
        }
        vertices
    }

    /// The edges of the cycle: the path, then the demand.
    pub(crate) fn links(&self, instance: &Instance) -> impl Iterator<Item = Link> {
        cycle(instance, self.demand, &self.edges)
    }
}

/// The edges of G+H that a path forms with its demand.
pub(crate) fn cycle(
    instance: &Instance,
    demand: DemandId,
    path: &[EdgeId],
) -> impl Iterator<Item = Link> + Clone {
    path.iter()
        .map(|&edge| edge.into())
        .chain([instance.demand_link(demand)])
}

/// What a feasible routing leaves of each capacity.
pub(crate) fn room(instance: &Instance, routes: &[Route]) -> TiVec<Link, u64> {
    let mut room = instance.capacities();
    for route in routes {
        route
            .links(instance)
            .for_each(|link| room[link] -= route.amount);
    }
    room
}

/// Sorts routes by demand, and adds up those that take the same path.
pub(crate) fn tidy(routes: &mut Vec<Route>) {
    routes.sort_unstable();
    routes.dedup_by(|later, kept| {
        let same = later.demand == kept.demand && later.edges == kept.edges;
        kept.amount += if same { later.amount } else { 0 };
        same
    });
}

/// The total amount of some routes.
pub(crate) fn value(routes: &[Route]) -> u64 {
    routes.iter().map(|route| route.amount).sum()
}

/// Confirms that the routes are simple paths which fit in `scale` times the capacities.
pub(crate) fn validate(instance: &Instance, routes: &[Route], scale: u64) -> Result<(), String> {
    let room = |capacity: u64| u128::from(capacity) * u128::from(scale);
    let mut edge_load = vec![0u128; instance.supply.len()];
    let mut demand_load = vec![0u128; instance.demands.len()];
    let mut last_visitor = vec![usize::MAX; instance.vertex_count()];
    for (position, route) in routes.iter().enumerate() {
        let fault = |cause: &str| Err(format!("route {} {cause}", position + 1));
        let Some(demand) = instance.demands.get(route.demand) else {
            return fault("serves a demand that the instance lacks");
        };
        demand_load[route.demand.index()] += u128::from(route.amount);
        if route.amount == 0 || demand_load[route.demand.index()] > room(demand.capacity) {
            return fault("has an amount that its demand does not allow");
        }
        let mut at = demand.ends[0];
        last_visitor[at.index()] = position;
        for &id in &route.edges {
            let Some(edge) = instance
                .supply
                .get(id)
                .filter(|edge| edge.ends.contains(&at))
            else {
                return fault("is not a path of supply edges");
            };
            at = edge.other(at);
            if std::mem::replace(&mut last_visitor[at.index()], position) == position {
                return fault("visits a vertex twice");
            }
            edge_load[id.index()] += u128::from(route.amount);
            if edge_load[id.index()] > room(edge.capacity) {
                return fault(&format!("overloads supply edge {}", id.index() + 1));
            }
        }
        if at != demand.ends[1] {
            return fault("does not end at its demand's second end");
        }
    }
    Ok(())
}
