//! What stands in a demand's way in this routing, and whose place it could take.
//!
//! The full links around all that one end can reach are its *wall*. A route that passes the walls of both ends
//! joins what lies within them, so with one unit of it gone, one unit of the demand fits.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::regions::{Reach, Region, Regions, Way};
use super::usage::Usage;
use crate::model::ids::{DemandId, Link};
use crate::model::instance::Instance;
use crate::model::lists::Lists;
use crate::model::routing::Route;

/// How many demands are named whose place one could take.
const PARTNERS: usize = 3;

/// What the searches from a demand's ends show. They may have been cut short.
#[derive(Clone, Debug, Default)]
pub(crate) struct Obstacles {
    /// Whether one more unit is known to fit.
    pub has_room: bool,
    /// Full links, one of which is on each of its paths.
    pub wall: Option<Arc<[Link]>>,
    /// Demands of the same profit that could each give one unit up for it.
    pub partners: Vec<DemandId>,
}

/// A search that ended, and its wall in a form that many demands can share.
struct Side {
    reach: Reach,
    wall: Arc<[Link]>,
}

pub(super) struct Trader<'a> {
    regions: &'a Regions<'a>,
    usage: &'a Usage,
    /// The routes on each full link, by position in the routing, and how far along each the link comes.
    users: Lists<Link, (u32, u32)>,
    sides: FxHashMap<(Region, Way), Side>,
    is_directed: bool,
}

impl<'a> Trader<'a> {
    pub fn new(regions: &'a Regions, usage: &'a Usage) -> Self {
        let instance = regions.instance;
        let mut uses = Vec::new();
        for (number, route) in (0..).zip(&usage.routes) {
            let steps = in_order(instance, route).zip(0..);
            let full = steps.filter(|&(link, _)| usage.room[link] == 0);
            uses.extend(full.map(|(link, place)| (link, (number, place))));
        }
        Self {
            regions,
            usage,
            users: Lists::grouped(instance.link_count(), uses.iter().copied()),
            sides: FxHashMap::default(),
            is_directed: instance.is_directed(),
        }
    }

    /// Looks from both ends of a demand, and takes what that costs from `work`.
    pub fn obstacles(&mut self, demand: DemandId, work: &mut usize) -> Obstacles {
        let ends = self.regions.ends(demand);
        for way in Way::BOTH {
            let key = (way.order(ends)[0], way);
            if !self.sides.contains_key(&key) {
                // One end's search must leave some work for the other's.
                let mut left = *work / 2;
                *work -= left;
                let is_open = |link| self.usage.room[link] > 0;
                if let Some(mut reach) = self.regions.reach(key.0, way, is_open, &mut left) {
                    let wall = std::mem::take(&mut reach.wall).into();
                    self.sides.insert(key, Side { reach, wall });
                }
                *work += left;
            }
        }
        let sides = Way::BOTH.map(|way| self.sides.get(&(way.order(ends)[0], way)));
        let meets = |(side, way): (&Option<&Side>, Way)| {
            side.is_some_and(|side| side.reach.contains(way.order(ends)[1]))
        };
        if sides.iter().zip(Way::BOTH).any(meets) {
            return Obstacles {
                has_room: true,
                ..Obstacles::default()
            };
        }
        let walls = sides.iter().flatten().map(|side| &side.wall);
        let partners = match sides {
            [Some(first), Some(second)] => self.partners(demand, [&first.wall, &second.wall], work),
            _ => None,
        };
        Obstacles {
            has_room: false,
            wall: walls.min_by_key(|wall| wall.len()).cloned(),
            partners: partners.unwrap_or_default(),
        }
    }

    fn partners(
        &self,
        demand: DemandId,
        walls: [&[Link]; 2],
        work: &mut usize,
    ) -> Option<Vec<DemandId>> {
        let instance = self.regions.instance;
        let mut entered: FxHashMap<u32, u32> = FxHashMap::default();
        for &link in walls[0] {
            *work = work.checked_sub(1 + self.users[link].len())?;
            for &(route, place) in &self.users[link] {
                let first = entered.entry(route).or_insert(place);
                *first = place.min(*first);
            }
        }
        let mut partners = Vec::new();
        for &link in walls[1] {
            *work = work.saturating_sub(1 + self.users[link].len());
            for &(route, place) in &self.users[link] {
                let other = self.usage.routes[route as usize].demand;
                // Where edges are one-way, the route can only be followed forwards.
                let joins = |&first: &u32| first <= place || !self.is_directed;
                if entered.get(&route).is_some_and(joins)
                    && other != demand
                    && instance.profit(other) == instance.profit(demand)
                    && self.usage.routed[other] > instance.minimum(other)
                    && partners.len() < PARTNERS
                    && !partners.contains(&other)
                {
                    partners.push(other);
                }
            }
            if partners.len() == PARTNERS || *work == 0 {
                break;
            }
        }
        partners.sort_unstable();
        Some(partners)
    }
}

/// The supply edges of a route and its vertices with a capacity, in the order in which it passes them.
fn in_order(instance: &Instance, route: &Route) -> impl Iterator<Item = Link> {
    let source = instance.demands[route.demand].ends[0];
    let steps = route.edges.iter().scan(source, |at, &edge| {
        *at = instance.supply[edge].other(*at);
        Some([Some(edge.into()), instance.vertex_link(*at)])
    });
    (instance.vertex_link(source).into_iter()).chain(steps.flatten().flatten())
}
