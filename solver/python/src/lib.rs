//! `planar_edp._native`: the solver's public API in plain values, which can cross from one process to another.

#![cfg(feature = "extension")]

mod effort;
mod failure;
mod input;

use pyo3::prelude::*;

/// Runs the `edp` command with these arguments, and returns its exit status.
#[pyfunction]
fn command(py: Python, arguments: Vec<std::ffi::OsString>) -> u8 {
    py.detach(|| planar_edp::cli::status(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        command,
        effort::{Effort, Stop},
        failure::Failure,
        input::Input,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
