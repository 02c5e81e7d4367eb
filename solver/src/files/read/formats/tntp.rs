//! TNTP, the format of traffic assignment: `<KEY> value` lines, and then the one-way links of a network or the
//! trips between its zones. Lines that start with `~` are comments.

use super::{Record, confirm_count};
use crate::files::read::fault::{Fault, Result};
use crate::files::read::listing::{Direction, Listing};
use crate::files::read::number;
use crate::files::read::text::{self, counted, excerpt};

/// What follows the two ends of a link, in the order that the format fixes.
const COLUMNS: [&str; 8] = [
    "capacity",
    "length",
    "free_flow_time",
    "b",
    "power",
    "speed",
    "toll",
    "link_type",
];
/// The share by which the trips may miss their declared total, as each is rounded.
const TOLERANCE: f64 = 1e-3;

pub(super) fn is_one(text: &str) -> bool {
    let mut top = text::lines(text)
        .map(|(_, line)| line.trim())
        .filter(|line| !line.is_empty() && !line.starts_with('~'));
    top.next().is_some_and(|line| line.starts_with('<'))
        && [text]
            .into_iter()
            .chain(top)
            .take(20)
            .any(|line| starts_with(line.trim_start(), "<NUMBER OF "))
}

fn starts_with(line: &str, start: &str) -> bool {
    line.get(..start.len())
        .is_some_and(|opening| opening.eq_ignore_ascii_case(start))
}

pub(super) fn read(text: &str) -> Result<Listing> {
    let lines = text::lines(text).map(|(line, content)| (line, content.trim()));
    let lines =
        lines.filter(|(_, content)| !content.is_empty() && !content.starts_with(['~', '#']));
    let metadata = |key: &str| {
        let (line, content) = lines
            .clone()
            .take_while(|(_, content)| content.starts_with('<'))
            .find(|(_, content)| starts_with(content, key))?;
        Some(Record {
            line,
            words: content[key.len()..].split_whitespace().collect(),
        })
    };
    let body = lines
        .clone()
        .skip_while(|(_, content)| content.starts_with('<'));
    let Some(links) = metadata("<NUMBER OF LINKS>") else {
        return trips(body, metadata("<TOTAL OD FLOW>"));
    };
    let nodes = metadata("<NUMBER OF NODES>")
        .ok_or_else(|| Fault::new("the line <NUMBER OF NODES> is missing"))?;
    let count = nodes.whole(0, "the number of nodes")?;
    let mut listing = Listing::default();
    let mut is_dense = true;
    for (line, content) in body {
        let record = Record {
            line,
            words: content.trim_end_matches(';').split_whitespace().collect(),
        };
        let ends = [record.whole(0, "a vertex")?, record.whole(1, "a vertex")?];
        // Some networks leave gaps in their numbers.
        is_dense &= ends.iter().all(|end| (1..=count).contains(end));
        listing.supply.push(line, ends).direction = Direction::OneWay;
        for (column, value) in COLUMNS.iter().zip(&record.words[2..]) {
            listing.supply.set(column, value);
        }
    }
    confirm_count(
        links.line,
        "links",
        links.whole(0, "the number of links")?,
        listing.supply.rows.len(),
    )?;
    listing.numbers = is_dense.then_some(1..=count);
    let first =
        metadata("<FIRST THRU NODE>").map(|record| record.whole(0, "the first through node"));
    listing.first_through = first.transpose()?.filter(|&first| first > 1);
    Ok(listing)
}

/// Blocks of a line `Origin N` and entries `DESTINATION : TRIPS;`.
fn trips<'a>(
    body: impl Iterator<Item = (usize, &'a str)>,
    total: Option<Record>,
) -> Result<Listing> {
    let mut listing = Listing::default();
    let (mut origin, mut zeros, mut sum) = (None, 0, 0.0);
    for (line, content) in body {
        if starts_with(content, "origin") {
            origin = Some(content["origin".len()..].trim());
            continue;
        }
        for entry in content
            .split(';')
            .map(str::trim)
            .filter(|entry| !entry.is_empty())
        {
            let parts = entry.split_once(':').and_then(|(to, amount)| {
                Some((origin?, to.trim(), amount, number::real(amount.trim())?))
            });
            let (from, to, spelled, amount) = parts.ok_or_else(|| {
                Fault::at(line, format_args!("trips are `DESTINATION : NUMBER;` below a line `Origin N`, but this is {:?}", excerpt(entry)))
            })?;
            sum += amount;
            if amount == 0.0 {
                zeros += 1;
            } else {
                listing.demands.push(line, [from, to]);
                listing.demands.set("capacity", spelled);
            }
        }
    }
    if let Some(record) = total
        && let Some(total) = record.words.first().and_then(|word| number::real(word))
        && (sum - total).abs() > TOLERANCE * total
    {
        return Err(record.fault(format_args!(
            "the total is declared as {total}, but the trips sum to {sum:.2}; if the file is whole, remove this line"
        )));
    }
    listing.notes.extend(
        (zeros > 0).then(|| format!("{} with no trips make no demand", counted(zeros, "pair"))),
    );
    Ok(listing)
}
