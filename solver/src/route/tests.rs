//! Each move keeps a routing feasible, and does what it promises against brute force.

use fastrand::Rng;

use super::*;
use crate::generate::Family;
use crate::graph::search::Network;
use crate::model::control::Control;
use crate::model::instance::Instance;
use crate::model::routing::{self, Route, value};
use crate::model::testing::{optimum, random_instance, simple_paths};

/// A random instance in which no demand has equal ends.
fn loopless(rng: &mut Rng) -> Instance {
    let capacity = rng.u64(1..=2);
    let mut instance = random_instance(rng, 7, 12, 6, capacity);
    instance.demands.retain(|demand| !demand.is_loop());
    instance
}

/// Paths drawn at random and kept if they fit.
fn random_routing(instance: &Instance, rng: &mut Rng) -> Vec<Route> {
    let mut routes = Vec::new();
    for demand in instance.demands.keys().chain(instance.demands.keys()) {
        if let Some(edges) = rng.choice(simple_paths(instance, demand)) {
            routes.push(Route {
                demand,
                edges,
                amount: 1,
            });
            if routing::validate(instance, &routes, 1).is_err() {
                routes.pop();
            }
        }
    }
    routes
}

fn rerouted(instance: &Instance, routes: Vec<Route>, gain: u64, work: u64) -> Vec<Route> {
    let quest = Quest {
        lengths: &vec![0.0; instance.link_count()].into(),
        gain,
        work,
        seed: 1,
    };
    let routes = reroute(
        instance,
        &Network::new(instance),
        routes,
        quest,
        &Control::default(),
    );
    routing::validate(instance, &routes, 1).unwrap();
    routes
}

#[test]
fn greedy_leaves_no_path_with_room() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let instance = random_instance(&mut rng, 7, 12, 6, 3);
        let routes = greedy(&instance, Vec::new(), &Control::default());
        routing::validate(&instance, &routes, 1).unwrap();
        let room = routing::room(&instance, &routes);
        for demand in instance.demands.keys() {
            let is_full =
                |path: &Vec<_>| routing::cycle(&instance, demand, path).any(|link| room[link] == 0);
            assert!(simple_paths(&instance, demand).iter().all(is_full));
        }
    }
}

#[test]
fn negotiation_reaches_the_optimum_of_small_instances() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..500 {
        let instance = loopless(&mut rng);
        let (start, best) = (random_routing(&instance, &mut rng), optimum(&instance));
        let gain = best - value(&start);
        assert_eq!(value(&rerouted(&instance, start, gain, 200_000)), best);
    }
}

#[test]
fn regions_improve_a_large_routing_without_conflict() {
    let instance = Family::Delaunay.instance(2000, 1);
    let start = greedy(&instance, Vec::new(), &Control::default());
    assert!(value(&rerouted(&instance, start.clone(), u64::MAX, 1_000_000)) > value(&start));
}

#[test]
fn crossover_is_the_best_choice_of_unit_routes() {
    let mut rng = Rng::with_seed(3);
    let mut gains = 0;
    for _ in 0..1000 {
        let capacity = rng.u64(1..=2);
        let instance = random_instance(&mut rng, 9, 14, 6, capacity);
        let [first, second] = [(); 2].map(|()| random_routing(&instance, &mut rng));
        let mixed = crossover(&instance, first.clone(), second.clone());
        routing::validate(&instance, &mixed, 1).unwrap();
        let parents = value(&first).max(value(&second));
        assert!(value(&mixed) >= parents);
        gains += usize::from(value(&mixed) > parents);
        if capacity == 1 {
            let all = [first, second].concat();
            let subset = |mask: u32| -> Vec<Route> {
                all.iter()
                    .zip(0..)
                    .filter(|(_, bit)| mask >> bit & 1 == 1)
                    .map(|pair| pair.0.clone())
                    .collect()
            };
            let feasible = (0..1 << all.len())
                .map(subset)
                .filter(|routes| routing::validate(&instance, routes, 1).is_ok());
            assert_eq!(
                feasible.map(|routes| value(&routes)).max(),
                Some(value(&mixed))
            );
        }
    }
    assert!(gains > 0);
}

#[test]
fn shortening_keeps_the_value_and_gives_a_lone_route_a_shortest_path() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..500 {
        let instance = loopless(&mut rng);
        let before = random_routing(&instance, &mut rng);
        let mut after = before.clone();
        shorten(&instance, &mut after, &Control::default());
        routing::validate(&instance, &after, 1).unwrap();
        assert!(
            after
                .iter()
                .zip(&before)
                .all(|(new, old)| new.amount == old.amount && new.edges.len() <= old.edges.len())
        );
        if let [route] = &after[..] {
            assert_eq!(
                simple_paths(&instance, route.demand)
                    .iter()
                    .map(Vec::len)
                    .min(),
                Some(route.edges.len())
            );
        }
    }
}
