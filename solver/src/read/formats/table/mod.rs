//! Tables with an edge or a demand in each row: edge lists, CSV and TSV, as programs and spreadsheets save them.

mod cells;
mod header;

use super::KnownVertices;
use crate::model::names::all_digits;
use crate::read::fault::{Fault, Result};
use crate::read::graph::listing::{Links, Listing};
use crate::read::graph::settings::{EndColumns, Role};
use crate::read::number::{self, is_numeric};
use crate::read::text::{counted, excerpt};
use cells::Row;
use header::{Finder, Layout};

/// Reads the rows into `supply`, whichever they are. They are demands if the graph's vertices are `known`.
pub(super) fn read(text: &str, chosen: Option<&EndColumns>, known: KnownVertices) -> Result<Listing> {
    let table = cells::split(text)?;
    let role = if known.is_some() { Role::Demand } else { Role::Supply };
    let finder = Finder { table: &table, known, role };
    let layout = finder.layout(chosen)?;
    let (above, rows) = table.rows.split_at(layout.skipped);
    let Some(first) = rows.first() else { return Err(Fault::new(format_args!("the file lists no {role}"))) };
    if layout.header.is_none() && chosen.is_none() {
        confirm_shape(rows, layout.ends, table.separator, role)?;
    }
    let mut listing = Listing { supply: links(rows, &layout, role)?, ..Listing::default() };
    listing.supply.separator = table.separator;
    drop_zero_fractions(&mut listing.supply);

    let titles = above.iter().filter(|title| layout.header.is_none_or(|header| header.line != title.line));
    for title in titles {
        let text = excerpt(&title.filled().collect::<Vec<_>>().join(" "));
        match number::whole(&text) {
            Some(count) if role == Role::Demand && count != rows.len() as u64 => {
                let cause =
                    format!("the number of demands is declared as {count}, but the file has {}", rows.len());
                return Err(Fault::at(title.line, cause));
            }
            Some(_) if role == Role::Demand => {}
            _ => listing.notes.push(format!("line {} is skipped as a title: {text:?}", title.line)),
        }
    }
    let names = layout.ends.map(|column| excerpt(layout.header.unwrap_or(first).cell(column)));
    if let Some(header) = layout.header {
        listing.notes.push(format!(
            "line {} is the header, and the ends are the columns {:?} and {:?}",
            header.line, names[0], names[1]
        ));
    } else if role == Role::Supply
        && rows.len() > 2
        && layout.ends.iter().all(|&column| {
            !is_numeric(first.cell(column)) && !finder.is_vertex(first.cell(column), layout.skipped)
        })
    {
        listing.notes.push(format!(
            "line {} is read as an edge that touches no other; if it is a header, give --columns \"{},{}\"",
            first.line, names[0], names[1]
        ));
    }
    listing.notes.extend(table.doubtful_comment.map(|line| {
        format!("line {line} is skipped as a comment; a name that starts with # or % needs quotes")
    }));
    Ok(listing)
}

/// Without a header, only a regular shape shows that the first two cells of each row are its ends.
fn confirm_shape(rows: &[Row], ends: [usize; 2], separator: Option<char>, role: Role) -> Result<()> {
    let (width, flag) = (rows[0].cells.len(), role.flag("columns"));
    let is_value = |cell: &str| is_numeric(cell) || cell.starts_with('{') || cell.eq_ignore_ascii_case("inf");
    let is_plain = |row: &Row| {
        row.cells.len() <= ends[1] + 2 && row.cells.iter().skip(ends[1] + 1).all(|cell| is_value(cell))
    };
    for row in rows {
        let has_loose_words = separator.is_none() && !row.filled().skip(2).all(is_value);
        if has_loose_words || (row.cells.len() != width && !(is_plain(row) && is_plain(&rows[0]))) {
            let (odd, usual) =
                if has_loose_words || !is_plain(row) { (row, &rows[0]) } else { (&rows[0], row) };
            let contrast = if odd.cells.len() == usual.cells.len() {
                "not all numbers after the second".to_owned()
            } else {
                format!("but line {} has {}", usual.line, usual.cells.len())
            };
            let cells = counted(odd.cells.len(), "cell");
            let cause = format!(
                "the line has {cells}, {contrast}: put a name that holds a space or a separator in quotes, or give {flag} 1,2"
            );
            return Err(Fault::at(odd.line, cause));
        }
    }
    let is_matrix = width > 2
        && rows.len() == width
        && (0..width).all(|i| (0..i).all(|j| rows[i].cell(j) == rows[j].cell(i)) && rows[i].cell(i) == "0");
    if is_matrix {
        return Err(Fault::new(format_args!(
            "the table looks like a matrix, but each row must be one {role}; if it is, give {flag} 1,2"
        )));
    }
    Ok(())
}

