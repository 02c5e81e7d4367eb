//! An independent checker for edge-disjoint paths and their certificates.
//!
//! `read` judges syntax, and `rules` the rest. Only the last line of [`check_certificate`] makes a [`Proof`].

mod fault;
mod graph;
mod instance;
mod number;
mod rules;
mod read {
    pub mod answer;
    pub mod certificate;
    mod instance;
    pub mod text;
}

pub use fault::{Fault, Limits, Refusal, Rule, Verdict, printable};
use fault::{Result, quote, refuse};
use instance::{Edge, EdgeId, Vertex};
pub use instance::{Instance, sha256};
pub use number::Ratio;
use number::{MAX_NUMBER, Total, sum, total};
pub use rules::{Proof, answer::check_answer, answer::check_count, check_certificate};
