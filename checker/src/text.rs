//! Encodings, lines and quoted words, as docs/instance-format.md defines them.

use std::borrow::Cow;

use crate::fault::{Locate, Result, refuse};
use crate::limits::{LINE_BYTES, Limits};

/// The characters of the bytes 80 to 9F.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// The text of a file, with LF for every line ending.
pub fn decode(bytes: &[u8], limits: Limits) -> Result<Cow<'_, str>> {
    limits.allow(bytes.len(), Limits::FILE_BYTES, "bytes in the file")?;
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes).or_else(|| Some(bytes.iter().map(windows_1252).collect())),
    };
    let Some(text) = text else {
        refuse!(
            Syntax,
            "the file starts as UTF-8 or UTF-16 does, but is not valid in that encoding"
        );
    };
    if text.contains('\0') {
        refuse!(Syntax, "the file is not text: it holds U+0000");
    }
    if text.contains('\r') {
        return Ok(text.replace("\r\n", "\n").replace('\r', "\n").into());
    }
    Ok(text)
}

fn utf8(bytes: &[u8]) -> Option<Cow<'_, str>> {
    str::from_utf8(bytes).ok().map(Cow::from)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Cow<'_, str>> {
    let (pairs, odd_byte) = bytes.as_chunks();
    if !odd_byte.is_empty() {
        return None;
    }
    let units = pairs.iter().copied().map(unit);
    char::decode_utf16(units)
        .map(|character| character.ok())
        .collect()
}

fn windows_1252(&byte: &u8) -> char {
    let special = byte
        .checked_sub(0x80)
        .and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    special.unwrap_or(byte.into())
}

/// Visits each line with its number, and without the white space at its start.
pub fn each_line<'a>(
    text: &'a str,
    limits: Limits,
    mut visit: impl FnMut(usize, &'a str) -> Result,
) -> Result {
    for (number, line) in (1..).zip(text.lines()) {
        limits
            .allow(line.len(), LINE_BYTES, "bytes in the line")
            .on_line(number)?;
        visit(number, line.trim_start()).on_line(number)?;
    }
    Ok(())
}

/// The first word of the text, and what follows it. `ends` tells whether a word ends before the
/// text that it is given.
pub fn split_word(text: &str, ends: impl Fn(&str) -> bool) -> Result<(Cow<'_, str>, &str)> {
    if let Some(quoted) = text.strip_prefix('"') {
        let (word, rest) = split_quoted(quoted)?;
        if !rest.is_empty() && !ends(rest) {
            refuse!(
                Syntax,
                "text follows a closing quote; inside quotes, write \"\" for a quote"
            );
        }
        return Ok((word.into(), rest));
    }
    for (at, _) in text.char_indices() {
        let (word, rest) = text.split_at(at);
        if ends(rest) {
            return Ok((word.into(), rest));
        }
    }
    Ok((text.into(), ""))
}

/// What stands before the first quote that is not doubled, and what follows that quote.
fn split_quoted(mut rest: &str) -> Result<(String, &str)> {
    let mut word = String::new();
    while let Some((piece, after)) = rest.split_once('"') {
        word.push_str(piece);
        let Some(after_second_quote) = after.strip_prefix('"') else {
            return Ok((word, after));
        };
        word.push('"');
        rest = after_second_quote;
    }
    refuse!(Syntax, "a quote is not closed")
}
