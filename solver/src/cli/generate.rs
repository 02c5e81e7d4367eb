//! `edp gen`: writes an instance of a family, or a grading suite.

use std::path::PathBuf;

use super::input::InputArgs;
use super::output::Outputs;
use super::{Error, Result, suite, terminal};
use crate::generate::{DemandCapacity, Family, Recipe, pairs};
use crate::model::builder::MAX_CAPACITY;

/// Write a seeded instance, one of the paper's constructions, or a grading suite
#[derive(clap::Args)]
#[command(
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    disable_help_subcommand = true
)]
#[command(after_help = "\
Examples:
  edp gen delaunay --size 10000 --seed 1 -o mesh.edp
  edp gen grid --size 400 --share 0.4 --capacity 5 | edp solve -
  edp gen cubic --size 10000 --pairs 300 -o far.edp
  edp gen pairs roads.graphml --pairs 200 -o roads.edp
  edp gen wall --size 8
  edp gen suite -o course")]
pub(crate) struct Args {
    #[command(subcommand)]
    collection: Option<Collection>,
    /// The kind of instance
    #[arg(required = true)]
    family: Option<Family>,
    /// About how many vertices, unless the family says otherwise [default: a small size]
    #[arg(long, value_name = "N")]
    size: Option<usize>,
    /// The seed; it gives the same file on every platform
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// The share of edges that are demands; with random pairs, the pairs for each vertex (0.1)
    #[arg(long, value_name = "P", value_parser = share)]
    share: Option<f64>,
    /// Draw K pairs from the whole graph, in place of the family's own demands
    #[arg(long, value_name = "K", conflicts_with = "share")]
    pairs: Option<usize>,
    /// Draw each capacity from 1 to MAX
    #[arg(long, value_name = "MAX", value_parser = capacity)]
    capacity: Option<u64>,
    /// Draw the demands' capacities from 1 to MAX instead, or make them `inf`
    #[arg(long, value_name = "MAX|inf", value_parser = demand_capacity)]
    demand_capacity: Option<DemandCapacity>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(clap::Subcommand)]
enum Collection {
    /// Write a folder of cases, answers and a rubric for edp-grade
    Suite(suite::Args),
    /// Write a given graph with random pairs in place of its demands
    Pairs(Box<PairsArgs>),
}

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  edp gen pairs roads.graphml --pairs 200 -o roads.edp
  edp gen pairs net.edp --pairs 50 --seed 7 --demands-as-supply")]
struct PairsArgs {
    #[command(flatten)]
    input: InputArgs,
    /// The number of pairs, each a demand of capacity 1
    #[arg(long, value_name = "K")]
    pairs: usize,
    /// The seed; it gives the same pairs on every platform
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Keep the instance's own demands, as supply edges
    #[arg(long)]
    demands_as_supply: bool,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let Args {
        collection,
        family,
        size,
        seed,
        share,
        pairs,
        capacity,
        demand_capacity,
        output,
    } = args;
    match collection {
        Some(Collection::Suite(args)) => return suite::run(&args),
        Some(Collection::Pairs(args)) => return write_pairs(&args),
        None => {}
    }
    let family = family.expect("clap asks for a family unless there is a subcommand");
    let recipe = Recipe {
        family,
        size,
        seed,
        share,
        pairs,
        capacity,
        demand_capacity,
    };
    let output = Outputs::default().claim_or_stdout(output.as_deref())?;
    let instance = recipe.build().map_err(Error::input)?;
    output.write(|out| {
        writeln!(out, "c edp gen {recipe}")?;
        instance.write_edp(out)
    })
}

fn write_pairs(args: &PairsArgs) -> Result<()> {
    let output = Outputs::new(args.input.paths()).claim_or_stdout(args.output.as_deref())?;
    let mut input = args.input.load()?;
    let matters = |note: &&String| !note.contains("there are no demands");
    input.notes.iter().filter(matters).for_each(terminal::note);
    if args.demands_as_supply {
        pairs::demands_as_supply(&mut input.instance).map_err(Error::input)?;
    } else if !input.instance.demands().is_empty() {
        terminal::note(format_args!(
            "the demands of {} are left out; --demands-as-supply makes them supply edges",
            input.sources[input.sources.len() - 1]
        ));
    }
    let instance =
        pairs::with_random_pairs(input.instance, args.pairs, args.seed).map_err(Error::input)?;
    output.write(|out| {
        writeln!(out, "c {} random pairs, seed {}", args.pairs, args.seed)?;
        instance.write_edp(out)
    })
}

fn share(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("expected a number from 0 to 1")
}

fn capacity(text: &str) -> std::result::Result<u64, &'static str> {
    let most = text
        .parse()
        .ok()
        .filter(|most| (1..=MAX_CAPACITY).contains(most));
    most.ok_or("expected a whole number from 1 to 10^12")
}

fn demand_capacity(text: &str) -> std::result::Result<DemandCapacity, &'static str> {
    if text.eq_ignore_ascii_case("inf") {
        return Ok(DemandCapacity::Unlimited);
    }
    capacity(text)
        .map(DemandCapacity::UpTo)
        .map_err(|_| "expected inf or a whole number from 1 to 10^12")
}
