//! Encodings, lines, quoted words and numerals, as docs/instance-format.md defines them.

use std::borrow::Cow;

use crate::{Limits, Result, refuse};

/// The characters of the bytes 80 to 9F.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// The text of a file, with LF for every line ending.
pub fn decode(bytes: &[u8], limits: Limits) -> Result<Cow<'_, str>> {
    limits.allow(bytes.len(), Limits::FILE_BYTES, "bytes in the file")?;
    let utf8 = |bytes| str::from_utf8(bytes).ok().map(Cow::from);
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest),
        [0xFF, 0xFE, rest @ ..] | rest @ [1..=255, 0, ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] | rest @ [0, 1..=255, ..] => utf16(rest, u16::from_be_bytes),
        _ => utf8(bytes).or_else(|| Some(bytes.iter().map(windows_1252).collect())),
    };
    match text {
        None => refuse!(
            Syntax,
            "the file starts as UTF-8 or UTF-16 does, but is not valid in that encoding"
        ),
        Some(text) if text.contains('\0') => {
            refuse!(Syntax, "the file is not text: it holds U+0000")
        }
        Some(text) if text.contains('\r') => {
            Ok(text.replace("\r\n", "\n").replace('\r', "\n").into())
        }
        Some(text) => Ok(text),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Cow<'_, str>> {
    let (pairs, []) = bytes.as_chunks() else {
        return None;
    };
    char::decode_utf16(pairs.iter().copied().map(unit))
        .map(|character| character.ok())
        .collect()
}

fn windows_1252(&byte: &u8) -> char {
    byte.checked_sub(0x80)
        .and_then(|index| WINDOWS_1252.chars().nth(index.into()))
        .unwrap_or(byte.into())
}

/// Visits each line with its number, and without the white space at its start.
pub fn each_line(
    text: &str,
    limits: Limits,
    mut visit: impl FnMut(usize, &str) -> Result,
) -> Result {
    (1..).zip(text.lines()).try_for_each(|(number, line)| {
        let allowed = limits.allow(line.len(), 67_108_864, "bytes in the line");
        allowed
            .and_then(|()| visit(number, line.trim_start()))
            .map_err(|refusal| refusal.at(number))
    })
}

/// Splits a word off the text. `ends` tells whether a word ends before the text that it is given.
pub fn split_word(text: &str, ends: impl Fn(&str) -> bool) -> Result<(Cow<'_, str>, &str)> {
    let Some(mut rest) = text.strip_prefix('"') else {
        let end = text
            .char_indices()
            .map(|(at, _)| at)
            .find(|&at| ends(&text[at..]))
            .unwrap_or(text.len());
        return Ok((text[..end].into(), &text[end..]));
    };
    let mut pieces = Vec::new();
    while let Some((piece, after)) = rest.split_once('"') {
        pieces.push(piece);
        match after.strip_prefix('"') {
            Some(more) => rest = more,
            None if after.is_empty() || ends(after) => {
                return Ok((pieces.join("\"").into(), after));
            }
            None => refuse!(
                Syntax,
                "text follows a closing quote; inside quotes, write \"\" for a quote"
            ),
        }
    }
    refuse!(Syntax, "a quote is not closed")
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// The digits before and after the point of `[0-9]+(\.[0-9]*)?`, without leading and trailing zeros.
pub fn decimal(word: &str) -> Option<(&str, &str)> {
    let (units, places) = word.split_once('.').unwrap_or((word, ""));
    let is_decimal = is_digits(units) && (places.is_empty() || is_digits(places));
    is_decimal.then(|| (units.trim_start_matches('0'), places.trim_end_matches('0')))
}

/// A whole number. One beyond 64 bits reads as `u64::MAX`, which no rule allows.
pub fn whole(word: &str) -> Option<u64> {
    let (units, "") = decimal(word)? else {
        return None;
    };
    Some(if units.is_empty() {
        0
    } else {
        units.parse().unwrap_or(u64::MAX)
    })
}

/// A name itself or, for numeric names, one numeric spelling for each value.
pub fn name_key(name: &str) -> Cow<'_, str> {
    match (
        decimal(unsigned(name)),
        if name.starts_with('-') { "-" } else { "" },
    ) {
        (None, _) => name.into(),
        (Some(("", "")), _) => "0".into(),
        (Some((units, "")), "") => units.into(),
        (Some((units, places)), sign) => format!("{sign}0{units}.{places}").into(),
    }
}