fn links(rows: &[Row], layout: &Layout, role: Role) -> Result<Links> {
    let mut links = Links::default();
    let mut headings: Vec<String> =
        layout.header.iter().flat_map(|header| &header.cells).map(|cell| cell.to_string()).collect();
    // A column that is empty throughout is still a column.
    for (_, heading) in headings
        .iter()
        .enumerate()
        .filter(|(column, heading)| !layout.ends.contains(column) && !heading.is_empty())
    {
        links.column(heading);
    }
    for row in rows.iter().filter(|row| layout.header.is_none_or(|header| header.cells != row.cells)) {
        let ends = layout.ends.map(|column| row.cell(column));
        if let Some(missing) = layout.ends.iter().find(|&&column| row.cell(column).is_empty()) {
            let text = excerpt(&row.filled().collect::<Vec<_>>().join(" "));
            return Err(Fault::at(
                row.line,
                format_args!("a {role} needs two ends, but column {} is empty in {text:?}", missing + 1),
            ));
        }
        if let Some(header) = layout.header.filter(|header| header.cells.len() < row.cells.len()) {
            let (found, expected) = (row.cells.len(), header.cells.len());
            let cause = format!(
                "the line has {found} cells, but the header on line {} has {expected}: put a cell that holds a separator in quotes",
                header.line
            );
            return Err(Fault::at(row.line, cause));
        }
        while headings.len() < row.cells.len() {
            let column = headings.len();
            headings.push(if column == layout.ends[0].max(layout.ends[1]) + 1 {
                "weight".to_owned()
            } else {
                format!("column{}", column + 1)
            });
        }
        links.push(row.line, ends);
        for (column, (cell, heading)) in row.cells.iter().zip(&headings).enumerate() {
            match cell.strip_prefix('{').filter(|_| layout.header.is_none()) {
                _ if layout.ends.contains(&column) || heading.is_empty() => {}
                Some(dictionary) => attributes(dictionary).for_each(|(key, value)| links.set(key, value)),
                None => links.set(heading, cell),
            }
        }
    }
    Ok(links)
}

/// The keys and plain values of a Python dictionary. numpy prints a number as in `np.int64(3)`.
fn attributes(dictionary: &str) -> impl Iterator<Item = (&str, &str)> {
    dictionary.split(',').filter_map(|entry| {
        let (key, value) = entry.split_once(':')?;
        let value = value.split_once('(').map_or(value, |(_, inner)| inner);
        Some([key, value].map(|text| text.trim_matches([' ', '\'', '"', ')', '}'])).into())
    })
}

/// Turns `1.0` into `1`, as data frames and spreadsheets spell whole numbers, unless some name is a true fraction.
fn drop_zero_fractions(links: &mut Links) {
    fn decimal(name: &str) -> Option<(&str, bool)> {
        let (whole, fraction) = name.split_once(['.', ','])?;
        let digits = whole.strip_prefix('-').unwrap_or(whole);
        // Three digits may be a group of thousands.
        let is_zero = fraction.len() != 3 && fraction.bytes().all(|digit| digit == b'0');
        (!digits.is_empty() && all_digits(digits) && all_digits(fraction)).then_some((whole, is_zero))
    }
    if links
        .rows
        .iter()
        .flat_map(|link| &link.ends)
        .filter_map(|end| decimal(end))
        .all(|(_, is_zero)| is_zero)
    {
        for end in links.rows.iter_mut().flat_map(|link| &mut link.ends) {
            end.truncate(decimal(end).map_or(end.len(), |(whole, _)| whole.len()));
        }
    }
}
