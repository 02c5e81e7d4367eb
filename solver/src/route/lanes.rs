//! What each link costs during a negotiation, and the cheapest paths under those costs.
//!
//! A link costs its length in the dual, a little for the hop, and a penalty if it is full. Each conflict *heats* its
//! link, which raises both its cost and its penalty, and heat fades.

use typed_index_collections::TiVec;

use super::quest::Quest;
use super::stretch::links_along;
use crate::graph::buckets::{BucketSearch, CHEAPEST};
use crate::model::ids::{DemandId, EdgeId, Link, VertexId};
use crate::model::instance::Instance;
use crate::model::lists::Lists;
use crate::model::routing;
use crate::model::tariff::Tariff;

/// The cost of a path whose length is a typical profit.
const UNIT: f64 = (1 << 19) as f64;

/// No link counts as longer than this many typical profits.
const LONGEST: f64 = 2.0;

/// The most typical profits by which one demand counts as worse than another, so that costs fit in 32 bits.
const LARGEST_LACK: f64 = 1000.0;

/// Heat below this share of one conflict's is forgotten.
const FAINT: f32 = 0.02;

/// A search expects the rest of a path to cost at least this many times its base, and may miss one that does not.
const BOLDNESS: f32 = 1.25;

#[derive(Clone, Copy)]
struct Lane {
    /// Negative if overloaded, which a demand cannot be.
    room: i64,
    base: u32,
    heat: f32,
}

#[derive(Clone)]
pub(super) struct Lanes<'a> {
    instance: &'a Instance,
    quest: Quest<'a>,
    lanes: TiVec<Link, Lane>,
    /// Exactly the links with heat.
    heated: Vec<Link>,
    /// The supply edges at each vertex, if some have a capacity. Each of them bears half of the vertex's cost.
    edges_at: Lists<VertexId, EdgeId>,
    pub search: BucketSearch,
}

impl<'a> Lanes<'a> {
    /// For paths of about `hops` edges, with this much room on each link.
    pub fn new(
        instance: &'a Instance,
        room: &TiVec<Link, u64>,
        hops: f64,
        quest: Quest<'a>,
    ) -> Self {
        let hop = ((quest.manner.hops * UNIT / hops) as u32).max(CHEAPEST);
        let typical = Tariff::of(instance).typical;
        let profits = instance.demands.keys().map(|id| instance.profit(id));
        let top = profits.max().unwrap_or(0);
        let lane = |((link, &room), length): ((Link, &u64), &f64)| {
            let lack = (instance.as_demand(link)).map_or(0, |id| top - instance.profit(id));
            let lack = (lack as f64 / typical).min(LARGEST_LACK);
            let hop = hop * u32::from(link.index() < instance.supply.len());
            Lane {
                room: room as i64,
                base: ((length.min(LONGEST) + lack) * UNIT) as u32 + hop,
                heat: 0.0,
            }
        };
        let edges = instance.supply.iter_enumerated();
        let ends = edges.flat_map(|(id, edge)| edge.ends.map(|end| (end, id)));
        let limited = instance.has_vertex_capacities();
        let search = match quest.order {
            Some(order) => BucketSearch::new(instance, order, hop),
            None => BucketSearch::new(instance, &Vec::from_iter(instance.names.keys()), hop),
        };
        let mut lanes = Self {
            instance,
            quest,
            lanes: room
                .iter_enumerated()
                .zip(quest.lengths)
                .map(lane)
                .collect(),
            heated: Vec::new(),
            edges_at: Lists::grouped(instance.vertex_count(), ends.take_while(|_| limited)),
            search,
        };
        instance.supply.keys().for_each(|edge| lanes.publish(edge));
        lanes
    }

    /// Directs the searches at their goals, by what the edges cost when they are cold and free.
    pub fn aim(&mut self) {
        let usual = |edge: EdgeId| (self.lanes[Link::from(edge)].base as f32 * BOLDNESS) as u32;
        self.search.aim(usual);
    }

    #[inline]
    pub fn room(&self, link: Link) -> i64 {
        self.lanes[link].room
    }

