//! Rip-up and reroute, in chains.
//!
//! A demand takes the path that is cheapest under the dual's lengths and a penalty for each route in its way.
//! Those routes are ripped up, and their demands go next, without touching what the chain has laid. Whenever
//! the chain has lost no value it may be kept, by Metropolis's rule on the total length; what follows the last
//! kept step is undone. So the value never falls, and the routing wanders over those of equal value, favouring
//! the ones that leave the scarce edges free, until a demand finds room.

use fastrand::Rng;
use typed_index_collections::TiVec;

use super::packing::{Packing, Slot};
use crate::control::Control;
use crate::model::ids::{DemandId, EdgeId, Link};
use crate::model::instance::Instance;
use crate::model::routing::{self, Route};
use crate::search::{BLOCKED, Network, Search};
use crate::tune::*;

/// The length of a cycle that the LP is indifferent to.
const UNIT: f64 = (1 << 20) as f64;

/// What a search for better routings is told, and may spend.
#[derive(Clone, Copy)]
pub(crate) struct Quest<'a> {
    /// The dual's L, in units of the scale.
    pub lengths: &'a TiVec<Link, f64>,
    /// A value at which to stop.
    pub target: u64,
    /// In arcs scanned.
    pub work: u64,
    pub seed: u64,
}

/// Returns a routing at least as good as `routes`. No demand may have equal ends.
pub(crate) fn reroute(
    instance: &Instance,
    network: &Network,
    routes: &[Route],
    quest: Quest,
    control: &Control,
) -> Vec<Route> {
    let hops: usize = routes.iter().map(|route| route.edges.len()).sum();
    let hop = tune("LH", 0.3) * (routes.len() + 1) as f64 / (hops + 1) as f64;
    let alpha = tune("LA", 1.0);
    let mut walker = Walker {
        instance,
        network,
        packing: Packing::new(instance, routes),
        search: Search::new(instance.vertex_count()),
        cost: quest.lengths.iter().map(|length| ((alpha * length.min(2.0) + hop) * UNIT) as u32).collect(),
        laid: vec![0; instance.supply.len()].into(),
        chain: 0,
        pending: Vec::new(),
        rng: Rng::with_seed(quest.seed),
        penalty: (tune("LP", 0.5) * UNIT) as u64,
        cutoff: (tune("LC", 2.8) * UNIT) as u64,
        temperature: tune("LT", 0.05) * UNIT,
        noise: (tune("LN", 1.0) * hop * UNIT) as u64,
        depth: tune("LD", 8.0) as usize,
        width: tune("LW", 2.0) as u64,
    };
    let shake = tune("LS", 0.2);
    let mut last = walker.packing.value;
    'search: loop {
        let unmet = |demand: &DemandId| walker.packing.room[instance.demand_link(*demand)] > 0;
        let mut starts: Vec<_> = instance.demands.keys().filter(unmet).collect();
        if starts.is_empty() {
            break;
        }
        walker.search.work += (instance.demands.len() / 16) as u64;
        walker.rng.shuffle(&mut starts);
        for demand in starts {
            if walker.packing.value >= quest.target || walker.search.work >= quest.work || control.stopped() {
                break 'search;
            }
            walker.chain_from(demand);
            if walker.rng.f64() < shake {
                walker.shake();
            }
            if walker.packing.value > last && instance.demands.len() < 2000 {
                last = walker.packing.value;
                trace!("  ls {last} at {}", walker.search.work);
            }
        }
    }
    walker.packing.to_routes()
}

struct Walker<'a> {
    instance: &'a Instance,
    network: &'a Network,
    packing: Packing<'a>,
    search: Search,
    /// The length of each edge of G+H, and a charge for each hop.
    cost: TiVec<Link, u32>,
    /// The last chain that laid a path on each supply edge.
    laid: TiVec<EdgeId, u32>,
    chain: u32,
    pending: Vec<DemandId>,
    rng: Rng,
    penalty: u64,
    cutoff: u64,
    temperature: f64,
    noise: u64,
    depth: usize,
    width: u64,
}

impl Walker<'_> {
    /// Starts a chain by ripping up a random route.
    fn shake(&mut self) {
        if self.packing.routes.is_empty() {
            return;
        }
        let slot = Slot::from(self.rng.u32(..self.packing.routes.len() as u32) as usize);
        if self.packing.routes[slot].amount > 0 {
            let kept = self.packing.value;
            let saved = self.rip_up(slot);
            self.run_chain(kept, -saved);
        }
    }

    fn chain_from(&mut self, demand: DemandId) {
        self.pending.push(demand);
        self.run_chain(self.packing.value, 0.0);
    }

    /// `kept` is the value at the last commit, and `growth` the change of total length since.
    fn run_chain(&mut self, mut kept: u64, mut growth: f64) {
        self.chain = self.chain.wrapping_add(1);
        for _ in 0..self.depth {
            let Some(demand) = self.pending.pop() else { break };
            let Some(path) = self.cheapest_path(demand) else {
                if self.packing.value + (self.pending.len() as u64) < kept {
                    break;
                }
                continue;
            };
            for &edge in &path {
                if self.packing.room[Link::from(edge)] == 0 {
                    let users = &self.packing.users[edge];
                    let slot = users[self.rng.u32(..users.len() as u32) as usize];
                    growth -= self.rip_up(slot);
                }
                self.laid[edge] = self.chain;
            }
            let (slot, _) = self.packing.add(demand, path);
            growth += self.length(slot);
            let value = self.packing.value;
            if value > kept || (value == kept && growth <= -self.temperature * self.rng.f64().ln()) {
                self.packing.commit();
                (kept, growth) = (value, 0.0);
            } else if value + self.width <= kept {
                break;
            }
        }
        self.pending.clear();
        self.packing.roll_back();
    }

    /// Takes a unit off a route, and returns its length.
    fn rip_up(&mut self, slot: Slot) -> f64 {
        self.packing.remove(slot);
        self.pending.push(self.packing.routes[slot].demand);
        self.length(slot)
    }

    fn length(&self, slot: Slot) -> f64 {
        self.packing.routes[slot].links(self.instance).map(|link| f64::from(self.cost[link])).sum()
    }

    fn cheapest_path(&mut self, demand: DemandId) -> Option<Vec<EdgeId>> {
        let Self {
            instance, packing: Packing { room, users, .. }, cost, laid, chain, penalty, noise, ..
        } = self;
        let link = instance.demand_link(demand);
        if room[link] == 0 {
            return None;
        }
        let salt = self.rng.u64(..) | 1;
        let price = |edge: EdgeId, before: Option<EdgeId>| {
            let jitter = (((edge.index() as u64 + 1).wrapping_mul(salt) ^ salt >> 7).wrapping_mul(salt)
                >> 48)
                * *noise
                >> 16;
            let plain = u64::from(cost[Link::from(edge)]) + jitter;
            if room[Link::from(edge)] > 0 {
                plain
            } else if laid[edge] == *chain {
                BLOCKED
            } else if before
                .is_some_and(|before| room[Link::from(before)] == 0 && users[before][0] == users[edge][0])
            {
                plain
            } else {
                plain + *penalty
            }
        };
        let cutoff = self.cutoff.saturating_sub(cost[link].into());
        self.search.distance(self.network, instance.demands[demand].ends, cutoff, price)?;
        Some(self.search.path(instance))
    }
}
