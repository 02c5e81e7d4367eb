//! Turns the bytes of files into instances and routings. Nothing here opens a file.

pub(crate) mod answer;
pub(crate) mod edp;
pub(crate) mod fault;
mod formats;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzz;
pub(crate) mod graph;
pub(crate) mod habits;
mod number;
mod petgraph;
pub(crate) mod start;
pub(crate) mod text;
