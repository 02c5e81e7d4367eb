//! The bound B of a dual: scale · B = Σ_e u(e)·length(e) + Σ_S weight·(u(δS) − 1) + Σ_groups weight·limit
//! plus the demands' shortfall Σ_d u(d)·max(0, scale − L(d) − dist(d)).
//!
//! Lengths matter only below `scale`, so they may stick at 2^64 − 1. A dual costs its own size and what its
//! searches visit, so that thousands of groups are cheap. Once the searches have cost as much as the
//! graph is large, the dual has paid for a pass over it, and the regions of length zero are contracted.

use std::collections::{BTreeSet, HashMap};

use crate::graph::{Adjacency, Side, adjacency, components, search, split_blocks};
use crate::read::certificate::{Dual, Group, Number, OddCut};
use crate::{EdgeId, Instance, Ratio, Result, Total, Vertex, refuse, rules::distinct, sum, total};

/// B for the whole instance. The work allowed grows with the instance and the certificate's `bytes`.
pub fn bound(instance: &Instance, dual: &Dual, bytes: usize) -> Result<Ratio> {
    let size = bytes
        .saturating_mul(10)
        .saturating_add(instance.edges.len());
    let incident = adjacency(instance.names.len(), instance.ends().enumerate());
    let ends = split_blocks(&incident, instance.ends());
    let mut evaluator = Evaluator {
        instance,
        supply: adjacency(
            incident.len().saturating_mul(2),
            instance.usable().map(|id| (id, ends[id])),
        ),
        incident,
        ends,
        length: vec![0; instance.edges.len()],
        lengthened: Vec::new(),
        sides: Default::default(),
        steps: 0,
        allowed_steps: size.saturating_mul(100).saturating_add(10_000_000),
    };
    evaluator.bound(dual, &Vec::from_iter(instance.demands.clone()))
}

struct Evaluator<'a> {
    instance: &'a Instance,
    incident: Adjacency,
    /// G and the ends of all edges with the blocks of G+H apart, so that a search stays in its demand's.
    supply: Adjacency,
    ends: Vec<[Vertex; 2]>,
    /// L of each supply edge and demand under the current dual; 0 outside `lengthened`.
    length: Vec<u64>,
    lengthened: Vec<EdgeId>,
    sides: [Side; 2],
    steps: usize,
    allowed_steps: usize,
}

