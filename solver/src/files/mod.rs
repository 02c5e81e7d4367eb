//! The texts that the solver reads and writes. Nothing here opens a file.

#[cfg(feature = "cli")]
pub(crate) mod export;
pub(crate) mod read;
pub(crate) mod write;
