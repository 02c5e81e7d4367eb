//! Exact arithmetic that cannot wrap round.

use std::fmt;
use std::num::Saturating;
use std::str::FromStr;

use crate::numeral::{MAX_NUMBER, decimal, whole};

/// A sum or product of the files' numbers. It is exact until it sticks at 2^128 − 1. Only the side
/// of an inequality that has to be small can get that far, so sticking breaks the rule as the true
/// value would.
pub type Total = Saturating<u128>;

pub fn total(number: u64) -> Total {
    Saturating(number.into())
}

pub fn sum(numbers: impl IntoIterator<Item = u64>) -> Total {
    let mut sum = total(0);
    for number in numbers {
        sum += total(number);
    }
    sum
}

/// A value of L or L′, or a part of one. It is exact, except that the groups' weights times a
/// profit can stick at 2^127 − 1, which is as far above every scale·p(d) as the true value.
pub type Length = Saturating<i128>;

pub fn length(number: u64) -> Length {
    Saturating(number.into())
}

/// The nearest of the numbers from 0 to 2^64 − 1.
pub fn clamp(length: Length) -> u64 {
    length.0.max(0).try_into().unwrap_or(u64::MAX)
}

/// A non-negative fraction. It is written as `p/q`, and parsed from `1/32` or `0.9` if at most 1.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Ratio {
    pub(crate) numerator: Total,
    pub(crate) denominator: u64,
}

impl Ratio {
    /// The ratio that every routing reaches.
    pub const ZERO: Self = Self::new(Saturating(0), 1);

    pub(crate) const fn new(numerator: Total, denominator: u64) -> Self {
        Self {
            numerator,
            denominator,
        }
    }

    /// Whether `value` is at least this ratio times `bound`.
    pub fn is_reached(self, value: u64, bound: u64) -> bool {
        self.numerator * total(bound) <= total(value) * total(self.denominator)
    }

    /// A nearby float, for messages. No verdict depends on one.
    pub(crate) fn approximate(self) -> f64 {
        self.numerator.0 as f64 / self.denominator as f64
    }
}

impl FromStr for Ratio {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match fraction(text) {
            Some((above, below @ 1..=MAX_NUMBER)) if above <= below => {
                Ok(Self::new(total(above), below))
            }
            _ => Err("expected a ratio from 0 to 1, such as 1/32 or 0.9 (15 places at most)"),
        }
    }
}

/// The numerator and denominator of `1/32` or `0.9`.
fn fraction(text: &str) -> Option<(u64, u64)> {
    if let Some((above, below)) = text.split_once('/') {
        return Some((whole(above)?, whole(below)?));
    }
    let (units, places) = decimal(text)?;
    let above = whole(&format!("0{units}{places}"))?;
    let below = 10u64.checked_pow(places.len().try_into().ok()?)?;
    Some((above, below))
}

impl fmt::Display for Ratio {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.numerator, self.denominator)
    }
}
