//! The texts that the solver reads and writes. Nothing here opens a file.

pub(crate) mod error;
#[cfg(feature = "cli")]
pub(crate) mod export;
#[cfg(all(feature = "cli", any(test, fuzzing)))]
pub(crate) mod fuzz;
pub(crate) mod read;
#[cfg(feature = "cli")]
pub(crate) mod reader;
mod start;
pub(crate) mod write;
