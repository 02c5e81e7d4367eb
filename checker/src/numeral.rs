//! Whole numbers, coordinates and numeric names, as docs/instance-format.md spells them.

use std::borrow::Cow;

/// The largest number in any file, 2^53.
pub const MAX_NUMBER: u64 = 1 << 53;

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn without_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// The digits before and after the point of `[0-9]+(\.[0-9]*)?`, without leading and trailing
/// zeros.
pub fn decimal(word: &str) -> Option<(&str, &str)> {
    let (units, places) = word.split_once('.').unwrap_or((word, ""));
    if is_digits(units) && (places.is_empty() || is_digits(places)) {
        Some((units.trim_start_matches('0'), places.trim_end_matches('0')))
    } else {
        None
    }
}

/// A whole number. One beyond 64 bits reads as `u64::MAX`, which no rule allows.
pub fn whole(word: &str) -> Option<u64> {
    match decimal(word)? {
        ("", "") => Some(0),
        (units, "") => Some(units.parse().unwrap_or(u64::MAX)),
        _ => None,
    }
}

pub fn is_coordinate(word: &str) -> bool {
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    let digits = without_sign(mantissa).replacen('.', "", 1);
    is_digits(&digits) && is_digits(without_sign(exponent))
}

/// A name itself or, for numeric names, one numeric spelling for each value.
pub fn name_key(name: &str) -> Cow<'_, str> {
    let sign = if name.starts_with('-') { "-" } else { "" };
    match decimal(without_sign(name)) {
        None => name.into(),
        Some(("", "")) => "0".into(),
        Some((units, "")) if sign.is_empty() => units.into(),
        Some((units, places)) => format!("{sign}0{units}.{places}").into(),
    }
}
