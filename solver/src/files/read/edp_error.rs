//! Why a text is not an .edp file.

use thiserror::Error;

use crate::model::builder::BuildError;

/// Why some bytes are not an .edp file.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[error("line {line}: {kind}")]
#[non_exhaustive]
pub struct EdpError {
    /// The line at fault, counted from 1.
    pub line: usize,
    /// What is wrong there.
    pub kind: EdpErrorKind,
}

/// What is wrong with a line of an .edp file.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum EdpErrorKind {
    /// Bytes are invalid in this encoding, which the start of the file selects.
    #[error("the file starts as {0}, but these bytes are not {0}")]
    Encoding(&'static str),
    /// The text holds U+0000.
    #[error(
        "the character U+0000 shows that this is not a text file in UTF-8, UTF-16 or Windows-1252"
    )]
    Nul,
    /// A quoted word does not end on its line.
    #[error("a quote is not closed on its line")]
    UnclosedQuote,
    /// A quoted word runs into the next one.
    #[error("white space must follow a closing quote; a quote inside a name is written twice")]
    TextAfterQuote,
    /// The line starts with this unknown word.
    #[error("a line starts with e, a, d, n, v, p or c, but this one with {0:?}")]
    Tag(String),
    /// The line does not have this form.
    #[error("the line must have the form `{0}`, with quotes around a name that holds spaces")]
    Form(&'static str),
    /// This word is not a capacity.
    #[error("a capacity is a whole number up to 10^12, or inf on a demand, but this is {0:?}")]
    Capacity(String),
    /// This word is not a coordinate.
    #[error("the coordinate {0:?} is not a decimal number")]
    Coordinate(String),
    /// This word of the `p` line is not a count.
    #[error("the count {0:?} is not a whole number up to 2^53")]
    Count(String),
    /// There is an earlier `p` line, which has this number.
    #[error("the file already has a p line, on line {0}")]
    SecondHeader(usize),
    /// For one kind of object, the count in the `p` line and the count in the file disagree.
    #[error("the p line declares {1} {0}, but the file has {2}")]
    Miscount(&'static str, u64, u64),
    /// There is no `p`, `e`, `a` or `d` line.
    #[error("the file has no p, e, a or d line")]
    Empty,
    /// The line is well formed, but no instance may hold it.
    #[error(transparent)]
    Invalid(#[from] BuildError),
    /// This word does not end in a profit or a minimum.
    #[error("a profit or a minimum is a whole number up to 10^12, but this is {0:?}")]
    Term(String),
}
