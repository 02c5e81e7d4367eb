//! From the vertices that an answer names to the edges and demands that carry it.
//!
//! Parallel edges form a *pool*, and so do demands with the same ends. An amount is drawn from a pool's members
//! in order. They are alike but for their capacities, so an answer fits if and only if no pool runs out.

use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use crate::graph::plane::{Ends, unordered};
use crate::model::ids::{Link, VertexId, index_type};
use crate::model::instance::Instance;
use crate::model::names::NameIndex;

index_type! {
    /// A pool of supply edges or of demands.
    pub(crate) PoolId
}

/// The pools of an instance, and what has been drawn from them.
pub(crate) struct Pools<'a> {
    pub instance: &'a Instance,
    pub load: TiVec<Link, u128>,
    names: NameIndex,
    supply: FxHashMap<Ends, PoolId>,
    demands: FxHashMap<Ends, PoolId>,
    pools: TiVec<PoolId, Pool>,
}

#[derive(Default)]
struct Pool {
    members: Vec<Link>,
    /// How many of the first members are known to be full.
    full: usize,
}

/// What became of an amount.
pub(crate) struct Drawn {
    /// The first member that took some of it.
    pub first: Link,
    /// Whether it all found room. The last member takes what does not.
    pub fits: bool,
}

impl<'a> Pools<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (mut supply, mut demands) = (FxHashMap::default(), FxHashMap::default());
        let mut pools: TiVec<PoolId, Pool> = TiVec::new();
        for (link, edge) in instance.links() {
            let index = match instance.as_demand(link) {
                Some(_) => &mut demands,
                None => &mut supply,
            };
            let pool = *index
                .entry(unordered(edge.ends))
                .or_insert_with(|| pools.push_and_get_key(Pool::default()));
            pools[pool].members.push(link);
        }
        Self {
            instance,
            load: vec![0; instance.link_count()].into(),
            names: instance.name_index(),
            supply,
            demands,
            pools,
        }
    }

    pub fn vertex(&self, name: &str) -> Option<VertexId> {
        self.names.get(name)
    }

    /// The supply edges that a path can take from one vertex to the next.
    pub fn step(&self, ends: Ends) -> Option<PoolId> {
        self.supply.get(&unordered(ends)).copied()
    }

    /// The demands that a path with this first and last vertex can serve.
    pub fn pair(&self, ends: Ends) -> Option<PoolId> {
        self.demands.get(&unordered(ends)).copied()
    }

    pub fn members(&self, pool: PoolId) -> &[Link] {
        &self.pools[pool].members
    }

    /// The member that is drawn from next, and its room, unless the pool has run out.
    pub fn next(&mut self, pool: PoolId) -> Option<(Link, u64)> {
        let Pool { members, full } = &mut self.pools[pool];
        while let Some(&link) = members.get(*full) {
            let load = u64::try_from(self.load[link]).unwrap_or(u64::MAX);
            match self.instance.link(link).capacity.saturating_sub(load) {
                0 => *full += 1,
                room => return Some((link, room)),
            }
        }
        None
    }

    pub fn draw(&mut self, pool: PoolId, amount: u64) -> Drawn {
        let (mut left, mut first) = (amount, None);
        while left > 0
            && let Some((link, room)) = self.next(pool)
        {
            first.get_or_insert(link);
            self.load[link] += u128::from(left.min(room));
            left -= left.min(room);
        }
        let members = self.members(pool);
        let last = members[members.len() - 1];
        self.load[last] += u128::from(left);
        Drawn {
            first: first.unwrap_or(last),
            fits: left == 0,
        }
    }
}
