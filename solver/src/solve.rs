//! The entry point of a solve.

use crate::model::certificate::Certificate;
use crate::model::instance::Instance;
use crate::model::routing;
use crate::options::{Algorithm, Options};
use crate::solution::{Guarantee, Solution, SolveError};
use crate::{bound, improve, paper, plane};

/// Routes as much as it can, and proves how far that is from the optimum.
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution, SolveError> {
    routing::validate(instance, &options.start, 1).map_err(SolveError::BadStart)?;
    let control = options.control();
    if options.algorithm != Algorithm::Auto {
        control.phase("embedding");
        let plane = plane::require(instance)?;
        return paper::solve(instance, &plane, options.algorithm, &options.start, &control);
    }
    control.phase("greedy");
    let mut routes = improve::greedy(instance, options.start.clone(), &control);
    routes.sort();
    let (dual, bound) = bound::trivial(instance);
    let certificate = Certificate::new(instance, routes, dual, bound.floor());
    Ok(Solution { certificate, guarantee: Guarantee::StoppedEarly, timings: control.timings() })
}
