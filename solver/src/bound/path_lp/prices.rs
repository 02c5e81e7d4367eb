//! From floating-point prices to a dual in integers.

use rustc_hash::FxHashMap;

use super::pool::{Cut, Pool, Reason};
use crate::bound::exact::{self, Bound};
use crate::graph::parts::Part;
use crate::model::certificate::{Dual, Group, OddCut};
use crate::model::ids::{Link, VertexId};
use crate::model::tariff::{SMALL_DENOMINATORS, Tariff};

/// The prices of one round.
#[derive(Clone, Debug, Default)]
pub(super) struct Prices {
    edges: Vec<(Link, f64)>,
    cuts: Vec<Cut>,
    /// Whether they come from a simplex basis, and so are worth all their digits.
    precise: bool,
}

impl Prices {
    pub fn of(pool: &Pool, precise: bool) -> Self {
        let edges = pool
            .price
            .iter_enumerated()
            .filter(|entry| *entry.1 > 0.0)
            .map(|(edge, &price)| (edge, price));
        let cuts = pool.cuts.iter().filter(|cut| cut.price > 0.0).cloned();
        Self {
            edges: edges.collect(),
            cuts: cuts.collect(),
            precise,
        }
    }

    /// The dual, with the bound that it proves.
    pub fn dual(&self, part: &Part) -> (Dual, Bound) {
        let lengths = self
            .edges
            .iter()
            .map(|&(edge, price)| (edge, self.integer(price, part.tariff)));
        let mut dual = Dual::from_links(&part.instance, part.tariff.scale, lengths);
        for cut in &self.cuts {
            match (self.integer(cut.price, part.tariff), &*cut.reason) {
                (0, _) => {}
                (weight, Reason::OddCut(vertices)) => dual.odd_cuts.push(OddCut {
                    vertices: vertices.clone(),
                    weight,
                }),
                (weight, Reason::Group(proof)) => dual.groups.push(Group {
                    demands: cut
                        .links
                        .iter()
                        .filter_map(|&link| part.instance.as_demand(link))
                        .collect(),
                    limit: cut.limit(&part.instance.capacities()) as u64,
                    weight,
                    dual: proof.clone(),
                }),
            }
        }
        cover_wide_demands(part, &mut dual);
        exact::set_bonuses(&part.instance, part.tariff, &mut dual);
        let bound = exact::evaluate(&part.instance, &dual);
        (dual, bound)
    }

    fn integer(&self, price: f64, tariff: Tariff) -> u64 {
        let price = price.min(tariff.ceiling as f64);
        let steps = price * SMALL_DENOMINATORS as f64;
        let is_fraction = !self.precise || (steps - steps.round()).abs() < 1e-4;
        if is_fraction && tariff.scale.is_multiple_of(SMALL_DENOMINATORS) {
            steps.round() as u64 * (tariff.scale / SMALL_DENOMINATORS)
        } else {
            (price * tariff.scale as f64).ceil() as u64
        }
    }
}

/// A demand that is not fully covered costs its capacity times its deficit. Where the supply edges at one of
/// its ends have less capacity, as with `inf`, it is cheaper to make those longer.
fn cover_wide_demands(part: &Part, dual: &mut Dual) {
    let instance = &part.instance;
    if instance
        .demands
        .iter_enumerated()
        .all(|(id, demand)| demand.capacity <= part.narrower_end(id).1)
    {
        return;
    }
    let directed = instance.is_directed();
    let mut raise: FxHashMap<(usize, VertexId), u64> = FxHashMap::default();
    for (id, &deficit) in exact::deficits(instance, dual).iter_enumerated() {
        let (side, capacity) = part.narrower_end(id);
        if deficit > 0 && capacity < instance.demands[id].capacity {
            let most = raise
                .entry((
                    if directed { side } else { 0 },
                    instance.demands[id].ends[side],
                ))
                .or_default();
            *most = deficit.max(*most);
        }
    }
    let mut lengths = vec![0; instance.supply.len()];
    let raised = raise.iter().flat_map(|(&(side, end), &by)| {
        part.network.both_ways()[side][end]
            .iter()
            .map(move |arc| (arc.edge, by))
    });
    for (edge, length) in dual.lengths.drain(..).chain(raised) {
        lengths[Link::from(edge).index()] += length;
    }
    dual.lengths.extend(
        instance
            .supply
            .keys()
            .zip(lengths)
            .filter(|entry| entry.1 > 0)
            .map(|(edge, length)| (edge, length.min(part.tariff.longest()))),
    );
}
