//! How the library's readers fail.

use super::read::fault::Fault;

/// Why a file, or a choice about reading it, cannot be used. It displays as the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(pub(crate) String);

impl ReadError {
    /// A fault in the file that `role` names.
    pub(crate) fn of(role: &str) -> impl Fn(Fault) -> Self {
        move |fault| Self(fault.in_file(role))
    }
}
