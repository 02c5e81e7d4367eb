//! Distances for many demands under one set of lengths, in three stages that give the same numbers.
//!
//! Searches start on G, where a small dual or case pays only for what it visits. If they cost
//! more than a contraction would, the regions of length zero are contracted. Where searches are
//! long even then, and many remain, nodes of small degree are bypassed.

use crate::fast::bypass::shrink;
use crate::fast::digraph::Digraph;
use crate::fast::graph::Trip;
use crate::fast::incidence::Incidence;
use crate::fast::lengths::Metric;
use crate::fast::regions::contract;
use crate::fast::search::Search;
use crate::fast::supply::{Measured, Supply};
use crate::fault::Result;
use crate::index::Demand;
use crate::instance::Instance;
use crate::limits::Work;

/// About what a contraction costs.
const CONTRACTION_STEPS_PER_EDGE: usize = 4;
/// Few searches on G cost less than this, so many queries go to the regions at once.
const SHORT_SEARCH: usize = 20;
/// Shorter searches than this gain too little from bypasses.
const LONG_SEARCH: usize = 500;
/// About what it costs to bypass nodes.
const SHRINKING_STEPS_PER_ARC: usize = 16;

/// A demand, and the length above which its distance does not matter. That is below `TOO_LONG`.
pub type Query = (Demand, u64);

pub struct Distances {
    supply: Supply,
    search: Search,
    contraction_steps: usize,
}

impl Distances {
    pub fn new(instance: &Instance, incidence: &Incidence) -> Self {
        let supply = Supply::new(instance, incidence);
        let search = Search::new(supply.original.len());
        let contraction_steps = instance
            .edge_count()
            .saturating_mul(CONTRACTION_STEPS_PER_EDGE);
        Self {
            supply,
            search,
            contraction_steps,
        }
    }

    /// For each query, the lesser of its length and the least sum over the darts of a path of its
    /// demand.
    pub fn at_most(
        &mut self,
        metric: &Metric,
        queries: &[Query],
        work: &mut Work,
    ) -> Result<Vec<u64>> {
        work.spend(queries.len())?;
        let mut distances = Vec::new();
        let mut steps = queries.len().saturating_mul(SHORT_SEARCH);
        for &(demand, most) in queries {
            if steps > self.contraction_steps {
                distances.extend(self.on_regions(metric, &queries[distances.len()..], work)?);
                break;
            }
            let network = Measured {
                supply: &self.supply,
                metric,
            };
            distances.push(
                self.search
                    .distance(&network, (self.supply.ends[demand], most)),
            );
            steps = steps.saturating_add(self.search.steps());
            work.spend(self.search.steps())?;
        }
        Ok(distances)
    }

    fn on_regions(
        &mut self,
        metric: &Metric,
        queries: &[Query],
        work: &mut Work,
    ) -> Result<Vec<u64>> {
        work.spend(self.contraction_steps)?;
        let network = Measured {
            supply: &self.supply,
            metric,
        };
        let (mut graph, region) = contract(&network, self.supply.original.len());
        let trip =
            |&(demand, most): &Query| (self.supply.ends[demand].map(|end| region[end]), most);

        // Many demands can join the same two large regions, and one search serves them all. Those
        // inside one region, or with no length to spare, keep the answer 0.
        let mut sorted: Vec<(Trip, usize)> = queries.iter().map(trip).zip(0..).collect();
        sorted.retain(|&(([source, target], most), _)| source != target && most > 0);
        sorted.sort_unstable_by_key(|&(trip, _)| trip);
        let groups = Vec::from_iter(sorted.chunk_by(|(first, _), (second, _)| first == second));
        let mut trips = Vec::from_iter(groups.iter().map(|group| group[0].0));

        let mut distances = vec![0; queries.len()];
        let mut steps = 0usize;
        let mut is_shrunk = false;
        for (done, group) in groups.into_iter().enumerate() {
            if !is_shrunk && shrinking_will_pay(&graph, steps, done, trips[done..].len()) {
                graph = shrink(graph, &mut trips[done..], work)?;
                is_shrunk = true;
            }
            let distance = self.search.distance(&graph, trips[done]);
            for &(_, place) in group {
                distances[place] = distance;
            }
            steps = steps.saturating_add(self.search.steps());
            work.spend(self.search.steps())?;
        }
        Ok(distances)
    }
}

/// Judges by the searches that are done, once they have cost as much as one full search.
fn shrinking_will_pay(graph: &Digraph, steps: usize, done: usize, left: usize) -> bool {
    let average = steps.checked_div(done).unwrap_or(0);
    let cost = graph.arc_count().saturating_mul(SHRINKING_STEPS_PER_ARC);
    steps > graph.arc_count() && average > LONG_SEARCH && average.saturating_mul(left) > cost
}
