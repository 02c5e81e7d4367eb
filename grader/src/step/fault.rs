//! Why a step's answer, or its case, is not right.

use std::fmt::Display;

use crate::text::Line;
use crate::verdict::{Status, Verdict};

/// The most numbers that a message lists, which keeps two lists within one line of feedback.
const LONGEST_LIST: usize = 30;

pub type Result<T> = std::result::Result<T, Fault>;

#[derive(Debug)]
pub struct Fault {
    status: Status,
    /// The id of the property that fails.
    rule: &'static str,
    line: Option<usize>,
    message: String,
    cause: Option<String>,
}

impl Fault {
    pub fn new(status: Status, rule: &'static str, message: impl Display) -> Self {
        Self {
            status,
            rule,
            line: None,
            message: message.to_string(),
            cause: None,
        }
    }

    pub fn wrong(rule: &'static str, message: impl Display) -> Self {
        Self::new(Status::Wrong, rule, message)
    }

    pub fn too_few(rule: &'static str, message: impl Display) -> Self {
        Self::new(Status::TooFew, rule, message)
    }

    pub fn malformed(message: impl Display) -> Self {
        Self::new(Status::Malformed, "syntax", message)
    }

    pub fn at(self, line: impl Into<Option<usize>>) -> Self {
        Self {
            line: line.into(),
            ..self
        }
    }

    /// Adds the likely cause.
    pub fn because(self, cause: impl Display) -> Self {
        Self {
            cause: Some(cause.to_string()),
            ..self
        }
    }

    pub fn line(&self) -> Option<usize> {
        self.line
    }

    pub fn describe(&self, file: &str) -> String {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        format!("{file}{line}: {} [{}]", self.message, self.rule)
    }

    pub fn verdict(&self, file: &str) -> Verdict {
        Verdict {
            broken: Some(self.rule),
            cause: self.cause.as_ref().map(Line::new),
            ..Verdict::new(self.status, self.describe(file))
        }
    }
}

/// Indices as the files number them, from 1.
pub fn list(indices: impl IntoIterator<Item = usize>) -> String {
    let numbers: Vec<_> = indices
        .into_iter()
        .map(|index| (index + 1).to_string())
        .collect();
    if numbers.len() > LONGEST_LIST {
        let rest = numbers.len() - LONGEST_LIST;
        format!("{} and {rest} more", numbers[..LONGEST_LIST].join(" "))
    } else {
        numbers.join(" ")
    }
}
