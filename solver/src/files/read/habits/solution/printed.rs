//! The values in a solution file, in each style of HiGHS and CBC, and as `name value` from any other solver.

use crate::files::read::fault::{Fault, Result};
use crate::files::read::text::{self, excerpt};

/// A variable, with the numbers in its name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Variable {
    pub demand: usize,
    /// The supply edge, and the end at which the flow enters it.
    pub arc: Option<(usize, usize)>,
}

impl Variable {
    pub fn named(word: &str) -> Option<Self> {
        if let Some(demand) = word.strip_prefix('y') {
            return Some(Self {
                demand: demand.parse().ok()?,
                arc: None,
            });
        }
        let (demand, edge) = word.strip_prefix(['f', 'b'])?.split_once('_')?;
        Some(Self {
            demand: demand.parse().ok()?,
            arc: Some((edge.parse().ok()?, usize::from(word.starts_with('b')))),
        })
    }
}

impl std::fmt::Display for Variable {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.arc {
            None => write!(f, "y{}", self.demand),
            Some((edge, tail)) => write!(f, "{}{}_{edge}", ["f", "b"][tail], self.demand),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Number<'a> {
    pub line: usize,
    pub value: f64,
    pub text: &'a str,
}

impl<'a> Number<'a> {
    fn new(line: usize, text: &'a str) -> Option<Self> {
        let value = text.parse().ok()?;
        Some(Self { line, value, text })
    }

    /// Whether an exponent stands for digits before the point that are not shown.
    pub fn is_rounded(&self) -> bool {
        self.text
            .split_once(['e', 'E'])
            .is_some_and(|(mantissa, exponent)| {
                let decimals = mantissa
                    .split_once('.')
                    .map_or(0, |(_, decimals)| decimals.len());
                exponent
                    .parse()
                    .is_ok_and(|exponent: usize| exponent > decimals)
            })
    }
}

#[derive(Default)]
pub(super) struct Printed<'a> {
    pub objective: Option<Number<'a>>,
    pub named: Vec<(Variable, Number<'a>)>,
    /// The values of a style that gives only the positions of columns, from 0.
    pub numbered: Vec<(usize, Number<'a>)>,
    /// How many columns the model has, if such a style tells.
    pub columns: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Named,
    /// HiGHS's old raw style: values below the line `Columns`.
    Listed,
    /// glpsol's raw style: `j COLUMN VALUE`.
    Glpsol,
    /// CBC's special style: two arrays of C.
    Arrays,
}

/// The style, if the first line is one with which CBC, HiGHS or glpsol starts a solution.
pub(super) fn announced(text: &str) -> Option<Style> {
    let (_, first) = text::lines(text.trim_start()).next()?;
    let first = first.trim_end();
    if first.contains(" - objective value") && !first.starts_with('#') {
        Some(if text.contains("IndicesV[]") {
            Style::Arrays
        } else {
            Style::Named
        })
    } else if first.contains(": Number of columns and rows") {
        Some(Style::Listed)
    } else if first.starts_with("c Problem:") {
        Some(Style::Glpsol)
    } else {
        let is_glpsol = first.starts_with("Problem:") && text.contains("\nStatus:");
        (is_glpsol || ["Model status", "Columns", "name,solution"].contains(&first))
            .then_some(Style::Named)
    }
}

pub(super) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(|c: char| c.is_whitespace() || matches!(c, ',' | '=' | ':' | '{' | '}' | ';'))
        .filter(|word| !word.is_empty())
}

pub(super) fn read(text: &str) -> Result<Printed<'_>> {
    let lines = text::lines(text)
        .map(|(line, content)| (line, content.trim()))
        .take_while(|(_, content)| !content.starts_with("# Dual solution"));
    let mut printed = Printed::default();
    for (line, content) in lines
        .clone()
        .filter(|(_, content)| !content.contains("Problem:"))
    {
        let lower = content.to_ascii_lowercase();
        let failures = [
            "infeasible",
            "unbounded",
            "no integer solution",
            "undefined",
            "integer empty",
        ];
        if failures.iter().any(|status| lower.contains(status))
            || ["none", "f primal solution"].contains(&lower.as_str())
        {
            return Err(Fault::at(
                line,
                format_args!(
                    "the solver reports no whole solution: {:?}",
                    excerpt(content)
                ),
            ));
        }
        if let Some(at) = lower.find("objective").filter(|_| !lower.contains("bound")) {
            let number = words(&content[at..]).find_map(|word| Number::new(line, word));
            printed.objective = printed.objective.or(number);
        }
    }
    match announced(text).unwrap_or(Style::Named) {
        Style::Named => printed.named(lines)?,
        Style::Listed => printed.listed(lines)?,
        Style::Glpsol => printed.glpsol(lines)?,
        Style::Arrays => printed.arrays(lines)?,
    }
    Ok(printed)
}

