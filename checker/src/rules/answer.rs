//! The rules of docs/answer-format.md: paths from another program, or its bare count.

use std::collections::HashMap;

use super::{Proof, check_ratio};
use crate::fault::{Fault, Refusal, Rule, refuse};
use crate::instance::{Instance, Vertex};
use crate::number::{Ratio, Total, total};
use crate::read::answer::{Path, each_path};
use crate::read::text::decode;

const MAX_FAULTS: usize = 50;

/// Common slips, each with the change that undoes it. A hint is given only if its change mends every path.
const SLIPS: [(&str, fn(&mut Path)); 4] = [
    ("every name is 1 too low: use the instance's own names", |path| shift(path, 1)),
    ("every name is 1 too high: use the instance's own names", |path| shift(path, -1)),
    ("each line starts with an extra word, such as a length: write names only", |path| {
        drop(path.names.remove(0))
    }),
    ("pairs that are not routed seem to be listed: leave them out", |path| {
        path.amount = if path.names.len() == 2 { 0 } else { path.amount }
    }),
];

fn shift(path: &mut Path, by: i64) {
    for name in &mut path.names {
        if let Ok(number) = name.parse::<i64>() {
            *name = number.saturating_add(by).to_string().into();
        }
    }
}

/// Checks an answer's paths and returns their value. `min_ratio` applies if there is a `proof`, which must
/// come from the same instance. A refusal lists the faults in the order of the file.
pub fn check_answer(
    instance: &Instance,
    bytes: &[u8],
    proof: Option<&Proof>,
    min_ratio: Ratio,
) -> Result<u64, Refusal> {
    let text = decode(bytes, instance.limits)?;
    let mut capacities = HashMap::new();
    for (id, edge) in instance.edges.iter().enumerate() {
        *capacities.entry(Pool::new(instance.is_demand(id), edge.ends)).or_default() += total(edge.capacity);
    }
    let empty = Tally {
        instance,
        capacities: &capacities,
        loads: HashMap::new(),
        value: Total::default(),
        faults: Vec::new(),
        unlisted: 0,
    };
    let mut tally = empty.clone();
    let claim = each_path(&text, instance.limits, |path| tally.add(&path))?;

    let mends = |undo: fn(&mut Path)| {
        let mut trial = empty.clone();
        let read = each_path(&text, instance.limits, |mut path| {
            undo(&mut path);
            if trial.faults.is_empty() && path.amount > 0 {
                trial.add(&path);
            }
        });
        read.is_ok() && trial.faults.is_empty() && trial.value.0 > 0
    };
    let slip = SLIPS.into_iter().find(|&(_, undo)| !tally.faults.is_empty() && mends(undo));
    let value = tally.value;
    if let Some((line, count)) = claim
        && total(count) != value
    {
        tally.note(
            line,
            Fault::new(Rule::Count, format!("the count is {count}, but the paths sum to {value}")),
        );
    }
    // Within the capacities, the value is at most 2^53.
    let (Ok(value), []) = (u64::try_from(value.0), &tally.faults[..]) else {
        let hint = slip.map(|(hint, _)| hint.to_owned());
        return Err(Refusal { faults: tally.faults, unlisted: tally.unlisted, hint });
    };
    proof.map(|proof| check_ratio(value, proof.bound, min_ratio)).transpose()?;
    Ok(value)
}

/// Checks a bare count against a `proof` from the same instance, and returns the count.
pub fn check_count(
    instance: &Instance,
    bytes: &[u8],
    proof: &Proof,
    min_ratio: Ratio,
) -> Result<u64, Refusal> {
    let mut has_path = false;
    let claim = each_path(&decode(bytes, instance.limits)?, instance.limits, |_| has_path = true)?;
    let (Some((_, count)), false) = (claim, has_path) else {
        refuse!(Syntax, "expected a count, as `value N` or N, and nothing else");
    };
    let Proof { value, bound, .. } = *proof;
    if count > bound {
        refuse!(Count, "the count is {count}, but no routing has more than {bound} paths");
    } else if count > value {
        refuse!(
            Undecided,
            "the count, {count}, is within the bound, {bound}, but only {value} is known to be reachable"
        );
    }
    check_ratio(count, bound, min_ratio)?;
    Ok(count)
}

/// All supply edges, or all demands, between two vertices.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pool {
    is_demand: bool,
    ends: [Vertex; 2],
}

impl Pool {
    fn new(is_demand: bool, [u, v]: [Vertex; 2]) -> Self {
        Self { is_demand, ends: [u.min(v), u.max(v)] }
    }
}

#[derive(Clone)]
struct Tally<'a> {
    instance: &'a Instance,
    capacities: &'a HashMap<Pool, Total>,
    /// What each pool carries so far, and the first line that used it.
    loads: HashMap<Pool, (Total, usize)>,
    value: Total,
    faults: Vec<Fault>,
    unlisted: usize,
}

impl Tally<'_> {
    fn add(&mut self, path: &Path) {
        self.value += total(path.amount);
        let mut find =
            |name: &str| self.instance.vertex(name).map_err(|fault| self.note(path.line, fault)).ok();
        let vertices: Vec<Option<Vertex>> = path.names.iter().map(|name| find(name)).collect();
        let hops = vertices.windows(2).map(|pair| (false, pair.first(), pair.last()));
        for pair in hops.chain([(true, vertices.first(), vertices.last())]) {
            if let (is_demand, Some(&Some(u)), Some(&Some(v))) = pair
                && let Err(fault) = self.load(Pool::new(is_demand, [u, v]), path)
            {
                self.note(path.line, fault);
            }
        }
    }

    fn load(&mut self, pool: Pool, &Path { line, amount, .. }: &Path) -> Result<(), Fault> {
        let pair = || self.instance.describe_pair(pool.ends);
        let capacity = match self.capacities.get(&pool) {
            Some(&capacity) => capacity,
            None if pool.is_demand => refuse!(NoDemand, "the path's ends, {}, are not a demand", pair()),
            None => refuse!(NoEdge, "the path uses {}, which is not a supply edge", pair()),
        };
        let (load, first) = self.loads.entry(pool).or_insert((Total::default(), line));
        *load += total(amount);
        if *load <= capacity {
            return Ok(());
        }
        let lines = if *first == line { format!("line {line}") } else { format!("lines {first} and {line}") };
        let excess = format!("{} carries {load} paths (see {lines}), but its capacity is {capacity}", pair());
        if pool.is_demand {
            refuse!(DemandCapacity, "demand {excess}")
        } else {
            refuse!(Capacity, "edge {excess}")
        }
    }

    fn note(&mut self, line: usize, fault: Fault) {
        match self.faults.len() {
            MAX_FAULTS => self.unlisted = self.unlisted.saturating_add(1),
            _ => self.faults.push(fault.at(line)),
        }
    }
}
