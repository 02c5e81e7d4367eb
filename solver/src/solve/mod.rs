//! What orders the lower layers into a solve, and the entry point that chooses among them.

mod auto;
pub(crate) mod flow;
pub(crate) mod multicut;
pub(crate) mod multiflow;
pub(crate) mod nonnegative;
pub(crate) mod options;
pub(crate) mod proven;
mod relax;
pub(crate) mod solution;

use crate::model::error::SolveError;
use crate::model::instance::Instance;
use crate::model::routing;
use crate::solve::options::{Algorithm, Options};
use crate::solve::solution::Solution;

use crate::graph::plane;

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
            proven::solve(instance, &plane, algorithm, &options.start, &control)
        }
    })?
}
