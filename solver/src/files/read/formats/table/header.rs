//! Finds where the rows of a table start, whether a header stands above them, and which columns hold the
//! ends.
//!
//! Any words can be names of vertices, so a row counts as a header or a title only on evidence: it holds no
//! vertex that is known from elsewhere, and it has well-known headings or stands as text above a column of
//! numbers.

use super::cells::Table;
use super::headings::{KnownEnds, has_noun, is_counter, is_quantity, known_ends};
use super::row::{DEPTH, Row, SAMPLE};
use crate::files::read::fault::{Fault, Result};
use crate::files::read::formats::KnownVertices;
use crate::files::read::listing::is_named;
use crate::files::read::number::is_numeric;
use crate::files::read::settings::{EndColumns, Role};

pub(super) struct Layout<'t> {
    pub header: Option<&'t Row<'t>>,
    /// How many rows come before the first link.
    pub skipped: usize,
    pub ends: [usize; 2],
}

pub(super) struct Finder<'t> {
    pub table: &'t Table<'t>,
    pub known: KnownVertices<'t>,
    pub role: Role,
}

impl<'t> Finder<'t> {
    pub fn layout(&self, chosen: Option<&EndColumns>) -> Result<Layout<'t>> {
        match chosen {
            Some(EndColumns::Headings(headings)) => self.under_headings(headings),
            Some(&EndColumns::Positions(ends)) => Ok(Layout {
                ends,
                ..self
                    .by_known_header(true)?
                    .unwrap_or_else(|| self.by_shape())
            }),
            None => Ok(self
                .by_known_header(false)?
                .unwrap_or_else(|| self.by_shape())),
        }
    }

    /// Whether a word in the row at `position` is a vertex: of the graph if that is known, or else of a later
    /// row.
    fn is_vertex(&self, word: &str, position: usize) -> bool {
        let (row, later) = (&self.table.rows[position], &self.table.rows[position + 1..]);
        let recurs = || {
            later
                .iter()
                .any(|other| other.filled().any(|cell| cell == word) && other.cells != row.cells)
        };
        self.known.map_or_else(recurs, |known| known(word))
    }

    fn under_headings(&self, headings: &[String; 2]) -> Result<Layout<'t>> {
        let top = self
            .table
            .rows
            .iter()
            .zip(1..)
            .take(DEPTH)
            .chain(self.table.caption.iter().zip([0]));
        let layout = top.into_iter().find_map(|(row, skipped)| {
            let [first, second] = headings
                .each_ref()
                .map(|name| row.cells.iter().position(|cell| is_named(cell, name)));
            Some(Layout {
                header: Some(row),
                skipped,
                ends: [first?, second?],
            })
        });
        let ([first, second], flag) = (headings, self.role.flag("columns"));
        layout.ok_or_else(|| {
            Fault::new(format_args!(
                "no row near the top has the headings {first:?} and {second:?}, which {flag} names"
            ))
        })
    }

    /// With `doubt_is_data`, a row that can be a header or a link is a link.
    fn by_known_header(&self, doubt_is_data: bool) -> Result<Option<Layout<'t>>> {
        let rows = &self.table.rows;
        let mut top = rows
            .iter()
            .take(DEPTH)
            .enumerate()
            .take_while(|&(position, row)| {
                known_ends(row).is_some() || !self.looks_like_a_link(position)
            });
        let Some((position, ends)) =
            top.find_map(|(position, row)| Some((position, known_ends(row)?)))
        else {
            return Ok(self.by_caption());
        };
        let row = &rows[position];
        if self.is_header(position, &ends) {
            return Ok(Some(Layout {
                header: Some(row),
                skipped: position + 1,
                ends: ends.columns,
            }));
        }
        let [u, v] = ends.columns.map(|column| row.cell(column));
        let plausible = !ends.weak || (self.table.separator.is_some() && !has_noun(u));
        if plausible && position == 0 && rows.len() > 1 && !doubt_is_data {
            let (role, flag, [i, j]) = (
                self.role,
                self.role.flag("columns"),
                ends.columns.map(|at| at + 1),
            );
            let remedy =
                format!("give {flag} \"{u},{v}\" if it is a header, and {flag} {i},{j} if not");
            return Err(Fault::at(
                row.line,
                format_args!("this line may be a header or a {role}: {remedy}"),
            ));
        }
        Ok(self.by_caption())
    }

    fn is_header(&self, position: usize, ends: &KnownEnds) -> bool {
        let (rows, [first, _]) = (&self.table.rows, ends.columns);
        let row = &rows[position];
        // `node1 node2` above `node3 node4` is an edge, and so is `u v` below other edges.
        let like_next = || {
            rows.get(position + 1)
                .is_some_and(|next| has_noun(next.cell(first)))
        };
        let like_previous =
            position > 0 && rows[position - 1].filled().count() == row.filled().count();
        let like_an_edge =
            ends.weak && (like_previous || (has_noun(row.cell(first)) && like_next()));
        let has_vertex = || {
            ends.columns
                .iter()
                .any(|&column| self.is_vertex(row.cell(column), position))
        };
        self.heads_numbers(position) || !(like_an_edge || has_vertex())
    }

    fn by_caption(&self) -> Option<Layout<'t>> {
        let (caption, first) = (self.table.caption.as_ref()?, self.table.rows.first()?);
        let ends = known_ends(caption).filter(|_| caption.cells.len() == first.cells.len())?;
        Some(Layout {
            header: Some(caption),
            skipped: 0,
            ends: ends.columns,
        })
    }

    fn by_shape(&self) -> Layout<'t> {
        let rows = &self.table.rows;
        let titles = (0..rows.len().min(DEPTH))
            .take_while(|&position| self.is_title(position))
            .count();
        let header = rows
            .get(titles)
            .filter(|_| self.is_free_of_vertices(titles) && self.heads_numbers(titles));
        let skipped = titles + usize::from(header.is_some());
        let sample = &rows[skipped..rows.len().min(skipped + SAMPLE)];
        let filled = |&column: &usize| sample.iter().any(|row| !row.cell(column).is_empty());
        let mut columns: Vec<usize> = (0..sample.first().map_or(0, |row| row.cells.len()))
            .filter(filled)
            .collect();
        if let Some(header) = header {
            let is_other =
                |column: usize| is_counter(header.cell(column)) || is_quantity(header.cell(column));
            columns.sort_by_cached_key(|&column| is_other(column));
        }
        let first = columns.first().copied().unwrap_or(0);
        Layout {
            header,
            skipped,
            ends: [first, columns.get(1).copied().unwrap_or(first + 1)],
        }
    }

    /// Whether the row is one cell that is no vertex, a count, or prose above an edge list.
    fn is_title(&self, position: usize) -> bool {
        let (row, spaced) = (&self.table.rows[position], self.table.separator.is_none());
        let Some(next) = self.table.rows.get(position + 1) else {
            return false;
        };
        if row.filled().count() == 1 {
            let is_count = row.cells.len() == 1
                && is_numeric(row.cell(0))
                && (spaced || self.role == Role::Demand);
            return is_count || self.is_free_of_vertices(position);
        }
        let is_wordy = row
            .filled()
            .skip(2)
            .any(|cell| !is_numeric(cell) && !cell.starts_with('{'));
        let is_prose =
            spaced && row.cells.len() != next.cells.len() && (is_wordy || is_numeric(next.cell(0)));
        is_prose && self.looks_like_a_link(position + 1) && self.is_free_of_vertices(position)
    }

    /// How many of the first two filled cells of a row are numbers or vertices.
    fn leading_vertices(&self, position: usize) -> usize {
        let words = self.table.rows[position].filled().take(2);
        words
            .filter(|word| is_numeric(word) || self.is_vertex(word, position))
            .count()
    }

    fn looks_like_a_link(&self, position: usize) -> bool {
        self.leading_vertices(position) == 2
    }

    pub fn is_free_of_vertices(&self, position: usize) -> bool {
        self.leading_vertices(position) == 0
    }

    /// Whether the row is all text, and has the heading `capacity` or a cell that is no vertex above numbers.
    fn heads_numbers(&self, position: usize) -> bool {
        let (row, later) = (&self.table.rows[position], &self.table.rows[position + 1..]);
        let holds_numbers = |column: usize| {
            let mut cells = later
                .iter()
                .take(SAMPLE)
                .map(|row| row.cell(column))
                .filter(|cell| !cell.is_empty());
            cells.next().is_some_and(is_numeric) && cells.all(is_numeric)
        };
        let is_heading = |cell: &str| {
            !(cell.is_empty() || cell.eq_ignore_ascii_case("inf") || self.is_vertex(cell, position))
        };
        let heads = |column| {
            is_named(row.cell(column), "capacity")
                || (holds_numbers(column) && is_heading(row.cell(column)))
        };
        !row.filled().any(is_numeric) && (0..row.cells.len().min(SAMPLE)).any(heads)
    }
}
