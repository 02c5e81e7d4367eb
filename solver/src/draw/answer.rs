//! Follows the paths of an answer, and finds every place at which it breaks a rule of docs/answer-format.md.

use std::collections::BTreeMap;

use super::{Routing, Trail};
use crate::files::read::answer::{Answer, Path};
use crate::files::read::fault::Fault;
use crate::files::read::pools::{PoolId, Pools};
use crate::files::read::text::excerpt;
use crate::graph::plane::{Dart, Ends};
use crate::model::ids::{DemandId, Link, VertexId};
use crate::model::instance::{Edge, Instance};

/// A broken rule.
pub(crate) struct Mistake {
    pub fault: Fault,
    pub(super) place: Place,
}

/// What to mark.
#[derive(Debug, PartialEq)]
pub(super) enum Place {
    Vertices(Vec<VertexId>),
    /// A step where there is no edge.
    Gap(Ends),
    Edges(Vec<Link>),
}

impl Mistake {
    /// The fault without the name of its file.
    pub(super) fn caption(&self) -> String {
        let Fault { line, message } = &self.fault;
        line.map_or(message.clone(), |line| format!("line {line}: {message}"))
    }
}

/// The lines that draw from a pool.
#[derive(Default)]
struct Usage {
    lines: Vec<usize>,
    /// The line that took more than there is.
    overdrawn_on: Option<usize>,
}

struct Review<'a> {
    pools: Pools<'a>,
    usage: BTreeMap<PoolId, Usage>,
    mistakes: Vec<Mistake>,
}

/// The answer as it can be drawn, and its mistakes in order of their lines.
pub(super) fn review(instance: &Instance, answer: &Answer) -> (Routing, Vec<Mistake>) {
    let mut review = Review {
        pools: Pools::new(instance),
        usage: BTreeMap::new(),
        mistakes: Vec::new(),
    };
    let trails = answer
        .paths
        .iter()
        .map(|path| review.follow(path))
        .collect();
    let Review {
        pools,
        usage,
        mut mistakes,
    } = review;
    for (pool, usage) in usage {
        if usage.overdrawn_on.is_some() {
            mistakes.push(usage.into_mistake(&pools, pool));
        }
    }
    let is_owed =
        |&id: &DemandId| pools.load[instance.demand_link(id)] < instance.minimum(id).into();
    for demand in instance.demands.keys().filter(is_owed) {
        let (ends, load) = (
            instance.demands[demand].ends,
            pools.load[instance.demand_link(demand)],
        );
        mistakes.push(Mistake {
            fault: Fault::new(format_args!(
                "demand {} gets {load}, but its minimum is {} [minimum]",
                pair_name(instance, ends),
                instance.minimum(demand)
            )),
            place: Place::Vertices(ends.to_vec()),
        });
    }
    let value = match instance.has_profits() {
        true => pools.value(),
        false => answer
            .paths
            .iter()
            .map(|path| u128::from(path.amount))
            .sum(),
    };
    if let Some(claim) = answer.claim.filter(|&claim| u128::from(claim) != value) {
        let fault = Fault::new(format_args!(
            "the answer claims {claim}, but its paths amount to {value} [count]"
        ));
        mistakes.push(Mistake {
            fault,
            place: Place::Vertices(Vec::new()),
        });
    }
    mistakes.sort_by_key(|mistake| mistake.fault.line);
    (Routing::new(trails, pools.load, value), mistakes)
}

fn pair_name(instance: &Instance, ends: Ends) -> String {
    ends.map(|end| excerpt(instance.name(end))).join("–")
}

