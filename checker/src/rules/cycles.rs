//! "Cycles: the routing". The cycles are a routing of the claimed value.

use crate::fault::{Locate, Result, refuse};
use crate::index::{Demand, SupplyEdge, Table, Vertex};
use crate::instance::Instance;
use crate::number::{Total, total};
use crate::read::certificate::Cycle;
use crate::rules::references::{known_demand, known_edge, sort_and_find_twin};

pub fn check_section(instance: &Instance, cycles: &[Cycle], value: u64) -> Result {
    let loads = Loads::of(instance, cycles, "cycle")?;
    check_capacity(instance, &loads)?;
    check_demand_capacity(instance, &loads)?;
    check_value(&loads, value)
}

/// The amounts of some cycles, summed on each edge.
pub struct Loads {
    pub supply: Table<SupplyEdge, Total>,
    pub demands: Table<Demand, Total>,
}

impl Loads {
    /// The loads, if each cycle obeys `[path]` and `[simple]`. Messages call a cycle `item`.
    pub fn of(instance: &Instance, cycles: &[Cycle], item: &str) -> Result<Self> {
        let mut loads = Self {
            supply: Table::filled(instance.supply.len(), total(0)),
            demands: Table::filled(instance.demands.len(), total(0)),
        };
        for (index, cycle) in cycles.iter().enumerate() {
            loads.add(instance, cycle).within(item, index)?;
        }
        Ok(loads)
    }

    fn add(&mut self, instance: &Instance, cycle: &Cycle) -> Result {
        let demand = known_demand(instance, cycle.demand)?;
        let mut edges = Vec::new();
        for &number in &cycle.edges {
            edges.push(known_edge(instance, number)?);
        }
        let mut vertices = check_path(instance, demand, &edges)?;
        check_simple(instance, &mut vertices)?;

        let amount = total(cycle.amount.0);
        self.demands[demand] += amount;
        for edge in edges {
            self.supply[edge] += amount;
        }
        Ok(())
    }

    /// The sum of all amounts.
    pub fn amount(&self) -> Total {
        let mut amount = total(0);
        for &load in self.demands.values() {
            amount += load;
        }
        amount
    }
}

/// `[path]` Returns the vertices that the path visits.
fn check_path(instance: &Instance, demand: Demand, edges: &[SupplyEdge]) -> Result<Vec<Vertex>> {
    let [source, target] = instance.demands[demand].ends;
    let mut here = source;
    let mut vertices = vec![source];
    for &edge in edges {
        let [first, second] = instance.supply[edge].ends;
        if here == first {
            here = second;
        } else if here == second {
            here = first;
        } else {
            let (here, edge) = (instance.show_vertex(here), instance.show_edge(edge));
            refuse!(Path, "the path is at {here}, which is no end of {edge}");
        }
        vertices.push(here);
    }
    if here != target {
        let demand = instance.show_demand(demand);
        let (here, target) = (instance.show_vertex(here), instance.show_vertex(target));
        refuse!(Path, "the path of {demand} ends at {here}, not at {target}");
    }
    Ok(vertices)
}

/// `[simple]`
fn check_simple(instance: &Instance, vertices: &mut [Vertex]) -> Result {
    if let Some(vertex) = sort_and_find_twin(vertices) {
        let vertex = instance.show_vertex(vertex);
        refuse!(Simple, "on the path, vertex {vertex} appears twice");
    }
    Ok(())
}

/// `[capacity]`
fn check_capacity(instance: &Instance, loads: &Loads) -> Result {
    for (edge, &load) in loads.supply.iter() {
        let capacity = instance.supply[edge].capacity;
        if load > total(capacity) {
            let edge = instance.show_edge(edge);
            refuse!(
                Capacity,
                "{edge} carries {load} paths, but its capacity is {capacity}"
            );
        }
    }
    Ok(())
}

/// `[demand-capacity]`
fn check_demand_capacity(instance: &Instance, loads: &Loads) -> Result {
    for (demand, &load) in loads.demands.iter() {
        let capacity = instance.demands[demand].capacity;
        if load > total(capacity) {
            let demand = instance.show_demand(demand);
            refuse!(
                DemandCapacity,
                "{demand} has {load} paths; its capacity is {capacity}"
            );
        }
    }
    Ok(())
}

/// `[value]`
fn check_value(loads: &Loads, value: u64) -> Result {
    let amount = loads.amount();
    if amount != total(value) {
        refuse!(
            Value,
            "value is {value}, but the amounts of the cycles sum to {amount}"
        );
    }
    Ok(())
}
