//! Tables with an edge or a demand in each row: edge lists, CSV and TSV, as programs and spreadsheets save
//! them.

mod cells;
mod header;
mod headings;
mod row;
mod spelling;

use super::{KnownVertices, confirm_count};
use crate::files::read::fault::{Fault, Result};
use crate::files::read::listing::{Links, Listing};
use crate::files::read::number::{self, is_numeric};
use crate::files::read::settings::{EndColumns, Role};
use crate::files::read::text::{counted, excerpt};
use header::{Finder, Layout};
use row::Row;

/// Reads the rows into `supply`, whichever they are. They are demands if the graph's vertices are `known`.
pub(super) fn read(
    text: &str,
    chosen: Option<&EndColumns>,
    known: KnownVertices,
) -> Result<Listing> {
    let table = cells::split(text)?;
    let role = if known.is_some() {
        Role::Demand
    } else {
        Role::Supply
    };
    let finder = Finder {
        table: &table,
        known,
        role,
    };
    let layout = finder.layout(chosen)?;
    let (above, rows) = table.rows.split_at(layout.skipped);
    if rows.is_empty() {
        return Err(Fault::new(format_args!("the file lists no {role}")));
    }
    match (layout.header, chosen) {
        (_, Some(_)) => {}
        (None, None) => confirm_shape(rows, layout.ends, table.separator, role)?,
        (Some(header), None) => confirm_ends(header, layout.ends, role)?,
    }
    let mut supply = links(rows, &layout, role)?;
    supply.separator = table.separator;
    spelling::normalise(&mut supply);

    let mut notes = Vec::new();
    let is_header = |line| layout.header.is_some_and(|header| header.line == line);
    for title in above.iter().filter(|title| !is_header(title.line)) {
        let text = title.excerpt();
        match number::whole(&text).filter(|_| role == Role::Demand) {
            Some(count) => confirm_count(title.line, "demands", count, rows.len())?,
            None => notes.push(format!(
                "line {} is skipped as a title: {text:?}",
                title.line
            )),
        }
    }
    notes.extend(header_note(&finder, &layout));
    if let Some(line) = table
        .doubtful_comments
        .iter()
        .find(|&&line| !is_header(line))
    {
        notes.push(format!(
            "line {line} is skipped as a comment; a name that starts with # or % needs quotes"
        ));
    }
    Ok(Listing {
        supply,
        notes,
        ..Listing::default()
    })
}

/// Says which line is the header, or that the first edge could be one.
fn header_note(finder: &Finder, layout: &Layout) -> Option<String> {
    let rows = &finder.table.rows[layout.skipped..];
    let row = layout.header.unwrap_or(&rows[0]);
    let (line, [u, v]) = (
        row.line,
        layout.ends.map(|column| excerpt(row.cell(column))),
    );
    if layout.header.is_some() {
        return Some(format!(
            "line {line} is the header, and the ends are the columns {u:?} and {v:?}"
        ));
    }
    let is_isolated =
        finder.role == Role::Supply && rows.len() > 2 && finder.is_free_of_vertices(layout.skipped);
    is_isolated.then(|| {
        format!("line {line} is an edge that touches no other; if it is a header, give --columns \"{u},{v}\"")
    })
}

/// A header must have two columns that can hold vertices.
fn confirm_ends(header: &Row, ends: [usize; 2], role: Role) -> Result<()> {
    if ends
        .iter()
        .any(|&column| headings::is_quantity(header.cell(column)))
    {
        let (text, flag) = (header.excerpt(), role.flag("columns"));
        let cause = format!(
            "the header {text:?} does not show which two columns hold the ends: give {flag} A,B"
        );
        return Err(Fault::at(header.line, cause));
    }
    Ok(())
}

