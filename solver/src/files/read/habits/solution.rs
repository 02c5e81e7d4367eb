//! A MIP solver's solution of the exported arc-flow model.
//!
//! `yD` is the amount of demand D, and `fD_E` and `bD_E` are its flow over supply edge E, forwards and
//! backwards. A whole flow that is conserved is a sum of paths, which carry `yD` in all, and of cycles. The
//! model allows the cycles and they route nothing, so they are dropped. The objective value becomes the
//! claimed count.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Converted;
use crate::files::read::answer::{Answer, Path};
use crate::files::read::fault::{Fault, Result};
use crate::files::read::text::{self, excerpt};
use crate::model::ids::{DemandId, EdgeId, VertexId};
use crate::model::instance::Instance;

/// How far from a whole number a value may be. Solvers' own tolerances are ten times smaller or less.
const TOLERANCE: f64 = 1e-5;

/// Whether the first line is one with which CBC or HiGHS starts a solution.
pub(super) fn is_one(text: &str) -> bool {
    let first = text::lines(text.trim_start())
        .next()
        .map_or("", |(_, line)| line.trim_end());
    let is_cbc = first.contains(" - objective value") && !first.starts_with('#');
    is_cbc || first == "Model status" || first == "Columns" || is_glpsol(text)
}

fn is_glpsol(text: &str) -> bool {
    text.starts_with("Problem:") || text.starts_with("c Problem:")
}

/// The variables of one demand.
#[derive(Default)]
struct Commodity {
    line: usize,
    amount: u64,
    /// The head and the flow of each arc that leaves a vertex and has some.
    arcs: BTreeMap<VertexId, Vec<(VertexId, u64)>>,
}

pub(super) fn read(instance: &Instance, text: &str) -> Result<Converted> {
    if is_glpsol(text) {
        return Err(Fault::at(
            1,
            "a solution in glpsol's style is not read: write it in HiGHS's default style",
        ));
    }
    let mut commodities: BTreeMap<DemandId, Commodity> = BTreeMap::new();
    let mut objective = None;
    for (line, content) in
        text::lines(text).take_while(|(_, content)| !content.starts_with("# Dual solution"))
    {
        let lower = content.to_ascii_lowercase();
        let words: Vec<&str> = content.split_whitespace().collect();
        if ["infeasible", "unbounded", "no integer solution"]
            .iter()
            .any(|status| lower.contains(status))
            || lower == "none"
        {
            return Err(Fault::at(
                line,
                format_args!(
                    "the solver reports no whole solution: {:?}",
                    excerpt(content)
                ),
            ));
        }
        if lower.contains("objective") {
            objective = words
                .last()
                .and_then(|word| word.parse::<f64>().ok())
                .map(|value| (line, value));
        }
        let Some((position, variable)) = words
            .iter()
            .enumerate()
            .find_map(|(at, word)| Some((at, Variable::named(word)?)))
        else {
            continue;
        };
        // The pretty style puts the name last, after the index, both bounds and the value.
        let value = match words.get(position + 1) {
            Some(word) => word.parse().ok(),
            None => words.iter().filter_map(|word| word.parse().ok()).nth(3),
        };
        let name = excerpt(words[position]);
        let amount = whole(
            line,
            &name,
            value.ok_or_else(|| Fault::at(line, format_args!("{name} has no value")))?,
        )?;
        if amount > 0 {
            let foreign = || {
                Fault::at(
                    line,
                    format_args!("the model of this instance has no variable {name}"),
                )
            };
            variable
                .record(instance, line, amount, &mut commodities)
                .ok_or_else(foreign)?;
        }
    }
    if objective.is_none() && commodities.is_empty() {
        return Err(Fault::new(
            "the file has no objective value, and no variable of the exported model",
        ));
    }
    let mut answer = Answer::default();
    for (demand, commodity) in commodities {
        commodity.confirm_conserved(instance, demand)?;
        commodity.decompose(instance, demand, &mut answer.paths);
    }
    // An MPS file minimises the negated value.
    answer.claim = objective
        .map(|(line, value)| whole(line, "the objective", value.abs()))
        .transpose()?;
    Ok(Converted {
        answer,
        reading: "a solution of the exported model".to_owned(),
    })
}

fn whole(line: usize, name: &str, value: f64) -> Result<u64> {
    if (value - value.round()).abs() <= TOLERANCE
        && (0.0..=(1u64 << 53) as f64).contains(&value.round())
    {
        return Ok(value.round() as u64);
    }
    Err(Fault::at(
        line,
        format_args!("{name} is {value}, but a routing has only whole amounts from 0 to 2^53"),
    ))
}

