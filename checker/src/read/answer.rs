//! The syntax of docs/answer-format.md. Paths are handed on one at a time, and not kept.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::text::{each_line, split_word, whole};
use crate::{Limits, MAX_NUMBER, Result, refuse};

pub struct Path<'a> {
    pub line: usize,
    pub names: Vec<Cow<'a, str>>,
    pub amount: u64,
}

/// Visits each path, and returns the line and the number of the claimed count, if there is one.
pub fn each_path(
    text: &str,
    limits: Limits,
    mut visit: impl FnMut(Path),
) -> Result<Option<(usize, u64)>> {
    let lists = serde_json::from_str::<Vec<&RawValue>>(text).ok();
    if let Some(lists) = lists.filter(|lists| lists.iter().all(|list| json_names(list).is_some())) {
        // A raw value is a slice of the text, so its address tells its line.
        let starts: Vec<_> = text.lines().map(str::as_ptr).collect();
        for list in lists {
            let line = starts.partition_point(|&start| start <= list.get().as_ptr());
            visit(Path {
                line,
                names: json_names(list).unwrap_or_default(),
                amount: 1,
            });
        }
        return Ok(None);
    }
    let (mut claim, mut is_first) = (None, true);
    each_line(text, limits, |line, text| {
        let (names, rest) = split_names(if text.starts_with('#') { "" } else { text })?;
        let amount = match rest.strip_prefix('*').map(split_names).transpose()? {
            None if names.is_empty() => return Ok(()),
            None => Some(1),
            Some((words, "")) if words.len() == 1 && !names.is_empty() => whole(&words[0]),
            Some(_) => None,
        };
        let count = match &names[..] {
            _ if !std::mem::take(&mut is_first) || text.contains(|c| "[](){}\"*".contains(c)) => {
                None
            }
            [count] => whole(count),
            [word, count] if word.eq_ignore_ascii_case("value") => whole(count),
            _ => None,
        };
        match (count, amount) {
            (Some(count), _) => claim = Some((line, count)),
            (_, Some(amount @ 1..=MAX_NUMBER)) => visit(Path {
                line,
                names,
                amount,
            }),
            _ => refuse!(
                Syntax,
                "a * stands between a path and its amount, a whole number from 1 to 2^53"
            ),
        }
        Ok(())
    })?;
    Ok(claim)
}

/// The names in a JSON list of strings and numbers. A number keeps its spelling.
fn json_names(list: &RawValue) -> Option<Vec<Cow<'_, str>>> {
    let items: Vec<&RawValue> = serde_json::from_str(list.get()).ok()?;
    let is_number = |item: &str| item.starts_with(|c: char| c == '-' || c.is_ascii_digit());
    let name = |item| {
        if is_number(item) {
            Some(Cow::from(item))
        } else {
            serde_json::from_str(item).ok()
        }
    };
    items.into_iter().map(RawValue::get).map(name).collect()
}

/// The names before the first `*` outside quotes, and the text from there on.
fn split_names(mut rest: &str) -> Result<(Vec<Cow<'_, str>>, &str)> {
    let separates = |c: char| c.is_whitespace() || ",[](){}".contains(c);
    let ends =
        |text: &str| text.starts_with(separates) || text.starts_with("->") || text.starts_with('*');
    let mut names = Vec::new();
    while !rest.is_empty() && !rest.starts_with('*') {
        if let Some(after) = rest.strip_prefix(separates).or(rest.strip_prefix("->")) {
            rest = after;
        } else if rest.starts_with('#') {
            refuse!(
                Syntax,
                "a comment needs a line of its own, and a name that starts with # needs quotes"
            );
        } else {
            let (name, after) = split_word(rest, ends)?;
            names.push(name);
            rest = after;
        }
    }
    Ok((names, rest))
}
