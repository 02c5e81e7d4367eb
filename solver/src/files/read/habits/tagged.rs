//! An edge on each line: tagged with the number of its demand, or in a block for each path.

use std::collections::BTreeMap;

use super::Habit;
use super::reading::{Context, Reading};
use super::trails::Group;
use crate::files::read::answer::Answer;
use crate::files::read::fault::{Fault, Result};
use crate::files::read::number;

/// `tagging` says where the tag stands, and the first demand has the tag `base`.
pub(super) fn read(context: &Context, lines: &Answer, tagging: Habit, base: u8) -> Result<Reading> {
    let mut groups = BTreeMap::new();
    for path in &lines.paths {
        let (tag, ends) = match (&path.names[..], tagging) {
            ([tag, u, v], Habit::TagFirst) | ([u, v, tag], _) if path.amount == 1 => {
                (tag, [u.as_str(), v])
            }
            _ => {
                return Err(Fault::at(
                    path.line,
                    "the line must hold two vertices and the number of a demand",
                ));
            }
        };
        let tag = number::whole(tag.trim_end_matches(':'))
            .ok_or_else(|| Fault::at(path.line, "the tag is not a whole number"))?;
        groups
            .entry(tag)
            .or_insert_with(|| empty(path.line))
            .edges
            .push(ends);
    }
    let place = if tagging == Habit::TagFirst {
        "after"
    } else {
        "before"
    };
    let mut reading = Reading::new(
        format!("edges {place} their demands' numbers, counted from {base}"),
        lines.claim,
    );
    for (tag, group) in groups {
        add_numbered(&mut reading, context, group, tag, base);
    }
    Ok(reading)
}

fn empty<'a>(line: usize) -> Group<'a> {
    Group {
        line,
        pair: None,
        amount: 1,
        edges: Vec::new(),
    }
}

/// Adds the edges of the demand that has the number `tag`, if the first has `base`.
pub(super) fn add_numbered(
    reading: &mut Reading,
    context: &Context,
    group: Group,
    tag: u64,
    base: u8,
) {
    let instance = context.instance;
    let position = tag
        .checked_sub(base.into())
        .and_then(|position| usize::try_from(position).ok());
    match position.and_then(|position| instance.demands().get(position)) {
        Some(demand) => {
            let pair = Some(demand.ends.map(|end| instance.name(end)));
            Group { pair, ..group }.add_to(reading, context);
        }
        None => {
            reading.size += group.edges.len();
            reading.object(
                group.line,
                format_args!(
                    "no demand has the number {tag}, as the instance has {} counted from {base}",
                    instance.demands.len()
                ),
            );
        }
    }
}

/// Any line that is no edge ends a block.
pub(super) fn blocks(context: &Context, lines: &Answer) -> Result<Reading> {
    let mut reading = Reading::new("blocks of edges", lines.claim);
    for block in lines
        .paths
        .chunk_by(|above, below| above.line + 1 == below.line)
    {
        let mut group = empty(block[0].line);
        for path in block {
            match &path.names[..] {
                [u, v] if path.amount == 1 => group.edges.push([u, v]),
                _ => {
                    return Err(Fault::at(
                        path.line,
                        "the line must hold the two ends of an edge",
                    ));
                }
            }
        }
        group.add_to(&mut reading, context);
    }
    Ok(reading)
}
