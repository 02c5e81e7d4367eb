//! The grammars of the three formats. A file that gets past its reader is well formed.

pub mod answer;
pub mod certificate;
mod instance;
