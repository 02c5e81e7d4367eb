//! A Gradescope autograder: `setup.sh` and `run_autograder` at the root, beside the grader and the suite.

use std::fmt::Write;

use super::{Package, portable, quoted};
use crate::process::MIB;
use crate::suite::Suite;

/// How the autograder gets a program from a student's files.
#[derive(clap::Args)]
pub struct Language {
    /// The command that runs a submission, with {} for its folder [default: the first of solve, solve.py and
    /// main.py, after building a Makefile or the C or C++ files]
    #[arg(long, value_name = "COMMAND")]
    with: Option<String>,
    /// A shell command that builds the submission, in its folder
    #[arg(long, value_name = "COMMAND")]
    build: Option<String>,
    /// An Ubuntu package to install, such as default-jdk; may be repeated
    #[arg(long, value_name = "PACKAGE")]
    install: Vec<String>,
}

pub fn package(suite: &Suite, language: &Language) -> Result<Package, String> {
    let mut package = Package::default();
    package.add_program("setup.sh", include_str!("setup.sh"));
    package.add_program("run_autograder", include_str!("run_autograder"));
    package.add_program("as-student", include_str!("as-student"));
    package.add("settings.sh", language.settings()?);
    package.nest("grader", &portable::grader()?);
    package.add("suite/rubric.toml", rubric(suite));
    for case in &suite.cases {
        package.add(format!("suite/{}.in", case.name), &*case.problem.input);
        package.add(format!("suite/{}.ans", case.name), &*case.problem.answer);
    }
    Ok(package)
}

impl Language {
    /// The shell variables that both scripts read.
    fn settings(&self) -> Result<String, String> {
        let words = self
            .with
            .as_deref()
            .map(crate::submission::split_template)
            .transpose()?;
        let program = words
            .iter()
            .flatten()
            .take(1)
            .filter(|word| !word.contains("{}"));
        let builder = self
            .build
            .iter()
            .filter_map(|build| shlex::split(build)?.into_iter().next());
        // A word such as `./build.sh` or `CC=gcc` names nothing that the machine should have.
        let builder = builder.filter(|word| !word.contains(['/', '=', '(', '$']));
        let tools: Vec<_> = program.cloned().chain(builder).collect();
        let mut settings = String::new();
        for (name, value) in [
            ("with", self.with.clone().unwrap_or_default()),
            ("build", self.build.clone().unwrap_or_default()),
            ("tools", tools.join(" ")),
            ("packages", self.install.join(" ")),
        ] {
            let value = shlex::try_quote(&value).map_err(|error| format!("--{name}: {error}"))?;
            settings += &format!("{name}={value}\n");
        }
        Ok(settings)
    }
}

/// The suite's settings, spelt out for each case, since the original may name files anywhere.
fn rubric(suite: &Suite) -> String {
    let mut text = format!("title = {}\n", quoted(&suite.title));
    for case in &suite.cases {
        let (problem, limits) = (&case.problem, case.limits);
        let ratio = problem.ratio.filter(|_| problem.rule.has_ratio());
        let settings = [
            ("name", Some(quoted(&case.name))),
            ("instance", Some(quoted(&format!("{}.in", case.name)))),
            ("certificate", Some(quoted(&format!("{}.ans", case.name)))),
            ("hint", case.hint.as_deref().map(quoted)),
            ("rule", Some(serde_json::json!(problem.rule).to_string())),
            ("ratio", ratio.map(|ratio| quoted(&ratio.to_string()))),
            ("points", Some(case.points.to_string())),
            ("time_limit", Some(limits.time.as_secs_f64().to_string())),
            ("grace", Some(limits.grace.as_secs_f64().to_string())),
            (
                "memory_limit",
                Some((limits.memory as f64 / MIB).to_string()),
            ),
            (
                "output_limit",
                Some((limits.output as f64 / MIB).to_string()),
            ),
            ("anytime", Some(case.anytime.to_string())),
            ("hidden", Some(case.hidden.to_string())),
        ];
        text += "\n[[case]]\n";
        for (key, value) in settings {
            if let Some(value) = value {
                writeln!(text, "{key} = {value}").expect("a string takes any text");
            }
        }
    }
    text
}

/// What the assignment's settings must allow, or Gradescope stops a slow run and gives it nothing.
pub fn needs(suite: &Suite) -> String {
    let times = suite
        .cases
        .iter()
        .map(|case| case.limits.time + case.limits.grace);
    let minutes = times.sum::<std::time::Duration>().as_secs().div_ceil(60) + BUILD_MINUTES;
    let memory = suite
        .cases
        .iter()
        .map(|case| case.limits.memory)
        .max()
        .unwrap_or(0);
    format!(
        "set the assignment to {} points, a timeout of at least {minutes} minutes and more than {:.0} MiB of memory",
        suite.maximum(),
        // A run is killed only once it is a quarter over its limit.
        ((memory + memory / 4) as f64 / MIB).ceil(),
    )
}

/// The time that `run_autograder` gives a build.
const BUILD_MINUTES: u64 = 2;
