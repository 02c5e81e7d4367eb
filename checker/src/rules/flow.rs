//! "Flow: a fractional multiflow". Its value F is at most the optimum of the linear relaxation.

use crate::fault::{Result, refuse};
use crate::index::Edge;
use crate::instance::Instance;
use crate::number::{Ratio, sum, total};
use crate::read::certificate::Flow;
use crate::rules::cycles::Loads;

/// Returns F.
pub fn check_section(instance: &Instance, flow: &Flow) -> Result<Ratio> {
    let loads = Loads::of(instance, &flow.cycles, "flow cycle")?;
    check_flow_capacity(instance, &loads, flow.scale.0)?;
    let amount = sum(flow.cycles.iter().map(|cycle| cycle.amount.0));
    Ok(Ratio::new(amount, flow.scale.0))
}

/// `[flow-capacity]`
fn check_flow_capacity(instance: &Instance, loads: &Loads, scale: u64) -> Result {
    for edge in instance.edges() {
        let load = match edge {
            Edge::Supply(edge) => loads.supply[edge],
            Edge::Demand(demand) => loads.demands[demand],
        };
        let capacity = instance.link(edge).capacity;
        if load > total(scale) * total(capacity) {
            let edge = instance.show(edge);
            refuse!(
                FlowCapacity,
                "{edge} carries {load}/{scale}, but its capacity is {capacity}"
            );
        }
    }
    Ok(())
}
