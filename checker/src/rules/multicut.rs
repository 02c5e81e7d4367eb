//! The multicut: without its edges and demands, nothing can be routed.

use super::distinct;
use crate::fault::{Fault, refuse};
use crate::graph::components;
use crate::instance::Instance;
use crate::number::{Total, sum};
use crate::read::certificate::Multicut;

/// Returns the capacity of the multicut.
pub(super) fn check(instance: &Instance, multicut: &Multicut) -> Result<Total, Fault> {
    let edges = multicut.edges.iter().map(|number| instance.supply_edge(number.0));
    let demands = multicut.demands.iter().map(|number| instance.demand(number.0));
    let listed =
        distinct(edges.chain(demands), |edge| format!("multicut: {}", instance.describe_edge(edge)))?;
    let remains = |edge| listed.binary_search(&edge).is_err();
    let rest = instance.usable_supply().filter(|&(edge, _)| remains(edge));
    let component = components(instance.names.len(), rest.map(|(_, ends)| ends));
    for demand in instance.demands().filter(|&demand| instance.edges[demand].capacity > 0 && remains(demand))
    {
        let [source, target] = instance.edges[demand].ends;
        if component[source] == component[target] {
            refuse!(Multicut, "{} still has a path without the multicut", instance.describe_edge(demand));
        }
    }
    Ok(sum(listed.iter().map(|&edge| instance.edges[edge].capacity)))
}
