//! The command line. Each subcommand returns its exit status, or the cause of a fault of the judge.

mod class;
mod contest;
mod kattis;
mod package;
mod testlib;
mod validate;

use std::fmt::Display;
use std::io::{self, Write};

use clap::Parser;

use crate::text::Line;

/// The status for every fault that is not a submission's. It is testlib's FAIL, and no verdict to Kattis.
pub const JUDGE_FAULT: u8 = 3;

const EXAMPLES: &str = "\
Examples:
  edp-grade run suite class/*/solve --csv grades.csv --html grades.html
  edp-grade package gradescope suite -o autograder.zip
  edp-grade kattis case.in case.ans feedback/ < output
  edp-grade testlib case.in output case.ans

`edp gen suite` writes a suite to start from.";

/// Grade programs that route edge-disjoint paths
#[derive(Parser)]
#[command(name = "edp-grade", version, after_help = EXAMPLES)]
enum Command {
    Run(class::Args),
    Package(package::Args),
    Kattis(kattis::Args),
    Testlib(testlib::Args),
    Validate(validate::Args),
    #[command(hide = true)]
    Supervise,
}

pub fn run() -> u8 {
    let outcome = match Command::try_parse() {
        Ok(Command::Run(args)) => class::run(&args),
        Ok(Command::Package(args)) => package::run(&args),
        Ok(Command::Validate(args)) => validate::run(&args),
        Ok(Command::Kattis(args)) => kattis::run(&args),
        Ok(Command::Testlib(args)) => Ok(testlib::run(&args)),
        // This fails only when the grader is gone, and then nobody listens.
        Ok(Command::Supervise) => Ok(crate::process::supervise().map_or(JUDGE_FAULT, |()| 0)),
        // Clap's own status for a usage error, 2, is testlib's verdict on an unreadable output.
        Err(error) => Ok(if error.print().is_err() || error.use_stderr() {
            JUDGE_FAULT
        } else {
            0
        }),
    };
    outcome.unwrap_or_else(|cause| {
        note(format!("edp-grade: {cause}"));
        JUDGE_FAULT
    })
}

/// Prints a line on standard error. The exit status does not depend on anyone reading it.
fn note(text: impl Display) {
    writeln!(io::stderr(), "{}", Line::new(text)).ok();
}
