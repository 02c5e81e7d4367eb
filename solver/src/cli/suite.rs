//! `edp gen suite`: writes a grading suite.

use std::path::PathBuf;

use super::output::Outputs;
use super::{Error, Result, terminal};
use crate::generate::suite::folder::Seeds;
use crate::generate::suite::paper;
use crate::generate::suite::routing::{self, Preset};

/// The seed of a teacher who names none, and so the one that a student with this program would try.
const DEFAULT_SEED: u64 = 1;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  edp gen suite -o course --seed 2026
  edp gen suite -o warm-up --size 400 --preset approximation
  edp gen suite -o steps --paper")]
pub(crate) struct Args {
    /// The folder to write; it must be new or empty
    #[arg(short, long, value_name = "DIR", default_value = "suite")]
    output: PathBuf,
    /// Write a task for each step of the paper's algorithm, with a handout
    #[arg(long, conflicts_with_all = ["preset", "size"])]
    paper: bool,
    /// What earns full marks
    #[arg(long, default_value = "best")]
    preset: Preset,
    /// Leave out the seeded cases of more than N vertices; the largest has 100000
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    size: usize,
    /// The seed of the seeded cases
    #[arg(long, value_name = "S", default_value_t = DEFAULT_SEED)]
    seed: u64,
    /// The seed of their hidden twins [default: one that follows from --seed]
    #[arg(long, value_name = "S")]
    hidden_seed: Option<u64>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    if args.hidden_seed == Some(args.seed) {
        return Err(Error::input(
            "--hidden-seed equals --seed, so the hidden cases would be the visible ones",
        ));
    }
    let mut outputs = Outputs::default();
    let folder = outputs.claim_folder(&args.output)?;
    let seeds = Seeds::new(args.seed, args.hidden_seed);
    // Solving comes first, so that an interrupt leaves no half-written folder behind.
    let (suite, handout) = if args.paper {
        (paper::assignment(seeds)?, "handout/")
    } else {
        let suite = routing::assignment(args.preset, seeds, args.size, |name, solution| {
            terminal::note(format_args!(
                "{name:22} value {}, bound {}",
                solution.value(),
                solution.bound()
            ));
        })?;
        (suite, "TASK.md")
    };
    let cases = suite.cases;
    folder.write(|draft| {
        let mut files = suite.into_files().into_iter();
        files.try_for_each(|(name, bytes)| draft.add(&name, |out| out.write_all(&bytes)))
    })?;
    if args.seed == DEFAULT_SEED && args.hidden_seed.is_none() {
        terminal::note(
            "note: anyone with edp can make these hidden cases; for a real class, give a --seed of your own",
        );
    }
    outputs.tell(format_args!(
        "{folder} holds {cases} cases, rubric.toml, and {handout} for the students"
    ))
}
