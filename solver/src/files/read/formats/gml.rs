//! GML: nested lists of keys and values, of which `graph [ node [ id ... ] edge [ source ... target ... ] ]`
//! is read.

use std::borrow::Cow;

use crate::files::read::fault::{Fault, Result};
use crate::files::read::listing::{Direction, Listing, Node};
use crate::files::read::text::{LineIndex, excerpt, skip_space_and_comments};

pub(super) fn read(text: &str) -> Result<Listing> {
    let lines = LineIndex::new(text);
    let mut tokens = Tokens {
        rest: text,
        lines: &lines,
    };
    let mut listing = Listing::default();
    // The keys of the lists that are open, and the attributes of the open node or edge.
    let (mut open, mut attributes) = (Vec::new(), Vec::new());
    let (mut directed, mut has_graph) = (false, false);
    while let Some(key) = tokens.next()? {
        let fault =
            |cause: &str| Fault::at(lines.of(key), format_args!("{:?} {cause}", excerpt(key)));
        if key == "]" {
            let closed = open.pop().ok_or_else(|| fault("closes no list"))?;
            if matches!(open[..], [top] if is(top, "graph")) {
                add(&mut listing, closed, lines.of(closed), &attributes)?;
                attributes.clear();
            }
            continue;
        }
        if !key.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            return Err(fault(
                "stands where a key is expected; a value with spaces needs quotes",
            ));
        }
        match (tokens.next()?, &open[..]) {
            (None | Some("]"), _) => return Err(fault("has no value")),
            (Some("["), []) if is(key, "graph") && has_graph => {
                return Err(fault("starts a second graph, but a file may hold only one"));
            }
            (Some("["), [_, _, ..]) if is(key, "node") || is(key, "edge") => {
                return Err(fault(
                    "stands in a nested graph, which is not read: flatten it",
                ));
            }
            (Some("["), [_]) if is(key, "graph") => {
                return Err(fault(
                    "starts a nested graph, which is not read: flatten it",
                ));
            }
            (Some("["), _) => {
                has_graph |= open.is_empty() && is(key, "graph");
                open.push(key);
            }
            (Some(value), [top]) if is(top, "graph") && is(key, "directed") => {
                directed = unquoted(value) != "0"
            }
            (Some(value), [top, _]) if is(top, "graph") => attributes.push((key, unquoted(value))),
            (Some(value), [top, item, list])
                if is(top, "graph")
                    && is(item, "node")
                    && is(list, "graphics")
                    && (is(key, "x") || is(key, "y")) =>
            {
                attributes.push((key, unquoted(value)));
            }
            _ => {}
        }
    }
    if let Some(key) = open.pop() {
        return Err(Fault::at(
            lines.of(key),
            format_args!("the list {:?} is never closed", excerpt(key)),
        ));
    }
    listing
        .supply
        .rows
        .iter_mut()
        .for_each(|link| link.direction = Direction::from_flag(directed));
    if has_graph {
        Ok(listing)
    } else {
        Err(Fault::new("the file has no list `graph [ ... ]`"))
    }
}

fn is(key: &str, name: &str) -> bool {
    key.eq_ignore_ascii_case(name)
}

fn unquoted(value: &str) -> Cow<'_, str> {
    html_escape::decode_html_entities(value.trim_matches('"').trim())
}

/// Adds a list that stands directly in the graph, if it is a node or an edge.
fn add(
    listing: &mut Listing,
    kind: &str,
    line: usize,
    attributes: &[(&str, Cow<str>)],
) -> Result<()> {
    let find = |name: &str| {
        attributes
            .iter()
            .find(|(key, _)| is(key, name))
            .map(|(_, value)| value.as_ref())
    };
    let require = |name: &str| {
        find(name).ok_or_else(|| Fault::at(line, format_args!("the {kind} has no {name}")))
    };
    if is(kind, "node") {
        let mut node = Node::new(line, require("id")?);
        attributes
            .iter()
            .filter(|(key, _)| !is(key, "id"))
            .for_each(|(key, value)| node.set(key, value));
        listing.nodes.push(node);
    } else if is(kind, "edge") {
        listing
            .supply
            .push(line, [require("source")?, require("target")?])
            .id = find("id").map(Box::from);
        for (key, value) in attributes.iter().filter(|(key, _)| {
            !["source", "target", "id", "key"]
                .iter()
                .any(|own| is(key, own))
        }) {
            listing.supply.set(key, value);
        }
    }
    Ok(())
}

struct Tokens<'a> {
    rest: &'a str,
    lines: &'a LineIndex<'a>,
}

impl<'a> Tokens<'a> {
    /// The next bracket, word, or string with its quotes.
    fn next(&mut self) -> Result<Option<&'a str>> {
        let rest = skip_space_and_comments(self.rest);
        let length = match rest.bytes().next() {
            None => return Ok(None),
            Some(b'[' | b']') => 1,
            Some(b'"') => {
                2 + rest[1..]
                    .find('"')
                    .ok_or_else(|| Fault::at(self.lines.of(rest), "a quote is never closed"))?
            }
            Some(_) => rest
                .find(|c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"'))
                .unwrap_or(rest.len()),
        };
        let (token, after) = rest.split_at(length);
        self.rest = after;
        Ok(Some(token))
    }
}
