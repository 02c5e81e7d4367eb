//! Numbers as files spell them.

use crate::model::names::all_digits;

/// The value of `[0-9]+(\.0*)?`, if it is at most 2^53.
pub(crate) fn whole(word: &str) -> Option<u64> {
    let (digits, fraction) = word.split_once('.').unwrap_or((word, ""));
    let well_formed = all_digits(digits) && fraction.bytes().all(|digit| digit == b'0');
    digits.parse().ok().filter(|&number| well_formed && number <= 1 << 53)
}

/// The value of a decimal number with an optional exponent. It is infinite if it overflows.
pub(crate) fn real(word: &str) -> Option<f64> {
    // Rust's own grammar is the one wanted, apart from the words `inf`, `infinity` and `nan`.
    word.parse().ok().filter(|_| word.ends_with(|last: char| last.is_ascii_digit() || last == '.'))
}
