//! Matrix Market's coordinate format. The entry in row i and column j is an edge between i and j, and an arc
//! unless the matrix is declared symmetric in some way.

use super::records;
use crate::files::read::fault::{Fault, Result};
use crate::files::read::listing::{Direction, Listing};
use crate::files::read::{number, text};

pub(super) fn read(text: &str) -> Result<Listing> {
    let mut lines = text::lines(text).map(|(line, content)| (line, content.to_ascii_lowercase()));
    let (line, banner) = lines
        .find(|(_, content)| content.contains("%matrixmarket"))
        .ok_or_else(|| Fault::new("the line %%MatrixMarket is missing"))?;
    if !banner.contains("coordinate") {
        return Err(Fault::at(
            line,
            "only a matrix in the coordinate format is read as a graph",
        ));
    }
    let directed = !(banner.contains("symmetric") || banner.contains("hermitian"));

    let mut records = records(text);
    let size = records
        .next()
        .ok_or_else(|| Fault::new("the line with the size of the matrix is missing"))?;
    let (rows, columns) = (
        size.whole(0, "the number of rows")?,
        size.whole(1, "the number of columns")?,
    );
    if rows != columns {
        return Err(size.fault(format_args!(
            "the matrix of a graph is square, but this one is {rows} by {columns}"
        )));
    }
    let numbers = 1..=rows;
    let mut listing = Listing::default();
    let mut zeros = Vec::new();
    for record in records {
        let values = record.words.get(2..).unwrap_or_default();
        if !values.is_empty() && values.iter().all(|value| number::real(value) == Some(0.0)) {
            zeros.push(record.line);
        }
        listing
            .supply
            .push(record.line, record.ends(0, &numbers)?)
            .direction = Direction::from_flag(directed);
        match record.words[2..] {
            [] => {}
            [weight] => listing.supply.set("weight", weight),
            [_, _] if banner.contains("complex") => {}
            _ => return Err(record.fault("an entry is a row, a column and at most one value")),
        }
    }
    size.confirm(
        "entries",
        size.whole(2, "the number of entries")?,
        listing.supply.rows.len(),
    )?;
    listing.notes.extend(zeros.first().map(|line| {
        let count = text::counted(zeros.len(), "stored zero");
        format!("every entry is an edge, even {count} from line {line} on; --capacity weight gives those no capacity")
    }));
    listing.numbers = Some(numbers);
    Ok(listing)
}
