//! Bounds on the checker's memory and time. Past one, a claim is not judged.

use crate::fault::{Fault, refuse};

/// The limits of docs/checking.md, all multiplied by one factor.
#[derive(Clone, Copy, Debug)]
pub struct Limits(usize);

impl Limits {
    /// The limits as stated.
    pub const DEFAULT: Self = Self(1);

    /// Each limit `factor` times as high.
    pub fn raised(factor: usize) -> Self {
        Self(factor)
    }

    /// The size of the largest file that is read.
    pub fn file_bytes(self) -> usize {
        self.0.saturating_mul(536_870_912)
    }

    /// Refuses a `count` of things that is above the `stated` limit, as raised.
    pub(crate) fn allow(self, count: usize, stated: usize, things: &str) -> Result<(), Fault> {
        let limit = self.0.saturating_mul(stated);
        if count > limit {
            refuse!(Limit, "there are more than {limit} {things}; --raise-limits allows more");
        }
        Ok(())
    }

    pub(crate) fn allow_file(self, bytes: usize) -> Result<(), Fault> {
        Self::DEFAULT.allow(bytes, self.file_bytes(), "bytes in the file")
    }
}
