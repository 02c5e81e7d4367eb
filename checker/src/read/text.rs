//! Encodings, lines, quoted words and numerals, as docs/instance-format.md defines them.

use std::borrow::Cow;

use crate::fault::{Fault, refuse};
use crate::limits::Limits;

/// The characters of the bytes 80 to 9F.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// The text of a file, with LF for every line ending.
pub(crate) fn decode(bytes: &[u8], limits: Limits) -> Result<Cow<'_, str>, Fault> {
    limits.allow_file(bytes.len())?;
    let utf8 = |bytes| str::from_utf8(bytes).ok().map(Cow::from);
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest),
        [0xFF, 0xFE, rest @ ..] | rest @ [1..=255, 0, ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] | rest @ [0, 1..=255, ..] => utf16(rest, u16::from_be_bytes),
        _ => utf8(bytes).or_else(|| Some(bytes.iter().map(windows_1252).collect())),
    };
    match text {
        None => refuse!(Syntax, "the file starts as UTF-8 or UTF-16 does, but is not valid in that encoding"),
        Some(text) if text.contains('\0') => refuse!(Syntax, "the file is not text: it holds U+0000"),
        Some(text) if text.contains('\r') => Ok(text.replace("\r\n", "\n").replace('\r', "\n").into()),
        Some(text) => Ok(text),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Cow<'_, str>> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok).collect()
}

fn windows_1252(&byte: &u8) -> char {
    byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into())).unwrap_or(byte.into())
}

/// Visits each line with its number, unless it starts, after white space, with one of `comments`.
pub(crate) fn each_line<'a>(
    text: &'a str,
    comments: &[char],
    limits: Limits,
    mut visit: impl FnMut(usize, &'a str) -> Result<(), Fault>,
) -> Result<(), Fault> {
    for (number, line) in (1..).zip(text.lines()) {
        limits.allow(line.len(), 67_108_864, "bytes in the line").map_err(|fault| fault.at(number))?;
        if !line.trim_start().starts_with(comments) {
            visit(number, line).map_err(|fault| fault.at(number))?;
        }
    }
    Ok(())
}

/// Takes the word at the start of `rest`. `ends` tells whether a word ends before the text that it is given.
pub(crate) fn take_word<'a>(rest: &mut &'a str, ends: fn(&str) -> bool) -> Result<Cow<'a, str>, Fault> {
    let Some(mut inside) = rest.strip_prefix('"') else {
        let length = rest.char_indices().map(|(at, _)| at).find(|&at| ends(&rest[at..]));
        let word;
        (word, *rest) = rest.split_at(length.unwrap_or(rest.len()));
        return Ok(word.into());
    };
    let mut word = String::new();
    while let Some((piece, after)) = inside.split_once('"') {
        word.push_str(piece);
        match after.strip_prefix('"') {
            Some(more) => inside = more,
            None if after.is_empty() || ends(after) => {
                *rest = after;
                return Ok(word.into());
            }
            None => refuse!(Syntax, "text follows a closing quote; inside quotes, write \"\" for a quote"),
        }
        word.push('"');
    }
    refuse!(Syntax, "a quote is not closed")
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(crate) fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// The digits before and after the point of `[0-9]+(\.[0-9]*)?`, without leading and trailing zeros.
pub(crate) fn decimal(word: &str) -> Option<(&str, &str)> {
    let (units, places) = word.split_once('.').unwrap_or((word, ""));
    let places = places.trim_end_matches('0');
    (is_digits(units) && (places.is_empty() || is_digits(places)))
        .then(|| (units.trim_start_matches('0'), places))
}

/// A whole number. One beyond 64 bits reads as `u64::MAX`, which no rule allows.
pub(crate) fn whole(word: &str) -> Option<u64> {
    match decimal(word)? {
        ("", "") => Some(0),
        (units, "") => Some(units.parse().unwrap_or(u64::MAX)),
        _ => None,
    }
}

/// A name itself or, for numeric names, one numeric spelling for each value.
pub(crate) fn name_key(name: &str) -> String {
    match decimal(unsigned(name)) {
        None => name.to_owned(),
        Some(("", "")) => "0".to_owned(),
        Some((units, places)) => {
            [if name.starts_with('-') { "-0" } else { "0" }, units, ".", places].concat()
        }
    }
}
