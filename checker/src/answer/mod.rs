//! The rules of docs/answer-format.md: paths from another program, or its bare count.

pub mod check;
mod hints;
mod pools;
mod tally;
