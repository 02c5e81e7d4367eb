//! Distances for many demands under one set of lengths, in three stages that give the same numbers.
//!
//! Searches start on G, where a small dual or case pays only for what it visits. Once they have
//! cost as much as a contraction, the regions of length zero are contracted. Where searches are
//! long even then, and many remain, nodes of small degree are bypassed.

use crate::fast::bypass::shrink;
use crate::fast::digraph::Digraph;
use crate::fast::graph::Trip;
use crate::fast::incidence::Incidence;
use crate::fast::lengths::Metric;
use crate::fast::memory::{Found, MOST_SCANNED, Memory};
use crate::fast::regions::contract;
use crate::fast::search::Search;
use crate::fast::supply::{Measured, Supply};
use crate::fault::Result;
use crate::index::Demand;
use crate::instance::Instance;
use crate::limits::Work;

/// About what a contraction costs.
const CONTRACTION_STEPS_PER_EDGE: usize = 4;
/// About what it costs to bypass nodes.
const SHRINKING_STEPS_PER_ARC: usize = 16;

/// A demand, and the length above which its distance does not matter. That is below `TOO_LONG`.
pub type Query = (Demand, u64);

pub struct Distances<'a> {
    instance: &'a Instance,
    incidence: &'a Incidence,
    supply: Supply,
    search: Search,
}

impl<'a> Distances<'a> {
    pub fn new(instance: &'a Instance, incidence: &'a Incidence) -> Self {
        let supply = Supply::new(instance, incidence);
        let search = Search::new(supply.original.len());
        Self {
            instance,
            incidence,
            supply,
            search,
        }
    }

    /// For each query, the lesser of its length and the least sum over the darts of a path of its
    /// demand. A `memory` is for the metrics of one tree's cases, without prices on darts.
    pub fn at_most(
        &mut self,
        metric: &Metric,
        queries: &[Query],
        mut memory: Option<&mut Memory>,
        work: &mut Work,
    ) -> Result<Vec<u64>> {
        work.spend(queries.len())?;
        if let (Some(memory), Some(case)) = (&mut memory, metric.case) {
            memory.move_to(case, self.instance, self.incidence, work)?;
        }
        let mut distances = vec![0; queries.len()];
        let mut open = Vec::new();
        for (place, &(demand, most)) in queries.iter().enumerate() {
            match memory
                .as_ref()
                .and_then(|memory| memory.recall(demand, most))
            {
                Some(distance) => distances[place] = distance,
                None => open.push(place),
            }
        }
        // In the order of their ends, one search finds the last one's nodes still in the cache.
        open.sort_by_cached_key(|&place| self.supply.ends[queries[place].0]);
        let open_queries = Vec::from_iter(open.iter().map(|&place| queries[place]));

        let mut found = self.on_the_graph(metric, &open_queries, memory, work)?;
        let rest = &open_queries[found.len()..];
        if !rest.is_empty() {
            found.extend(self.on_regions(metric, rest, work)?);
        }
        for (place, distance) in open.into_iter().zip(found) {
            distances[place] = distance;
        }
        Ok(distances)
    }

    fn contraction_steps(&self) -> usize {
        self.instance
            .edge_count()
            .saturating_mul(CONTRACTION_STEPS_PER_EDGE)
    }

    /// Answers the first queries, until they have cost as much as a contraction.
    fn on_the_graph(
        &mut self,
        metric: &Metric,
        queries: &[Query],
        mut memory: Option<&mut Memory>,
        work: &mut Work,
    ) -> Result<Vec<u64>> {
        let network = Measured {
            supply: &self.supply,
            metric,
        };
        let mut distances = Vec::new();
        let mut steps = 0usize;
        for &(demand, most) in queries {
            if steps > self.contraction_steps() {
                break;
            }
            let distance = self
                .search
                .distance(&network, (self.supply.ends[demand], most));
            distances.push(distance);
            steps = steps.saturating_add(self.search.steps());
            work.spend(self.search.steps())?;
            if let Some(memory) = &mut memory
                && self.search.scanned().count() <= MOST_SCANNED
            {
                let scanned = self
                    .search
                    .scanned()
                    .map(|&node| self.supply.original[node])
                    .collect();
                memory.keep(
                    demand,
                    Found {
                        most,
                        distance,
                        scanned,
                    },
                );
            }
        }
        Ok(distances)
    }

    fn on_regions(
        &mut self,
        metric: &Metric,
        queries: &[Query],
        work: &mut Work,
    ) -> Result<Vec<u64>> {
        work.spend(self.contraction_steps())?;
        let network = Measured {
            supply: &self.supply,
            metric,
        };
        let (mut graph, region) = contract(&network, self.supply.original.len());
        let trip =
            |&(demand, most): &Query| (self.supply.ends[demand].map(|end| region[end]), most);

        // Many demands can join the same two large regions, and one search serves them all.
        let mut sorted: Vec<(Trip, usize)> = queries.iter().map(trip).zip(0..).collect();
        sorted.sort_unstable();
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
    let expected = steps.checked_div(done).unwrap_or(0).saturating_mul(left);
    steps > graph.arc_count()
        && expected > graph.arc_count().saturating_mul(SHRINKING_STEPS_PER_ARC)
}
