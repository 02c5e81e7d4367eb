//! Whatever is accepted is true by brute force, and the checker accepts exactly what the format allows.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::graph::{Graph, best_routing};
use crate::{MAX, certificate, check, instance, invent, reference, reference_dual, rule};

const LISTS_OF_TUPLES: [&str; 8] = [
    "lengths",
    "vertex_lengths",
    "bonuses",
    "splits",
    "weights",
    "prices",
    "join",
    "sets",
];
/// The longest section comes twice.
const SECTIONS: [&str; 8] = [
    "value",
    "upper_bound",
    "cycles",
    "dual",
    "laminar",
    "laminar",
    "flow",
    "multicut",
];

/// The JSON pointers of all values inside a value.
pub fn places(value: &Value, place: &str) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(items) => items
            .iter()
            .enumerate()
            .map(|(at, item)| (at.to_string(), item))
            .collect(),
        Value::Object(entries) => entries
            .iter()
            .map(|(key, item)| (key.clone(), item))
            .collect(),
        _ => Vec::new(),
    };
    let below = children
        .into_iter()
        .flat_map(|(key, item)| places(item, &format!("{place}/{key}")));
    below.chain([place.to_owned()]).collect()
}

/// Changes one value, or takes it from the same place of another certificate, and keeps the grammar.
pub fn forge(rng: &mut Rng, certificate: &mut Value, donor: &Value, sections: &[&str]) {
    let section = rng.choice(sections).unwrap();
    let Some(inside) = certificate.get(section) else {
        return;
    };
    let place = rng.choice(places(inside, &format!("/{section}"))).unwrap();
    let is_tuple = place
        .rsplit('/')
        .nth(1)
        .is_some_and(|list| LISTS_OF_TUPLES.contains(&list));
    match (
        certificate.pointer_mut(&place).unwrap(),
        donor.pointer(&place),
    ) {
        (target, Some(spliced)) if rng.u8(..4) == 0 => *target = spliced.clone(),
        (Value::Number(number), _) => {
            let old = number.as_u64().unwrap();
            let changes = [
                0,
                old + 1,
                old + 1,
                old.saturating_sub(1),
                rng.u64(..8),
                old + (1 << 32),
                MAX,
                MAX + 1,
            ];
            *number = rng.choice(changes).unwrap().into();
        }
        (Value::String(name), _) => *name = rng.usize(..7).to_string(),
        (Value::Array(items), _) if !items.is_empty() && !is_tuple => {
            let (a, b) = (rng.usize(..items.len()), rng.usize(..items.len()));
            match rng.u8(..5) {
                0 => _ = items.remove(a),
                1 => items.insert(a, items[b].clone()),
                2 => items.swap(a, b),
                // In a path, this goes there and back.
                3 => _ = items.splice(a..a, vec![items[a].clone(); 2]),
                _ => items.clear(),
            }
        }
        _ => {}
    }
}

