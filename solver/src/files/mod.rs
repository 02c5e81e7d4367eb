//! The texts that the solver reads and writes. Nothing here opens a file.

#[cfg(feature = "cli")]
pub(crate) mod export;
#[cfg(all(feature = "cli", any(test, fuzzing)))]
pub(crate) mod fuzz;
pub(crate) mod read;
pub(crate) mod write;