/// A variable, with the numbers in its name.
struct Variable {
    demand: usize,
    /// The supply edge, and the end at which the flow enters it.
    arc: Option<(usize, usize)>,
}

impl Variable {
    fn named(word: &str) -> Option<Self> {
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

    /// Adds a value to its commodity, unless the instance lacks the demand or the edge.
    fn record(
        &self,
        instance: &Instance,
        line: usize,
        amount: u64,
        commodities: &mut BTreeMap<DemandId, Commodity>,
    ) -> Option<()> {
        let position = |number: usize, count: usize| {
            number.checked_sub(1).filter(|&position| position < count)
        };
        let demand = position(self.demand, instance.demands.len())?.into();
        let commodity = commodities.entry(demand).or_insert_with(|| Commodity {
            line,
            ..Commodity::default()
        });
        match self.arc {
            None => {
                (commodity.line, commodity.amount) = (line, commodity.amount.checked_add(amount)?)
            }
            Some((edge, tail)) => {
                let ends =
                    instance.supply[EdgeId::from(position(edge, instance.supply.len())?)].ends;
                commodity
                    .arcs
                    .entry(ends[tail])
                    .or_default()
                    .push((ends[1 - tail], amount));
            }
        }
        Some(())
    }
}

impl Commodity {
    fn confirm_conserved(&self, instance: &Instance, demand: DemandId) -> Result<()> {
        let [source, target] = instance.demands[demand].ends;
        let arcs = self
            .arcs
            .iter()
            .flat_map(|(&tail, arcs)| arcs.iter().map(move |&(head, flow)| (tail, head, flow)));
        let mut excess: BTreeMap<VertexId, i128> = BTreeMap::new();
        for (tail, head, flow) in arcs.chain([(target, source, self.amount)]) {
            *excess.entry(tail).or_default() -= i128::from(flow);
            *excess.entry(head).or_default() += i128::from(flow);
        }
        let Some((&vertex, excess)) = excess.iter().find(|&(_, &excess)| excess != 0) else {
            return Ok(());
        };
        let (number, name) = (demand.index() + 1, excerpt(instance.name(vertex)));
        let cause = format!(
            "the flow of demand {number} is off by {} at {name:?}, so it is no set of paths in this instance",
            excess.abs()
        );
        Err(Fault::at(self.line, cause))
    }

    /// Follows the flow from the source. Each arrival at the target takes off a path, and each return to a
    /// vertex a cycle; either empties an arc. Conservation leaves a way out of every other vertex.
    fn decompose(mut self, instance: &Instance, demand: DemandId, paths: &mut Vec<Path>) {
        let [source, target] = instance.demands[demand].ends;
        let mut walk = vec![source];
        let mut positions = FxHashMap::from_iter([(source, 0)]);
        while self.amount > 0 {
            let at = walk[walk.len() - 1];
            let keep = if at == target {
                let amount = self.take_off(&walk[..walk.len() - 1], self.amount);
                let names = walk
                    .iter()
                    .map(|&vertex| instance.name(vertex).to_owned())
                    .collect();
                paths.push(Path {
                    line: self.line,
                    names,
                    amount,
                });
                self.amount -= amount;
                0
            } else {
                let (next, _) = self.way_out(at);
                let Some(&earlier) = positions.get(&next) else {
                    positions.insert(next, walk.len());
                    walk.push(next);
                    continue;
                };
                self.take_off(&walk[earlier..], u64::MAX);
                earlier
            };
            walk.drain(keep + 1..)
                .for_each(|vertex| _ = positions.remove(&vertex));
        }
    }

    fn way_out(&self, tail: VertexId) -> (VertexId, u64) {
        *self.arcs[&tail]
            .last()
            .expect("flow that enters a vertex leaves it")
    }

    /// Lowers the flow on the way out of each of `tails` by as much as all have, up to `limit`.
    fn take_off(&mut self, tails: &[VertexId], limit: u64) -> u64 {
        let amount = tails
            .iter()
            .fold(limit, |least, &tail| least.min(self.way_out(tail).1));
        for &tail in tails {
            let (head, flow) = self.way_out(tail);
            let arcs = self.arcs.entry(tail).or_default();
            arcs.pop();
            arcs.extend((flow > amount).then(|| (head, flow - amount)));
        }
        amount
    }
}
