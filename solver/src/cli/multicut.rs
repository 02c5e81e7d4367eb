//! `edp multicut`: supply edges whose removal separates every pair.

use serde_json::json;

use super::input::InputArgs;
use super::report::{Report, decimal};
use super::run::{Run, RunArgs};
use super::{Result, terminal};
use crate::model::instance::{Edge, Instance};
use crate::solve::multicut::{self, Separation};
use crate::solve::require_plain;

/// How many of the cut's edges and demands the text names. The JSON lists them all.
const NAMED: usize = 8;

/// Find supply edges whose removal separates every pair, and certify how near the least that is
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  edp multicut net.edp --check
  edp multicut net.edp --cover --flow -o cover.json

Without --cover every demand counts as inf. The certificate refers to that
instance, which is written beside it.")]
pub(crate) struct Args {
    #[command(flatten)]
    pub input: InputArgs,

    /// Keep the demands' capacities, and allow giving up a demand at the price of its capacity
    #[arg(long)]
    pub cover: bool,

    /// Add a fractional multiflow to the certificate, which bounds the least multicut more tightly
    #[arg(long)]
    flow: bool,

    #[command(flatten)]
    run: RunArgs,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let mut run = Run::start(
        args.run,
        &args.input,
        None,
        if args.cover {
            "cover.json"
        } else {
            "multicut.json"
        },
    )?;
    require_plain(run.instance())?;
    if !args.cover {
        run.replace_instance(unlimited(run.instance()));
    }
    let mut report = Report::default();
    let solution = run.search(|instance, options| {
        let separation = multicut::solve(instance, &options, args.flow)?;
        add_cut(instance, &separation, &mut report);
        add_quality(&separation, &mut report);
        Ok(separation.solution)
    })?;
    report.field("cover", args.cover);
    run.finish(&solution, report)
}

fn unlimited(instance: &Instance) -> Instance {
    let mut loops = (1..)
        .zip(instance.demands())
        .filter(|(_, demand)| demand.is_loop() && demand.capacity > 0);
    if let Some((number, demand)) = loops.next() {
        terminal::note(format_args!(
            "no edges separate demand {number}, which has both ends at {}; such demands, {} in all, get \
             capacity 0 (--cover gives them up instead)",
            instance.name(demand.ends[0]),
            1 + loops.count(),
        ));
    }
    let mut unlimited = instance.clone();
    unlimited.lift_demand_limits();
    unlimited
}

fn add_cut(instance: &Instance, Separation { cut, .. }: &Separation, report: &mut Report) {
    let edges: Vec<_> = cut
        .section
        .edges
        .iter()
        .map(|&id| ("edge", id.index() + 1, &instance.supply[id]))
        .collect();
    let demands: Vec<_> = cut
        .section
        .demands
        .iter()
        .map(|&id| ("demand", id.index() + 1, &instance.demands[id]))
        .collect();
    let counted =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let mut contents = counted(edges.len(), "supply edge");
    if !demands.is_empty() {
        contents += &format!(" and {} given up", counted(demands.len(), "demand"));
    }
    if edges.len() + demands.len() > NAMED {
        contents += " (--json lists them all)";
    }
    report.row(
        "multicut",
        format_args!("capacity {}, in {contents}", cut.capacity),
    );
    let ends = |edge: &Edge| edge.ends.map(|end| instance.name(end));
    for &(kind, number, edge) in edges.iter().chain(&demands).take(NAMED) {
        let [from, to] = ends(edge);
        report.row("", format_args!("  {from} – {to} ({kind} {number})"));
    }
    let entry = |&(kind, number, edge): &(&str, usize, &Edge)| json!({kind: number, "ends": ends(edge), "capacity": edge.capacity});
    report.field("capacity", cut.capacity);
    report.field("edges", edges.iter().map(entry).collect::<Vec<_>>());
    report.field("demands", demands.iter().map(entry).collect::<Vec<_>>());
}

fn add_quality(separation: &Separation, report: &mut Report) {
    let Separation {
        solution,
        cut,
        planar,
    } = separation;
    let flow = solution.certificate.flow.as_ref();
    report.row("routed", solution.value());
    if let Some(flow) = flow {
        report.row("flow", decimal(flow.value(), f64::floor));
    }
    let least = separation.lower_bound();
    let ratio = if least == cut.capacity {
        1.0
    } else {
        cut.capacity as f64 / least as f64
    };
    let quality = match least {
        _ if least == cut.capacity => "this one is optimal".to_owned(),
        0 => "nothing was routed in time".to_owned(),
        _ => format!("ratio {}", decimal(ratio, f64::ceil)),
    };
    report.row(
        "least",
        format_args!("no multicut is below {least}: {quality}"),
    );
    let (sentence, key) = match planar {
        true => ("at most twice the least multicut, as G+H is planar", "2"),
        false => (
            "no factor was promised, as G+H is not planar; the certificate proves the ratio above",
            "not-planar",
        ),
    };
    report.row("guarantee", sentence);
    report.field("guarantee", key);
    report.field("value", solution.value());
    report.field("bound", solution.bound());
    report.field("flow", flow.map(|flow| flow.value()));
    report.field("lower_bound", least);
    report.field("ratio", ratio);
    report.field("optimal", least == cut.capacity);
}
