//! The limits of docs/checking.md. Past a limit, a claim is not judged.

use crate::fault::{Result, refuse};

pub const LINE_BYTES: usize = 64 << 20;
pub const INSTANCE_LINES: usize = 20_000_000;
pub const CERTIFICATE_COMMAS: usize = 64_000_000;

const FREE_STEPS: usize = 10_000_000;
const STEPS_PER_EDGE: usize = 100;
const STEPS_PER_BYTE: usize = 1000;

/// The factor by which the limits of docs/checking.md are raised. Past a limit, a claim is not
/// judged.
#[derive(Clone, Copy, Debug)]
pub struct Limits(pub usize);

impl Limits {
    /// The limits as stated.
    pub const DEFAULT: Self = Self(1);
    /// The stated limit on the size of a file.
    pub const FILE_BYTES: usize = 536_870_912;

    /// Refuses a `count` of things that is above the `stated` limit, as raised.
    pub fn allow(self, count: usize, stated: usize, things: &str) -> Result {
        let limit = stated.saturating_mul(self.0);
        if count > limit {
            refuse!(Limit, "over {limit} {things}; --raise-limits allows more");
        }
        Ok(())
    }
}

/// Counts the work that is not near-linear in the files. A step is one look at an edge.
pub struct Work {
    limits: Limits,
    stated: usize,
    steps: usize,
}

impl Work {
    /// The allowance for a certificate of so many bytes, on an instance of so many edges.
    pub fn new(limits: Limits, edges: usize, bytes: usize) -> Self {
        let stated = FREE_STEPS
            .saturating_add(edges.saturating_mul(STEPS_PER_EDGE))
            .saturating_add(bytes.saturating_mul(STEPS_PER_BYTE));
        Self {
            limits,
            stated,
            steps: 0,
        }
    }

    pub fn spend(&mut self, steps: usize) -> Result {
        self.steps = self.steps.saturating_add(steps);
        self.limits
            .allow(self.steps, self.stated, "steps in checking the dual")
    }
}