#[test]
fn forgeries_are_accepted_only_if_true() {
    let (mut rng, mut donor, mut seen) = (Rng::with_seed(1), Value::Null, BTreeMap::new());
    for _ in 0..400 {
        let (vertices, supply, demands) = (rng.usize(2..7), rng.usize(1..8), rng.usize(1..4));
        let graph = Graph::random(&mut rng, vertices, supply, demands);
        let (instance, cycles) = (instance(&graph.text()), graph.cycles());
        let best = best_routing(&cycles, &mut graph.capacities());
        let mut original = certificate(
            &instance,
            invent::dual(&mut rng, &graph, &graph.demands(), 2),
        );
        original["upper_bound"] = json!(reference_dual::floor(
            &graph,
            &original["dual"],
            &graph.demands()
        ));
        let routed = &best[usize::from(!best.is_empty() && rng.u8(..5) == 0)..];
        (original["value"], original["cycles"]) =
            (json!(routed.len()), invent::cycles(&graph, routed));
        (original["flow"], original["multicut"]) = (
            invent::flow(&mut rng, &graph),
            invent::multicut(&mut rng, &graph),
        );
        if let Some(section) = invent::laminar(&mut rng, &graph) {
            original["laminar"] = section;
        }
        for round in 0..25 {
            let mut forged = original.clone();
            (0..round.min(rng.usize(1..3)))
                .for_each(|_| forge(&mut rng, &mut forged, &donor, &SECTIONS));
            let (outcome, expected) =
                (check(&instance, &forged), reference::check(&graph, &forged));
            let context = || format!("{}{forged}\n{outcome:?}", graph.text());
            assert_eq!(outcome.is_ok(), expected.is_some(), "{}", context());
            *seen.entry(rule(outcome.clone())).or_insert(0) += 1;
            let (Ok(proof), Some(expected)) = (&outcome, expected) else {
                continue;
            };
            assert_eq!(
                (proof.value.into(), proof.bound.into()),
                (expected.value, expected.bound)
            );
            assert!(
                (proof.value..=proof.bound).contains(&(best.len() as u64)),
                "{}",
                context()
            );
            assert_eq!(proof.laminar, expected.join.is_some());
            if let Some(join) = expected.join {
                assert!(graph.satisfies_cycle_condition(&join), "{}", context());
                assert!(32 * proof.value >= best.len() as u64);
                *seen.entry("laminar").or_insert(0) += 1;
            }
            let listed = expected.multicut.unwrap();
            let blocks = |edge: &usize| graph.edges[*edge].1 == 0 || listed.contains(edge);
            assert!(
                cycles.iter().all(|cycle| cycle.iter().any(blocks)),
                "{}",
                context()
            );
            assert_eq!(
                proof.multicut,
                Some(listed.iter().map(|&edge| graph.edges[edge].1).sum())
            );
        }
        donor = original;
    }
    // The forgeries reach every rule of version 1 but [instance], [ratio] and [laminar-missing].
    assert!(
        seen["accepted"] > 1000 && seen["laminar"] > 300 && seen.len() == 29,
        "{seen:?}"
    );
}

#[test]
fn the_bound_is_exact_on_graphs_with_many_blocks_and_regions() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let (supply, demands) = (rng.usize(10..50), rng.usize(1..30));
        let graph = Graph::random(&mut rng, 20, supply, demands);
        let (instance, dual) = (
            instance(&graph.text()),
            invent::dual(&mut rng, &graph, &graph.demands(), 2),
        );
        let scaled = reference_dual::scaled_bound(&graph, &dual, &graph.demands()).unwrap();
        let expected = format!("{scaled}/{}", dual["scale"]);
        assert_eq!(
            check(&instance, certificate(&instance, dual))
                .unwrap()
                .exact_bound
                .to_string(),
            expected
        );
    }
}

#[test]
fn no_rotation_draws_a_kuratowski_graph() {
    let pairs = |count| (0..count).flat_map(|v| (0..v).map(move |u| [u, v]));
    let k5: Vec<_> = pairs(5).collect();
    let k33: Vec<_> = pairs(6).filter(|[u, v]| (u + v) % 2 == 1).collect();
    // A second component's faces must not make up for those that the first one lacks.
    let beside_an_edge = [&k33[..], &[[6, 7]]].concat();
    let mut rng = Rng::with_seed(3);
    for (vertices, ends) in [(5, k5), (6, k33), (8, beside_an_edge)] {
        let graph = Graph {
            vertices,
            supply: 7,
            edges: ends.into_iter().map(|ends| (ends, 0)).collect(),
            ..Graph::default()
        };
        let instance = instance(&graph.text());
        let mut forged = certificate(&instance, json!({"scale": 1, "lengths": []}));
        for _ in 0..300 {
            let rotation = invent::rotation(&mut rng, &graph);
            forged["laminar"] = json!({"rotation": rotation, "join": [], "sets": [], "faces": []});
            assert_eq!(rule(check(&instance, &forged)), "planarity");
        }
    }
}
