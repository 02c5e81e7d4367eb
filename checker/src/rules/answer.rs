//! The rules of docs/answer-format.md: paths from another program, or its bare count.

use std::collections::HashMap;

use super::{Proof, check_ratio};
use crate::{Instance, Ratio, Refusal, Result, Rule, Total, Vertex, read::text::decode, refuse, total};
use crate::{instance::Edge, read::answer::Path, read::answer::each_path};

const MAX_FAULTS: usize = 50;

/// A change to a path, which undoes a common slip.
type Undo = fn(&mut Path);

const SLIPS: [(Undo, &str); 4] = [
    (|path| shift(path, 1), "every name is 1 too low: use the instance's own names"),
    (|path| shift(path, -1), "every name is 1 too high: use the instance's own names"),
    (|path| _ = path.names.drain(..path.names.len().min(1)), "each line starts with a word that is no name"),
    (
        |path| path.names.truncate(if path.names.len() == 2 { 0 } else { usize::MAX }),
        "list routed pairs only",
    ),
];

fn shift(path: &mut Path, by: i64) {
    let shifted = |name: &str| Some(name.parse::<i64>().ok()?.checked_add(by)?.to_string());
    path.names.iter_mut().for_each(|name| *name = shifted(name).map_or(name.clone(), Into::into));
}

/// Checks an answer's paths and returns their value. The least `ratio` applies if there is a `proof`, which
/// must be for the same instance. A hint names a slip only if undoing it mends every path.
pub fn check_answer(instance: &Instance, bytes: &[u8], proof: Option<&Proof>, ratio: Ratio) -> Result<u64> {
    let text = decode(bytes, instance.limits)?;
    let (value, claim, mut refusal) = tally(instance, &text, |_| {})?;
    let mends = |undo| matches!(tally(instance, &text, undo), Ok((1.., _, rest)) if rest.faults.is_empty());
    if !refusal.faults.is_empty() {
        refusal.hint = SLIPS.into_iter().find(|&(undo, _)| mends(undo)).map(|(_, hint)| hint.to_owned());
    }
    if let Some((line, count)) = claim.filter(|&(_, count)| count != value) {
        let message = format!("the count is {count}, but the paths sum to {value}");
        refusal.faults.extend(Refusal::new(Rule::Count, Some(line), &message).faults);
    }
    refusal.faults.truncate(MAX_FAULTS);
    if refusal.faults.is_empty() {
        check_ratio(value, proof.map_or(0, |it| it.bound), ratio)
    } else {
        Err(refusal)
    }
}

/// Checks a bare count against a `proof` for the same instance, and returns the count.
pub fn check_count(instance: &Instance, bytes: &[u8], proof: &Proof, ratio: Ratio) -> Result<u64> {
    let (&Proof { value, bound, .. }, mut has_path) = (proof, false);
    let claim = each_path(&decode(bytes, instance.limits)?, instance.limits, |_| has_path = true)?;
    match claim.filter(|_| !has_path).map(|(_, count)| count) {
        None => refuse!(Syntax, "expected a count, as `value N` or N, and nothing else"),
        Some(count) if count > bound => refuse!(Count, "the count is {count}, but the bound is {bound}"),
        Some(count) if count > value => refuse!(Undecided, "{count} is within the bound; {value} is known"),
        Some(count) => check_ratio(count, bound, ratio),
    }
}

/// All supply edges, or all demands, between two vertices.
#[derive(Default)]
struct Pool {
    capacity: Total,
    load: Total,
    first_line: Option<usize>,
}

/// The pools by their ends in ascending order, and by whether they are demands.
type Pools = HashMap<([Vertex; 2], bool), Pool>;

/// The paths' value, the claimed count, and the paths' faults. Without faults, the value is at most 2^53.
fn tally(instance: &Instance, text: &str, undo: Undo) -> Result<(u64, Option<(usize, u64)>, Refusal)> {
    let (mut pools, mut value, mut faults) = (Pools::new(), 0u64, Vec::new());
    for (id, &Edge { ends: [u, v], capacity, .. }) in instance.edges.iter().enumerate() {
        let key = ([u.min(v), u.max(v)], instance.demands.contains(&id));
        pools.entry(key).or_default().capacity += total(capacity);
    }
    let claim = each_path(text, instance.limits, |mut path| {
        undo(&mut path);
        let (Some(first), Some(last)) = (path.names.first(), path.names.last()) else { return };
        value = value.saturating_add(path.amount);
        let hops = path.names.windows(2).map(|hop| ([&*hop[0], &*hop[1]], false));
        let results =
            hops.chain([([&**first, &**last], true)]).map(|step| carry(instance, &mut pools, step, &path));
        let found = results.filter_map(Result::err).flat_map(|refusal| refusal.at(path.line).faults);
        faults.extend(found.take(MAX_FAULTS.saturating_sub(faults.len())));
        faults.dedup_by(|a, b| (a.line, &a.message) == (b.line, &b.message));
    })?;
    Ok((value, claim, Refusal { faults, hint: None }))
}

/// Adds the path's amount to the supply edges, or the demands, between two names.
fn carry(
    instance: &Instance,
    pools: &mut Pools,
    (names, is_demand): ([&str; 2], bool),
    path: &Path,
) -> Result {
    let (u, v) = (instance.vertex(names[0], true)?, instance.vertex(names[1], true)?);
    let pair = || instance.show_pair([u, v]);
    let Pool { capacity, load, first_line } = match pools.get_mut(&([u.min(v), u.max(v)], is_demand)) {
        Some(pool) => pool,
        None if is_demand => refuse!(NoDemand, "the path's ends, {}, are not a demand", pair()),
        None => refuse!(NoEdge, "the path uses {}, which is not a supply edge", pair()),
    };
    *load += total(path.amount);
    let first = *first_line.get_or_insert(path.line);
    let excess = || format!("{} carries {load} paths (the first on line {first})", pair());
    match *load > *capacity {
        true if is_demand => refuse!(DemandCapacity, "demand {}, but its capacity is {capacity}", excess()),
        true => refuse!(Capacity, "edge {}, but its capacity is {capacity}", excess()),
        false => Ok(()),
    }
}
