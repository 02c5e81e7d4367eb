//! Distances for many demands under one set of lengths, in three stages that give the same numbers.
//!
//! Searches start on G, where a small dual or case pays only for what it visits. Once they have
//! cost as much as a contraction, the regions of length zero are contracted. Once searches there
//! have cost as much as landmarks, and are long, landmarks steer them.

use std::collections::HashMap;

use crate::fast::incidence::Incidence;
use crate::fast::landmarks::{HEIGHTS, Landmarks};
use crate::fast::lengths::Metric;
use crate::fast::memory::{Found, MOST_SCANNED, Memory};
use crate::fast::regions::Regions;
use crate::fast::search::Search;
use crate::fast::supply::{Measured, Supply};
use crate::fault::Result;
use crate::index::Demand;
use crate::instance::Instance;
use crate::limits::Work;

/// About what a contraction costs.
const CONTRACTION_STEPS_PER_EDGE: usize = 4;
/// Landmarks make a step dearer, so they pay only where searches take more than this on average.
const LONG_SEARCH: usize = 500;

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
                .distance(&network, self.supply.ends[demand], most);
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
        let regions = Regions::new(&network, self.supply.original.len());
        let landmark_steps = regions.arc_count().saturating_mul(HEIGHTS);
        let mut landmarks: Option<Landmarks> = None;
        // Many demands can join the same two large regions, and one search serves them all.
        let mut known = HashMap::new();
        let mut distances = Vec::new();
        let mut steps = 0usize;
        for &(demand, most) in queries {
            let ends = self.supply.ends[demand].map(|end| regions.region[end]);
            if let Some(&distance) = known.get(&(ends, most)) {
                distances.push(distance);
                continue;
            }
            let are_long = steps > known.len().saturating_mul(LONG_SEARCH);
            if landmarks.is_none() && are_long && steps > landmark_steps {
                work.spend(landmark_steps)?;
                landmarks = Some(Landmarks::new(&regions, ends[0], &mut self.search));
            }
            let distance = match &landmarks {
                Some(landmarks) => landmarks.distance(&regions, &mut self.search, ends, most),
                None => self.search.distance(&regions, ends, most),
            };
            distances.push(distance);
            known.insert((ends, most), distance);
            steps = steps.saturating_add(self.search.steps());
            work.spend(self.search.steps())?;
        }
        Ok(distances)
    }
}
