//! `edp step`: answers a case of the assignment on the paper's algorithm.

use std::path::PathBuf;

use super::Result;
use super::input::Source;
use super::output::Outputs;
use crate::generate::suite::paper::Case;

/// Print a model answer to a case of `edp gen suite --paper`
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  edp step < steps/3-rounding-hub.in
  edp-grade run steps 'model=edp step'")]
pub(crate) struct Args {
    /// The case, whose first line names its step; - is standard input
    #[arg(default_value = "-")]
    case: PathBuf,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let source = Source::read(&args.case)?;
    let case: Case = String::from_utf8_lossy(&source.bytes)
        .parse()
        .map_err(|fault| source.error(&fault))?;
    let answer = case.model_answer()?;
    Outputs::default()
        .claim_or_stdout(None)?
        .write(|out| out.write_all(answer.as_bytes()))
}
