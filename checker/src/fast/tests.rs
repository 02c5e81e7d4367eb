//! Each speed-up against the plain definition, on small random inputs.
#![allow(clippy::arithmetic_side_effects, clippy::unwrap_used)]

use fastrand::Rng;

use crate::fast::distances::Distances;
use crate::fast::family::{Family, Set};
use crate::fast::incidence::Incidence;
use crate::fast::sparse::Sparse;
use crate::index::{Demand, Edge, Id, SupplyEdge, Table, Vertex};
use crate::instance::Instance;
use crate::limits::{Limits, Work};
use crate::number::sum;

fn random_instance(rng: &mut Rng) -> Instance {
    let vertices = rng.usize(1..30);
    let mut text = String::new();
    for (tag, count) in [('e', rng.usize(1..60)), ('d', rng.usize(1..40))] {
        for _ in 0..count {
            let (first, second) = (rng.usize(..vertices), rng.usize(..vertices));
            text += &format!("{tag} {first} {second} {}\n", rng.u8(..8));
        }
    }
    Instance::read(text.as_bytes(), Limits::DEFAULT).unwrap()
}

fn work() -> Work {
    Work::new(Limits::DEFAULT, 0, 0)
}

/// Bellman and Ford, on G itself.
fn plain_distance(instance: &Instance, length: &Sparse<SupplyEdge>, demand: Demand) -> u64 {
    let [source, target] = instance.demands[demand].ends;
    let mut distance = Table::filled(instance.names.len(), u64::MAX);
    distance[source] = 0;
    for _ in instance.names.ids() {
        for edge in instance.usable_edges() {
            let [first, second] = instance.supply[edge].ends;
            for (from, to) in [(first, second), (second, first)] {
                distance[to] = distance[to].min(distance[from].saturating_add(length.get(edge)));
            }
        }
    }
    distance[target]
}

#[test]
fn blocks_regions_and_searches_keep_the_distances() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let instance = random_instance(&mut rng);
        let mut distances = Distances::new(&instance, &Incidence::new(&instance));
        let mut length = Sparse::new(instance.supply.len());
        for sparsity in 1..4 {
            length.clear();
            for edge in instance.supply.ids() {
                if rng.u8(..sparsity) == 0 {
                    length.add(edge, rng.u64(..9));
                }
            }
            let queries =
                Vec::from_iter(instance.demands.ids().map(|demand| (demand, rng.u64(..30))));
            let plain = queries
                .iter()
                .map(|&(demand, most)| plain_distance(&instance, &length, demand).min(most));
            assert_eq!(
                distances.at_most(&length, &queries, &mut work()).unwrap(),
                Vec::from_iter(plain)
            );
        }
    }
}

#[test]
fn the_crossing_edges_have_one_end_inside() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let instance = random_instance(&mut rng);
        let inside: Vec<Vertex> = instance.names.ids().filter(|_| rng.bool()).collect();
        let crosses = |&edge: &Edge| {
            let [first, second] = instance.link(edge).ends;
            inside.contains(&first) != inside.contains(&second)
        };
        let mut found = Incidence::new(&instance)
            .crossing(&inside, &mut work())
            .unwrap();
        found.sort();
        assert_eq!(found, Vec::from_iter(instance.edges().filter(crosses)));
    }
}

#[test]
fn a_family_sums_as_its_listed_cuts_do() {
    let mut rng = Rng::with_seed(3);
    for count in 1..60usize {
        let near = |set: usize| Set::new(set.saturating_sub(rng.usize(1..6)));
        let parent: Table<Set, Set> = (0..count).map(near).collect();
        let holds = |set: Set, mut inner: Set| {
            while inner > set {
                inner = parent[inner];
            }
            inner == set
        };
        let cuts = |set: Set, [left, right]: [Set; 2]| holds(set, left) != holds(set, right);
        let family = Family::new(parent.clone());
        let sides = Vec::from_iter((0..20).map(|_| [0; 2].map(|_| Set::new(rng.usize(..count)))));
        for (set, size) in family.cut_sizes(&sides).iter() {
            assert_eq!(
                size.0,
                sides.iter().filter(|&&sides| cuts(set, sides)).count() as u128
            );
        }
        let weight: Table<Set, u64> = (0..count).map(|_| rng.u64(..100)).collect();
        for sides in sides {
            let edge = Edge::Demand(Demand::new(0));
            let plain = sum(weight
                .ids()
                .filter(|&set| cuts(set, sides))
                .map(|set| weight[set]));
            let weights = weight.values().skip(1).copied();
            assert_eq!(
                family.weights_across(weights, &[(edge, sides)]),
                [(edge, plain)]
            );
        }
    }
}
