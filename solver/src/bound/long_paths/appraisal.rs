//! The bound that some prices prove at their best multiple.
//!
//! Multiplied by λ, they prove λ·Σ u·y, plus p − λ·dist for each unit of a minimum and, where that is positive, for
//! each other unit. This is convex in λ, and its slope rises whenever a demand ceases to pay.

use typed_index_collections::TiVec;

use super::gates::{Gate, Gates};
use super::master::Commodity;
use crate::model::ids::DemandId;

/// The largest multiple. Only minimums that cannot be met make the bound fall beyond it.
const LARGEST_MULTIPLE: f32 = 1e4;

#[derive(Clone, Default)]
pub(super) struct Appraisal {
    /// At the best multiple, as are the distances.
    pub prices: TiVec<Gate, f32>,
    /// At most the true ones.
    pub distances: TiVec<DemandId, f32>,
    /// In units of the most that a unit can be worth.
    pub bound: f64,
    pub multiple: f32,
}

impl Appraisal {
    pub fn new(
        gates: &Gates,
        commodities: &TiVec<DemandId, Commodity>,
        prices: &TiVec<Gate, f32>,
        distances: &TiVec<DemandId, f32>,
    ) -> Self {
        let charges = prices.iter().zip(&gates.limits);
        let mut slope: f64 = charges
            .map(|(&price, &limit)| f64::from(price) * limit as f64)
            .sum();
        let mut gain = 0.0;
        // The multiple at which each demand's spare units cease to pay, and what they add to the two sums.
        let mut corners = Vec::new();
        for (commodity, &distance) in commodities.iter().zip(distances) {
            let (profit, length) = (f64::from(commodity.profit), f64::from(distance));
            gain += commodity.least * profit;
            slope -= commodity.least * length;
            let spare = commodity.most - commodity.least;
            if spare > 0.0 && profit > 0.0 {
                corners.push((commodity.profit / distance, spare * profit, spare * length));
            }
        }
        corners.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut multiple = 0.0;
        for (corner, profit, length) in corners {
            if slope < length {
                multiple = corner.min(LARGEST_MULTIPLE);
                break;
            }
            gain += profit;
            slope -= length;
        }
        let multiplied = |value: &f32| value * multiple;
        Self {
            prices: prices.iter().map(multiplied).collect(),
            distances: distances.iter().map(multiplied).collect(),
            bound: gain + slope * f64::from(multiple),
            multiple,
        }
    }
}
