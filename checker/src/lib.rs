//! An independent checker for edge-disjoint paths and their certificates.
//!
//! `read` turns bytes into an [`Instance`], a certificate or an answer, and judges only their syntax.
//! `rules` has a module for each section of docs/certificate-format.md and one for docs/answer-format.md.
//! A [`Proof`] is made in one place, the last line of [`check_certificate`].
//!
//! ```
//! use planar_edp_check::{Instance, Limits, Ratio, Rule, check_answer};
//!
//! let instance = Instance::read(b"e a b\ne b c\nd a c 2", Limits::DEFAULT)?;
//! assert_eq!(check_answer(&instance, b"c b a", None, Ratio::ZERO)?, 1);
//! let refusal = check_answer(&instance, b"a b c * 2", None, Ratio::ZERO).unwrap_err();
//! assert_eq!(refusal.rule(), Rule::Capacity);
//! # Ok::<(), planar_edp_check::Refusal>(())
//! ```

mod fault;
mod graph;
mod instance;
mod limits;
mod number;
mod read;
mod rules;

pub use fault::{Fault, Refusal, Rule, Verdict, printable};
pub use instance::{Instance, sha256};
pub use limits::Limits;
pub use number::Ratio;
pub use rules::answer::{check_answer, check_count};
pub use rules::laminar::Chain;
pub use rules::{Proof, check_certificate};
