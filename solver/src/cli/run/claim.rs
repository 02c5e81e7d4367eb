//! A certificate as the commands handle it, whether it holds a routing or proves that there is none.

use std::io;

use crate::model::error::Infeasibility;
use crate::solve::solution::Solution;

/// The text of a certificate, and what must be known of it to have it checked.
pub(crate) struct Claim {
    pub text: Vec<u8>,
    /// The digest of its instance.
    pub(super) instance: String,
    /// Where no guarantee applied, a true certificate may fall short of the checker's default ratio.
    pub(super) is_below_default_ratio: bool,
}

impl From<&Solution> for Claim {
    fn from(solution: &Solution) -> Self {
        Self {
            text: in_memory(|out| solution.write_certificate(out)),
            instance: solution.certificate.instance.clone(),
            is_below_default_ratio: solution.value() < solution.bound().div_ceil(32),
        }
    }
}

impl From<&Infeasibility> for Claim {
    fn from(proof: &Infeasibility) -> Self {
        Self {
            text: in_memory(|out| proof.write_certificate(out)),
            instance: proof.certificate.instance.clone(),
            is_below_default_ratio: false,
        }
    }
}

pub(crate) fn in_memory(content: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Vec<u8> {
    let mut bytes = Vec::new();
    content(&mut bytes).expect("memory accepts all bytes");
    bytes
}
