//! The syntax of docs/answer-format.md. Paths are handed on one at a time, and not kept.

use std::borrow::Cow;

use serde_json::value::RawValue;

use crate::fault::{Locate, Result, refuse};
use crate::limits::Limits;
use crate::numeral::{MAX_NUMBER, whole};
use crate::text::{each_line, split_word};

type Names<'a> = Vec<Cow<'a, str>>;

pub struct Path<'a> {
    pub line: usize,
    pub names: Names<'a>,
    pub amount: u64,
}

/// A claimed count.
#[derive(Clone, Copy)]
pub struct Claim {
    pub line: usize,
    pub count: u64,
}

/// `[syntax]` Visits each path, and returns the claimed count if there is one.
pub fn each_path(text: &str, limits: Limits, visit: impl FnMut(Path)) -> Result<Option<Claim>> {
    if let Ok(lists) = serde_json::from_str::<Vec<&RawValue>>(text)
        && lists.iter().all(|list| json_names(list).is_some())
    {
        each_json_path(text, &lists, visit);
        return Ok(None);
    }
    each_text_path(text, limits, visit)
}

fn each_json_path(text: &str, lists: &[&RawValue], mut visit: impl FnMut(Path)) {
    // A raw value is a slice of the text, so its address tells its line.
    let line_starts: Vec<_> = text.lines().map(str::as_ptr).collect();
    for list in lists {
        let line = line_starts.partition_point(|&start| start <= list.get().as_ptr());
        let names = json_names(list).unwrap_or_default();
        visit(Path {
            line,
            names,
            amount: 1,
        });
    }
}

/// The names in a JSON list of strings and numbers. A number keeps its spelling.
fn json_names(list: &RawValue) -> Option<Names<'_>> {
    let items: Vec<&RawValue> = serde_json::from_str(list.get()).ok()?;
    let mut names = Vec::new();
    for item in items {
        let item = item.get();
        if item.starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
            names.push(item.into());
        } else {
            names.push(serde_json::from_str(item).ok()?);
        }
    }
    Some(names)
}

fn each_text_path(
    text: &str,
    limits: Limits,
    mut visit: impl FnMut(Path),
) -> Result<Option<Claim>> {
    let mut claim = None;
    let mut is_first = true;
    let mut brackets = Brackets::default();
    each_line(text, limits, |line, text| {
        if text.starts_with('#') {
            return Ok(());
        }
        brackets.line = line;
        brackets.names_before = 0;
        let (names, rest) = split_names(text, &mut brackets)?;
        if names.is_empty() && rest.is_empty() {
            return Ok(());
        }
        if is_first && let Some(count) = claimed_count(text, &names) {
            claim = Some(Claim { line, count });
        } else {
            let amount = amount(&names, rest, &mut brackets)?;
            visit(Path {
                line,
                names,
                amount,
            });
        }
        is_first = false;
        Ok(())
    })?;
    brackets.check_closed().on_line(brackets.outermost_line)?;
    Ok(claim)
}

/// Brackets only separate names. They are counted so that a list of lists, which is cut short or
/// is not JSON, is not read as something else.
#[derive(Default)]
struct Brackets {
    line: usize,
    depth: usize,
    outermost_line: usize,
    /// How many names the line had when its last bracket was opened.
    names_before: usize,
}

impl Brackets {
    /// Takes note of the separator at the start of the text, after so many names on the line.
    fn see(&mut self, text: &str, names: usize) -> Result {
        if text.starts_with(['[', '(', '{']) {
            if self.depth == 0 {
                self.outermost_line = self.line;
            } else if names.saturating_sub(self.names_before) > 1 {
                refuse!(
                    Syntax,
                    "a list of paths must be JSON, or have each path on a line of its own"
                );
            }
            self.depth = self.depth.saturating_add(1);
            self.names_before = names;
        } else if text.starts_with([']', ')', '}']) {
            self.depth = self.depth.saturating_sub(1);
        }
        Ok(())
    }

    fn check_closed(&self) -> Result {
        if self.depth > 0 {
            refuse!(Syntax, "a bracket is never closed; was the file cut short?");
        }
        Ok(())
    }
}

/// N, if the line is `value N` or N.
fn claimed_count(line: &str, names: &Names) -> Option<u64> {
    if line.contains(['[', ']', '(', ')', '{', '}', '"', '*']) {
        return None;
    }
    match &names[..] {
        [count] => whole(count),
        [word, count] if word.eq_ignore_ascii_case("value") => whole(count),
        _ => None,
    }
}

/// The amount of a path, from what follows its names.
fn amount(names: &Names, rest: &str, brackets: &mut Brackets) -> Result<u64> {
    let Some(after_star) = rest.strip_prefix('*') else {
        return Ok(1);
    };
    let (words, rest) = split_names(after_star, brackets)?;
    if let [word] = &words[..]
        && let Some(amount @ 1..=MAX_NUMBER) = whole(word)
        && !names.is_empty()
        && rest.is_empty()
    {
        return Ok(amount);
    }
    refuse!(
        Syntax,
        "a * stands between a path and its amount, a whole number from 1 to 2^53"
    )
}

/// The names before the first `*` outside quotes, and the text from there on.
fn split_names<'a>(mut rest: &'a str, brackets: &mut Brackets) -> Result<(Names<'a>, &'a str)> {
    let ends_a_name = |text: &str| text.starts_with('*') || after_separator(text).is_some();
    let mut names = Vec::new();
    while !rest.is_empty() && !rest.starts_with('*') {
        if let Some(after) = after_separator(rest) {
            brackets.see(rest, names.len())?;
            rest = after;
        } else if rest.starts_with('#') {
            refuse!(
                Syntax,
                "a comment needs a line of its own, and a name that starts with # needs quotes"
            );
        } else {
            let (name, after) = split_word(rest, ends_a_name)?;
            names.push(name);
            rest = after;
        }
    }
    Ok((names, rest))
}

/// The rest of a text that starts with a separator.
fn after_separator(text: &str) -> Option<&str> {
    let separates = |character: char| character.is_whitespace() || ",[](){}".contains(character);
    text.strip_prefix(separates).or(text.strip_prefix("->"))
}
