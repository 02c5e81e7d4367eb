//! Theorems 5 and 7: a laminar packing of cuts that fills every demand of a join, with one demand in each cut.
//!
//! The cycle condition says that the join is a minimum T-join for its own odd nodes. The dual of that problem
//! weighs as much as the join, and each of its cuts meets the join, so each meets it exactly once.

use typed_index_collections::TiVec;

use super::family::Family;
use super::graph::Graph;
use super::{join, require};
use crate::model::control::Control;
use crate::model::error::SolveError;
use crate::model::ids::DemandId;

/// Packs cuts for amounts that meet the cycle condition. Amounts and weights are in units of 1/`unit`.
/// Returns `None` if stopped.
pub(super) fn pack<T: Copy + Into<u128>>(
    graph: &Graph,
    unit: u64,
    amounts: &TiVec<DemandId, T>,
    control: &Control,
) -> Result<Option<Family>, SolveError> {
    let Some(join) = join::minimum(graph, &graph.lengths(unit, amounts), None, control) else {
        return Ok(None);
    };
    require(join.deficit == 0, || {
        format!(
            "demands that should meet the cycle condition exceed it by {}/{unit}",
            join.deficit
        )
    })?;
    let (halves, size) = (super::total(&join.family.halves), super::total(amounts));
    require(halves == 2 * size, || {
        format!("a packing for a join of {size} has {halves} halves")
    })?;
    Ok(Some(join.family))
}
