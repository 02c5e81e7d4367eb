//! The layouts of the field's benchmark: the counts n and m, on one line or two, and then m lines `u v
//! [weight]`. A count k and k pairs may follow. That count may also stand after m.
//!
//! No file says whether its vertices count from 0 or from 1. The numbers are kept as names, so it does not
//! matter.

use super::{Record, records};
use crate::files::read::fault::{Fault, Result};
use crate::files::read::listing::{Links, Listing};

pub(super) fn read(text: &str) -> Result<Listing> {
    let mut records = records(text).peekable();
    let no_counts = || Fault::new("the file must start with the numbers of vertices and edges");
    let first = records.next().ok_or_else(no_counts)?;
    let n = first.whole(0, "the number of vertices")?;
    let second = if first.words.len() == 1 {
        Some(records.next().ok_or_else(no_counts)?)
    } else {
        None
    };
    let (counts, position) = second.as_ref().map_or((&first, 1), |second| (second, 0));
    let m = counts.whole(position, "the number of edges")?;
    let pairs_announced = first.words.len() > 2;

    let mut listing = Listing::default();
    // The first line that uses the vertex 0, and the first that uses n.
    let mut extremes = [None; 2];
    let mut add = |links: &mut Links, record: Record| {
        let ends = record.ends(0, &(0..=n))?;
        for (line, extreme) in extremes.iter_mut().zip([0, n]) {
            *line = line.or(ends.contains(&extreme).then_some(record.line));
        }
        links.push(record.line, ends);
        match record.words[2..] {
            [] => {}
            [weight] => links.set("weight", weight),
            _ => return Err(record.fault("a line holds two vertices and at most a weight")),
        }
        Ok(())
    };
    while let Some(record) = records.next_if(|record| {
        record.words.len() > 1 && !(pairs_announced && listing.supply.rows.len() as u64 == m)
    }) {
        add(&mut listing.supply, record)?;
    }
    counts.confirm("edges", m, listing.supply.rows.len())?;
    let heading = if pairs_announced {
        None
    } else {
        records.next()
    };
    for record in records {
        add(&mut listing.demands, record)?;
    }
    if let Some((counts, position)) = heading
        .as_ref()
        .map(|heading| (heading, 0))
        .or(pairs_announced.then_some((&first, 2)))
    {
        counts.confirm(
            "pairs",
            counts.whole(position, "the number of pairs")?,
            listing.demands.rows.len(),
        )?;
    }
    listing.numbers = Some(match extremes {
        [Some(low), Some(high)] => {
            return Err(first.fault(format_args!(
                "{n} vertices are declared, but line {low} uses 0 and line {high} uses {n}"
            )));
        }
        [Some(_), None] => 0..=n - 1,
        [None, _] => 1..=n,
    });
    Ok(listing)
}
