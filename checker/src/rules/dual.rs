//! The bound B of a dual:
//!
//! ```text
//! scale · B = Σ_e u(e)·length(e) + Σ_S weight(S)·(u(δS) − 1) + Σ_groups weight·limit
//!           + Σ_d u(d) · max(0, scale − L(d) − dist(d))
//! ```
//!
//! Lengths matter only below `scale`, so they may stick at 2^64 − 1. A dual costs its own size and what its
//! searches visit, so that thousands of groups are cheap. Once the searches have cost as much as the
//! graph is large, the dual has paid for a pass over it, and the regions of length zero are contracted.

use std::collections::HashMap;

use super::distinct;
use crate::fault::{Fault, quote, refuse};
use crate::graph::{Adjacency, Search, adjacency, components};
use crate::instance::{EdgeId, Instance, Vertex};
use crate::number::{Ratio, Total, sum, total};
use crate::read::certificate::{Dual, Group, Number, Object, OddCut};

/// B for the whole instance. The work allowed grows with the instance and the certificate's `bytes`.
pub(super) fn bound(instance: &Instance, dual: &Dual, bytes: usize) -> Result<Ratio, Fault> {
    let (vertex_count, edge_count) = (instance.names.len(), instance.edges.len());
    let mut evaluator = Evaluator {
        instance,
        incident: adjacency(vertex_count, instance.edges.iter().map(|edge| edge.ends).enumerate()),
        supply: adjacency(vertex_count, instance.usable_supply()),
        length: vec![0; edge_count],
        lengthened: Vec::new(),
        search: Search::new(vertex_count),
        steps: 0,
        allowed: bytes
            .saturating_mul(10)
            .saturating_add(edge_count)
            .saturating_add(1_000_000)
            .saturating_mul(100),
    };
    evaluator.bound(dual, &Vec::from_iter(instance.demands()))
}

struct Evaluator<'a> {
    instance: &'a Instance,
    /// G+H, for cuts.
    incident: Adjacency,
    /// G without its edges of capacity 0, for paths.
    supply: Adjacency,
    /// L of each supply edge and demand under the current dual; 0 outside `lengthened`.
    length: Vec<u64>,
    lengthened: Vec<EdgeId>,
    search: Search,
    steps: usize,
    allowed: usize,
}

