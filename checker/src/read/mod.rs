//! The syntax of the three formats. Nothing is allocated from a count that a file declares.

pub(crate) mod answer;
pub(crate) mod certificate;
mod instance;
pub(crate) mod text;
