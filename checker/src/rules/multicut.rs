//! The multicut: without its edges and demands, nothing can be routed.

use crate::{Edge, Instance, Ratio, Result, Total, refuse, sum, total};
use crate::{graph::components, read::certificate::Multicut, rules::distinct};

/// Returns the capacity of the multicut.
pub fn check(instance: &Instance, multicut: &Multicut) -> Result<Total> {
    let edges = multicut
        .edges
        .iter()
        .map(|&number| instance.supply_edge(number));
    let demands = multicut
        .demands
        .iter()
        .map(|&number| instance.demand(number));
    let listed = distinct(edges.chain(demands), |edge| {
        format!("multicut: {}", instance.show_edge(edge))
    })?;
    let remains = |edge| listed.binary_search(&edge).is_err();
    let rest = instance
        .usable()
        .filter(|&edge| remains(edge))
        .map(|edge| instance.edges[edge].ends);
    let part = components(instance.names.len(), rest);
    let is_open =
        |demand: &Edge| demand.capacity > 0 && part[demand.ends[0]] == part[demand.ends[1]];
    if let Some(demand) = instance
        .demands
        .clone()
        .find(|&id| remains(id) && is_open(&instance.edges[id]))
    {
        refuse!(
            Multicut,
            "{} still has a path without the multicut",
            instance.show_edge(demand)
        );
    }
    Ok(sum(listed
        .iter()
        .map(|&edge| instance.edges[edge].capacity)))
}

/// Says how the capacity compares with a flow, which is a lower bound on every multicut.
pub fn compare(capacity: Total, name: &str, flow: Ratio, factor: u64) -> String {
    let holds = capacity * total(flow.denominator) <= total(factor) * flow.numerator;
    let ratio = if capacity.0 == 0 {
        1.0
    } else {
        capacity.0 as f64 / flow.approximate()
    };
    let outcome = if holds { "holds" } else { "is not proved" };
    format!(
        "multicut ratio: the capacity is {ratio:.4} times the {name}, so the factor {factor} {outcome}"
    )
}
