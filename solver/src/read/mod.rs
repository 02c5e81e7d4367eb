//! Turns the bytes of files into instances and routings. Nothing here opens a file.

pub(crate) mod edp;
mod number;
mod petgraph;
mod text;
