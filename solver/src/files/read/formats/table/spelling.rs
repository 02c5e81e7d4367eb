//! Undoes what spreadsheets, data frames and keyboards do to the names in a table.

use unicode_normalization::UnicodeNormalization;

use crate::files::read::listing::Links;
use crate::files::read::number;
use crate::model::names::all_digits;

/// What a spreadsheet saves in place of a cell that it could not compute.
const ERROR_VALUES: [&str; 7] = [
    "#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!",
];

pub(super) fn starts_with_error_value(text: &str) -> bool {
    ERROR_VALUES.iter().any(|value| text.starts_with(value))
}

/// Gives one spelling to names that no reader could tell apart, and to whole numbers.
pub(super) fn normalise(links: &mut Links) {
    let mut names: Vec<&mut String> = links
        .rows
        .iter_mut()
        .flat_map(|link| &mut link.ends)
        .collect();
    for name in names
        .iter_mut()
        .filter(|name| !name.bytes().all(|byte| byte.is_ascii_graphic()))
    {
        **name = name
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .nfc()
            .collect();
    }
    // Beside a name such as 1.5, the name 1.0 is meant as it stands.
    if names
        .iter()
        .filter_map(|name| decimal(name))
        .all(|value| value.fract() == 0.0)
    {
        for name in names {
            if let Some(value) = decimal(name) {
                *name = value.to_string();
            }
        }
    }
}

/// The value of a name such as `1.0`, `1,0` or `1.0E+01`, if it is short enough to be exact.
fn decimal(name: &str) -> Option<f64> {
    let unsigned = name.strip_prefix('-').unwrap_or(name);
    let (mantissa, exponent) = unsigned
        .split_once("E+")
        .or(unsigned.split_once("e+"))
        .unwrap_or((unsigned, ""));
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    // Three digits after the mark may be a group of thousands.
    let is_decimal = !exponent.is_empty() || ![0, 3].contains(&fraction.len());
    let significant = whole.len() + fraction.trim_end_matches('0').len();
    if !(is_decimal && (1..=15).contains(&significant) && all_digits(whole) && all_digits(fraction))
    {
        return None;
    }
    number::real(&name.replace(',', ".")).filter(|value| value.abs() < 1e15)
}