    /// What one more unit costs on a link.
    #[inline]
    pub fn cost(&self, link: Link) -> u64 {
        let (lane, manner) = (self.lanes[link], self.quest.manner);
        let overload = (1 - lane.room).max(0) as f32;
        let extra = manner.warmth * lane.heat + overload * (manner.penalty + lane.heat);
        u64::from(lane.base) + (extra * UNIT as f32) as u64
    }

    pub fn cycle_cost(&self, demand: DemandId, path: &[EdgeId]) -> u64 {
        let links = routing::cycle(self.instance, demand, path);
        links.map(|link| self.cost(link)).sum()
    }

    /// A demand's cheapest path and the cost of its cycle, if that is below `cutoff`.
    pub fn cheapest(&mut self, demand: DemandId, cutoff: u64) -> Option<(Vec<EdgeId>, u64)> {
        let ends = self.instance.demands[demand].ends;
        let own = self.cost(self.instance.demand_link(demand)) + self.half_tolls(ends);
        let distance = self.search.distance(ends, cutoff.saturating_sub(own))?;
        Some((self.search.path(), own + distance))
    }

    /// A cheaper way for the unit that takes these edges between two vertices.
    pub fn detour(&mut self, ends: [VertexId; 2], edges: &[EdgeId]) -> Option<Vec<EdgeId>> {
        let links = links_along(self.instance, ends[0], edges);
        links.clone().for_each(|link| self.load(link, -1));
        let cost = edges.iter().map(|&edge| self.edge_cost(edge)).sum();
        let found = self.search.distance(ends, cost);
        links.for_each(|link| self.load(link, 1));
        self.search.work += 4 * edges.len() as u64;
        found.map(|_| self.search.path())
    }

    /// Puts an amount on a link, or takes it off if it is negative.
    #[inline]
    pub fn load(&mut self, link: Link, amount: i64) {
        let room = &mut self.lanes[link].room;
        let before = *room;
        *room -= amount;
        if before.min(*room) <= 0 {
            self.refresh(link);
        }
    }

    pub fn heat(&mut self, link: Link) {
        if self.lanes[link].heat == 0.0 {
            self.heated.push(link);
        }
        self.lanes[link].heat += self.quest.manner.heat;
        self.refresh(link);
    }

    /// Every link keeps this share of its heat.
    pub fn cool(&mut self, share: f32) {
        let mut heated = std::mem::take(&mut self.heated);
        self.search.work += heated.len() as u64;
        heated.retain(|&link| {
            let left = self.lanes[link].heat * share;
            let is_warm = left > FAINT * self.quest.manner.heat;
            self.lanes[link].heat = if is_warm { left } else { 0.0 };
            self.refresh(link);
            is_warm
        });
        self.heated = heated;
    }

    /// Tells the search of a link's new cost.
    #[inline]
    fn refresh(&mut self, link: Link) {
        if link.index() < self.instance.supply.len() {
            self.publish(link.index().into());
        } else if let Some(vertex) = self.instance.as_vertex(link) {
            for position in 0..self.edges_at[vertex].len() {
                self.publish(self.edges_at[vertex][position]);
            }
            self.search.work += self.edges_at[vertex].len() as u64;
        }
    }

    #[inline]
    fn publish(&mut self, edge: EdgeId) {
        self.search.set_cost(edge, self.edge_cost(edge));
    }

    /// What an edge costs in a search.
    #[inline]
    fn edge_cost(&self, edge: EdgeId) -> u64 {
        let mut cost = self.cost(edge.into());
        if self.instance.has_vertex_capacities() {
            cost += self.half_tolls(self.instance.supply[edge].ends);
        }
        cost
    }

    /// Half the costs of two vertices, rounded up so that no path seems cheaper than it is.
    fn half_tolls(&self, ends: [VertexId; 2]) -> u64 {
        let links = ends
            .iter()
            .filter_map(|&end| self.instance.vertex_link(end));
        links.map(|link| self.cost(link).div_ceil(2)).sum()
    }
}
