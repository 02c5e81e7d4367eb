//! `edp-check`: reads the files, asks the library, and prints its verdict.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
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
    verdict: String,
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
    let outcome = match Args::try_parse().inspect_err(|message| _ = message.print()) {
        Ok(args) => run(&args, &mut record),
        Err(help) if !help.use_stderr() => Ok(String::new()),
        Err(_) => Err(Refusal::default()),
    };
    let (mut text, status) =
        outcome.map_or_else(|refusal| refused(refusal, &mut record), |text| (text, 0));
    if std::env::args_os().any(|word| word == "--json") && !record.verdict.is_empty() {
        text = serde_json::to_string_pretty(&record).unwrap_or_default() + "\n";
    }
    if let Err(error) = io::stdout()
        .write_all(text.as_bytes())
        .and_then(|()| io::stdout().flush())
    {
        _ = writeln!(
            io::stderr(),
            "edp-check: cannot write to standard output: {error}"
        );
        return ExitCode::from(if status == 0 { 3 } else { status });
    }
    ExitCode::from(status)
}

/// The text to print, if all is accepted.
fn run(args: &Args, record: &mut Record) -> Result<String, Refusal> {
    let (limits, ratio) = (Limits(args.raise_limits.get()), args.min_ratio);
    let has_answer = args.answer.is_some();
    let usage = |why: &str| Refusal::new(Rule::Usage, None, why);
    let mut load = |role, path: &Path| {
        record.file = printable(&path.to_string_lossy(), usize::MAX);
        let bytes = read(path, limits).map_err(|error| usage(&error.to_string()))?;
        record
            .sha256
            .extend(args.json.then(|| (role, sha256(&bytes))));
        Ok::<_, Refusal>(bytes)
    };
    let instance = Instance::read(&load("instance", &args.instance)?, limits)?;
    if let Some(path) = &args.cert {
        let ratio = if has_answer { Ratio::ZERO } else { ratio };
        let checked = check_certificate(
            &instance,
            &load("certificate", path)?,
            ratio,
            args.require_laminar,
        );
        record.certificate = Some(if has_answer {
            checked.map_err(Refusal::excused)
        } else {
            checked
        }?);
    }
    let answer = args
        .answer
        .as_ref()
        .map(|path| load("answer", path))
        .transpose()?;
    let for_terminal = |line: &str| printable(line, usize::MAX) + "\n";
    let value = match (answer, &record.certificate) {
        (None, None) if !io::stdout().is_terminal() => return Ok(instance.canonical_text()),
        (None, None) => {
            return Ok(instance
                .canonical_text()
                .lines()
                .map(for_terminal)
                .collect());
        }
        (None, Some(proof)) => proof.value,
        (Some(_), None) if !ratio.is_reached(1, 32) => {
            return Err(usage("a higher --min-ratio needs CERT"));
        }
        (Some(bytes), Some(proof)) if args.count_only => {
            check_count(&instance, &bytes, proof, ratio)?
        }
        (Some(bytes), proof) => check_answer(&instance, &bytes, proof.as_ref(), ratio)?,
    };

    let paths =
        "c answer: each path joins the ends of a demand, and all keep within the capacities\n";
    let mut text = String::from(if has_answer && !args.count_only {
        paths
    } else {
        ""
    });
    (record.verdict, record.value) = ("FEASIBLE".into(), Some(value));
    let Some(Proof { bound, proved, .. }) = &record.certificate else {
        return Ok(format!("{text}s FEASIBLE value={value}\n"));
    };
    let (whose, gap) = (
        if has_answer { "the certificate's " } else { "" },
        bound.abs_diff(value),
    );
    text.extend(proved.iter().map(|fact| format!("c {whose}{fact}\n")));
    text += &format!(
        "c ratio: {value} is at least {ratio} of the bound, and within {gap} of the optimum\n"
    );
    (record.verdict, record.bound) = (
        if gap == 0 { "OPTIMAL" } else { "VERIFIED" }.into(),
        Some(*bound),
    );
    Ok(format!(
        "{text}s {} value={value} bound={bound}\n",
        record.verdict
    ))
}

/// Reads up to one byte past the limit, which is enough for the library to refuse the file.
fn read(path: &Path, limits: Limits) -> io::Result<Vec<u8>> {
    static STDIN_IS_READ: AtomicBool = AtomicBool::new(false);
    let source: Box<dyn Read> = match path.to_str() {
        Some("-") if STDIN_IS_READ.swap(true, Relaxed) => {
            Err(io::Error::other("only one file can be -"))?
        }
        Some("-") => Box::new(io::stdin()),
        _ => Box::new(File::open(path)?),
    };
    let (most, mut bytes) = (
        limits
            .0
            .saturating_mul(Limits::FILE_BYTES)
            .saturating_add(1),
        Vec::new(),
    );
    source
        .take(most as u64)
        .read_to_end(&mut bytes)
        .map(|_| bytes)
}

/// The text to print, and the exit status. A judgement's faults are output; other faults are errors.
fn refused(refusal: Refusal, record: &mut Record) -> (String, u8) {
    let (mut faults, rule, verdict) = (String::new(), refusal.rule(), refusal.verdict());
    for fault in &refusal.faults {
        let line = fault
            .line
            .map(|line| format!(":{line}"))
            .unwrap_or_default();
        faults += &format!(
            "{}{line}: {} [{}]\n",
            record.file,
            fault.message,
            fault.rule.id()
        );
    }
    faults.extend(refusal.hint.iter().map(|hint| format!("hint: {hint}\n")));
    (record.verdict, record.rule) = (format!("{verdict:?}").to_uppercase(), Some(rule));
    record.refusal = refusal;
    if verdict == Verdict::Unjudged {
        _ = io::stderr().write_all(faults.as_bytes());
        return ("s UNJUDGED\n".to_owned(), verdict as u8);
    }
    (
        format!("{faults}s {} rule={}\n", record.verdict, rule.id()),
        verdict as u8,
    )
}
