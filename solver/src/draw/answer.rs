//! Follows the paths of an answer, and finds every place at which it breaks a rule of docs/answer-format.md.

use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::{Routing, Trail};
use crate::files::read::answer::{Answer, Path};
use crate::files::read::fault::Fault;
use crate::files::read::text::excerpt;
use crate::graph::plane::{Dart, Ends, unordered};
use crate::model::ids::{Link, VertexId};
use crate::model::instance::{Edge, Instance};
use crate::model::names::NameIndex;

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

/// The edges of one kind between two vertices, which share their capacity.
#[derive(Default)]
struct Pool {
    members: Vec<Link>,
    /// The first member that is not full, or the last one.
    current: usize,
    lines: Vec<usize>,
    /// The line that took more than there is.
    overdrawn_on: Option<usize>,
}

struct Review<'a> {
    instance: &'a Instance,
    names: NameIndex,
    supply: FxHashMap<Ends, Pool>,
    demands: FxHashMap<Ends, Pool>,
    load: TiVec<Link, u128>,
    mistakes: Vec<Mistake>,
}

/// The answer as it can be drawn, and its mistakes in order of their lines.
pub(super) fn review(instance: &Instance, answer: &Answer) -> (Routing, Vec<Mistake>) {
    let mut review = Review {
        instance,
        names: instance.name_index(),
        supply: FxHashMap::default(),
        demands: FxHashMap::default(),
        load: vec![0; instance.link_count()].into(),
        mistakes: Vec::new(),
    };
    for (link, edge) in instance.links() {
        let pools = if instance.as_demand(link).is_some() {
            &mut review.demands
        } else {
            &mut review.supply
        };
        pools
            .entry(unordered(edge.ends))
            .or_default()
            .members
            .push(link);
    }
    let trails = answer
        .paths
        .iter()
        .map(|path| review.follow(path))
        .collect();
    let Review {
        supply,
        demands,
        load,
        mut mistakes,
        ..
    } = review;

    for (pools, kind, rule) in [
        (supply, "edge", "capacity"),
        (demands, "demand", "demand-capacity"),
    ] {
        let mut overdrawn: Vec<Pool> = pools
            .into_values()
            .filter(|pool| pool.overdrawn_on.is_some())
            .collect();
        overdrawn.sort_by_key(|pool| pool.members[0]);
        mistakes.extend(
            overdrawn
                .into_iter()
                .map(|pool| pool.into_mistake(instance, &load, kind, rule)),
        );
    }
    let value: u128 = answer
        .paths
        .iter()
        .map(|path| u128::from(path.amount))
        .sum();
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
    (Routing::new(trails, load), mistakes)
}

fn pair_name(instance: &Instance, ends: Ends) -> String {
    ends.map(|end| excerpt(instance.name(end))).join("–")
}

impl Review<'_> {
    fn follow(&mut self, path: &Path) -> Trail {
        let instance = self.instance;
        let mut report = |message: String, place| {
            self.mistakes.push(Mistake {
                fault: Fault::at(path.line, message),
                place,
            })
        };
        let vertices: Vec<Option<VertexId>> =
            path.names.iter().map(|name| self.names.get(name)).collect();
        let mut darts = Vec::new();
        for (at, &vertex) in vertices.iter().enumerate() {
            let before = at.checked_sub(1).and_then(|at| vertices[at]);
            match (before, vertex) {
                (_, None) => {
                    let beside = before
                        .into_iter()
                        .chain(vertices.get(at + 1).copied().flatten());
                    let name = excerpt(&path.names[at]);
                    report(
                        format!("{name:?} is not a vertex [unknown-vertex]"),
                        Place::Vertices(beside.collect()),
                    );
                }
                (None, Some(_)) => {}
                (Some(from), Some(to)) => match self.supply.get_mut(&unordered([from, to])) {
                    Some(pool) => {
                        let edge = pool.take(instance, path, &mut self.load);
                        darts.push(Dart::leaving(from, edge, instance));
                    }
                    None => report(
                        format!(
                            "there is no edge {} [no-edge]",
                            pair_name(instance, [from, to])
                        ),
                        Place::Gap([from, to]),
                    ),
                },
            }
        }
        let ends: Vec<VertexId> = [vertices[0], vertices[vertices.len() - 1]]
            .into_iter()
            .flatten()
            .collect();
        let mut demand = None;
        if let [first, last] = ends[..] {
            match self.demands.get_mut(&unordered([first, last])) {
                Some(pool) => {
                    demand = instance.as_demand(pool.take(instance, path, &mut self.load))
                }
                None => report(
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
}

impl Pool {
    /// Loads the members in order, the last one beyond its capacity if need be. Returns the first that it used.
    fn take(&mut self, instance: &Instance, path: &Path, load: &mut TiVec<Link, u128>) -> Link {
        self.lines.push(path.line);
        let (mut left, mut first) = (u128::from(path.amount), None);
        loop {
            let edge = self.members[self.current];
            let room = u128::from(instance.link(edge).capacity).saturating_sub(load[edge]);
            if left <= room || self.current + 1 == self.members.len() {
                load[edge] += left;
                self.overdrawn_on = self.overdrawn_on.or((left > room).then_some(path.line));
                return first.unwrap_or(edge);
            }
            first = first.or((room > 0).then_some(edge));
            load[edge] += room;
            left -= room;
            self.current += 1;
        }
    }

    fn into_mistake(
        mut self,
        instance: &Instance,
        load: &TiVec<Link, u128>,
        kind: &str,
        rule: &str,
    ) -> Mistake {
        const LINES_NAMED: usize = 4;
        let edges: Vec<&Edge> = self
            .members
            .iter()
            .map(|&edge| instance.link(edge))
            .collect();
        let capacity: u128 = edges.iter().map(|edge| u128::from(edge.capacity)).sum();
        let carried: u128 = self.members.iter().map(|&edge| load[edge]).sum();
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
        let name = pair_name(instance, edges[0].ends);
        let message = format!(
            "{kind} {name} carries {carried}{sharing}, but its capacity is {capacity} [{rule}]"
        );
        Mistake {
            fault: Fault {
                line: self.overdrawn_on,
                message,
            },
            place: Place::Edges(self.members),
        }
    }
}
