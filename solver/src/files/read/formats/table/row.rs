//! A row of a table, whatever it was split from.

use std::borrow::Cow;

use crate::files::read::text;

/// A header stands within this many rows of the top.
pub(super) const DEPTH: usize = 20;
/// How many rows are enough to tell what a column holds.
pub(super) const SAMPLE: usize = 200;

/// A row with at least one filled cell, and no empty cell at its end.
#[derive(Debug)]
pub(super) struct Row<'a> {
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn excerpt(&self) -> String {
        text::excerpt(&self.filled().collect::<Vec<_>>().join(" "))
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells
            .iter()
            .map(AsRef::as_ref)
            .filter(|cell| !cell.is_empty())
    }
}
