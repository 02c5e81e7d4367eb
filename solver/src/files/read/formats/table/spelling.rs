//! Undoes what spreadsheets, data frames and keyboards do to the names in a table.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use crate::files::read::listing::Listing;
use crate::files::read::number;
use crate::model::names::all_digits;

/// Gives one spelling to names that no reader could tell apart, and to whole numbers. Warns if
/// that comes too late for some.
pub(super) fn normalise(listing: &mut Listing) -> Option<String> {
    let ends = listing
        .supply
        .rows
        .iter_mut()
        .flat_map(|link| &mut link.ends);
    let mut names: Vec<&mut String> = ends
        .chain(listing.nodes.iter_mut().map(|node| &mut node.id))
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
    let rounded = names.iter().find(|name| is_rounded(name)).map(|name| {
        format!(
            "the name {name:?} looks like a long number that a spreadsheet has rounded, so different vertices \
             may have become one; export the column as text"
        )
    });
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
    let mut seen = FxHashSet::default();
    listing.nodes.retain(|node| seen.insert(node.id.clone()));
    rounded
}

/// Whether a name has an exponent that calls for more digits than it shows. Spreadsheets write numbers so
/// from 12 digits on, or from fewer in a narrow column.
fn is_rounded(name: &str) -> bool {
    const SHORTEST: usize = 5;
    let Some((mantissa, exponent)) = name.split_once('+') else {
        return false;
    };
    let digits = mantissa.bytes().filter(u8::is_ascii_digit).count();
    number::is_numeric(name)
        && exponent
            .parse()
            .is_ok_and(|exponent: usize| exponent >= digits.max(SHORTEST))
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
