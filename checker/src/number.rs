//! Exact arithmetic that cannot wrap round.

use std::{fmt, num::Saturating, str::FromStr};

use crate::read::text::{decimal, whole};

/// The largest number in any file, 2^53.
pub const MAX_NUMBER: u64 = 1 << 53;

/// A sum or product of the files' numbers. It is exact until it sticks at 2^128 − 1. Only the side of an
/// inequality that has to be small can get that far, so sticking breaks the rule as the true value would.
pub type Total = Saturating<u128>;

pub fn total(number: u64) -> Total {
    Saturating(number.into())
}

pub fn sum(numbers: impl IntoIterator<Item = u64>) -> Total {
    numbers
        .into_iter()
        .fold(total(0), |sum, number| sum + total(number))
}

/// A non-negative fraction. It is written as `p/q`, and parsed from `1/32` or `0.9` if at most 1.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Ratio {
    pub(crate) numerator: Total,
    pub(crate) denominator: u64,
}

impl Ratio {
    /// The ratio that every routing reaches.
    pub const ZERO: Self = Self {
        numerator: Saturating(0),
        denominator: 1,
    };

    /// Whether `value` is at least this ratio times `bound`.
    pub fn is_reached(self, value: u64, bound: u64) -> bool {
        self.numerator * total(bound) <= total(value) * total(self.denominator)
    }

    pub(crate) fn floor(self) -> u128 {
        self.numerator
            .0
            .checked_div(self.denominator.into())
            .unwrap_or(u128::MAX)
    }

    /// A nearby float, for messages. No verdict depends on one.
    pub(crate) fn approximate(self) -> f64 {
        self.numerator.0 as f64 / self.denominator as f64
    }
}

impl FromStr for Ratio {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (above, below) = match decimal(text) {
            Some((units, places)) => (
                format!("0{units}{places}"),
                format!("1{}", "0".repeat(places.len())),
            ),
            None => text
                .split_once('/')
                .map(|(p, q)| (p.into(), q.into()))
                .unwrap_or_default(),
        };
        match (whole(&above), whole(&below)) {
            (Some(p), Some(q @ 1..=MAX_NUMBER)) if p <= q => Ok(Self {
                numerator: total(p),
                denominator: q,
            }),
            _ => Err("expected a ratio from 0 to 1, such as 1/32 or 0.9 (15 places at most)"),
        }
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.numerator, self.denominator)
    }
}
