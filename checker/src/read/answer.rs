//! The syntax of docs/answer-format.md. Paths are handed on one at a time, and not kept.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::text::{each_line, take_word, whole};
use crate::fault::{Fault, refuse};
use crate::limits::Limits;
use crate::number::MAX_NUMBER;

const BRACKETS: [char; 6] = ['[', ']', '(', ')', '{', '}'];

/// A walk of one vertex or more.
pub(crate) struct Path<'a> {
    pub line: usize,
    pub names: Vec<Cow<'a, str>>,
    pub amount: u64,
}

/// Visits each path, and returns the line and the number of the claimed count, if there is one.
pub(crate) fn each_path(
    text: &str,
    limits: Limits,
    mut visit: impl FnMut(Path),
) -> Result<Option<(usize, u64)>, Fault> {
    if let Ok(lists) = serde_json::from_str::<Vec<&RawValue>>(text)
        && lists.iter().all(|list| json_names(list).is_some())
    {
        let mut lines = (1..).zip(text.split_inclusive('\n')).peekable();
        for list in lists {
            // A raw value is a slice of the text, so its address tells its line.
            while lines
                .next_if(|(_, line)| line.as_bytes().as_ptr_range().end <= list.get().as_ptr())
                .is_some()
            {}
            if let (Some(names), Some(&(line, _))) = (json_names(list), lines.peek())
                && !names.is_empty()
            {
                visit(Path { line, names, amount: 1 });
            }
        }
        return Ok(None);
    }

    let (mut claim, mut is_first) = (None, true);
    each_line(text, &['#'], limits, |line, text| {
        let (front, rest) = names(text)?;
        let amount = match rest.strip_prefix('*').map(names).transpose()? {
            None if front.is_empty() => return Ok(()),
            None => Some(1),
            Some((back, "")) if back.len() == 1 && !front.is_empty() => whole(&back[0]),
            Some(_) => None,
        };
        let Some(amount @ 1..=MAX_NUMBER) = amount else {
            refuse!(Syntax, "a * stands between a path and its amount, a whole number from 1 to 2^53");
        };
        let may_be_count =
            std::mem::take(&mut is_first) && !text.contains(BRACKETS) && !text.contains(['"', '*']);
        let count = match &front[..] {
            [count] => whole(count),
            [word, count] if word.eq_ignore_ascii_case("value") => whole(count),
            _ => None,
        };
        match count {
            Some(count) if may_be_count => claim = Some((line, count)),
            _ => visit(Path { line, names: front, amount }),
        }
        Ok(())
    })?;
    Ok(claim)
}

/// The names in a JSON list of strings and numbers. A number keeps its spelling.
fn json_names(list: &RawValue) -> Option<Vec<Cow<'_, str>>> {
    let items: Vec<&RawValue> = serde_json::from_str(list.get()).ok()?;
    let names = items.into_iter().map(|item| match item.get().as_bytes() {
        [b'-' | b'0'..=b'9', ..] => Some(item.get().into()),
        string => serde_json::from_slice(string).ok(),
    });
    names.collect()
}

/// The names before the first `*` outside quotes, and the text from there on.
fn names(mut rest: &str) -> Result<(Vec<Cow<'_, str>>, &str), Fault> {
    let mut names = Vec::new();
    while !rest.is_empty() && !rest.starts_with('*') {
        match after_separator(rest) {
            Some(after) => rest = after,
            None if rest.starts_with('#') => refuse!(Syntax, "a comment needs a line of its own"),
            None => names
                .push(take_word(&mut rest, |text| text.starts_with('*') || after_separator(text).is_some())?),
        }
    }
    Ok((names, rest))
}

fn after_separator(text: &str) -> Option<&str> {
    let separates =
        |character: char| character.is_whitespace() || character == ',' || BRACKETS.contains(&character);
    text.strip_prefix(separates).or_else(|| text.strip_prefix("->"))
}
