//! The formats of the DIMACS and PACE challenges: a line `p PROBLEM n m`, and then arcs `a u v ...`, edges
//! `e u v` or bare edges `u v`. The problem says what the numbers after an arc mean.

use super::{Record, records};
use crate::files::read::fault::{Fault, Result};
use crate::files::read::listing::{Listing, Node};
use crate::files::read::number;
use crate::files::read::text::excerpt;

pub(super) fn read(text: &str) -> Result<Listing> {
    let mut records = records(text).filter(|record| !record.words[0].starts_with(['c', 'C']));
    let expected = "the first line after the comments must be `p PROBLEM N M`";
    let header = records.next().ok_or_else(|| Fault::new(expected))?;
    let ["p" | "P", problem, ..] = header.words[..] else {
        return Err(header.fault(expected));
    };
    let numbers = 1..=header.whole(2, "the number of vertices")?;
    let m = header.whole(3, "the number of edges")?;
    let problem = problem.to_ascii_lowercase();
    let columns: &[&str] = match problem.as_str() {
        "sp" => &["length"],
        "max" => &["capacity"],
        "min" => &["lower", "capacity", "cost"],
        _ => &["weight"],
    };

    let mut listing = Listing::default();
    let (mut sources, mut sinks) = (Vec::new(), Vec::new());
    for record in records {
        let (start, directed) = match record.words[0] {
            "a" | "A" => (1, true),
            "e" | "E" => (1, false),
            word if number::whole(word).is_some() => (0, false),
            "v" | "V" => {
                listing
                    .nodes
                    .push(placed(&record, record.vertex(1, &numbers)?)?);
                continue;
            }
            "n" | "N" => {
                match record.words.get(2) {
                    Some(&("s" | "S")) => sources.push(record.vertex(1, &numbers)?),
                    Some(&("t" | "T")) => sinks.push(record.vertex(1, &numbers)?),
                    _ => {}
                }
                continue;
            }
            word => {
                return Err(record.fault(format_args!(
                    "a line starts with a, e, n, v, c or a vertex, not {:?}",
                    excerpt(word)
                )));
            }
        };
        listing
            .supply
            .push(record.line, record.ends(start, &numbers)?)
            .directed = directed;
        let values = &record.words[start + 2..];
        if values.len() > columns.len() {
            return Err(record.fault(format_args!(
                "only the {} may follow the two ends",
                columns.join(", ")
            )));
        }
        for (column, value) in columns.iter().zip(values) {
            listing.supply.set(column, value);
        }
    }
    // Some files of undirected graphs list each edge both ways, and count it once.
    let rows = &mut listing.supply.rows;
    if rows.len() as u64 == 2 * m {
        rows.iter_mut().for_each(|link| link.directed = true);
    } else {
        header.confirm("edges", m, rows.len())?;
    }
    if let ([source], [sink]) = (&sources[..], &sinks[..]) {
        listing.demands.push(header.line, [source, sink]);
        listing.demands.set("capacity", "inf");
        listing
            .notes
            .push("the source and the sink make one demand".to_owned());
    }
    listing.numbers = Some(numbers);
    Ok(listing)
}

fn placed(record: &Record, vertex: u64) -> Result<Node> {
    let [_, _, x, y] = record.words[..] else {
        return Err(record.fault("a position has the form `v VERTEX X Y`"));
    };
    let mut node = Node::new(record.line, vertex.to_string());
    node.set("x", x);
    node.set("y", y);
    Ok(node)
}
