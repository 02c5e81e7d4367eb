//! The routing and the fractional multiflow: cycles that keep within the capacities.

use super::sort_and_find_repeat;
use crate::read::certificate::{Cycle, Flow, Number, Object};
use crate::{EdgeId, Instance, Ratio, Result, Total, refuse, sum, total};

pub fn check_routing(instance: &Instance, cycles: &[Object<Cycle>], value: u64) -> Result {
    for (edge, load) in loads(instance, cycles, "cycle")?.into_iter().enumerate() {
        let (capacity, name) = (instance.edges[edge].capacity, || instance.show_edge(edge));
        if load > total(capacity) && instance.demands.contains(&edge) {
            refuse!(DemandCapacity, "{} is routed {load} times, but its capacity is {capacity}", name());
        } else if load > total(capacity) {
            refuse!(Capacity, "{} carries {load} paths, but its capacity is {capacity}", name());
        }
    }
    if amounts(cycles) != total(value) {
        refuse!(Value, "value is {value}, but the amounts of the cycles sum to {}", amounts(cycles));
    }
    Ok(())
}

/// Returns the value F of the flow.
pub fn check_flow(instance: &Instance, flow: &Flow) -> Result<Ratio> {
    let Number(scale) = flow.scale;
    for (edge, load) in loads(instance, &flow.cycles, "flow cycle")?.into_iter().enumerate() {
        let (capacity, name) = (instance.edges[edge].capacity, || instance.show_edge(edge));
        if load > total(scale) * total(capacity) {
            refuse!(FlowCapacity, "{} carries {load}/{scale}, but its capacity is {capacity}", name());
        }
    }
    Ok(Ratio { numerator: amounts(&flow.cycles), denominator: scale })
}

fn amounts(cycles: &[Object<Cycle>]) -> Total {
    sum(cycles.iter().map(|Object(cycle)| cycle.amount.0))
}

/// What the cycles put on each supply edge and demand.
fn loads(instance: &Instance, cycles: &[Object<Cycle>], item: &str) -> Result<Vec<Total>> {
    let mut loads = vec![total(0); instance.edges.len()];
    for (number, Object(cycle)) in (1..).zip(cycles) {
        for edge in trace(instance, cycle).map_err(|refusal| refusal.within(item, number))? {
            loads[edge] += total(cycle.amount.0);
        }
    }
    Ok(loads)
}

/// The demand and the supply edges of a cycle, if they are one.
fn trace(instance: &Instance, cycle: &Cycle) -> Result<Vec<EdgeId>> {
    let demand = instance.demand(cycle.demand)?;
    let (name, place) = (|edge| instance.show_edge(edge), |vertex| instance.show_vertex(vertex));
    let [mut here, target] = instance.edges[demand].ends;
    let (mut edges, mut visited) = (vec![demand], vec![here]);
    for &number in &cycle.edges {
        let edge = instance.supply_edge(number)?;
        here = match instance.edges[edge].ends {
            [from, to] | [to, from] if from == here => to,
            _ => refuse!(Path, "the path is at {}, which is no end of {}", place(here), name(edge)),
        };
        edges.push(edge);
        visited.push(here);
    }
    if here != target {
        refuse!(Path, "the path of {} ends at {}, not at {}", name(demand), place(here), place(target));
    }
    if let Some(vertex) = sort_and_find_repeat(&mut visited) {
        refuse!(Simple, "the path of {} visits {} twice", name(demand), place(vertex));
    }
    Ok(edges)
}
