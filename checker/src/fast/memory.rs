//! Keeps the results of searches from one case of a tree to the next.
//!
//! A search reads only the lengths of the darts at the vertices that it scans. If none of those has
//! changed, the same search would take the same steps to the same result, which is so still right.

use std::collections::BTreeMap;

use crate::fast::incidence::Incidence;
use crate::fast::lengths::Lengths;
use crate::fast::sparse::Sparse;
use crate::fault::Result;
use crate::index::{Demand, Id, SupplyEdge, Vertex};
use crate::instance::Instance;
use crate::limits::Work;
use crate::number::length;

/// A larger search is not kept: it would take much memory, and the next case would likely spoil it.
pub const MOST_SCANNED: usize = 512;

/// A search, which found that `distance` is the lesser of `most` and the true distance.
pub struct Found {
    pub most: u64,
    pub distance: u64,
    pub scanned: Vec<Vertex>,
}

/// It must be cleared whenever the dual's own lengths change.
#[derive(Default)]
pub struct Memory {
    found: BTreeMap<Demand, Found>,
    /// What the case added, for which all of `found` holds.
    edges: Sparse<SupplyEdge>,
    vertices: Sparse<Vertex>,
    /// Positive at both ends of each dart whose length has just changed.
    spoilt: Sparse<Vertex>,
}

impl Memory {
    pub fn clear(&mut self) {
        self.found.clear();
    }

    /// Forgets the searches that read a length which this case changes.
    pub fn move_to(
        &mut self,
        case: &Lengths,
        instance: &Instance,
        incidence: &Incidence,
        work: &mut Work,
    ) -> Result {
        let mut steps = 0usize;
        self.spoilt.clear();
        for edge in replace(&mut self.edges, &case.edge) {
            for end in instance.supply[edge].ends {
                self.spoilt.add(end, length(1));
            }
        }
        for vertex in replace(&mut self.vertices, &case.vertex) {
            self.spoilt.add(vertex, length(1));
            for neighbour in incidence.neighbours(vertex) {
                self.spoilt.add(neighbour, length(1));
                steps = steps.saturating_add(1);
            }
        }
        self.found.retain(|_, Found { scanned, .. }| {
            steps = steps.saturating_add(scanned.len());
            scanned
                .iter()
                .all(|&vertex| self.spoilt.get(vertex) == length(0))
        });
        work.spend(steps)
    }

    pub fn keep(&mut self, demand: Demand, found: Found) {
        self.found.insert(demand, found);
    }

    /// The lesser of `most` and the demand's distance, if a kept search tells.
    pub fn recall(&self, demand: Demand, most: u64) -> Option<u64> {
        let found = self.found.get(&demand)?;
        let is_exact = found.distance < found.most;
        (is_exact || most <= found.most).then_some(found.distance.min(most))
    }
}

/// Makes `old` equal to `new`, and returns the ids at which they differed.
fn replace<I: Id>(old: &mut Sparse<I>, new: &Sparse<I>) -> Vec<I> {
    let mut changed = Vec::new();
    for &id in old.touched().iter().chain(new.touched()) {
        if old.get(id) != new.get(id) {
            changed.push(id);
        }
    }
    old.clear();
    for &id in new.touched() {
        // The difference, as an id may come twice.
        old.add(id, new.get(id) - old.get(id));
    }
    changed
}
