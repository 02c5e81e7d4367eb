//! The lines around a routing that hold no path: titles, totals, timings, and pairs that were not routed.
//!
//! A path through unknown vertices must reach the checker, so a line is a remark only if it has one of the words
//! that such lines use. Each is named in a note.

use super::reading::Context;
use crate::files::read::text::{self, excerpt};
use crate::files::read::{answer, number};

const REMARKS: &str = "total sum time elapsed runtime seconds ms length cost weight routed paths routes pairs demands \
    requests connected edges vertices nodes rows row value objective count number found done finished solved solution \
    optimal feasible status result results answer output maximum max best bound gap instance end eof source target from";
/// The words with which the label of a path starts.
const LABELS: [&str; 7] = [
    "path",
    "route",
    "demand",
    "pair",
    "commodity",
    "request",
    "flow",
];
const FAILURES: [&str; 12] = [
    "no path",
    "no route",
    "not routed",
    "not found",
    "not connected",
    "unrouted",
    "unroutable",
    "unreachable",
    "failed",
    "blocked",
    "impossible",
    "none",
];
/// How many skipped lines get a note each.
const NAMED: usize = 6;

/// A text in which the remarks are blank lines.
pub(super) struct Stripped {
    pub text: String,
    /// The N of a remark such as `value: N`.
    pub claim: Option<u64>,
    pub notes: Vec<String>,
}

pub(super) fn strip(context: &Context, text: &str) -> Stripped {
    let (mut kept, mut claim, mut notes) = (String::new(), None, Vec::new());
    let (mut skipped, mut is_first) = (0, true);
    for (line, content) in text::lines(text) {
        let content = content.trim();
        let stated = answer::claim(&content.replace([':', '='], " "))
            .filter(|_| content.starts_with(['v', 'V']));
        let is_rule = content.len() > 2 && content.chars().all(|c| "-=*_ ".contains(c));
        if content.is_empty() || content.starts_with('#') {
            kept += content;
        } else if std::mem::take(&mut is_first) && answer::claim(content).is_some() {
            kept += content;
            claim = stated;
        } else if stated.is_some() && !context.is_vertex(&content[.."value".len()]) {
            // A second claim that differs is left for the checker to refuse.
            if *claim.get_or_insert(stated.unwrap_or(0)) != stated.unwrap_or(0) {
                kept += content;
            }
        } else if is_remark(context, content) {
            skipped += 1;
            notes
                .extend((skipped <= NAMED).then(|| {
                    format!("line {line} is skipped as a remark: {:?}", excerpt(content))
                }));
        } else if !is_rule || content.split(' ').any(|word| context.is_vertex(word)) {
            kept += content;
        }
        kept.push('\n');
    }
    notes.extend((skipped > NAMED).then(|| format!("so are {} more lines", skipped - NAMED)));
    kept.pop();
    Stripped {
        text: kept,
        claim,
        notes,
    }
}

/// The runs of letters and digits, in lower case, that are no vertices.
fn plain_words(context: &Context, text: &str) -> Vec<String> {
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| word.starts_with(char::is_alphabetic) && !context.is_vertex(word))
        .map(str::to_lowercase)
        .collect()
}

/// Whether the words before any list say that a pair has no path.
pub(super) fn is_failure(context: &Context, text: &str) -> bool {
    let before = text.split(['[', '{', '"']).next().unwrap_or("");
    let words = format!(" {} ", plain_words(context, before).join(" "));
    words.len() > 2
        && FAILURES
            .iter()
            .any(|phrase| words.contains(&format!(" {phrase} ")))
}

fn is_remark(context: &Context, line: &str) -> bool {
    let is_count = line
        .strip_prefix('(')
        .is_some_and(|rest| rest.ends_with(" rows)") || rest.ends_with(" row)"));
    let line = line.trim_matches(['-', '=', '*', ' ']);
    if !(is_count || line.starts_with(char::is_alphanumeric)) {
        return false;
    }
    let words = plain_words(context, line);
    let is_balanced =
        line.matches(['(', '[', '{']).count() == line.matches([')', ']', '}']).count();
    if words.is_empty() || !is_balanced {
        return false;
    }
    let names: Vec<&str> = line
        .split(answer::ends_name)
        .filter(|name| !name.chars().all(|c| "-–<>".contains(c)))
        .collect();
    let is_vertex =
        |name: &str| context.is_vertex(name) || context.is_vertex(name.trim_matches('"'));
    if names
        .first()
        .is_none_or(|first| is_vertex(first) && !number::is_numeric(first))
    {
        return false;
    }
    let (label, rest) = line.split_once([':', '=']).unwrap_or((line, ""));
    let heads_a_path =
        LABELS.contains(&words[0].as_str()) && plain_words(context, label).len() == 1;
    let lists_pairs = rest.contains('[')
        && ["pairs", "demands"].contains(
            &plain_words(context, label)
                .last()
                .map_or("", String::as_str),
        );
    let holds_a_path = line.contains(['[', '{', '"', '→'])
        || line.contains("->")
        || names
            .windows(2)
            .any(|hop| is_vertex(hop[0]) && is_vertex(hop[1]))
        || names
            .iter()
            .any(|name| name.contains('-') && name.split('-').all(is_vertex));
    if is_failure(context, line) || lists_pairs {
        true
    } else if heads_a_path {
        rest.trim().is_empty() && (line.ends_with(':') || !holds_a_path) && names.len() <= 2
    } else {
        !holds_a_path
            && words
                .iter()
                .any(|word| REMARKS.split_whitespace().any(|remark| remark == word))
    }
}
