//! "Rules": an answer's paths are a routing. Unlike a certificate, an answer has all its first
//! faults listed.

use std::collections::HashMap;

use crate::fault::{Fault, Locate, Refusal, Result, quote, refuse};
use crate::index::Vertex;
use crate::instance::{Instance, Link};
use crate::number::{Total, total};
use crate::read::answer::{Claim, Path, each_path};

const MAX_FAULTS: usize = 50;

/// What is done to each path before it is judged: nothing, except in the search for a hint.
pub type Change = fn(&mut Path);

/// The value of the paths, or their first faults.
pub fn tally(instance: &Instance, text: &str, change: Change) -> Result<u64> {
    let mut tally = Tally {
        instance,
        supply: pools(instance.supply.values()),
        demands: pools(instance.demands.values()),
        value: 0,
        faults: Vec::new(),
    };
    let claim = each_path(text, instance.limits, |mut path| {
        change(&mut path);
        tally.add(&path);
    })?;
    if let Some(claim) = claim {
        tally.note(check_count(claim, tally.value), claim.line);
    }
    if !tally.faults.is_empty() {
        return Err(Refusal {
            faults: tally.faults,
            hint: None,
        });
    }
    Ok(tally.value)
}

/// The supply edges, or the demands, between two vertices.
#[derive(Default)]
struct Pool {
    capacity: Total,
    load: Total,
    first_line: Option<usize>,
}

impl Pool {
    /// Adds the path's amount to the load. If that is too much, says so.
    fn carry(&mut self, path: &Path) -> Option<String> {
        self.load += total(path.amount);
        let first = *self.first_line.get_or_insert(path.line);
        let Self { load, capacity, .. } = self;
        if load <= capacity {
            return None;
        }
        Some(format!(
            "carries {load} paths (the first on line {first}), but its capacity is {capacity}"
        ))
    }
}

/// Each pool under its ends, the smaller first.
type Pools = HashMap<[Vertex; 2], Pool>;

fn pools<'a>(links: impl Iterator<Item = &'a Link>) -> Pools {
    let mut pools = Pools::new();
    for link in links {
        pools.entry(ordered(link.ends)).or_default().capacity += total(link.capacity);
    }
    pools
}

fn ordered([first, second]: [Vertex; 2]) -> [Vertex; 2] {
    [first.min(second), first.max(second)]
}

struct Tally<'a> {
    instance: &'a Instance,
    supply: Pools,
    demands: Pools,
    value: u64,
    faults: Vec<Fault>,
}

impl Tally<'_> {
    fn add(&mut self, path: &Path) {
        if path.names.is_empty() || self.faults.len() == MAX_FAULTS {
            return;
        }
        self.value = self.value.saturating_add(path.amount);
        let vertices = match known_vertices(self.instance, path) {
            Ok(vertices) => vertices,
            Err(refusal) => return self.note(Err(refusal), path.line),
        };
        for hop in vertices.windows(2) {
            let outcome = self.check_hop(ordered([hop[0], hop[1]]), path);
            self.note(outcome, path.line);
        }
        if let (Some(&first), Some(&last)) = (vertices.first(), vertices.last()) {
            let outcome = self.check_ends(ordered([first, last]), path);
            self.note(outcome, path.line);
        }
    }

    /// `[no-edge]` and `[capacity]`
    fn check_hop(&mut self, ends: [Vertex; 2], path: &Path) -> Result {
        let Some(pool) = self.supply.get_mut(&ends) else {
            refuse!(
                NoEdge,
                "the instance has no edge {}",
                self.instance.show_ends(ends)
            );
        };
        if let Some(excess) = pool.carry(path) {
            refuse!(Capacity, "edge {} {excess}", self.instance.show_ends(ends));
        }
        Ok(())
    }

    /// `[no-demand]` and `[demand-capacity]`
    fn check_ends(&mut self, ends: [Vertex; 2], path: &Path) -> Result {
        let Some(pool) = self.demands.get_mut(&ends) else {
            refuse!(
                NoDemand,
                "no demand joins the ends {}",
                self.instance.show_ends(ends)
            );
        };
        if let Some(excess) = pool.carry(path) {
            refuse!(
                DemandCapacity,
                "demand {} {excess}",
                self.instance.show_ends(ends)
            );
        }
        Ok(())
    }

    fn note(&mut self, outcome: Result, line: usize) {
        if let Err(refusal) = outcome.on_line(line)
            && self.faults.len() < MAX_FAULTS
        {
            self.faults.extend(refusal.faults);
        }
    }
}

/// `[unknown-vertex]`
fn known_vertices(instance: &Instance, path: &Path) -> Result<Vec<Vertex>> {
    let mut vertices = Vec::new();
    for name in &path.names {
        match instance.vertex_like(name) {
            Some(vertex) => vertices.push(vertex),
            None => refuse!(UnknownVertex, "the instance has no vertex {}", quote(name)),
        }
    }
    Ok(vertices)
}

/// `[count]`
fn check_count(Claim { count, .. }: Claim, value: u64) -> Result {
    if count != value {
        refuse!(Count, "the count is {count}, but the paths sum to {value}");
    }
    Ok(())
}
