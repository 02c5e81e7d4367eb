//! Rip-up and reroute, by negotiation.
//!
//! To route one unit more, the search lays it on the cheapest path, overloading edges if it must. Then it
//! repeatedly takes a unit off an overloaded edge, and lays either the same demand or an unmet one wherever that
//! is cheapest now. An edge costs its length in the dual, a little for the hop, and a penalty if it is full. Each
//! conflict *heats* its edge, which raises the penalty, and heat fades. So the routes learn which edges to spare,
//! and when no edge is overloaded the value has risen.
//!
//! With profits, it lays as many units as keep the value above the best, and a demand pays for the profit that it
//! lacks. A unit that a minimum is owed has no rivals. A vertex with a capacity is treated like an edge.

use fastrand::Rng;
use typed_index_collections::TiVec;

use crate::graph::search::{BLOCKED, Network, Search};
use crate::model::control::Control;
use crate::model::ids::{DemandId, EdgeId, Link, index_type};
use crate::model::instance::Instance;
use crate::model::routing::{self, Route};
use crate::model::tariff::Tariff;

index_type! {
    /// A place for a route, which is reused once its amount falls to 0.
    Slot
}

/// The cost of a cycle whose length is the dual's scale. The other costs are fractions of it.
const UNIT: u64 = 1 << 20;

/// The share of the dual's lengths in the costs.
const GUIDANCE: f64 = 0.4;

/// The most typical profits by which one demand counts as worse than another, so that costs fit in 32 bits.
const LARGEST_LACK: f64 = 1000.0;

/// What the hops of an average route cost together.
const HOPS: f64 = 0.3;

/// The penalty of a cold edge for each unit of overload.
const PENALTY: u64 = UNIT * 3 / 10;

/// The heat of one conflict.
const HEAT: u64 = UNIT / 50;

/// After this many steps every edge loses a hundredth of its heat.
const COOLING_PERIOD: u64 = 50;

/// The unmet demands that compete for a unit that was ripped up, and for a new one.
const RIVALS: usize = 2;
const NEWCOMERS: usize = 64;

/// The arcs after which a step settles for the cheapest path so far.
const STEP_WORK: u64 = 1_000_000;

/// What a search for better routings is told, and may spend.
#[derive(Clone, Copy)]
pub(crate) struct Quest<'a> {
    /// The dual's L, in units of its scale.
    pub lengths: &'a TiVec<Link, f64>,
    /// The gain at which to stop.
    pub gain: u64,
    /// In arcs scanned.
    pub work: u64,
    pub seed: u64,
}

/// Returns a routing at least as good as `routes`.
pub(super) fn negotiate(
    instance: &Instance,
    routes: Vec<Route>,
    quest: Quest,
    control: &Control,
) -> Vec<Route> {
    let mut table = Table::new(instance, &routes, quest);
    let mut best = routes;
    let (goal, mut steps) = (table.value.saturating_add(quest.gain), 0);
    while table.value < goal && table.search.work < quest.work && !control.stopped() {
        let to_beat = table.value;
        if !table.lay_cheapest(None, NEWCOMERS) {
            break;
        }
        while let Some(link) = table.overloaded_link() {
            steps += 1;
            if table.search.work >= quest.work || control.stopped() {
                return best;
            }
            if steps % COOLING_PERIOD == 0 {
                table.cool();
            }
            let demand = table.rip_up(link);
            if table.is_owed(demand) {
                table.lay_cheapest(Some(demand), 0);
            }
            while table.value <= to_beat {
                let has_room = table.lanes[instance.demand_link(demand)].room > 0;
                let ripped = Some(demand).filter(|_| has_room && instance.profit(demand) > 0);
                if table.search.work >= quest.work || !table.lay_cheapest(ripped, RIVALS) {
                    return best;
                }
            }
        }
        best = table
            .routes
            .iter()
            .filter(|route| route.amount > 0)
            .cloned()
            .collect();
        table.search.work += 4 * best.len() as u64;
    }
    best
}

