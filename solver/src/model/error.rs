//! How a solve fails.

/// Why there is no solution.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The algorithm needs G+H to be planar. The text names a subdivision of K5 or K3,3 in it.
    #[error("G+H is not planar: {0}")]
    NotPlanar(String),
    /// [`Options::start`](crate::solve::options::Options::start) is not a feasible routing.
    #[error("the starting routing is not feasible: {0}")]
    BadStart(String),
    /// The LP library or the operating system failed.
    #[error("the solve failed: {0}")]
    Failed(String),
    /// An inequality that a theorem promises did not hold.
    #[error("bug in planar-edp, please report it with the instance: {0}")]
    Bug(String),
}
