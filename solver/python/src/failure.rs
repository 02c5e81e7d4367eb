//! The library's errors as one exception, which Python sorts into its own classes.

use planar_edp::{ReadError, SolveError};
use pyo3::PyErr;
use pyo3::exceptions::PyException;

pyo3::create_exception!(
    planar_edp._native,
    Failure,
    PyException,
    "Its arguments are a word for the kind of failure, and the message."
);

pub fn unreadable(error: ReadError) -> PyErr {
    Failure::new_err(("input", error.to_string()))
}

pub fn unsolved(error: SolveError) -> PyErr {
    let kind = match error {
        SolveError::NotPlanar(_) => "not planar",
        SolveError::NotPlain(_) | SolveError::BadStart(_) | SolveError::BadOptions(_) => "input",
        SolveError::Undecided => "undecided",
        _ => "solve",
    };
    Failure::new_err((kind, error.to_string()))
}
