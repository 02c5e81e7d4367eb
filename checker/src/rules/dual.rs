//! "Dual: the bound". Each sum of the page's formula is a method here:
//!
//! ```text
//! scale · B = Σ_e u(e)·length(e) + Σ_S weight(S)·(u(δS) − 1) + Σ_groups weight·limit
//!           + Σ_d u(d) · max(0, scale − L(d) − dist(d))
//! ```

use crate::fast::distances::Distances;
use crate::fast::incidence::Incidence;
use crate::fast::sparse::Sparse;
use crate::fault::{Locate, Result, refuse};
use crate::index::{Demand, Edge, SupplyEdge};
use crate::instance::Instance;
use crate::limits::Work;
use crate::number::{Ratio, Total, sum, total};
use crate::read::certificate::{Dual, Group, Number, OddCut};
use crate::rules::references::{demand_set, edge_set, known_edge, vertex_set};

/// B for the whole instance.
pub fn bound(instance: &Instance, dual: &Dual, work: Work) -> Result<Ratio> {
    let incidence = Incidence::new(instance);
    let mut evaluator = Evaluator {
        instance,
        distances: Distances::new(instance, &incidence),
        incidence,
        edge_length: Sparse::new(instance.supply.len()),
        demand_length: Sparse::new(instance.demands.len()),
        work,
    };
    let mut groups = Vec::new();
    for (index, group) in dual.groups.iter().enumerate() {
        let members = evaluator.check_group_limit(group).within("group", index)?;
        groups.push((group, members));
    }
    let demands: Vec<Demand> = instance.demands.ids().collect();
    evaluator.bound(dual, &groups, &demands)
}

struct Evaluator<'a> {
    instance: &'a Instance,
    incidence: Incidence,
    distances: Distances<'a>,
    /// L(e) and L(d) of the dual in hand. A length matters only below `scale`, so it may stick at
    /// 2^64 − 1.
    edge_length: Sparse<SupplyEdge>,
    demand_length: Sparse<Demand>,
    work: Work,
}

impl Evaluator<'_> {
    /// B for G with these demands alone, which are in ascending order. The groups' limits are
    /// proved already.
    fn bound(
        &mut self,
        dual: &Dual,
        groups: &[(&Group, Vec<Demand>)],
        demands: &[Demand],
    ) -> Result<Ratio> {
        self.edge_length.clear();
        self.demand_length.clear();
        let mut scaled = self.add_lengths(&dual.lengths)?;
        for (index, cut) in dual.odd_cuts.iter().enumerate() {
            scaled += self.add_odd_cut(cut, demands).within("odd cut", index)?;
        }
        for (group, members) in groups {
            scaled += self.add_group(group, members);
        }
        scaled += self.demand_terms(dual.scale.0, demands)?;
        Ok(Ratio::new(scaled, dual.scale.0))
    }

    /// Adds the lengths to L, and returns Σ_e u(e)·length(e).
    fn add_lengths(&mut self, lengths: &[[Number; 2]]) -> Result<Total> {
        edge_set(self.instance, lengths.iter().map(|&[edge, _]| edge))?;
        let mut terms = total(0);
        for &[number, Number(length)] in lengths {
            let edge = known_edge(self.instance, number)?;
            self.edge_length.add(edge, length);
            terms += total(self.instance.supply[edge].capacity) * total(length);
        }
        Ok(terms)
    }

    /// Adds the cut's weight to L of the edges that cross it, and returns weight·(u(δS) − 1).
    fn add_odd_cut(&mut self, cut: &OddCut, demands: &[Demand]) -> Result<Total> {
        let inside = vertex_set(self.instance, &cut.vertices)?;
        let mut crossing = self.incidence.crossing(&inside, &mut self.work)?;
        crossing.retain(|edge| match edge {
            Edge::Supply(_) => true,
            Edge::Demand(demand) => demands.binary_search(demand).is_ok(),
        });
        let capacity = sum(crossing
            .iter()
            .map(|&edge| self.instance.link(edge).capacity));
        check_odd_cut(capacity)?;
        for edge in crossing {
            match edge {
                Edge::Supply(edge) => self.edge_length.add(edge, cut.weight.0),
                Edge::Demand(demand) => self.demand_length.add(demand, cut.weight.0),
            }
        }
        Ok(total(cut.weight.0) * (capacity - total(1)))
    }

    /// Adds the group's weight to L of its demands, and returns weight·limit.
    fn add_group(&mut self, group: &Group, members: &[Demand]) -> Total {
        for &demand in members {
            self.demand_length.add(demand, group.weight.0);
        }
        total(group.weight.0) * total(group.limit.0)
    }

    /// Σ_d u(d) · max(0, scale − L(d) − dist(d)). With gain = max(0, scale − L(d)), the maximum is
    /// gain − min(gain, dist(d)), which is 0 for a demand with no path too.
    fn demand_terms(&mut self, scale: u64, demands: &[Demand]) -> Result<Total> {
        let mut gains = Vec::new();
        for &demand in demands {
            gains.push((demand, scale.saturating_sub(self.demand_length.get(demand))));
        }
        let distances = self
            .distances
            .at_most(&self.edge_length, &gains, &mut self.work)?;
        let mut terms = total(0);
        for ((demand, gain), distance) in gains.into_iter().zip(distances) {
            terms +=
                total(self.instance.demands[demand].capacity) * (total(gain) - total(distance));
        }
        Ok(terms)
    }

    /// `[group-limit]` Returns the group's demands.
    fn check_group_limit(&mut self, group: &Group) -> Result<Vec<Demand>> {
        let members = demand_set(self.instance, group.demands.iter().copied())?;
        let proved = self.bound(&group.dual, &[], &members)?.floor();
        let limit = group.limit.0;
        if proved > u128::from(limit) {
            refuse!(
                GroupLimit,
                "the limit is {limit}, but its dual proves only {proved}"
            );
        }
        Ok(members)
    }
}

/// `[odd-cut]`
fn check_odd_cut(capacity: Total) -> Result {
    if capacity.0.is_multiple_of(2) {
        refuse!(
            OddCut,
            "the edges that cross it have capacity {capacity}, which is even"
        );
    }
    Ok(())
}

/// `[upper-bound]` Returns floor(B).
pub fn check_upper_bound(exact_bound: Ratio, claimed: u64) -> Result<u64> {
    let proved = exact_bound.floor();
    match u64::try_from(proved) {
        Ok(bound) if bound <= claimed => Ok(bound),
        _ => refuse!(
            UpperBound,
            "upper_bound is {claimed}, but the dual proves only {proved}"
        ),
    }
}