impl Evaluator<'_> {
    /// B for G with these demands alone, which are in ascending order.
    fn bound(&mut self, dual: &Dual, demands: &[EdgeId]) -> Result<Ratio, Fault> {
        let instance = self.instance;
        // The groups go first, as their own duals overwrite the lengths.
        let members = (1..)
            .zip(&dual.groups)
            .map(|(number, Object(group))| self.group(group).map_err(|fault| fault.within("group", number)));
        let members = members.collect::<Result<Vec<_>, _>>()?;
        self.lengthened.drain(..).for_each(|edge| self.length[edge] = 0);

        let mut scaled = Total::default();
        for (Object(group), members) in dual.groups.iter().zip(members) {
            scaled += total(group.weight.0) * total(group.limit.0);
            members.into_iter().for_each(|demand| self.lengthen(demand, group.weight));
        }
        let edges = dual.lengths.iter().map(|[edge, _]| instance.supply_edge(edge.0));
        distinct(edges, |edge| format!("lengths: {}", instance.describe_edge(edge)))?;
        for &[Number(number), length] in &dual.lengths {
            let edge = instance.supply_edge(number)?;
            scaled += total(instance.edges[edge].capacity) * total(length.0);
            self.lengthen(edge, length);
        }
        for (number, Object(cut)) in (1..).zip(&dual.odd_cuts) {
            scaled += self.odd_cut(cut, demands).map_err(|fault| fault.within("odd cut", number))?;
        }
        scaled += self.shortfall(dual.scale.0, demands)?;
        Ok(Ratio::new(scaled, dual.scale.0))
    }

    /// Proves the group's limit, and returns its demands.
    fn group(&mut self, group: &Group) -> Result<Vec<EdgeId>, Fault> {
        let demands = group.demands.iter().map(|number| self.instance.demand(number.0));
        let demands = distinct(demands, |demand| self.instance.describe_edge(demand))?;
        let proved = self.bound(&group.dual.0, &demands)?.floor();
        if proved > group.limit.0.into() {
            refuse!(GroupLimit, "the limit is {}, but its dual proves only {proved}", group.limit.0);
        }
        Ok(demands)
    }

    /// Lengthens the edges that cross the cut, and returns weight(S)·(u(δS) − 1).
    fn odd_cut(&mut self, cut: &OddCut, demands: &[EdgeId]) -> Result<Total, Fault> {
        let instance = self.instance;
        let vertices = cut.vertices.iter().map(|name| match instance.vertex(name)? {
            vertex if instance.names[vertex] == *name => Ok(vertex),
            vertex => {
                refuse!(UnknownVertex, "{} is not spelt {}", instance.describe_vertex(vertex), quote(name))
            }
        });
        let inside = distinct(vertices, |vertex| instance.describe_vertex(vertex))?;
        self.spend(inside.iter().map(|&vertex| self.incident[vertex].len()).sum())?;
        let leaving = inside
            .iter()
            .flat_map(|&vertex| &self.incident[vertex])
            .filter(|(to, _)| inside.binary_search(to).is_err());
        let exists = |edge: &EdgeId| !instance.is_demand(*edge) || demands.binary_search(edge).is_ok();
        let crossing: Vec<EdgeId> = leaving.map(|&(_, edge)| edge).filter(exists).collect();
        let capacity = sum(crossing.iter().map(|&edge| instance.edges[edge].capacity));
        if capacity.0.is_multiple_of(2) {
            refuse!(OddCut, "the edges that cross it have capacity {capacity}, which is even");
        }
        crossing.into_iter().for_each(|edge| self.lengthen(edge, cut.weight));
        Ok(total(cut.weight.0) * (capacity - total(1u8)))
    }

    /// Σ_d u(d) · max(0, scale − L(d) − dist(d)).
    fn shortfall(&mut self, scale: u64, demands: &[EdgeId]) -> Result<Total, Fault> {
        let edges = &self.instance.edges;
        let contract_at = self.steps.saturating_add(edges.len());
        let (mut shortfall, mut contracted) = (Total::default(), None);
        // Many demands can join the same two large regions.
        let mut known = HashMap::new();
        for &demand in demands {
            if contracted.is_none() && self.steps > contract_at {
                self.spend(edges.len().saturating_mul(4))?;
                contracted = Some(self.contract());
            }
            let (graph, ends) = match &contracted {
                Some((graph, region)) => (graph, edges[demand].ends.map(|end| region[end])),
                None => (&self.supply, edges[demand].ends),
            };
            let (cutoff, mut steps) = (scale.saturating_sub(self.length[demand]), 0);
            let distance = *known
                .entry((ends, cutoff))
                .or_insert_with(|| self.search.run(graph, &self.length, ends, cutoff, &mut steps));
            self.spend(steps)?;
            shortfall += total(edges[demand].capacity) * (total(cutoff) - total(distance));
        }
        Ok(shortfall)
    }

    /// The graph of the regions of length zero, and the vertex that stands for each vertex's region.
    fn contract(&self) -> (Adjacency, Vec<Vertex>) {
        let (vertex_count, supply) = (self.instance.names.len(), || self.instance.usable_supply());
        let region = components(
            vertex_count,
            supply().filter(|&(edge, _)| self.length[edge] == 0).map(|(_, ends)| ends),
        );
        let between = supply().map(|(edge, ends)| (edge, ends.map(|end| region[end])));
        let mut graph = adjacency(vertex_count, between.filter(|(_, [u, v])| u != v));
        for neighbours in &mut graph {
            neighbours.sort_unstable_by_key(|&(to, edge)| (to, self.length[edge]));
            neighbours.dedup_by_key(|&mut (to, _)| to);
        }
        (graph, region)
    }

    fn lengthen(&mut self, edge: EdgeId, Number(amount): Number) {
        if self.length[edge] == 0 && amount > 0 {
            self.lengthened.push(edge);
        }
        self.length[edge] = self.length[edge].saturating_add(amount);
    }

    fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        self.steps = self.steps.saturating_add(steps);
        self.instance.limits.allow(self.steps, self.allowed, "steps in checking the dual")
    }
}
