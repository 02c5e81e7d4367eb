//! How a solve fails.

use std::io::{self, Write};

use super::certificate::Refutation;
use super::ids::DemandId;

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
    /// The options ask for what cannot be had together, or not on this instance.
    #[error("{0}")]
    BadOptions(String),
    /// The LP library or the operating system failed.
    #[error("the solve failed: {0}")]
    Failed(String),
    /// An inequality that a theorem promises did not hold.
    #[error("bug in planar-edp, please report it with the instance: {0}")]
    Bug(String),
    /// The algorithm rests on the paper's model. The text names what the instance has beyond it.
    #[error("this method rests on the paper's model, which has no {0}")]
    NotPlain(String),
    /// It is proved that no routing meets the minimums.
    #[error("no routing meets the minimums")]
    Infeasible(Box<Infeasibility>),
    /// The effort or the time ran out too soon to tell whether the minimums can be met.
    #[error("neither a routing that meets the minimums nor a proof that there is none was found")]
    Undecided,
}

/// The proof that no routing meets the minimums.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Infeasibility {
    pub(crate) certificate: Refutation,
    pub(crate) conflict: Vec<DemandId>,
}

impl Infeasibility {
    /// Demands whose minimums cannot all be met, even without the others. They are few, but maybe not the fewest.
    pub fn conflict(&self) -> &[DemandId] {
        &self.conflict
    }

    /// Writes the certificate that `edp-check` reads.
    pub fn write_certificate(&self, out: impl Write) -> io::Result<()> {
        self.certificate.write(out)
    }
}