/// What the search reads of an edge of G+H.
#[derive(Clone, Copy)]
struct Lane {
    /// Negative if overloaded, which a demand cannot be.
    room: i64,
    base: u32,
    heat: u32,
}

impl Lane {
    #[inline]
    fn cost(self) -> u64 {
        let (heat, overload) = (u64::from(self.heat), (1 - self.room).max(0) as u64);
        u64::from(self.base) + heat / 2 + overload * (PENALTY + heat)
    }
}

/// The routes under negotiation.
struct Table<'a> {
    instance: &'a Instance,
    network: Network,
    search: Search,
    lanes: TiVec<Link, Lane>,
    routes: TiVec<Slot, Route>,
    vacant: Vec<Slot>,
    users: TiVec<Link, Vec<Slot>>,
    /// The profit of the routes.
    value: u64,
    /// Exactly the profitable demands with room.
    unmet: Vec<DemandId>,
    /// The overloaded edges, and some that no longer are.
    overloaded: Vec<Link>,
    /// Exactly the edges with heat.
    heated: Vec<Link>,
    /// The route laid last, which is less likely to be ripped up next.
    newest: Option<Slot>,
    rng: Rng,
}

impl<'a> Table<'a> {
    fn new(instance: &'a Instance, routes: &[Route], quest: Quest) -> Self {
        let hops: usize = routes.iter().map(|route| route.edges.len()).sum();
        let hop = HOPS * (routes.len() + 1) as f64 / (hops + 1) as f64;
        let tariff = Tariff::of(instance);
        let top = instance
            .demands
            .keys()
            .map(|demand| instance.profit(demand))
            .max()
            .unwrap_or(0);
        let lane = |((link, &room), length): ((Link, &u64), &f64)| {
            let lack = instance
                .as_demand(link)
                .map_or(0, |demand| top - instance.profit(demand));
            let lack = (lack as f64 / tariff.typical).min(LARGEST_LACK);
            let hop = if instance.as_vertex(link).is_some() {
                0.0
            } else {
                hop
            };
            Lane {
                room: room as i64,
                base: ((GUIDANCE * (length.min(2.0) + lack) + hop) * UNIT as f64) as u32,
                heat: 0,
            }
        };
        let room = routing::room(instance, routes);
        let mut users: TiVec<Link, Vec<Slot>> = vec![Vec::new(); instance.link_count()].into();
        for (slot, route) in routes.iter().enumerate() {
            route
                .links(instance)
                .for_each(|link| users[link].push(slot.into()));
        }
        Self {
            instance,
            network: Network::new(instance),
            search: Search::new(instance.vertex_count()),
            lanes: room
                .iter_enumerated()
                .zip(quest.lengths)
                .map(lane)
                .collect(),
            routes: routes.to_vec().into(),
            vacant: Vec::new(),
            users,
            value: routing::profit(instance, routes),
            unmet: instance
                .demands
                .keys()
                .filter(|&demand| {
                    room[instance.demand_link(demand)] > 0 && instance.profit(demand) > 0
                })
                .collect(),
            overloaded: Vec::new(),
            heated: Vec::new(),
            newest: None,
            rng: Rng::with_seed(quest.seed),
        }
    }

    /// A random position in a list, drawn alike on every platform.
    fn draw(&mut self, len: usize) -> usize {
        self.rng.u32(..len as u32) as usize
    }

    /// Whether a demand has less than its minimum.
    fn is_owed(&self, demand: DemandId) -> bool {
        let room = self.lanes[self.instance.demand_link(demand)].room as u64;
        self.instance.demands[demand].capacity - room < self.instance.minimum(demand)
    }

    fn overloaded_link(&mut self) -> Option<Link> {
        self.overloaded.retain(|&edge| self.lanes[edge].room < 0);
        let position = (!self.overloaded.is_empty()).then(|| self.draw(self.overloaded.len()))?;
        Some(self.overloaded[position])
    }

    fn cool(&mut self) {
        self.heated.retain(|&edge| {
            let heat = &mut self.lanes[edge].heat;
            *heat -= heat.div_ceil(100);
            *heat > 0
        });
    }

