//! `edp-check`: reads the files, asks the library, and prints its verdict.

use std::io::{self, IsTerminal, Read, Write};
use std::{collections::BTreeMap, fs::File, path::Path, path::PathBuf, process::ExitCode};

use clap::Parser;
use planar_edp_check::{Instance, Limits, Proof, Ratio, Refusal, Rule, Verdict};
use planar_edp_check::{check_answer, check_certificate, check_count, printable, sha256};

/// Checks a routing of edge-disjoint paths, and the proof of how good it is. One file may be -, for stdin.
#[derive(Parser)]
#[command(name = "edp-check", version, after_help = include_str!("../help.txt"))]
struct Args {
    /// The instance, an .edp file
    instance: PathBuf,
    /// The certificate, a JSON file
    #[arg(required_unless_present_any = ["answer", "print"])]
    cert: Option<PathBuf>,
    /// Judge these paths from another program; CERT then supplies the bound
    #[arg(long, value_name = "FILE")]
    answer: Option<PathBuf>,
    /// The answer is a bare count
    #[arg(long, requires_all = ["answer", "cert"])]
    count_only: bool,
    /// Reject a value below this part of CERT's bound, such as 0.9
    #[arg(long, value_name = "RATIO", default_value = "1/32")]
    min_ratio: Ratio,
    /// Require CERT to prove planarity, the cycle condition and the chain behind 1/32
    #[arg(long, requires = "cert")]
    require_laminar: bool,
    /// Print a JSON record, with the SHA-256 of each file
    #[arg(long)]
    json: bool,
    /// Print the instance's canonical text
    #[arg(long, conflicts_with_all = ["cert", "answer", "json", "count_only", "require_laminar"])]
    print: bool,
    /// Multiply every limit on size and work by this factor
    #[arg(long, value_name = "FACTOR", default_value = "1")]
    raise_limits: std::num::NonZeroUsize,
}

/// What is found out, in the form that `--json` prints.
#[derive(Default, serde::Serialize)]
struct Record {
    verdict: &'static str,
    rule: Option<Rule>,
    value: Option<u64>,
    bound: Option<u64>,
    sha256: BTreeMap<&'static str, String>,
    certificate: Option<Proof>,
    /// The file that was opened last, which any faults are in.
    file: String,
    #[serde(flatten)]
    refusal: Refusal,
}

fn main() -> ExitCode {
    let mut record = Record::default();
    let outcome = match Args::try_parse() {
        Ok(args) => run(&args, &mut record),
        Err(help) if !help.use_stderr() => Ok(help.to_string()),
        Err(error) => {
            _ = error.print();
            Err(Refusal::default())
        }
    };
    let has_flag = |flag: &str| std::env::args_os().any(|word| word == flag);
    let (mut text, status) = outcome.map_or_else(|refusal| refused(refusal, &mut record), |text| (text, 0));
    if has_flag("--json") && !record.verdict.is_empty() {
        text = serde_json::to_string_pretty(&record).unwrap_or_default() + "\n";
    }
    // A verdict that nobody receives is no success.
    let written = io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush());
    _ = written.as_ref().map_err(|error| writeln!(io::stderr(), "edp-check: cannot write: {error}"));
    ExitCode::from(if written.is_err() && status == 0 { 3 } else { status })
}

