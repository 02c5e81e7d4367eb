//! `edp flow`: the maximum fractional multiflow.

use super::Result;
use super::input::InputArgs;
use super::report::{Report, decimal};
use super::run::{Run, RunArgs};
use crate::solve::flow::Amounts;
use crate::solve::flow::public::Flow;

/// Find the largest fractional multiflow, and bracket the LP from both sides
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  edp flow net.edp --check
  edp flow net.edp --half-integral -o halves.json")]
pub(crate) struct Args {
    #[command(flatten)]
    pub input: InputArgs,

    /// Route in multiples of 1/2, at least half of the LP; needs G+H planar
    #[arg(long)]
    half_integral: bool,

    #[command(flatten)]
    run: RunArgs,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let amounts = if args.half_integral {
        Amounts::HalfIntegral
    } else {
        Amounts::Fractional
    };
    let mut run = Run::start(args.run, &args.input, None, "flow.json")?;
    let mut lp_bound = 0.0;
    let solution = run.search(|instance, options| {
        let flow = Flow::of(instance, &options, amounts)?;
        lp_bound = flow.bound();
        Ok(flow.solution)
    })?;
    let flow = solution
        .certificate
        .flow
        .as_ref()
        .expect("a flow was asked for");

    let mut report = Report::default();
    let (least, most) = (
        decimal(flow.value(), f64::floor),
        decimal(lp_bound, f64::ceil),
    );
    let kind = if args.half_integral {
        ", in multiples of 1/2"
    } else {
        ""
    };
    report.row(
        "flow",
        format_args!("{least} on {} paths{kind}", flow.cycles.len()),
    );
    report.row("LP", format_args!("at most {most}: no flow is larger"));
    report.row(
        "routed",
        format_args!(
            "{} in whole units; edp solve searches for more",
            solution.value()
        ),
    );
    report.field("flow", flow.value());
    report.field("half_integral", args.half_integral);
    report.field("lp_bound", lp_bound);
    report.field("value", solution.value());
    report.field("bound", solution.bound());
    run.finish(&solution, report)
}
