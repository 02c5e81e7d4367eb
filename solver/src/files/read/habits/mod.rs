//! Other programs' ways of printing a routing, turned into answers, as docs/converting-answers.md describes.
//!
//! Nothing is repaired. A fault that an answer can hold is carried over for the checker to find. A fault that
//! only the original can hold, such as a path filed under the wrong pair, stops the conversion.

mod dict;
mod lengths;
mod solution;
mod tagged;
#[cfg(test)]
pub(in crate::files) mod tests;

use clap::ValueEnum;

use super::answer::{self, Answer, Path};
use super::fault::{Fault, Result};
use super::pools::Pools;
use super::start;
use super::text::{self, excerpt};
use crate::graph::plane::Ends;
use crate::model::instance::Instance;
use crate::model::names::plain_spelling;
use crate::model::routing;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Habit {
    /// The checker's own format, or a certificate
    Paths,
    /// A Python dict of (s, t): [vertices]
    Dict,
    /// A path on each line, after its length
    Lengths,
    /// An edge on each line, after the number of its demand
    TagFirst,
    /// An edge on each line, before the number of its demand
    TagLast,
    /// A solution from CBC or HiGHS of the model that `edp export` writes
    Solution,
}

/// An answer, and how the original was understood.
#[derive(Debug)]
pub(crate) struct Converted {
    pub answer: Answer,
    pub reading: String,
}

/// Reads a routing for `instance`. Tags count from `first_demand`. What is not given is found from the
/// content.
pub(crate) fn convert(
    instance: &Instance,
    bytes: &[u8],
    habit: Option<Habit>,
    first_demand: Option<u8>,
) -> Result<Converted> {
    let text = text::decode(bytes)?;
    let context = Context::new(instance);
    let announced = || {
        solution::is_one(&text)
            .then_some(Habit::Solution)
            .or(dict::is_one(&text).then_some(Habit::Dict))
    };
    match habit {
        None | Some(Habit::Paths) if start::is_certificate(&text) => certified(instance, &text),
        _ => match habit.or_else(announced) {
            Some(Habit::Solution) => solution::read(instance, &text),
            Some(Habit::Dict) => dict::read(&context, &text)?.finish(),
            habit => {
                best_reading(&context, &answer::parse_text(&text)?, habit, first_demand)?.finish()
            }
        },
    }
}

fn certified(instance: &Instance, text: &str) -> Result<Converted> {
    let certificate = start::certified(instance, text)?;
    let path = |route: &routing::Route| Path {
        line: 1,
        names: route
            .vertices(instance)
            .into_iter()
            .map(|vertex| instance.name(vertex).to_owned())
            .collect(),
        amount: route.amount,
    };
    let answer = Answer {
        claim: Some(certificate.value),
        paths: certificate.cycles.iter().map(path).collect(),
    };
    Ok(Converted {
        answer,
        reading: "the routes of a certificate".to_owned(),
    })
}

/// Lines of bare names can be read in several ways. The right one is taken to be that under which the most
/// lines belong to true paths between the ends of a demand.
fn best_reading(
    context: &Context,
    lines: &Answer,
    habit: Option<Habit>,
    first_demand: Option<u8>,
) -> Result<Reading> {
    let allows = |candidate| habit.is_none_or(|habit| habit == candidate);
    let mut readings = Vec::new();
    if allows(Habit::Paths) {
        let mut reading = Reading::new("paths", lines.claim);
        lines
            .paths
            .iter()
            .for_each(|path| reading.add(context, path.clone(), None, 1));
        readings.push(Ok(reading));
    }
    if allows(Habit::Lengths) {
        readings.push(lengths::read(context, lines));
    }
    for tagging in [Habit::TagFirst, Habit::TagLast]
        .into_iter()
        .filter(|&tagging| allows(tagging))
    {
        let bases = [1, 0]
            .into_iter()
            .filter(|&base| first_demand.is_none_or(|given| given == base));
        readings.extend(bases.map(|base| tagged::read(context, lines, tagging, base)));
    }
    let rank = |reading: &Reading| (reading.fit, reading.objection.is_none());
    readings.sort_by_key(|reading| std::cmp::Reverse(reading.as_ref().ok().map(rank)));
    let best = readings.remove(0)?;
    let advice = "give --answer-format, and --first-demand for tagged edges";
    if best.fit == 0 && habit.is_none() && !lines.paths.is_empty() {
        return Err(Fault::new(format_args!(
            "in no known format does the file hold a path for a demand of this instance: {advice}"
        )));
    }
    match readings
        .iter()
        .flatten()
        .find(|other| best.fit > 0 && rank(other) == rank(&best) && other.answer != best.answer)
    {
        Some(rival) => Err(Fault::new(format_args!(
            "the file fits as well as {} as it does as {}: {advice}",
            best.name, rival.name
        ))),
        None => Ok(best),
    }
}

/// The instance, with its vertices, edges and demands found by name.
struct Context<'a> {
    instance: &'a Instance,
    pools: Pools<'a>,
}

impl<'a> Context<'a> {
    fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            pools: Pools::new(instance),
        }
    }

    fn ends(&self, u: &str, v: &str) -> Option<Ends> {
        Some([self.pools.vertex(u)?, self.pools.vertex(v)?])
    }

    fn is_step(&self, u: &str, v: &str) -> bool {
        self.ends(u, v)
            .and_then(|ends| self.pools.step(ends))
            .is_some()
    }

    fn is_pair(&self, s: &str, t: &str) -> bool {
        self.ends(s, t)
            .and_then(|ends| self.pools.pair(ends))
            .is_some()
    }
}

/// One way to understand a file.
struct Reading {
    name: String,
    answer: Answer,
    /// How many lines of the file belong to true paths.
    fit: usize,
    /// The first fault that the answer cannot hold.
    objection: Option<Fault>,
}

impl Reading {
    fn new(name: impl Into<String>, claim: Option<u64>) -> Self {
        Self {
            name: name.into(),
            answer: Answer {
                claim,
                paths: Vec::new(),
            },
            fit: 0,
            objection: None,
        }
    }

    fn object(&mut self, line: usize, cause: impl std::fmt::Display) {
        self.objection.get_or_insert_with(|| {
            Fault::at(
                line,
                format_args!("{cause}; the checker could not see this fault after conversion"),
            )
        });
    }

    /// Adds a path that takes up `lines` lines, and that the file says is for the given `pair`.
    fn add(&mut self, context: &Context, path: Path, pair: Option<[&str; 2]>, lines: usize) {
        let [first, last] = [0, path.names.len() - 1].map(|position| path.names[position].as_str());
        let spelled = |ends: [&str; 2]| ends.map(|end| plain_spelling(end).into_owned());
        let misfiled = pair.filter(|&pair| {
            spelled(pair) != spelled([first, last]) && spelled(pair) != spelled([last, first])
        });
        // A path whose ends are those of no demand is left to the checker.
        if context.is_pair(first, last) {
            if let Some([s, t]) = misfiled {
                let [s, t, first, last] = [s, t, first, last].map(excerpt);
                self.object(
                    path.line,
                    format_args!(
                        "the path for {s:?} and {t:?} joins {first:?} and {last:?}, which are another demand"
                    ),
                );
            } else if path
                .names
                .windows(2)
                .all(|hop| context.is_step(&hop[0], &hop[1]))
            {
                self.fit += lines;
            }
        }
        self.answer.paths.push(path);
    }

    fn finish(self) -> Result<Converted> {
        self.objection.map_or(
            Ok(Converted {
                answer: self.answer,
                reading: self.name,
            }),
            Err,
        )
    }
}