/// The text to print, if all is accepted.
fn run(args: &Args, record: &mut Record) -> Result<String, Refusal> {
    let (limits, ratio) = (Limits(args.raise_limits.get()), args.min_ratio);
    let paths = [Some(&args.instance), args.cert.as_ref(), args.answer.as_ref()];
    if paths.iter().flatten().filter(|path| path.as_os_str() == "-").count() > 1 {
        return Err(Refusal::new(Rule::Usage, None, "only one file can be standard input"));
    }
    let mut load = |role, path: &Path| {
        record.file = printable(&path.to_string_lossy(), usize::MAX);
        let bytes = read(path, limits)?;
        record.sha256.extend(args.json.then(|| (role, sha256(&bytes))));
        Ok::<_, Refusal>(bytes)
    };
    let instance = Instance::read(&load("instance", &args.instance)?, limits)?;
    let certify = |bytes: Vec<u8>, ratio| check_certificate(&instance, &bytes, ratio, args.require_laminar);
    let (value, proof) = match (&args.cert, &args.answer) {
        (None, None) if io::stdout().is_terminal() => {
            return Ok(instance
                .canonical_text()
                .lines()
                .map(|line| printable(line, usize::MAX) + "\n")
                .collect());
        }
        (None, None) => return Ok(instance.canonical_text()),
        (Some(cert), None) => certify(load("certificate", cert)?, ratio).map(|it| (it.value, Some(it)))?,
        (None, Some(answer)) => (check_answer(&instance, &load("answer", answer)?, None, ratio)?, None),
        (Some(cert), Some(answer)) => {
            let proof = certify(load("certificate", cert)?, Ratio::ZERO).map_err(Refusal::excused)?;
            let value = match load("answer", answer)? {
                bytes if args.count_only => check_count(&instance, &bytes, &proof, ratio),
                bytes => check_answer(&instance, &bytes, Some(&proof), ratio),
            };
            (value?, Some(proof))
        }
    };
    (record.value, record.bound, record.certificate) =
        (Some(value), proof.as_ref().map(|it| it.bound), proof);
    Ok(accepted(args, value, record))
}

fn read(path: &Path, limits: Limits) -> Result<Vec<u8>, Refusal> {
    let unreadable = |error: io::Error| Refusal::new(Rule::Usage, None, &error.to_string());
    let size = path.metadata().map_or(0, |data| data.len().try_into().unwrap_or(usize::MAX));
    limits.allow(size, Limits::FILE_BYTES, "bytes in the file")?;
    let source: Box<dyn Read> =
        if path.as_os_str() == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path).map_err(unreadable)?) };
    // One byte past the limit is enough for the library to refuse a stream.
    let (most, mut bytes) = (limits.0.saturating_mul(Limits::FILE_BYTES).saturating_add(1), Vec::new());
    source.take(most as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

fn accepted(args: &Args, value: u64, record: &mut Record) -> String {
    let whose = if args.answer.is_some() { "certificate's " } else { "" };
    let proved = record.certificate.iter().flat_map(|proof| &proof.proved);
    let mut lines: Vec<_> = proved.map(|fact| format!("c {whose}{fact}")).collect();
    if args.answer.is_some() && !args.count_only {
        lines.push(
            "c answer: each path joins the ends of a demand, and all keep within the capacities".into(),
        );
    }
    record.verdict = record.bound.map_or("FEASIBLE", |it| if value == it { "OPTIMAL" } else { "VERIFIED" });
    let gap = |bound: u64| {
        format!("at least {} of the bound, and at most {}", args.min_ratio, bound.abs_diff(value))
    };
    lines
        .extend(record.bound.map(|bound| format!("c ratio: {value} is {} short of the optimum", gap(bound))));
    let bound = record.bound.map(|bound| format!(" bound={bound}")).unwrap_or_default();
    format!("{}\ns {} value={value}{bound}\n", lines.join("\n"), record.verdict)
}

/// The text to print, and the exit status.
fn refused(refusal: Refusal, record: &mut Record) -> (String, u8) {
    let (verdict, status) = match refusal.verdict() {
        Verdict::Rejected => ("REJECTED", 1),
        Verdict::Malformed => ("MALFORMED", 2),
        Verdict::Unjudged => ("UNJUDGED", 3),
    };
    let mut faults = String::new();
    for fault in &refusal.faults {
        let line = fault.line.map(|line| format!(":{line}")).unwrap_or_default();
        faults += &format!("{}{line}: {} [{}]\n", record.file, fault.message, fault.rule.id());
    }
    faults.extend(refusal.hint.iter().map(|hint| format!("hint: {hint}\n")));
    let text = format!("{faults}s {verdict} rule={}\n", refusal.rule().id());
    (record.verdict, record.rule, record.refusal) = (verdict, Some(refusal.rule()), refusal);
    if status == 3 {
        _ = io::stderr().write_all(faults.as_bytes());
        return ("s UNJUDGED\n".to_owned(), status);
    }
    (text, status)
}
