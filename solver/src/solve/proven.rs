//! The algorithms with a proven factor. Theorem 1 is the whole of the paper's, from an embedding to a certificate.

use super::relax::{Relaxed, relax};
use crate::graph::plane::Plane;
use crate::model::certificate::Certificate;
use crate::model::control::Control;
use crate::model::error::SolveError;
use crate::model::instance::Instance;
use crate::model::routing::{self, Route};
use crate::paper::{CycleLp, Fractional, Rounded, one_face, quarter, require, round, route_all};
use crate::route;
use crate::solve::options::Algorithm;
use crate::solve::solution::{Guarantee, Solution};

/// Solves by [`Algorithm::Paper`] or [`Algorithm::Quarter`]. The feasible routing `start` is kept if it is better.
///
/// If stopped before the rounding is done, it returns a routing that needs no LP, and the best bound so far.
pub(crate) fn solve(
    instance: &Instance,
    plane: &Plane,
    algorithm: Algorithm,
    start: &[Route],
    control: &Control,
) -> Result<Solution, SolveError> {
    // What is left of a time limit goes to the rounding, or to the greedy routing.
    let Relaxed {
        x,
        dual,
        bound,
        converged,
    } = relax(
        instance,
        &mut CycleLp::new(instance, plane),
        &control.share(0.85),
    )?;
    control.bounded(bound.floor());

    control.phase("rounding");
    let rounded = if converged {
        round_by(instance, plane, &x, algorithm, control)?
    } else {
        None
    };
    let (mut routes, laminar, guarantee) = match rounded {
        Some(Rounded {
            routes,
            laminar,
            factor,
        }) => {
            let value = routing::value(&routes);
            require(
                u128::from(factor) * u128::from(value) >= bound.floor().into(),
                || {
                    format!(
                        "{value} was routed, less than 1/{factor} of the bound {}",
                        bound.floor()
                    )
                },
            )?;
            (
                better(routes, start.to_vec()),
                Some(laminar),
                Guarantee::Factor(factor),
            )
        }
        None => {
            // For x = 0 the leaf algorithm wins, and that needs no T-join and no time to speak of.
            let zero = Fractional {
                unit: 1,
                x: vec![0; instance.demands.len()].into(),
            };
            let leaves = round(instance, plane, &zero, control)?
                .map_or(Vec::new(), |rounded| rounded.routes);
            (
                better(route::greedy(instance, start.to_vec(), control), leaves),
                None,
                Guarantee::StoppedEarly,
            )
        }
    };
    routes.sort();
    routing::validate(instance, &routes, 1).map_err(SolveError::Bug)?;
    control.found(routing::value(&routes));
    let certificate = Certificate {
        laminar,
        ..Certificate::new(instance, routes, dual, bound.floor())
    };
    Ok(Solution {
        certificate,
        guarantee,
        timings: control.timings(),
    })
}

/// The paper's rounding, which the laminar section records, with other routes where those are better.
fn round_by(
    instance: &Instance,
    plane: &Plane,
    x: &Fractional,
    algorithm: Algorithm,
    control: &Control,
) -> Result<Option<Rounded>, SolveError> {
    let redrawn = one_face::redraw(instance, plane);
    let plane = redrawn.as_ref().unwrap_or(plane);
    let Some(mut rounded) = round(instance, plane, x, control)? else {
        return Ok(None);
    };
    if algorithm == Algorithm::Quarter {
        let Some(quartered) = quarter(instance, plane, x, control)? else {
            return Ok(None);
        };
        rounded.routes = better(quartered.routes, rounded.routes);
        rounded.factor = 4;
    }
    rounded.routes = better(
        rounded.routes,
        route_all(instance, plane, control)?.unwrap_or_default(),
    );
    Ok(Some(rounded))
}

fn better(first: Vec<Route>, second: Vec<Route>) -> Vec<Route> {
    if routing::value(&second) > routing::value(&first) {
        second
    } else {
        first
    }
}
