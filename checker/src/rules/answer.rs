//! The rules of docs/answer-format.md: paths from another program, or its bare count.

use std::collections::HashMap;

use crate::{
    Instance, Ratio, Refusal, Result, Rule, Total, Vertex, read::text::decode, refuse, total,
};
use crate::{read::answer::Path, read::answer::each_path, rules::Proof, rules::check_ratio};

const MAX_FAULTS: usize = 50;

/// A change to each path that undoes a common slip. If it mends the whole answer, the slip is the hint.
type Undo = fn(&mut Path);
const SLIPS: [(Undo, &str); 4] = [
    (
        |path| shift(path, 1),
        "every name is 1 too low: write the names as the instance has them",
    ),
    (
        |path| shift(path, -1),
        "every name is 1 too high: write the names as the instance has them",
    ),
    (
        |path| _ = path.names.drain(..path.names.len().min(1)),
        "each line has an extra word before its path",
    ),
    (
        |path| {
            _ = path
                .names
                .drain(..if path.names.len() == 2 { 2 } else { 0 })
        },
        "leave out unrouted pairs",
    ),
];

fn shift(path: &mut Path, by: i64) {
    let shifted = |name: &str| {
        Some(
            name.parse::<i64>()
                .ok()?
                .checked_add(by)?
                .to_string()
                .into(),
        )
    };
    path.names
        .iter_mut()
        .for_each(|name| *name = shifted(name).unwrap_or(name.clone()));
}

/// Checks an answer's paths and returns their value. `ratio` applies if there is a `proof` for the instance.
pub fn check_answer(
    instance: &Instance,
    bytes: &[u8],
    proof: Option<&Proof>,
    ratio: Ratio,
) -> Result<u64> {
    let text = decode(bytes, instance.limits)?;
    let value = tally(instance, &text, |_| {}).map_err(|refusal| {
        let astray = matches!(
            refusal.rule(),
            Rule::UnknownVertex | Rule::NoEdge | Rule::NoDemand
        );
        let slip = SLIPS
            .iter()
            .find(|slip| astray && matches!(tally(instance, &text, slip.0), Ok(1..)));
        Refusal {
            hint: slip.map(|slip| slip.1.to_owned()),
            ..refusal
        }
    })?;
    check_ratio(value, proof.map_or(0, |proof| proof.bound), ratio)
}

/// Checks a bare count against a `proof` for the instance, and returns the count.
pub fn check_count(instance: &Instance, bytes: &[u8], proof: &Proof, ratio: Ratio) -> Result<u64> {
    let (&Proof { value, bound, .. }, mut has_path) = (proof, false);
    let claim = each_path(&decode(bytes, instance.limits)?, instance.limits, |_| {
        has_path = true
    })?;
    match claim.filter(|_| !has_path).map(|(_, count)| count) {
        None => refuse!(
            Syntax,
            "expected a count, as `value N` or N, and nothing else"
        ),
        Some(count) if count > bound => {
            refuse!(Count, "the count is {count}, but the bound is {bound}")
        }
        Some(count) if count > value => {
            refuse!(Undecided, "{count} may be right, but only {value} is shown")
        }
        Some(count) => check_ratio(count, bound, ratio),
    }
}

/// The supply edges (`false`) or demands (`true`) between two vertices, the smaller first.
type Pair = (bool, [Vertex; 2]);
/// The capacity of each pair, its load so far, and the first line that used it.
type Pools = HashMap<Pair, (Total, Total, Option<usize>)>;

/// The value of the paths, or their first faults. Within the capacities, the value is at most 2^53.
fn tally(instance: &Instance, text: &str, undo: Undo) -> Result<u64> {
    let pair = |is_demand, [u, v]: [Vertex; 2]| (is_demand, [u.min(v), u.max(v)]);
    let (mut pools, mut value, mut faults) = (Pools::new(), 0u64, Vec::new());
    for (id, edge) in instance.edges.iter().enumerate() {
        pools
            .entry(pair(instance.demands.contains(&id), edge.ends))
            .or_default()
            .0 += total(edge.capacity);
    }
    let claim = each_path(text, instance.limits, |mut path| {
        undo(&mut path);
        let room = MAX_FAULTS.saturating_sub(faults.len());
        if room == 0 || path.names.is_empty() {
            return;
        }
        value = value.saturating_add(path.amount);
        let walk: Result<Vec<Vertex>> = path
            .names
            .iter()
            .map(|name| instance.vertex(name, true))
            .collect();
        let vertices = walk.as_deref().unwrap_or_default();
        let hops = vertices.windows(2).map(|hop| pair(false, [hop[0], hop[1]]));
        let demand = vertices
            .first()
            .zip(vertices.last())
            .map(|(&first, &last)| pair(true, [first, last]));
        let excesses = hops
            .chain(demand)
            .filter_map(|pair| carry(instance, &mut pools, pair, &path).err());
        let found = walk.as_ref().err().cloned().into_iter().chain(excesses);
        faults.extend(
            found
                .take(room)
                .flat_map(|refusal| refusal.at(path.line).faults),
        );
    })?;
    if let Some((line, count)) =
        claim.filter(|&(_, count)| count != value && faults.len() < MAX_FAULTS)
    {
        let message = format!("the count is {count}, but the paths sum to {value}");
        faults.extend(Refusal::new(Rule::Count, Some(line), &message).faults);
    }
    if faults.is_empty() {
        Ok(value)
    } else {
        Err(Refusal { faults, hint: None })
    }
}

/// Adds the path's amount to the pair's load.
fn carry(
    instance: &Instance,
    pools: &mut Pools,
    pair @ (is_demand, ends): Pair,
    path: &Path,
) -> Result {
    let (capacity, load, first_line) = match pools.get_mut(&pair) {
        Some(pool) => pool,
        None if is_demand => refuse!(NoDemand, "no demand joins the ends {}", instance.show(ends)),
        None => refuse!(NoEdge, "the instance has no edge {}", instance.show(ends)),
    };
    *load += total(path.amount);
    let first = *first_line.get_or_insert(path.line);
    let excess = || {
        format!(
            "{} carries {load} paths (the first on line {first})",
            instance.show(ends)
        )
    };
    match *load > *capacity {
        true if is_demand => refuse!(
            DemandCapacity,
            "demand {}, but its capacity is {capacity}",
            excess()
        ),
        true => refuse!(
            Capacity,
            "edge {}, but its capacity is {capacity}",
            excess()
        ),
        false => Ok(()),
    }
}