/// Without a header, only a regular shape shows that the first two cells of each row are its ends.
fn confirm_shape(
    rows: &[Row],
    ends: [usize; 2],
    separator: Option<char>,
    role: Role,
) -> Result<()> {
    let (first, flag) = (&rows[0], role.flag("columns"));
    let refuse = |row: &Row, oddity: &str| {
        let remedy =
            format!("put a name that holds a space or a separator in quotes, or give {flag} 1,2");
        Err(Fault::at(
            row.line,
            format_args!("{oddity} in {:?}: {remedy}", row.excerpt()),
        ))
    };
    let is_value =
        |cell: &str| is_numeric(cell) || cell.starts_with('{') || cell.eq_ignore_ascii_case("inf");
    let has_values_only = |row: &Row| {
        row.cells
            .iter()
            .skip(ends[1] + 1)
            .all(|cell| is_value(cell))
    };
    let is_plain = |row: &Row| row.cells.len() <= ends[1] + 2 && has_values_only(row);
    for row in rows {
        if separator.is_none() && !has_values_only(row) {
            return refuse(row, "a word that is no number follows the two ends");
        }
        if row.cells.len() != first.cells.len() && !(is_plain(row) && is_plain(first)) {
            let (odd, usual) = if is_plain(row) {
                (first, row)
            } else {
                (row, first)
            };
            let cells = counted(usual.cells.len(), "cell");
            return refuse(
                odd,
                &format!(
                    "line {} has {cells}, but there are {}",
                    usual.line,
                    odd.cells.len()
                ),
            );
        }
    }
    let size = first.cells.len();
    let mirrors =
        |i: usize| rows[i].cell(i) == "0" && (0..i).all(|j| rows[i].cell(j) == rows[j].cell(i));
    if size > 2 && rows.len() == size && (0..size).all(mirrors) {
        let cause =
            format!("the table looks like a matrix; if each row is one {role}, give {flag} 1,2");
        return Err(Fault::new(cause));
    }
    Ok(())
}

fn links(rows: &[Row], layout: &Layout, role: Role) -> Result<Links> {
    let headings = attribute_headings(rows, layout);
    let ids = headings
        .iter()
        .position(|heading| heading.as_deref().is_some_and(headings::is_counter));
    let mut links = Links::default();
    // A column that is empty throughout is still a column.
    for heading in headings
        .iter()
        .flatten()
        .filter(|_| layout.header.is_some())
    {
        links.column(heading);
    }
    for row in rows
        .iter()
        .filter(|row| layout.header.is_none_or(|header| header.cells != row.cells))
    {
        confirm_row(row, layout, role)?;
        links
            .push(row.line, layout.ends.map(|column| row.cell(column)))
            .id = ids.map(|column| row.cell(column).into());
        for (cell, heading) in row.cells.iter().zip(&headings) {
            match (
                heading,
                cell.strip_prefix('{').filter(|_| layout.header.is_none()),
            ) {
                (None, _) => {}
                (_, Some(dictionary)) => {
                    attributes(dictionary).for_each(|(key, value)| links.set(key, value))
                }
                (Some(heading), None) => links.set(heading, cell),
            }
        }
    }
    Ok(links)
}

/// The name of each column that holds an attribute.
fn attribute_headings(rows: &[Row], layout: &Layout) -> Vec<Option<String>> {
    let heading = |column: usize| match layout.header {
        _ if layout.ends.contains(&column) => None,
        Some(header) => Some(header.cell(column).to_owned()).filter(|heading| !heading.is_empty()),
        None if column == layout.ends[0].max(layout.ends[1]) + 1 => Some("weight".to_owned()),
        None => Some(format!("column{}", column + 1)),
    };
    let width = rows
        .iter()
        .chain(layout.header)
        .map(|row| row.cells.len())
        .max();
    (0..width.unwrap_or(0)).map(heading).collect()
}

fn confirm_row(row: &Row, layout: &Layout, role: Role) -> Result<()> {
    let is_missing = |cell: &str| cell.is_empty() || spelling::starts_with_error_value(cell);
    let cause = if let Some(column) = layout
        .ends
        .iter()
        .find(|&&column| is_missing(row.cell(column)))
    {
        format!(
            "a {role} needs two ends, but column {} has no vertex in {:?}",
            column + 1,
            row.excerpt()
        )
    } else if let Some(header) = layout
        .header
        .filter(|header| header.cells.len() < row.cells.len())
    {
        let (found, expected) = (row.cells.len(), header.cells.len());
        format!(
            "the line has {found} cells, but the header has {expected}: a separator in a cell needs quotes"
        )
    } else {
        return Ok(());
    };
    Err(Fault::at(row.line, cause))
}

/// The keys and plain values of a Python dictionary. numpy prints a number as in `np.int64(3)`.
fn attributes(dictionary: &str) -> impl Iterator<Item = (&str, &str)> {
    dictionary.split(',').filter_map(|entry| {
        let (key, value) = entry.split_once(':')?;
        let value = value.split_once('(').map_or(value, |(_, inner)| inner);
        Some(
            [key, value]
                .map(|text| text.trim_matches([' ', '\'', '"', ')', '}']))
                .into(),
        )
    })
}
