//! A grader for programs that route edge-disjoint paths.
//!
//! A `suite` holds cases, each a `problem` with points and limits. A `submission` gives an output for a case, from
//! a saved file or from a supervised `process`. The findings on it, as a `routing` or as a `step` of the paper's
//! algorithm, become a `verdict`. The `gradebook` collects the verdicts, and each `report` is a view of it.
//! A `package` takes a suite, and this program, to a judging system.
//!
//! A fault of the judge is never a mark: it is `unjudged` in the reports and status 3 from every command.

mod command;
mod file;
mod gradebook;
mod package;
mod points;
mod problem;
mod process;
mod report;
mod routing;
mod rubric;
mod step;
mod submission;
mod suite;
mod text;
mod verdict;

use std::process::ExitCode;

fn main() -> ExitCode {
    // A contest system could read the status of a panic as a verdict.
    ExitCode::from(std::panic::catch_unwind(command::run).unwrap_or(command::JUDGE_FAULT))
}
