//! What a reader says when it refuses a file.

use std::fmt::Display;

use super::edp_error::EdpError;

/// The outcome of reading.
pub(crate) type Result<T> = std::result::Result<T, Fault>;

/// A fault in a file: its place, if it has one, and its cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub line: Option<usize>,
    pub message: String,
}

impl Fault {
    /// A fault on one line, if that is known.
    pub fn at(line: impl Into<Option<usize>>, message: impl Display) -> Self {
        Self {
            line: line.into(),
            message: message.to_string(),
        }
    }

    /// A fault of the file as a whole.
    pub fn new(message: impl Display) -> Self {
        Self {
            line: None,
            message: message.to_string(),
        }
    }

    /// The whole message, as `FILE:LINE: cause`.
    pub fn in_file(&self, file: impl Display) -> String {
        match self.line {
            Some(line) => format!("{file}:{line}: {}", self.message),
            None => format!("{file}: {}", self.message),
        }
    }
}

impl From<EdpError> for Fault {
    fn from(error: EdpError) -> Self {
        Self::at(error.line, error.kind)
    }
}

impl From<serde_json::Error> for Fault {
    fn from(error: serde_json::Error) -> Self {
        Self::new(format_args!("the JSON cannot be read: {error}"))
    }
}
