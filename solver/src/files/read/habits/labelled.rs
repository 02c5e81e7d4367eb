//! A path on each line, with what people print around it: `Path 2 (a to c): a - b - c (length 2)`.

use super::nested::{self, AMOUNTS, Heading, Walker};
use super::reading::{Context, Reading};
use super::remarks;
use crate::files::read::fault::{Fault, Result};
use crate::files::read::{number, text};

/// What may be said after a path, beside its amount, and makes no difference to it.
const MEASURES: [&str; 9] = [
    "length", "len", "hops", "hop", "edges", "edge", "cost", "weight", "distance",
];

/// How many more labels may follow a first, as in `Demand 1: (a, c): path = a b c`.
const LABELS: usize = 2;

pub(super) fn read(context: &Context, text: &str, mut walker: Walker) -> Result<Reading> {
    // A label on a line of its own heads the next line.
    let mut heading = Heading::PLAIN;
    for (line, content) in text::lines(text).filter(|(_, content)| !content.starts_with('#')) {
        let (mut rest, mut said) = (content, Vec::new());
        while let Some((label, after)) = split_label(rest) {
            if said.is_empty() {
                heading = Heading::PLAIN;
            } else if said.len() > 2 * LABELS || holds_a_path(context, label) {
                return Err(Fault::at(
                    line,
                    "each label and its path need a line of their own",
                ));
            }
            heading.pair = walker.pair_in(label).or(heading.pair);
            let (path, ending) = split_ending(context, after.trim());
            // `Flow 2` at the start of a line is the name of a path.
            let first = words(label)
                .next()
                .filter(|_| said.is_empty())
                .unwrap_or("");
            let name =
                if is_among(first, &["flow"]) && label.starts_with(first) && !label.contains('=') {
                    first.len()
                } else {
                    0
                };
            said.extend([&label[name..], ending]);
            rest = path;
        }
        if said.is_empty() {
            let (path, ending) = split_ending(context, rest);
            said.push(ending);
            rest = path;
        }
        if let Some(amount) = said.iter().find_map(|text| amount_in(text)) {
            heading.amount = nested::amount(line, amount)?;
        }
        let is_empty = ["-", "-1"].contains(&rest) && !context.is_vertex(rest);
        if !(is_empty || remarks::is_failure(context, rest)) {
            walker.text(line, rest, &heading)?;
        }
        if !rest.is_empty() {
            heading = Heading::PLAIN;
        }
    }
    Ok(walker.reading)
}

/// Whether a later label is more than a pair or a word.
fn holds_a_path(context: &Context, label: &str) -> bool {
    let is_pair = label.starts_with('(') && label.find(')') == Some(label.len() - 1);
    !is_pair
        && (label.contains(['[', '(', '-']) || words(label).any(|word| context.is_vertex(word)))
}

/// Splits at the first `: ` or `= ` outside brackets and quotes.
fn split_label(text: &str) -> Option<(&str, &str)> {
    let (mut depth, mut quoted) = (0usize, false);
    let (at, _) = text.char_indices().take(200).find(|&(at, character)| {
        match character {
            '"' => quoted = !quoted,
            '(' | '[' | '{' if !quoted => depth += 1,
            ')' | ']' | '}' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        matches!(character, ':' | '=')
            && depth == 0
            && !quoted
            && text[at + 1..]
                .chars()
                .next()
                .is_none_or(|next| next.is_whitespace() || "[(".contains(next))
    })?;
    Some((&text[..at], &text[at + 1..]))
}

fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(|c: char| c.is_whitespace() || "()[],;:=|".contains(c))
        .filter(|word| !word.is_empty())
}

fn is_among(word: &str, list: &[&str]) -> bool {
    list.iter().any(|other| word.eq_ignore_ascii_case(other))
}

/// The number in a word such as `x2`.
fn factor(word: &str) -> Option<&str> {
    word.strip_prefix(['x', '×'])
        .filter(|digits| number::whole(digits).is_some())
}

/// Splits off an ending such as `(3 hops)`, `, flow = 2` or `x2`.
fn split_ending<'t>(context: &Context, text: &'t str) -> (&'t str, &'t str) {
    let is_said = |word: &&str| {
        (is_among(word, &MEASURES) || is_among(word, &AMOUNTS) || factor(word).is_some())
            && !context.is_vertex(word)
    };
    let Some(word) = words(text)
        .skip(1)
        .find(is_said)
        .filter(|_| !text.ends_with(['"', '}']))
    else {
        return (text, "");
    };
    let before = &text[..word.as_ptr().addr() - text.as_ptr().addr()];
    let opening = before
        .rfind(['(', '['])
        .filter(|&at| at > 0 && !before[at..].contains([')', ']']));
    // In `a b, 2 units` the number belongs to the word after it.
    let is_counted = factor(word).is_none()
        && !words(&text[before.len()..])
            .nth(1)
            .is_some_and(number::is_numeric);
    let count = || {
        before
            .trim_end()
            .trim_end_matches(|c: char| c.is_ascii_digit() || c == '.')
            .len()
    };
    let (path, ending) =
        text.split_at(opening.unwrap_or_else(|| if is_counted { count() } else { before.len() }));
    (path.trim_end_matches([' ', '\t', ',', ';', '|']), ending)
}

/// The number in `amount 2`, `flow = 2`, `2 units` or `x2`.
fn amount_in(text: &str) -> Option<&str> {
    let words: Vec<&str> = words(text).collect();
    let stated = words.windows(2).find_map(|two| match *two {
        [number, word] if is_among(word, &["unit", "units"]) && number::is_numeric(number) => {
            Some(number)
        }
        [word, number] if is_among(word, &AMOUNTS) && number::is_numeric(number) => Some(number),
        _ => None,
    });
    stated.or_else(|| factor(words.last()?).filter(|_| words.len() == 1))
}
