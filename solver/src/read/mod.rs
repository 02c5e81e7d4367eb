//! Turns the bytes of files into instances and routings. Nothing here opens a file.

pub(crate) mod answer;
pub(crate) mod edp;
pub(crate) mod fault;
mod number;
mod petgraph;
pub(crate) mod start;
mod text;
