//! One way to understand a file, and how well it fits the instance.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use crate::files::read::answer::{Answer, Path};
use crate::files::read::fault::Fault;
use crate::files::read::listing::tuple_spelling;
use crate::files::read::pools::Pools;
use crate::files::read::text::excerpt;
use crate::graph::plane::Ends;
use crate::model::instance::Instance;
use crate::model::names::plain_spelling;

/// The instance, with its vertices, edges and demands found by name.
pub(super) struct Context<'a> {
    pub instance: &'a Instance,
    pools: Pools<'a>,
    /// The names that are tuples, by their one spelling.
    tuples: FxHashMap<String, &'a str>,
}

impl<'a> Context<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let names = instance.names.keys().map(|vertex| instance.name(vertex));
        Self {
            instance,
            pools: Pools::new(instance),
            tuples: names
                .filter_map(|name| Some((tuple_spelling(name)?, name)))
                .collect(),
        }
    }

    pub fn is_vertex(&self, name: &str) -> bool {
        self.pools.vertex(name).is_some()
    }

    pub fn has_tuples(&self) -> bool {
        !self.tuples.is_empty()
    }

    /// The instance's own spelling of a tuple.
    pub fn tuple(&self, name: &str) -> Option<&'a str> {
        self.tuples.get(&tuple_spelling(name)?).copied()
    }

    fn ends(&self, u: &str, v: &str) -> Option<Ends> {
        Some([self.pools.vertex(u)?, self.pools.vertex(v)?])
    }

    pub fn is_step(&self, u: &str, v: &str) -> bool {
        self.ends(u, v)
            .and_then(|ends| self.pools.step(ends))
            .is_some()
    }

    pub fn is_pair(&self, s: &str, t: &str) -> bool {
        self.ends(s, t)
            .and_then(|ends| self.pools.pair(ends))
            .is_some()
    }
}

#[derive(Default)]
pub(super) struct Reading {
    pub name: String,
    pub answer: Answer,
    /// How many lines, edges or lists the file has, and how many of them belong to true paths.
    pub size: usize,
    pub fit: usize,
    /// How many sets of edges were joined into paths without a word on their demands.
    pub loose_groups: usize,
    /// Whether the file says which pair a path is for, so that it can mean nothing else.
    pub is_keyed: bool,
    /// The first fault that the answer cannot hold.
    pub objection: Option<Fault>,
    pub notes: Vec<String>,
}

impl Reading {
    pub fn new(name: impl Into<String>, claim: Option<u64>) -> Self {
        Self {
            name: name.into(),
            answer: Answer {
                claim,
                paths: Vec::new(),
            },
            ..Self::default()
        }
    }

    pub fn object(&mut self, line: usize, cause: impl std::fmt::Display) {
        self.objection.get_or_insert_with(|| {
            Fault::at(
                line,
                format_args!("{cause}; the checker could not see this fault after conversion"),
            )
        });
    }

    /// Adds a path that makes up `size` parts of the file, which says that it is for the given `pair`.
    pub fn add(&mut self, context: &Context, mut path: Path, pair: Option<[&str; 2]>, size: usize) {
        for name in &mut path.names {
            if name.contains(['\n', '\r', '\0']) {
                self.object(
                    path.line,
                    format_args!("the name {:?} is not on one line", excerpt(name)),
                );
            } else if let Some(own) = context.tuple(name).filter(|_| !context.is_vertex(name)) {
                *name = own.to_owned();
            }
        }
        let [first, last] = [0, path.names.len() - 1].map(|position| path.names[position].as_str());
        let spelled = |ends: [&str; 2]| {
            ends.map(|end| tuple_spelling(end).unwrap_or_else(|| plain_spelling(end).into_owned()))
        };
        let misfiled = pair.filter(|&pair| {
            spelled(pair) != spelled([first, last]) && spelled(pair) != spelled([last, first])
        });
        self.size += size;
        self.is_keyed |= pair.is_some();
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
                self.fit += size;
            }
        }
        self.answer.paths.push(path);
    }

    pub fn is_perfect(&self) -> bool {
        self.fit == self.size && self.objection.is_none()
    }

    /// Which reading has the greater share of the file in true paths, or else the fewer objections.
    pub fn compare(&self, other: &Self) -> Ordering {
        let rank = |one: &Self, other: &Self| {
            (
                one.fit as u128 * other.size.max(1) as u128,
                one.objection.is_none(),
            )
        };
        rank(self, other).cmp(&rank(other, self))
    }

    /// Whether both have the same claim and paths, in any order.
    pub fn agrees_with(&self, other: &Self, context: &Context) -> bool {
        let is_directed = context.instance.is_directed();
        let content = |reading: &Self| {
            let mut paths = Vec::new();
            for path in &reading.answer.paths {
                let mut names = path.names.clone();
                if !is_directed && names.first() > names.last() {
                    names.reverse();
                }
                paths.push((names, path.amount));
            }
            paths.sort_unstable();
            (reading.answer.claim, paths)
        };
        content(self) == content(other)
    }
}
