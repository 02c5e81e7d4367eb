//! The entry point of a solve.

use crate::model::instance::Instance;
use crate::model::routing;
use crate::options::{Algorithm, Options};
use crate::solution::{Solution, SolveError};
use crate::{auto, paper, plane};

/// Routes as much as it can, and proves how far that is from the optimum.
///
/// ```
/// use planar_edp::{Instance, Options, solve};
///
/// // A square whose diagonals are the demands: only one of them can be routed.
/// let instance = Instance::from_edp(b"e 1 2\ne 2 3\ne 3 4\ne 4 1\nd 1 3\nd 2 4\n")?;
/// let solution = solve(&instance, &Options::default())?;
/// assert_eq!((solution.value(), solution.bound()), (1, 1));
///
/// let mut certificate = Vec::new();
/// solution.write_certificate(&mut certificate)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution, SolveError> {
    routing::validate(instance, &options.start, 1).map_err(SolveError::BadStart)?;
    let control = options.control();
    options.install(|| match options.algorithm {
        Algorithm::Auto => auto::solve(instance, options, &control),
        algorithm => {
            control.phase("embedding");
            let plane = plane::embed(instance).ok_or_else(|| SolveError::not_planar(instance))?;
            paper::solve(instance, &plane, algorithm, &options.start, &control)
        }
    })?
}
