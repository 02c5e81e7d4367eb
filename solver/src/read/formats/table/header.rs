//! Finds where the rows of a table start, whether a header stands above them, and which columns hold the ends.
//!
//! Any words can be names of vertices, so a row counts as a header or a title only on evidence: it holds no vertex
//! that is known from elsewhere, and it has well-known headings or stands as text above a column of numbers.

use super::cells::{Row, Table};
use crate::read::fault::{Fault, Result};
use crate::read::formats::KnownVertices;
use crate::read::graph::capacity::is_named;
use crate::read::graph::settings::{EndColumns, Role};
use crate::read::number::is_numeric;

/// A header stands within this many rows of the top.
pub(super) const DEPTH: usize = 20;

const SOURCES: [&str; 8] = ["source", "src", "from", "origin", "start", "tail", "von", "quelle"];
const TARGETS: [&str; 11] =
    ["target", "tgt", "dst", "dest", "destination", "to", "end", "head", "sink", "nach", "ziel"];
/// Words that headings add to those, as in `FromNodeId`.
const NOUNS: [&str; 10] =
    ["node", "vertex", "endpoint", "terminal", "station", "router", "site", "city", "name", "id"];

pub(super) struct Layout<'t> {
    pub header: Option<&'t Row<'t>>,
    /// How many rows come before the first link.
    pub skipped: usize,
    pub ends: [usize; 2],
}

/// Two headings that are usual for the ends of an edge.
pub(super) struct KnownEnds {
    columns: [usize; 2],
    /// Whether they are as usual for vertices, like `s` and `t`.
    weak: bool,
}

pub(super) fn known_ends(row: &Row) -> Option<KnownEnds> {
    if row.filled().any(is_numeric) {
        return None;
    }
    let stems: Vec<_> = row.cells.iter().map(|cell| stem(cell)).collect();
    let find = |words: &[&str], needs_noun: bool| {
        stems.iter().position(|(stem, has_noun)| words.contains(&stem.as_str()) && (*has_noun || !needs_noun))
    };
    let pair = |first: &[&str], second: &[&str], needs_noun, weak| {
        Some(KnownEnds { columns: [find(first, needs_noun)?, find(second, needs_noun)?], weak })
    };
    let short = [("u", "v", false), ("s", "t", false), ("i", "j", false), ("1", "2", true), ("a", "b", true)];
    pair(&SOURCES, &TARGETS, false, false).or_else(|| {
        short.into_iter().find_map(|(first, second, needs_noun)| pair(&[first], &[second], needs_noun, true))
    })
}

