//! Odd cuts whose wasted unit is a demand's.
//!
//! A path with its demand is a cycle, and crosses the border of a set an even number of times. So if the supply
//! edges and demands across it have an odd capacity together, one unit of them stays unused.

use super::cut::Cut;
use super::prices::{self, Borders};
use super::usage::Usage;
use crate::model::certificate::Dual;
use crate::model::ids::DemandId;
use crate::model::instance::Instance;

/// The dual's odd cuts whose supply edges are full, and whose demands lack just one unit, each with the demand
/// that lacks it. They are counted afresh, so nothing rests on the certificate.
pub(super) fn find(
    instance: &Instance,
    usage: &Usage,
    dual: &Dual,
    borders: &mut Borders,
) -> Vec<(DemandId, Cut)> {
    let wasted = |border: Vec<_>| {
        let mut unused = border.iter().filter(|&&link| usage.room[link] > 0);
        let link = *unused.next()?;
        let short = instance.as_demand(link)?;
        let is_unlimited = |&link| instance.link(link).unlimited;
        if usage.room[link] > 1 || unused.next().is_some() || border.iter().any(is_unlimited) {
            return None;
        }
        let demands = border.iter().filter_map(|&link| instance.as_demand(link));
        let demands = demands.collect();
        let mut edges = border;
        edges.retain(|&link| instance.as_demand(link).is_none());
        Some((short, Cut::new(instance, usage, edges, demands)))
    };
    prices::cuts(dual)
        .map(|cut| borders.of(cut))
        .filter_map(wasted)
        .collect()
}
