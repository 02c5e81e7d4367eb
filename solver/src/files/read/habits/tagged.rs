//! An edge on each line, tagged with the number of its demand, in any order and either direction.
//!
//! The edges of a demand are split into trails that use each of them exactly once, so every load is kept.
//! Trails from the demand's first end come first. What remains is split into open trails, between vertices of
//! odd degree, and then has even degrees: it is spliced into the trails where it touches them (Hierholzer's
//! method), and stands as closed trails where it does not. A broken path thus becomes pieces that the checker
//! rejects.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Context, Habit, Reading};
use crate::files::read::answer::{Answer, Path};
use crate::files::read::fault::{Fault, Result};
use crate::files::read::number;
use crate::model::names::plain_spelling;

/// `tagging` says where the tag stands, and the first demand has the tag `base`.
pub(super) fn read(context: &Context, lines: &Answer, tagging: Habit, base: u8) -> Result<Reading> {
    let mut groups: BTreeMap<u64, Vec<(usize, [&str; 2])>> = BTreeMap::new();
    for path in &lines.paths {
        let (tag, ends) = match (&path.names[..], tagging) {
            ([tag, u, v], Habit::TagFirst) | ([u, v, tag], _) if path.amount == 1 => {
                (tag, [u.as_str(), v])
            }
            _ => {
                return Err(Fault::at(
                    path.line,
                    "the line must hold two vertices and the number of a demand",
                ));
            }
        };
        let tag = number::whole(tag.trim_end_matches(':'))
            .ok_or_else(|| Fault::at(path.line, "the tag is not a whole number"))?;
        groups.entry(tag).or_default().push((path.line, ends));
    }
    let place = if tagging == Habit::TagFirst {
        "after"
    } else {
        "before"
    };
    let mut reading = Reading::new(
        format!("edges {place} their demands' numbers, counted from {base}"),
        lines.claim,
    );
    let instance = context.instance;
    for (tag, edges) in groups {
        let line = edges[0].0;
        let position = tag
            .checked_sub(base.into())
            .and_then(|position| usize::try_from(position).ok());
        let Some(demand) = position.and_then(|position| instance.demands().get(position)) else {
            reading.object(
                line,
                format_args!(
                    "no demand has the number {tag}, as the instance has {} counted from {base}",
                    instance.demands.len()
                ),
            );
            continue;
        };
        let pair = demand.ends.map(|end| instance.name(end));
        for names in Multigraph::new(pair, edges.iter().map(|&(_, ends)| ends)).trails() {
            let hops = names.len() - 1;
            reading.add(
                context,
                Path {
                    line,
                    names,
                    amount: 1,
                },
                Some(pair),
                hops,
            );
        }
    }
    Ok(reading)
}

/// The edges of one demand.
struct Multigraph<'a> {
    names: Vec<&'a str>,
    pair: [usize; 2],
    /// For each vertex, the number and the far end of each edge, with the first listed last.
    incident: Vec<Vec<(usize, usize)>>,
    used: Vec<bool>,
    /// Whether an odd number of unused edges meet each vertex.
    odd: Vec<bool>,
}

impl<'a> Multigraph<'a> {
    fn new(pair: [&'a str; 2], edges: impl Iterator<Item = [&'a str; 2]>) -> Self {
        let (mut names, mut index) = (Vec::new(), FxHashMap::default());
        let mut vertex = |name: &'a str| {
            *index.entry(plain_spelling(name)).or_insert_with(|| {
                names.push(name);
                names.len() - 1
            })
        };
        let pair = pair.map(&mut vertex);
        let edges: Vec<[usize; 2]> = edges.map(|ends| ends.map(&mut vertex)).collect();
        let mut incident = vec![Vec::new(); names.len()];
        for (edge, &[u, v]) in edges.iter().enumerate().rev() {
            incident[u].push((edge, v));
            incident[v].push((edge, u));
        }
        let odd = incident.iter().map(|edges| edges.len() % 2 == 1).collect();
        Self {
            names,
            pair,
            incident,
            used: vec![false; edges.len()],
            odd,
        }
    }

    fn trails(mut self) -> Vec<Vec<String>> {
        let [source, target] = self.pair;
        let mut trails: Vec<Vec<usize>> = Vec::new();
        while let Some(mut trail) = self.walk(source, Some(target)) {
            // A last trail that only comes back to the source is a detour at the start of the one before.
            if let Some(previous) =
                trails.pop_if(|_| source != target && trail.last() == Some(&source))
            {
                trail.extend(&previous[1..]);
            }
            trails.push(trail);
        }
        for vertex in 0..self.names.len() {
            if self.odd[vertex] {
                trails.extend(self.walk(vertex, None));
            }
        }
        let lone_vertices = (0..self.names.len()).map(|vertex| vec![vertex]);
        let complete = trails
            .into_iter()
            .chain(lone_vertices)
            .map(|trail| self.with_detours(trail));
        complete.filter(|names| names.len() > 1).collect()
    }

    /// Follows unused edges until it reaches `goal` or is stuck, if it can start at all.
    fn walk(&mut self, start: usize, goal: Option<usize>) -> Option<Vec<usize>> {
        let mut at = self.step(start)?;
        let mut trail = vec![start, at];
        while let Some(next) = (Some(at) != goal).then(|| self.step(at)).flatten() {
            trail.push(next);
            at = next;
        }
        self.odd[start] ^= true;
        self.odd[at] ^= true;
        Some(trail)
    }

    fn step(&mut self, from: usize) -> Option<usize> {
        let mut edges = std::iter::from_fn(|| self.incident[from].pop());
        edges
            .find(|&(edge, _)| !std::mem::replace(&mut self.used[edge], true))
            .map(|(_, to)| to)
    }

    /// The names along a trail, with all unused edges that it can reach spliced in. Their degrees are even.
    fn with_detours(&mut self, mut stack: Vec<usize>) -> Vec<String> {
        let mut names = Vec::new();
        while let Some(at) = stack.pop() {
            match self.step(at) {
                Some(next) => stack.extend([at, next]),
                None => names.push(self.names[at].to_owned()),
            }
        }
        names.reverse();
        names
    }
}