/// The letters and digits of a heading without its nouns, and whether it had one.
fn stem(heading: &str) -> (String, bool) {
    let letters: String =
        heading.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    let stem = NOUNS.iter().fold(letters.clone(), |stem, noun| stem.replace(noun, ""));
    let has_noun = stem != letters;
    (stem, has_noun)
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
            Some(&EndColumns::Positions(ends)) => {
                Ok(Layout { ends, ..self.by_known_header(true)?.unwrap_or_else(|| self.by_shape()) })
            }
            None => Ok(self.by_known_header(false)?.unwrap_or_else(|| self.by_shape())),
        }
    }

    /// Whether a word in the row at `position` is a vertex: of the graph if that is known, or else of a later row.
    pub fn is_vertex(&self, word: &str, position: usize) -> bool {
        let (row, later) = (&self.table.rows[position], &self.table.rows[position + 1..]);
        let recurs =
            || later.iter().any(|other| other.filled().any(|cell| cell == word) && other.cells != row.cells);
        self.known.map_or_else(recurs, |known| known(word))
    }

    fn under_headings(&self, headings: &[String; 2]) -> Result<Layout<'t>> {
        let top = self.table.rows.iter().zip(1..).take(DEPTH).chain(self.table.caption.iter().zip([0]));
        let layout = top.into_iter().find_map(|(row, skipped)| {
            let [first, second] =
                headings.each_ref().map(|name| row.cells.iter().position(|cell| is_named(cell, name)));
            Some(Layout { header: Some(row), skipped, ends: [first?, second?] })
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
        for (position, row) in rows.iter().enumerate().take(DEPTH) {
            let vertices = |words: &[&str]| {
                words.iter().filter(|word| is_numeric(word) || self.is_vertex(word, position)).count()
            };
            let Some(KnownEnds { columns, weak }) = known_ends(row) else {
                if vertices(&row.filled().take(2).collect::<Vec<_>>()) == 2 {
                    break;
                }
                continue;
            };
            let headings = columns.map(|column| row.cell(column));
            // `node1 node2` above `node3 node4`, or `u v` below other edges, is an edge.
            let like_next = rows
                .get(position + 1)
                .is_some_and(|next| stem(headings[0]).1 && stem(next.cell(columns[0])).1);
            let like_previous = position > 0 && rows[position - 1].filled().count() == row.filled().count();
            if self.heads_numbers(position)
                || (vertices(&headings) == 0 && !(weak && (like_next || like_previous)))
            {
                return Ok(Some(Layout { header: Some(row), skipped: position + 1, ends: columns }));
            }
            let plausible = !weak || (self.table.separator.is_some() && !stem(headings[0]).1);
            if plausible && position == 0 && rows.len() > 1 && !doubt_is_data {
                let (role, flag, [first, second]) = (self.role, self.role.flag("columns"), headings);
                return Err(Fault::at(
                    row.line,
                    format_args!(
                        "this line may be a header or a {role}: give {flag} \"{first},{second}\" if it is a header, and {flag} {},{} if not",
                        columns[0] + 1,
                        columns[1] + 1
                    ),
                ));
            }
            break;
        }
        let caption = self
            .table
            .caption
            .as_ref()
            .filter(|caption| rows.first().is_some_and(|row| row.cells.len() == caption.cells.len()));
        Ok(caption
            .and_then(|row| Some(Layout { header: Some(row), skipped: 0, ends: known_ends(row)?.columns })))
    }

    fn by_shape(&self) -> Layout<'t> {
        let rows = &self.table.rows;
        let titles = (0..rows.len().min(DEPTH)).take_while(|&position| self.is_title(position)).count();
        let header =
            rows.get(titles).filter(|_| self.is_free_of_vertices(titles) && self.heads_numbers(titles));
        let skipped = titles + usize::from(header.is_some());
        // Spreadsheets leave empty columns, and data frames write their index under an empty heading.
        let is_index = |column: usize| {
            header.is_some_and(|header| {
                header.filled().count() > 2
                    && ["id", "index", "no", "nr", "edge", "link"]
                        .iter()
                        .any(|name| is_named(header.cell(column), name))
                    || header.cell(column).is_empty()
            })
        };
        let sample = &rows[skipped..rows.len().min(skipped + 200)];
        let width = sample.first().map_or(0, |row| row.cells.len());
        let mut columns = (0..width)
            .filter(|&column| !is_index(column) && sample.iter().any(|row| !row.cell(column).is_empty()));
        let first = columns.next().unwrap_or(0);
        Layout { header, skipped, ends: [first, columns.next().unwrap_or(first + 1)] }
    }

    fn is_title(&self, position: usize) -> bool {
        let row = &self.table.rows[position];
        let Some(next) = self.table.rows.get(position + 1) else { return false };
        let has_more_words = row.filled().skip(2).any(|cell| !is_numeric(cell) && !cell.starts_with('{'));
        match row.filled().count() {
            1 => row.filled().all(|cell| is_numeric(cell) || !self.is_vertex(cell, position)),
            _ => {
                let is_prose = has_more_words
                    && next
                        .filled()
                        .take(2)
                        .all(|cell| is_numeric(cell) || self.is_vertex(cell, position + 1));
                self.table.separator.is_none()
                    && row.cells.len() != next.cells.len()
                    && is_prose
                    && self.is_free_of_vertices(position)
            }
        }
    }

    fn is_free_of_vertices(&self, position: usize) -> bool {
        let mut words = self.table.rows[position].filled().take(2);
        !words.any(|word| is_numeric(word) || self.is_vertex(word, position))
    }

    /// Whether the row is all text, and has the heading `capacity` or a cell that is no vertex above numbers.
    fn heads_numbers(&self, position: usize) -> bool {
        let (row, later) = (&self.table.rows[position], &self.table.rows[position + 1..]);
        let heads = |(column, cell): (usize, &str)| {
            let mut below =
                later.iter().take(200).map(|row| row.cell(column)).filter(|cell| !cell.is_empty()).peekable();
            let is_value = cell.is_empty() || cell.eq_ignore_ascii_case("inf");
            is_named(cell, "capacity")
                || (!is_value
                    && below.peek().is_some()
                    && below.all(is_numeric)
                    && !self.is_vertex(cell, position))
        };
        !row.filled().any(is_numeric) && row.cells.iter().map(AsRef::as_ref).enumerate().take(200).any(heads)
    }
}
