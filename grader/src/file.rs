//! Reading the files of a suite.

use std::fs;
use std::path::Path;

/// Reads a file of the judge's, and names it in an error.
pub fn read(path: &Path) -> Result<Vec<u8>, String> {
    fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))
}
