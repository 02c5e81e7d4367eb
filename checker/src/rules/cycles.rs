//! The routing and the fractional multiflow: cycles that keep within the capacities.

use crate::{EdgeId, Instance, Ratio, Result, Rule, refuse, sum, total};
use crate::{read::certificate::Cycle, rules::distinct};

/// The value of the routing or, with a `flow_scale`, of the fractional flow.
pub fn check(instance: &Instance, cycles: &[Cycle], flow_scale: Option<u64>) -> Result<Ratio> {
    let (item, scale) = flow_scale.map_or(("cycle", 1), |scale| ("flow cycle", scale));
    let mut loads = vec![total(0); instance.edges.len()];
    for (number, cycle) in (1..).zip(cycles) {
        let edges = trace(instance, cycle).map_err(|refusal| refusal.within(item, number))?;
        edges
            .into_iter()
            .for_each(|edge| loads[edge] += total(cycle.amount.0));
    }
    let capacity = |edge: EdgeId| total(instance.edges[edge].capacity);
    if let Some(edge) = (0..loads.len()).find(|&edge| loads[edge] > total(scale) * capacity(edge)) {
        let (name, load, capacity) = (instance.show_edge(edge), loads[edge], capacity(edge));
        match (flow_scale, instance.demands.contains(&edge)) {
            (None, false) => refuse!(
                Capacity,
                "{name} carries {load} paths, but its capacity is {capacity}"
            ),
            (None, true) => refuse!(
                DemandCapacity,
                "{name} has {load} paths; its capacity is {capacity}"
            ),
            _ => refuse!(
                FlowCapacity,
                "{name} carries {load}/{scale}, but its capacity is {capacity}"
            ),
        }
    }
    Ok(Ratio {
        numerator: sum(cycles.iter().map(|cycle| cycle.amount.0)),
        denominator: scale,
    })
}

/// The demand and the supply edges of a cycle, if they are one.
fn trace(instance: &Instance, cycle: &Cycle) -> Result<Vec<EdgeId>> {
    let demand = instance.demand(cycle.demand)?;
    let (name, place) = (
        |edge| instance.show_edge(edge),
        |vertex| instance.show([vertex]),
    );
    let [mut here, target] = instance.edges[demand].ends;
    let (mut edges, mut visited) = (vec![demand], vec![here]);
    for &number in &cycle.edges {
        let edge = instance.supply_edge(number)?;
        here = match instance.edges[edge].ends {
            [from, to] | [to, from] if from == here => to,
            _ => refuse!(
                Path,
                "the path is at {}, which is no end of {}",
                place(here),
                name(edge)
            ),
        };
        edges.push(edge);
        visited.push(here);
    }
    if here != target {
        refuse!(
            Path,
            "the path of {} ends at {}, not at {}",
            name(demand),
            place(here),
            place(target)
        );
    }
    let once = distinct(visited.into_iter().map(Ok), |at| {
        format!("on the path, vertex {}", place(at))
    });
    once.map(|_| edges)
        .map_err(|refusal| refusal.edit(|fault| fault.rule = Rule::Simple))
}