/// Confirms the number of columns that a line declares.
fn confirm(line: usize, declared: usize, found: usize) -> Result<()> {
    if declared == found {
        return Ok(());
    }
    Err(Fault::at(
        line,
        format_args!(
            "{declared} values are declared, but {found} follow, so the file may have been cut short"
        ),
    ))
}

impl<'a> Printed<'a> {
    fn named(&mut self, lines: impl Iterator<Item = (usize, &'a str)>) -> Result<()> {
        let mut lines = lines
            .take_while(|(_, content)| !content.starts_with("Model status:"))
            .peekable();
        let mut declared = None;
        while let Some((line, content)) = lines.next() {
            if let Some(count) = content.strip_prefix("# Columns ") {
                let count = words(count)
                    .next()
                    .and_then(|word| word.trim_start_matches('-').parse().ok());
                declared = count.map(|count| (line, count));
            }
            let own: Vec<&str> = words(content).collect();
            let found = own
                .iter()
                .enumerate()
                .find_map(|(at, word)| Some((at, Variable::named(word)?)));
            let Some((position, variable)) = found.filter(|_| !content.contains("Problem:")) else {
                continue;
            };
            let number = |word: &'a str| Number::new(line, word);
            let value = match (position, own.len() - position) {
                // glpsol breaks the line after a long name.
                (1, 1) => lines
                    .peek()
                    .filter(|(_, next)| words(next).all(|word| Variable::named(word).is_none()))
                    .and_then(|(_, next)| words(next).find_map(number)),
                // The pretty style puts the name last, after the index, both bounds and the value.
                (_, 1) => own.iter().copied().filter_map(number).nth(3),
                _ => own[position..].iter().copied().find_map(number),
            };
            let cause =
                || format!("{variable} has no value, so the solver may have found no solution");
            self.named
                .push((variable, value.ok_or_else(|| Fault::at(line, cause()))?));
        }
        declared.map_or(Ok(()), |(line, count)| {
            confirm(line, count, self.named.len())
        })
    }

    fn listed(&mut self, lines: impl Iterator<Item = (usize, &'a str)> + Clone) -> Result<()> {
        let first = lines.clone().find_map(|(_, content)| words(content).next());
        self.columns = first.and_then(|word| word.parse().ok());
        let values = lines
            .skip_while(|&(_, content)| content != "Columns")
            .skip(1);
        let values = values.map_while(|(line, content)| Number::new(line, words(content).next()?));
        self.numbered = values.enumerate().collect();
        confirm(1, self.columns.unwrap_or(0), self.numbered.len())
    }

    fn glpsol(&mut self, lines: impl Iterator<Item = (usize, &'a str)>) -> Result<()> {
        let mut declared = None;
        for (line, content) in lines {
            match Vec::from_iter(words(content))[..] {
                ["s", _, _, columns, ..] => {
                    declared = columns.parse().ok().map(|count| (line, count))
                }
                // A basic solution has a status before the value.
                ["j", _, ref rest @ ..] => {
                    let value = rest.iter().find_map(|word| Number::new(line, word));
                    self.numbered
                        .extend(value.map(|value| (self.numbered.len(), value)));
                }
                _ => {}
            }
        }
        let (line, count) =
            declared.ok_or_else(|| Fault::new("the line that starts with s is missing"))?;
        self.columns = Some(count);
        confirm(line, count, self.numbered.len())
    }

    fn arrays(&mut self, lines: impl Iterator<Item = (usize, &'a str)>) -> Result<()> {
        let mut arrays: Vec<Vec<Number>> = Vec::new();
        for (line, content) in lines {
            if content.contains("[]") {
                arrays.push(Vec::new());
            }
            if let Some(array) = arrays.last_mut() {
                array.extend(words(content).filter_map(|word| Number::new(line, word)));
            }
        }
        let [columns, values] = &arrays[..] else {
            return Err(Fault::new(
                "there must be one array of columns, and one of values",
            ));
        };
        confirm(2, columns.len(), values.len())?;
        let columns = columns.iter().map(|column| column.value as usize);
        self.numbered = columns.zip(values.iter().copied()).collect();
        Ok(())
    }
}