impl Evaluator<'_> {
    /// B for G with these demands alone, which are in ascending order.
    fn bound(&mut self, dual: &Dual, demands: &[EdgeId]) -> Result<Ratio> {
        let (instance, mut scaled, mut members) = (self.instance, total(0), Vec::new());
        // The groups go first, as their own duals overwrite the lengths.
        for (number, group) in (1..).zip(&dual.groups) {
            let listed = self
                .group(group)
                .map_err(|refusal| refusal.within("group", number))?;
            members.extend(listed.into_iter().map(|demand| (demand, group.weight)));
            scaled += total(group.weight.0) * total(group.limit.0);
        }
        self.lengthened
            .drain(..)
            .for_each(|edge| self.length[edge] = 0);
        members
            .into_iter()
            .for_each(|(demand, weight)| self.lengthen(demand, weight));

        let edges = dual
            .lengths
            .iter()
            .map(|&[edge, _]| instance.supply_edge(edge));
        distinct(edges, |edge| {
            format!("lengths: {}", instance.show_edge(edge))
        })?;
        for &[number, length] in &dual.lengths {
            let edge = instance.supply_edge(number)?;
            scaled += total(instance.edges[edge].capacity) * total(length.0);
            self.lengthen(edge, length);
        }
        for (number, cut) in (1..).zip(&dual.odd_cuts) {
            scaled += self
                .odd_cut(cut, demands)
                .map_err(|refusal| refusal.within("odd cut", number))?;
        }
        Ok(Ratio {
            numerator: scaled + self.shortfall(dual.scale.0, demands)?,
            denominator: dual.scale.0,
        })
    }

    /// Proves the group's limit, and returns its demands.
    fn group(&mut self, group: &Group) -> Result<Vec<EdgeId>> {
        let demands = group
            .demands
            .iter()
            .map(|&number| self.instance.demand(number));
        let demands = distinct(demands, |demand| self.instance.show_edge(demand))?;
        let proved = self.bound(&group.dual, &demands)?.floor();
        if proved > group.limit.0.into() {
            refuse!(
                GroupLimit,
                "the limit is {}, but its dual proves only {proved}",
                group.limit.0
            );
        }
        Ok(demands)
    }

    /// Lengthens the edges that cross the cut, and returns weight·(u(δS) − 1).
    fn odd_cut(&mut self, cut: &OddCut, demands: &[EdgeId]) -> Result<Total> {
        let instance = self.instance;
        let inside = cut.vertices.iter().map(|name| instance.vertex(name, false));
        let inside = distinct(inside, |vertex| {
            format!("vertex {}", instance.show([vertex]))
        })?;
        let mut edges: Vec<_> = inside
            .iter()
            .flat_map(|&vertex| &self.incident[vertex])
            .copied()
            .collect();
        self.spend(edges.len())?;
        edges.retain(|(to, _)| inside.binary_search(to).is_err());
        edges.retain(|(_, edge)| {
            !instance.demands.contains(edge) || demands.binary_search(edge).is_ok()
        });
        let capacity = sum(edges.iter().map(|&(_, edge)| instance.edges[edge].capacity));
        if capacity.0.is_multiple_of(2) {
            refuse!(
                OddCut,
                "the edges that cross it have capacity {capacity}, which is even"
            );
        }
        edges
            .into_iter()
            .for_each(|(_, edge)| self.lengthen(edge, cut.weight));
        Ok(total(cut.weight.0) * (capacity - total(1)))
    }

    fn shortfall(&mut self, scale: u64, demands: &[EdgeId]) -> Result<Total> {
        let (edges, contract_at) = (
            &self.instance.edges,
            self.steps.saturating_add(self.length.len()),
        );
        let (mut shortfall, mut contracted, mut known) = (total(0), None, HashMap::new());
        // In the order of their ends, one search finds the last one's neighbourhood still in the cache.
        for (_, demand) in
            BTreeSet::from_iter(demands.iter().map(|&demand| (self.ends[demand], demand)))
        {
            if contracted.is_none() && self.steps > contract_at {
                self.spend(edges.len().saturating_mul(4))?;
                contracted = Some(self.contract());
            }
            let (graph, ends) = match &contracted {
                Some((graph, region)) => (graph, self.ends[demand].map(|end| region[end])),
                None => (&self.supply, self.ends[demand]),
            };
            // Many demands can join the same two large regions, and one search serves them all.
            let need = scale.saturating_sub(self.length[demand]);
            let find = || search(&mut self.sides, graph, &self.length, ends, need);
            let distance = *known.entry((ends, need)).or_insert_with(find);
            shortfall += total(edges[demand].capacity) * (total(need) - total(distance));
            let steps = self
                .sides
                .iter_mut()
                .map(|side| std::mem::take(&mut side.steps))
                .sum();
            self.spend(steps)?;
        }
        Ok(shortfall)
    }

    /// The graph of the regions of length zero, and the vertex that stands for each vertex's region.
    fn contract(&self) -> (Adjacency, Vec<Vertex>) {
        let zero = self
            .instance
            .usable()
            .filter(|&id| self.length[id] == 0)
            .map(|id| self.ends[id]);
        let region = components(self.supply.len(), zero);
        let edges = self
            .instance
            .usable()
            .map(|id| (id, self.ends[id].map(|end| region[end])));
        let mut graph = adjacency(region.len(), edges.filter(|(_, [u, v])| u != v));
        for neighbours in &mut graph {
            neighbours.sort_unstable_by_key(|&(to, edge)| (to, self.length[edge]));
            neighbours.dedup_by_key(|&mut (to, _)| to);
        }
        (graph, region)
    }

    fn lengthen(&mut self, edge: EdgeId, Number(amount): Number) {
        self.lengthened
            .extend((self.length[edge] == 0 && amount > 0).then_some(edge));
        self.length[edge] = self.length[edge].saturating_add(amount);
    }

    fn spend(&mut self, steps: usize) -> Result {
        self.steps = self.steps.saturating_add(steps);
        self.instance
            .limits
            .allow(self.steps, self.allowed_steps, "steps in checking the dual")
    }
}
