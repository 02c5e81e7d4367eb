//! The rounding of Garg, Kumar and Sebő: a half-integral flow of half the LP, and a routing of a quarter.
//!
//! Packing cuts with x as the weights gives a flow of value Σx on a laminar family of cycles. The sets whose
//! cuts hold an edge form two chains, one on each side of it. Let each chain use the edge's whole capacity. The
//! flow is still feasible for that relaxed problem, and filling the sets greedily from the inside out solves it
//! in integers: a smaller set can take over from a larger one, since of the chains that hold both it keeps the
//! same, and it is only held back by chains that are already full. Half of that solution fits into the real
//! capacities, and Lemma 6 keeps half of that again.

use typed_index_collections::TiVec;

use super::family::Set;
use super::planar_dual::PlanarDual;
use super::simple_cuts::SimpleCuts;
use super::{Fractional, cut_packing, half_integral, require, total};
use crate::graph::plane::{Dart, Plane};
use crate::model::certificate::Flow;
use crate::model::control::Control;
use crate::model::error::SolveError;
use crate::model::instance::Instance;
use crate::model::routing::Route;

/// Both stages of the rounding.
pub(crate) struct Quartered {
    /// A value of at least Σx/4.
    pub routes: Vec<Route>,
    /// Scale 2, and a value of at least Σx/2.
    pub half_integral: Flow,
}

/// Rounds a feasible solution of the nonnegative cycle LP. Returns `None` if stopped.
///
/// The numbers of halves and of routes are whole, so both bounds hold for Σx rounded up.
pub(crate) fn quarter(
    instance: &Instance,
    plane: &Plane,
    x: &Fractional,
    control: &Control,
) -> Result<Option<Quartered>, SolveError> {
    let dual = PlanarDual::new(instance, plane);
    let graph = &dual.graph;
    let Some(family) = half_integral::pack(graph, x.unit, &x.x, control)? else {
        return Ok(None);
    };
    let cuts = SimpleCuts::new(&dual, family)?;

    let mut room: TiVec<Dart, u64> = graph
        .capacities
        .iter()
        .flat_map(|&capacity| [capacity; 2])
        .collect();
    let mut halves: TiVec<Set, u64> = vec![0; cuts.family.parents.len()].into();
    for (set, halves) in halves.iter_mut_enumerated().rev() {
        *halves = cuts
            .inner_darts(set)
            .map(|dart| room[dart])
            .min()
            .unwrap_or(0);
        cuts.inner_darts(set).for_each(|dart| room[dart] -= *halves);
    }
    require(total(&halves) >= x.ceiling(), || {
        format!(
            "a fractional flow of {} gave only {} halves",
            x.ceiling(),
            total(&halves)
        )
    })?;
    cut_packing::top_up(graph, &cuts, &mut halves, 2)?;
    let chosen = cut_packing::disjoint(&dual, &cuts, &halves)?;
    let half_integral = Flow {
        scale: 2,
        cycles: cuts.routes(graph, &halves),
    };
    Ok(Some(Quartered {
        routes: cuts.routes(graph, &chosen.copies),
        half_integral,
    }))
}