    /// Heats an edge, takes a unit off one of its routes, and returns that route's demand.
    fn rip_up(&mut self, edge: Link) -> DemandId {
        let heat = &mut self.lanes[edge].heat;
        if *heat == 0 {
            self.heated.push(edge);
        }
        *heat = heat.saturating_add(HEAT as u32);
        let [first, second] = [self.users[edge].len(); 2]
            .map(|len| self.draw(len))
            .map(|at| self.users[edge][at]);
        let slot = if Some(first) == self.newest {
            second
        } else {
            first
        };

        let route = &mut self.routes[slot];
        route.amount -= 1;
        let profit = self.instance.profit(route.demand);
        self.value -= profit;
        route
            .links(self.instance)
            .for_each(|link| self.lanes[link].room += 1);
        if route.amount == 0 {
            self.vacant.push(slot);
            for edge in routing::cycle(self.instance, route.demand, &route.edges) {
                self.search.work += self.users[edge].len() as u64 / 16;
                self.users[edge].retain(|&user| user != slot);
            }
        }
        if self.lanes[self.instance.demand_link(route.demand)].room == 1 && profit > 0 {
            self.unmet.push(route.demand);
        }
        route.demand
    }

    /// Lays a unit of `ripped` or of one of some unmet demands, whichever is cheapest. Fails if none has a path.
    fn lay_cheapest(&mut self, ripped: Option<DemandId>, rivals: usize) -> bool {
        let (mut cheapest, mut cutoff) = (None, BLOCKED);
        let drawn = rivals.min(self.unmet.len());
        let enough = self.search.work + STEP_WORK;
        for position in 0..drawn {
            let other = position + self.draw(self.unmet.len() - position);
            self.unmet.swap(position, other);
        }
        for &demand in ripped.iter().chain(
            self.unmet[..drawn]
                .iter()
                .filter(|&&demand| Some(demand) != ripped),
        ) {
            if cheapest.is_some() && self.search.work > enough {
                break;
            }
            let own = u64::from(self.lanes[self.instance.demand_link(demand)].base);
            let (ends, cost) = (self.instance.demands[demand].ends, |link: Link| {
                self.lanes[link].cost()
            });
            if let Some(distance) =
                self.search
                    .distance(&self.network, ends, cutoff.saturating_sub(own), cost)
            {
                (cheapest, cutoff) = (
                    Some((demand, self.search.path(self.instance))),
                    own + distance,
                );
            }
        }
        cheapest
            .map(|(demand, edges)| self.lay(demand, edges))
            .is_some()
    }

    fn lay(&mut self, demand: DemandId, edges: Vec<EdgeId>) {
        let (instance, own) = (self.instance, self.instance.demand_link(demand));
        for link in routing::cycle(instance, demand, &edges) {
            let room = &mut self.lanes[link].room;
            *room -= 1;
            if *room == -1 && !self.overloaded.contains(&link) {
                self.overloaded.push(link);
            }
        }
        self.value += instance.profit(demand);
        if self.lanes[own].room == 0 && instance.profit(demand) > 0 {
            // It is one of those just drawn, at the front, or the one just ripped up, at the back.
            let last = self.unmet.len() - 1;
            let position = [last]
                .into_iter()
                .chain(0..last)
                .find(|&at| self.unmet[at] == demand);
            self.unmet
                .swap_remove(position.expect("a demand with room is unmet"));
        }
        let same =
            |&slot: &Slot| self.routes[slot].demand == demand && self.routes[slot].edges == edges;
        let slot = self.users[own]
            .iter()
            .copied()
            .find(same)
            .unwrap_or_else(|| {
                let route = Route {
                    demand,
                    edges,
                    amount: 0,
                };
                let slot = self
                    .vacant
                    .pop()
                    .unwrap_or_else(|| self.routes.push_and_get_key(route.clone()));
                route
                    .links(instance)
                    .for_each(|link| self.users[link].push(slot));
                self.routes[slot] = route;
                slot
            });
        self.routes[slot].amount += 1;
        self.newest = Some(slot);
    }
}
