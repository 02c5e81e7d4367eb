//! `edp solve`: route the demands and write a certificate.

use std::path::{Path, PathBuf};

use super::input::{InputArgs, Source};
use super::run::{Run, RunArgs, conflict_report, routing_report};
use super::tables::TableArgs;
use super::{Error, Result, terminal};
use crate::explain::Explanation;
use crate::explain::findings::Depth;
use crate::explain::labels::Labels;
use crate::files::{read, write};
use crate::model::routing::Route;
use crate::solve::options::{Algorithm, CertificateFormat};

/// Route as many demands as possible, and certify how near the optimum that is
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  edp solve net.edp --check
  edp solve net.edp --optimal
  edp solve net.edp --start net.cert.json --time-limit 60 -o better.cert.json
  edp solve roads.graphml --demands pairs.csv --paths routes.csv
  edp solve net.edp --algorithm paper --bundle audit

Ctrl-C stops the search and writes the best certificate so far.")]
pub(crate) struct Args {
    #[command(flatten)]
    pub input: InputArgs,

    /// The method
    #[arg(long, value_enum, default_value_t = Method::Auto)]
    algorithm: Method,

    /// Go on until the routing is proved optimal, or until --time-limit or Ctrl-C
    #[arg(long)]
    optimal: bool,

    /// The latest version of edp-certificate to write; 1 cannot split into cases, and may give a weaker bound
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=2))]
    certificate_format: u8,

    /// Begin with the routing in FILE, a certificate or an answer; the result is no worse
    #[arg(long, value_name = "FILE")]
    pub start: Option<PathBuf>,

    /// Write the routes as vertex names: CSV if FILE ends in .csv, else one path a line
    #[arg(long, value_name = "FILE")]
    paths: Option<PathBuf>,

    #[command(flatten)]
    tables: TableArgs,

    #[command(flatten)]
    run: RunArgs,
}

/// [`Algorithm`] as the command line spells it, which keeps clap out of the library's API.
#[derive(Clone, Copy, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Method {
    /// The best routing and bound within the effort, on any graph
    Auto,
    /// The 32-approximation of Huang, Mari, Mathieu, Schewior and Vygen; needs G+H planar
    Paper,
    /// The 4-approximation of Garg, Kumar and Sebő; needs G+H planar
    Quarter,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let mut run = Run::start(args.run, &args.input, args.start.as_deref(), "cert.json")?;
    let paths = args
        .paths
        .as_deref()
        .map(|path| run.outputs.claim(path))
        .transpose()?;
    let tables = args.tables.claim(&mut run.outputs)?;
    tables.admit(run.instance())?;
    let start = args
        .start
        .as_deref()
        .map(|path| read_start(&mut run, path))
        .transpose()?;

    let outcome = run.search(|instance, mut options| {
        options.algorithm = match args.algorithm {
            Method::Auto => Algorithm::Auto,
            Method::Paper => Algorithm::Paper,
            Method::Quarter => Algorithm::Quarter,
        };
        options.optimal = args.optimal;
        if args.certificate_format == 1 {
            options.certificate_format = CertificateFormat::Version1;
        }
        options.start = start.unwrap_or_default();
        crate::solve(instance, &options)
    });
    let solution = match outcome {
        Err(Error::Infeasible(proof)) => {
            let mut report = conflict_report(run.instance(), &proof);
            report.field("algorithm", args.algorithm);
            if tables.are_wanted() || paths.is_some() {
                terminal::note("there is no routing, so no paths or tables are written");
            }
            return run.finish(&*proof, report);
        }
        outcome => outcome?,
    };

    let mut report = routing_report(run.instance(), &solution);
    report.field("algorithm", args.algorithm);
    let (labels, depth) = match tables.are_wanted() {
        true => (Labels::of(&run.origins), Depth::Thorough),
        false => (Default::default(), Depth::Glance),
    };
    let explanation = Explanation::new(run.instance(), &solution, labels, depth);
    let teller = explanation.teller(run.instance());
    let reason = teller.main_reason();
    for (label, line) in ["why", ""].into_iter().zip(&reason) {
        report.row(label, line);
    }
    report.field(
        "main_reason",
        (!reason.is_empty()).then(|| reason.join("; ")),
    );
    let tabled = tables.write(&teller, &mut report);
    let mut listed = Ok(());
    if let Some(output) = paths {
        let extension = args.paths.as_deref().and_then(Path::extension);
        listed = output.write(|out| {
            match extension.is_some_and(|ending| ending.eq_ignore_ascii_case("csv")) {
                true => write::paths::csv(run.instance(), solution.routes(), out),
                false => write::paths::text(run.instance(), solution.routes(), out),
            }
        });
        if listed.is_ok() {
            report.row("paths", output);
        }
    }
    // The certificate is written whatever became of the paths and the tables.
    run.finish(&solution, report).and(listed).and(tabled)
}

fn read_start(run: &mut Run, path: &Path) -> Result<Vec<Route>> {
    let source = Source::read(path)?;
    let start =
        read::start::routes(run.instance(), &source.bytes).map_err(|fault| source.error(&fault))?;
    if let Some(first) = start.left_out.first() {
        let (count, first) = (start.left_out.len(), first.in_file(&source));
        terminal::note(format_args!(
            "--start leaves out {count} of the paths, or part of their amounts; the first:"
        ));
        terminal::note(first);
    }
    run.record(source);
    Ok(start.routes)
}