impl Review<'_> {
    fn follow(&mut self, path: &Path) -> Trail {
        let instance = self.pools.instance;
        let vertices: Vec<Option<VertexId>> = path
            .names
            .iter()
            .map(|name| self.pools.vertex(name))
            .collect();
        let mut darts = Vec::new();
        for (at, &vertex) in vertices.iter().enumerate() {
            if let Some(pool) = vertex.and_then(|vertex| self.pools.visit(vertex)) {
                self.draw(pool, path);
            }
            let before = at.checked_sub(1).and_then(|at| vertices[at]);
            match (before, vertex) {
                (_, None) => {
                    let beside = before
                        .into_iter()
                        .chain(vertices.get(at + 1).copied().flatten());
                    let name = excerpt(&path.names[at]);
                    self.report(
                        path,
                        format!("{name:?} is not a vertex [unknown-vertex]"),
                        Place::Vertices(beside.collect()),
                    );
                }
                (None, Some(_)) => {}
                (Some(from), Some(to)) => match self.pools.step([from, to]) {
                    Some(pool) => darts.push(Dart::leaving(from, self.draw(pool, path), instance)),
                    None => {
                        let name = pair_name(instance, [from, to]);
                        let message = match self.pools.step([to, from]) {
                            Some(_) => {
                                format!("the step {name} runs against a one-way edge [direction]")
                            }
                            None => format!("there is no edge {name} [no-edge]"),
                        };
                        self.report(path, message, Place::Gap([from, to]));
                    }
                },
            }
        }
        let ends: Vec<VertexId> = [vertices[0], vertices[vertices.len() - 1]]
            .into_iter()
            .flatten()
            .collect();
        let mut demand = None;
        if let [first, last] = ends[..] {
            match self.pools.pair([first, last]) {
                Some(pool) => demand = instance.as_demand(self.draw(pool, path)),
                None => self.report(
                    path,
                    format!(
                        "there is no demand {} [no-demand]",
                        pair_name(instance, [first, last])
                    ),
                    Place::Vertices(ends.clone()),
                ),
            }
        }
        Trail {
            demand,
            ends,
            darts,
            amount: path.amount,
            line: Some(path.line),
        }
    }

    /// Draws the path's amount from a pool, and gives the first member that it used.
    fn draw(&mut self, pool: PoolId, path: &Path) -> Link {
        let drawn = self.pools.draw(pool, path.amount);
        let usage = self.usage.entry(pool).or_default();
        usage.lines.push(path.line);
        if !drawn.fits {
            usage.overdrawn_on.get_or_insert(path.line);
        }
        drawn.first
    }

    fn report(&mut self, path: &Path, message: String, place: Place) {
        let fault = Fault::at(path.line, message);
        self.mistakes.push(Mistake { fault, place });
    }
}

impl Usage {
    fn into_mistake(mut self, pools: &Pools, pool: PoolId) -> Mistake {
        const LINES_NAMED: usize = 4;
        let (instance, members) = (pools.instance, pools.members(pool));
        let first = members[0];
        let (pair, whole) = (
            pair_name(instance, instance.link(first).ends),
            Place::Edges(members.to_vec()),
        );
        let (name, rule, place) = match (instance.as_demand(first), instance.as_vertex(first)) {
            (Some(_), _) => (format!("demand {pair}"), "demand-capacity", whole),
            (_, Some(vertex)) => (
                format!("vertex {}", excerpt(instance.name(vertex))),
                "vertex-capacity",
                Place::Vertices(vec![vertex]),
            ),
            _ => (format!("edge {pair}"), "capacity", whole),
        };
        let edges: Vec<&Edge> = members.iter().map(|&edge| instance.link(edge)).collect();
        let capacity: u128 = edges.iter().map(|edge| u128::from(edge.capacity)).sum();
        let carried: u128 = members.iter().map(|&edge| pools.load[edge]).sum();
        self.lines.dedup();
        let mut lines: Vec<String> = self
            .lines
            .iter()
            .take(LINES_NAMED)
            .map(usize::to_string)
            .collect();
        lines.extend((self.lines.len() > LINES_NAMED).then(|| "…".to_owned()));
        let sharing = if lines.len() > 1 {
            format!(" (lines {})", lines.join(", "))
        } else {
            String::new()
        };
        let message =
            format!("{name} carries {carried}{sharing}, but its capacity is {capacity} [{rule}]");
        Mistake {
            fault: Fault {
                line: self.overdrawn_on,
                message,
            },
            place,
        }
    }
}
