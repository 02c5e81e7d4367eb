//! Turns the bytes of files into instances and routings. Nothing here opens a file.

pub(crate) mod answer;
pub(crate) mod edp;
pub(crate) mod edp_error;
pub(crate) mod fault;
#[cfg(feature = "cli")]
mod formats;
#[cfg(feature = "cli")]
pub(crate) mod graph;
#[cfg(feature = "cli")]
mod grid;
#[cfg(feature = "cli")]
pub(crate) mod habits;
#[cfg(feature = "cli")]
mod listing;
#[cfg(feature = "cli")]
mod literal;
mod number;
mod petgraph;
pub(crate) mod pools;
#[cfg(feature = "cli")]
pub(crate) mod settings;
pub(crate) mod start;
pub(crate) mod text;
#[cfg(feature = "cli")]
mod unpack;
