//! Exact arithmetic that cannot wrap round.

use std::num::Saturating;
use std::str::FromStr;

use serde::{Serialize, Serializer};

use crate::read::text::{decimal, whole};

/// The largest number in any file, 2^53.
pub(crate) const MAX_NUMBER: u64 = 1 << 53;

/// A sum or product of the files' numbers. It is exact until it sticks at 2^128 − 1. Only the side of an
/// inequality that has to be small can get that far, so sticking breaks the rule as the true value would.
pub(crate) type Total = Saturating<u128>;

pub(crate) fn total(number: impl Into<u128>) -> Total {
    Saturating(number.into())
}

pub(crate) fn sum<N: Into<u128>>(numbers: impl IntoIterator<Item = N>) -> Total {
    numbers.into_iter().fold(Saturating(0), |sum, number| sum + total(number))
}

/// A non-negative fraction. It is written as `p/q`, and parsed from `1/32` or `0.9` if at most 1.
#[derive(Clone, Copy, Debug)]
pub struct Ratio {
    numerator: u128,
    denominator: u64,
}

impl Ratio {
    /// The ratio that every routing reaches.
    pub const ZERO: Self = Self { numerator: 0, denominator: 1 };

    /// The denominator is positive.
    pub(crate) fn new(numerator: Total, denominator: u64) -> Self {
        Self { numerator: numerator.0, denominator }
    }

    pub(crate) fn floor(self) -> u128 {
        self.numerator.checked_div(self.denominator.into()).unwrap_or(u128::MAX)
    }

    /// Whether `value` is at least this ratio times `bound`.
    pub fn is_reached(self, value: u64, bound: u64) -> bool {
        total(self.numerator) * total(bound) <= total(value) * total(self.denominator)
    }

    /// Whether `number` is at most twice this ratio, whose numerator is far below 2^127.
    pub(crate) fn is_half_or_more_of(self, number: Total) -> bool {
        number * total(self.denominator) <= total(2u8) * total(self.numerator)
    }

    /// A nearby float, for display. No verdict depends on it.
    pub fn approximate(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

impl FromStr for Ratio {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = match (text.split_once('/'), decimal(text)) {
            (Some((above, below)), _) => whole(above).zip(whole(below)),
            (_, Some((units, places))) => {
                whole(&format!("0{units}{places}")).zip(whole(&format!("1{}", "0".repeat(places.len()))))
            }
            _ => None,
        };
        match parts {
            Some((above, below @ 1..=MAX_NUMBER)) if above <= below => Ok(Self::new(total(above), below)),
            _ => Err("expected a ratio from 0 to 1, such as 1/32 or 0.9 (15 places at most)"),
        }
    }
}

impl std::fmt::Display for Ratio {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}/{}", self.numerator, self.denominator)
    }
}

impl Serialize for Ratio {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
