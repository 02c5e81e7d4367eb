//! NonNegativeCycles from end to end: the LP, the paper's rounding of it, and a certificate.

use super::relax::{Relaxed, allowance, relax};
use super::solution::{Guarantee, Solution};
use crate::graph::plane::Plane;
use crate::model::certificate::Certificate;
use crate::model::control::Control;
use crate::model::error::SolveError;
use crate::model::ids::DemandId;
use crate::model::instance::Instance;
use crate::paper::{self, CycleLp};

/// A set of demands without a negative cycle.
pub(crate) struct Chosen {
    /// The demands of positive amount.
    pub demands: Vec<(DemandId, u64)>,
    /// The size of the paper's rounding, which this is at least.
    pub rounded: u64,
    /// The LP's value lies between these two, and the certificate proves the second.
    pub lp_range: [f64; 2],
}

/// Solves the problem on the planar dual of `instance`. The solution's laminar section has the answer as its J,
/// and is missing only if a stop left the answer below 1/16 of the bound.
pub(crate) fn maximise(
    instance: &Instance,
    plane: &Plane,
    control: &Control,
) -> Result<(Chosen, Solution), SolveError> {
    let mut lp = CycleLp::new(instance, plane);
    let relaxed = relax(instance, &mut lp, &control.share(0.6))?;
    let lp_range = [relaxed.value(), relaxed.bound.approximate()];
    let Relaxed {
        x,
        dual,
        bound,
        converged,
    } = relaxed;
    control.bounded(bound.floor());

    let work = allowance(instance);
    let (rounded, packed) = paper::nonnegative::maximise(instance, plane, &lp, &x, work, control)?;
    let demands = packed.laminar.join.clone();
    let size: u128 = demands.iter().map(|&(_, amount)| u128::from(amount)).sum();
    let certificate = Certificate {
        laminar: Some(packed.laminar).filter(|_| 16 * size >= bound.floor().into()),
        ..Certificate::new(instance, packed.routes, dual, bound.floor())
    };
    let guarantee = if converged {
        Guarantee::Factor(32)
    } else {
        Guarantee::StoppedEarly
    };
    let solution = Solution {
        certificate,
        guarantee,
        timings: control.timings(),
    };
    Ok((
        Chosen {
            demands,
            rounded,
            lp_range,
        },
        solution,
    ))
}
