//! dist(d) for many demands under one set of lengths.
//!
//! Searches start on G with its blocks apart, where a small dual pays only for what it visits. Once
//! they have cost as much as the graph is large, the dual has paid for a pass over it, and its
//! regions of length zero are contracted. Both graphs give the same distances.

use std::collections::HashMap;

use crate::fast::blocks::Blocks;
use crate::fast::graph::{Graph, Node};
use crate::fast::incidence::Incidence;
use crate::fast::regions::Regions;
use crate::fast::search::Search;
use crate::fast::sparse::Sparse;
use crate::fault::Result;
use crate::index::{Demand, SupplyEdge, Table};
use crate::instance::Instance;
use crate::limits::Work;

/// A contraction looks at each edge from both ends, twice.
const CONTRACTION_STEPS_PER_EDGE: usize = 4;

pub struct Distances<'a> {
    instance: &'a Instance,
    graph: Graph,
    ends: Table<Demand, [Node; 2]>,
    search: Search,
}

impl<'a> Distances<'a> {
    pub fn new(instance: &'a Instance, incidence: &Incidence) -> Self {
        let blocks = Blocks::new(instance.names.len(), incidence);
        let mut entries = Vec::new();
        for edge in instance.usable_edges() {
            let [first, second] = blocks.ends(instance.supply[edge].ends);
            entries.push((first, (second, edge)));
            entries.push((second, (first, edge)));
        }
        let ends = instance.demands.values().map(|link| blocks.ends(link.ends));
        Self {
            instance,
            graph: Graph::new(blocks.node_count, &entries),
            ends: ends.collect(),
            search: Search::new(blocks.node_count),
        }
    }

    /// For each demand d with its number m, the lesser of m and dist(d).
    pub fn at_most(
        &mut self,
        length: &Sparse<SupplyEdge>,
        queries: &[(Demand, u64)],
        work: &mut Work,
    ) -> Result<Vec<u64>> {
        // In the order of their ends, one search finds the last one's nodes still in the cache.
        let mut order: Vec<usize> = (0..queries.len()).collect();
        order.sort_by_key(|&query| self.ends[queries[query].0]);

        let size = self.instance.edge_count();
        let mut steps = 0usize;
        let mut regions = None;
        // Many demands can join the same two large regions, and one search serves them all.
        let mut known = HashMap::new();
        let mut distances = vec![0; queries.len()];
        for query in order {
            if regions.is_none() && steps > size {
                work.spend(size.saturating_mul(CONTRACTION_STEPS_PER_EDGE))?;
                regions = Some(Regions::new(&self.graph, length));
            }
            let (demand, most) = queries[query];
            let (graph, ends) = match &regions {
                Some(Regions { graph, region }) => {
                    (graph, self.ends[demand].map(|end| region[end]))
                }
                None => (&self.graph, self.ends[demand]),
            };
            if let Some(&distance) = known.get(&(ends, most)) {
                distances[query] = distance;
                continue;
            }
            distances[query] = self.search.distance(graph, length, ends, most);
            known.insert((ends, most), distances[query]);
            steps = steps.saturating_add(self.search.steps());
            work.spend(self.search.steps())?;
        }
        Ok(distances)
    }
}
