//! A feasible routing that can be changed one unit at a time, and changed back.

use smallvec::SmallVec;
use typed_index_collections::TiVec;

use crate::model::ids::{DemandId, EdgeId, Link, index_type};
use crate::model::instance::Instance;
use crate::model::routing::{self, Route};

index_type! {
    /// A place for a route, which is reused once its amount falls to 0.
    pub(super) Slot
}

/// A change that can be undone.
enum Change {
    Added(Slot, u64),
    Removed(Slot),
}

/// Routes, with the room that they leave and the routes through each supply edge.
pub(super) struct Packing<'a> {
    instance: &'a Instance,
    pub routes: TiVec<Slot, Route>,
    pub room: TiVec<Link, u64>,
    pub users: TiVec<EdgeId, SmallVec<[Slot; 4]>>,
    pub value: u64,
    vacant: Vec<Slot>,
    journal: Vec<Change>,
}

impl<'a> Packing<'a> {
    /// `routes` must be feasible, and none of them empty.
    pub fn new(instance: &'a Instance, routes: &[Route]) -> Self {
        let mut packing = Self {
            instance,
            routes: TiVec::new(),
            room: instance.capacities(),
            users: vec![SmallVec::new(); instance.supply.len()].into(),
            value: 0,
            vacant: Vec::new(),
            journal: Vec::new(),
        };
        for route in routes {
            let slot = packing.routes.push_and_get_key(Route { amount: 0, ..route.clone() });
            packing.raise(slot, route.amount);
        }
        packing
    }

    /// The current routing.
    pub fn to_routes(&self) -> Vec<Route> {
        self.routes.iter().filter(|route| route.amount > 0).cloned().collect()
    }

    /// Routes as much as fits along a path.
    pub fn add(&mut self, demand: DemandId, edges: Vec<EdgeId>) -> (Slot, u64) {
        let room = routing::cycle(self.instance, demand, &edges).map(|link| self.room[link]);
        let amount = room.min().expect("a cycle has its demand");
        let same = |&slot: &Slot| self.routes[slot].demand == demand && self.routes[slot].edges == edges;
        let known = self.users[edges[0]].iter().copied().find(same);
        let slot = known.unwrap_or_else(|| {
            let route = Route { demand, edges, amount: 0 };
            match self.vacant.pop() {
                Some(slot) => {
                    self.routes[slot] = route;
                    slot
                }
                None => self.routes.push_and_get_key(route),
            }
        });
        self.raise(slot, amount);
        self.journal.push(Change::Added(slot, amount));
        (slot, amount)
    }

    /// Takes one unit off a route.
    pub fn remove(&mut self, slot: Slot) {
        self.lower(slot, 1);
        self.journal.push(Change::Removed(slot));
    }

    /// Makes the changes so far final.
    pub fn commit(&mut self) {
        let emptied = self.journal.drain(..).filter_map(|change| match change {
            Change::Removed(slot) if self.routes[slot].amount == 0 && !self.routes[slot].edges.is_empty() => {
                self.routes[slot].edges.clear();
                Some(slot)
            }
            _ => None,
        });
        self.vacant.extend(emptied);
    }

    /// Undoes the changes since the last commit.
    pub fn roll_back(&mut self) {
        while let Some(change) = self.journal.pop() {
            match change {
                Change::Removed(slot) => self.raise(slot, 1),
                Change::Added(slot, amount) => {
                    self.lower(slot, amount);
                    if self.routes[slot].amount == 0 {
                        self.vacant.push(slot);
                    }
                }
            }
        }
    }

    fn raise(&mut self, slot: Slot, by: u64) {
        let route = &mut self.routes[slot];
        if route.amount == 0 {
            route.edges.iter().for_each(|&edge| self.users[edge].push(slot));
        }
        route.amount += by;
        route.links(self.instance).for_each(|link| self.room[link] -= by);
        self.value += by;
    }

    fn lower(&mut self, slot: Slot, by: u64) {
        let route = &mut self.routes[slot];
        route.amount -= by;
        route.links(self.instance).for_each(|link| self.room[link] += by);
        self.value -= by;
        if route.amount == 0 {
            for &edge in &route.edges {
                let users = &mut self.users[edge];
                users.swap_remove(
                    users.iter().rposition(|&user| user == slot).expect("a route uses its edges"),
                );
            }
        }
    }
}
