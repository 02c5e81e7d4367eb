//! Finds the format of a file from its content.

use super::{Format, Record, metis, records, tidy};
use crate::files::read::fault::{Fault, Result};
use crate::files::read::{edp, number, start, text};

/// How many lines are looked at where the whole file is not needed.
const SAMPLE: usize = 200;

/// The format of a graph. Its file's `name` only keeps a damaged .edp file from being read as something else.
pub(in crate::files::read) fn detect(text: &str, name: &str) -> Result<Format> {
    let named_edp = name.to_ascii_lowercase().ends_with(".edp");
    match marked(text)? {
        Some(format) => Ok(format),
        None if named_edp => Ok(Format::Edp),
        None => by_shape(tidy(text)),
    }
}

/// The format, if the file has the words or signs that announce one.
pub(in crate::files::read) fn marked(text: &str) -> Result<Option<Format>> {
    let text = tidy(text).trim_start();
    let opening: Vec<&str> = text::lines(text)
        .map(|(_, line)| line.trim())
        .filter(|line| !line.is_empty())
        .take(SAMPLE)
        .collect();
    let opens = |start: &str| opening.iter().any(|line| starts_with(line, start));
    let code = text::lines(text)
        .map(|(_, line)| line)
        .filter(|line| !edp::is_skipped(line));
    let code: Vec<Vec<&str>> = code
        .take(SAMPLE)
        .map(|line| line.split_whitespace().take(5).collect())
        .collect();
    let header = code.iter().find(|words| is_problem_line(words));
    let first_word = code.first().map_or("", |words| words[0]);
    let unsupported = |what: &str| Err(Fault::new(format_args!("the file is {what}")));
    Ok(Some(if text.is_empty() {
        return unsupported("empty");
    } else if start::is_certificate(text) {
        return unsupported("a certificate, not a graph");
    } else if ["<?xml", "<!", "<graphml"]
        .iter()
        .any(|start| starts_with(text, start))
    {
        Format::Graphml
    } else if is_json(text) {
        Format::Json
    } else if header.map_or_else(
        || is_edp(&code),
        |words| words[1].trim_matches('"').eq_ignore_ascii_case("edp"),
    ) {
        Format::Edp
    } else if opening
        .iter()
        .any(|line| line.to_ascii_lowercase().contains("%matrixmarket"))
    {
        Format::MatrixMarket
    } else if opens("?SNDlib") || opens("NODES (") {
        Format::Sndlib
    } else if header.is_some() {
        Format::Dimacs
    } else if is_gml(&opening) {
        Format::Gml
    } else if first_word.eq_ignore_ascii_case("*vertices")
        || first_word.eq_ignore_ascii_case("*network")
    {
        return unsupported("in Pajek's format, which is not read: export GraphML or an edge list");
    } else if ["graph", "digraph", "strict"].contains(&first_word) && text.trim_end().ends_with('}')
    {
        return unsupported("in Graphviz's format, which is not read: convert it with gv2gml");
    } else {
        return Ok(None);
    }))
}

fn starts_with(text: &str, start: &str) -> bool {
    text.get(..start.len())
        .is_some_and(|opening| opening.eq_ignore_ascii_case(start))
}

fn is_json(text: &str) -> bool {
    let after = |bracket: char| text.strip_prefix(bracket).map(str::trim_start);
    after('{').is_some_and(|rest| rest.starts_with(['"', '}']))
        || after('[').is_some_and(|rest| rest.starts_with(['[', '{', ']']))
}

/// Whether the words are `p`, the name of a problem, and two counts or more.
fn is_problem_line(words: &[&str]) -> bool {
    let words: Vec<&str> = words.iter().map(|word| word.trim_matches('"')).collect();
    let ["p" | "P", problem, n, m, ..] = words[..] else {
        return false;
    };
    problem.len() > 1
        && !number::is_numeric(problem)
        && number::is_numeric(n)
        && number::is_numeric(m)
}

/// Whether most lines are an `e`, a `d` or a `v` with its words.
fn is_edp(code: &[Vec<&str>]) -> bool {
    let tagged = |words: &&Vec<&str>| {
        words.len() >= 3
            && matches!(
                words[0].trim_matches('"'),
                "e" | "d" | "v" | "E" | "D" | "V"
            )
    };
    2 * code.iter().filter(tagged).count() > code.len()
}

fn is_gml(opening: &[&str]) -> bool {
    opening.iter().enumerate().any(|(position, line)| {
        let lower = line.to_ascii_lowercase();
        let next = opening.get(position + 1).copied().unwrap_or("");
        lower.match_indices("graph").any(|(at, key)| {
            let rest = lower[at + key.len()..].trim_start();
            (at == 0 || starts_with(line, "creator"))
                && if rest.is_empty() { next } else { rest }.starts_with('[')
        })
    })
}

/// Tells apart the formats that are nothing but numbers, by whether the first line can be counts of the rest.
fn by_shape(text: &str) -> Result<Format> {
    let mut rest = records(text).peekable();
    let Some(first) = rest.next() else {
        return Ok(Format::Table);
    };
    let counts: Option<Vec<u64>> = first.words.iter().map(|word| number::whole(word)).collect();
    let (n, m, k) = match counts.as_deref() {
        Some([_]) if rest.peek().is_some_and(|next| next.words.len() == 1) => {
            return Ok(Format::Benchmark);
        }
        Some(&[n, m, ref k @ ..]) if k.len() <= 2 && rest.peek().is_some() => {
            (n, m, k.first().copied())
        }
        _ => return Ok(Format::Table),
    };
    let body = Body::measure(rest);
    if body.rows <= n && metis::read(text).is_ok() {
        return Ok(Format::Metis);
    }
    let in_range = body.largest_end.is_some_and(|largest| largest <= n);
    let uniform = body.narrowest == first.words.len() && body.widest == first.words.len();
    Ok(match k {
        _ if !in_range => Format::Table,
        _ if body.widest > 3 && body.narrowest < body.widest && body.rows != m => Format::Metis,
        // As an edge, the first line could not reach past every other vertex.
        None if !uniform || (body.rows == m && m > n) => Format::Benchmark,
        Some(k) if !uniform && body.rows == m + k => Format::Benchmark,
        _ if uniform && body.rows == m + k.unwrap_or(0) => {
            let remedy = "give --format table or --format benchmark";
            return Err(first.fault(format_args!(
                "this line may be an edge, or counts of the rest: {remedy}"
            )));
        }
        _ => Format::Table,
    })
}

/// The shape of the lines after the first.
struct Body {
    rows: u64,
    narrowest: usize,
    widest: usize,
    /// Among the first two words of lines that have two; `None` if one of them is no whole number.
    largest_end: Option<u64>,
}

impl Body {
    fn measure<'a>(records: impl Iterator<Item = Record<'a>>) -> Self {
        let mut body = Self {
            rows: 0,
            narrowest: usize::MAX,
            widest: 0,
            largest_end: Some(0),
        };
        for Record { words, .. } in records {
            body.rows += 1;
            body.narrowest = body.narrowest.min(words.len());
            body.widest = body.widest.max(words.len());
            for word in words.get(..2).unwrap_or_default() {
                body.largest_end = body
                    .largest_end
                    .zip(number::whole(word))
                    .map(|(most, end)| most.max(end));
            }
        }
        body
    }
}
