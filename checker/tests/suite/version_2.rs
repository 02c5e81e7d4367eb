//! Trees, infeasibility and the wider model: against the naive implementation and brute force.

use std::collections::BTreeMap;

use fastrand::Rng;
use planar_edp_check::{Instance, Ratio, check_certificate};
use serde_json::{Value, json};

use crate::certificates::with;
use crate::forgery::{forge, places};
use crate::graph::{Cycle, Graph};
use crate::{
    MAX, certificate, check, check_alone, example, instance, invent, reference, reference_dual,
    rule,
};

fn random_graph(rng: &mut Rng) -> Graph {
    let (vertices, supply, demands) = (rng.usize(2..6), rng.usize(2..8), rng.usize(1..4));
    let graph = Graph::random(rng, vertices, supply, demands);
    if rng.u8(..4) == 0 {
        graph
    } else {
        graph.extended(rng)
    }
}

fn random_dual(rng: &mut Rng, graph: &Graph) -> Value {
    let mut dual = invent::dual(rng, graph, &graph.demands(), 1);
    invent::extend(rng, graph, &mut dual, &graph.demands());
    dual
}

fn with_routing(instance: &Instance, graph: &Graph, routing: &[Cycle], dual: Value) -> Value {
    let mut claim = certificate(instance, dual);
    claim["value"] = json!(graph.value(routing).unwrap_or(0));
    claim["cycles"] = invent::cycles(graph, routing);
    claim
}

fn infeasibility(instance: &Instance, dual: Value) -> Value {
    let digest = &certificate(instance, Value::Null)["instance"];
    json!({"format": "edp-certificate/2", "instance": digest, "infeasible": dual})
}

#[test]
fn forged_bounds_are_accepted_only_if_true() {
    let (mut rng, mut donor, mut seen) = (Rng::with_seed(6), Value::Null, BTreeMap::new());
    for _ in 0..300 {
        let graph = random_graph(&mut rng);
        let (instance, best) = (instance(&graph.text()), graph.optimum());
        let optimum = best.as_ref().and_then(|best| graph.value(best));
        let dual = random_dual(&mut rng, &graph);
        let original = with_routing(&instance, &graph, &best.unwrap_or_default(), dual);
        for round in 0..if optimum.is_some() { 25 } else { 3 } {
            let mut forged = original.clone();
            for _ in 0..round.min(rng.usize(1..3)) {
                forge(
                    &mut rng,
                    &mut forged,
                    &donor,
                    &["cycles", "dual", "dual", "dual", "dual"],
                );
            }
            let (outcome, expected) =
                (check(&instance, &forged), reference::check(&graph, &forged));
            let context = || format!("{}{forged}\n{outcome:?}", graph.text());
            assert_eq!(outcome.is_ok(), expected.is_some(), "{}", context());
            if let Ok(proof) = &outcome {
                let dual = &forged["dual"];
                let scaled = reference_dual::scaled_bound(&graph, dual, &graph.demands()).unwrap();
                let exact = format!("{scaled}/{}", dual["scale"]);
                assert_eq!(proof.exact_bound.to_string(), exact, "{}", context());
                let range = proof.value.into()..=proof.bound.into();
                assert!(range.contains(&optimum.unwrap()), "{}", context());
            }
            *seen.entry(rule(outcome)).or_insert(0) += 1;
        }
        donor = original;
    }
    let rules = "vertex-capacity minimum scale vertex-length tree-demands variable split cover negative-length";
    assert!(
        rules.split(' ').all(|rule| seen.contains_key(rule)),
        "{seen:?}"
    );
    assert!(seen["accepted"] > 1000, "{seen:?}");
}

#[test]
fn forged_infeasibility_is_accepted_only_if_true() {
    let (mut rng, mut accepted) = (Rng::with_seed(7), 0);
    for _ in 0..200 {
        let graph = random_graph(&mut rng);
        let (instance, best) = (instance(&graph.text()), graph.optimum());
        let original = infeasibility(&instance, random_dual(&mut rng, &graph.of_minimums()));
        for round in 0..6 {
            let mut forged = original.clone();
            if round > 0 {
                forge(&mut rng, &mut forged, &Value::Null, &["infeasible"]);
            }
            let outcome = check(&instance, &forged);
            let context = || format!("{}{forged}\n{outcome:?}", graph.text());
            let expected = reference::check_infeasible(&graph, &forged);
            assert_eq!(outcome.is_ok(), expected.is_some(), "{}", context());
            if let Ok(proof) = &outcome {
                assert!(proof.infeasible && best.is_none(), "{}", context());
                accepted += 1;
            }
        }
    }
    assert!(accepted > 10, "{accepted}");
}

/// Random numbers give loose bounds, which would hide a flaw in the format itself. So this forger
/// keeps each small change that does not raise the bound, and presses it against the optimum.
#[test]
fn no_descent_takes_a_bound_below_the_optimum() {
    let (mut rng, mut tight) = (Rng::with_seed(8), 0);
    for _ in 0..40 {
        let graph = random_graph(&mut rng);
        let Some(best) = graph.optimum() else {
            continue;
        };
        let (instance, mut dual) = (instance(&graph.text()), random_dual(&mut rng, &graph));
        dual["scale"] = json!(2);
        let mut claim = with_routing(&instance, &graph, &best, dual);
        let mut numbers = places(&claim["dual"], "/dual");
        numbers.retain(|place| claim.pointer(place).unwrap().is_u64() && place != "/dual/scale");
        let mut lowest = u128::MAX;
        for _ in 0..2 * numbers.len() {
            let place = rng.choice(&numbers).unwrap();
            let old = claim.pointer(place).unwrap().as_u64().unwrap();
            let changed = with(&claim, place, json!([0, old / 2, old + 1][rng.usize(..3)]));
            let outcome = check(&instance, &changed);
            // A negative bound is refused under this rule.
            assert_ne!(
                rule(outcome.clone()),
                "upper-bound",
                "{}{changed}",
                graph.text()
            );
            let Ok(proof) = outcome else { continue };
            assert!(proof.bound >= proof.value, "{}{changed}", graph.text());
            let exact = proof.exact_bound.to_string();
            let scaled = exact.strip_suffix("/2").unwrap().parse().unwrap();
            if scaled <= lowest {
                (claim, lowest) = (changed, scaled);
            }
        }
        tight += usize::from(Some(lowest / 2) == graph.value(&best));
    }
    assert!(tight >= 5, "{tight}");
}

#[test]
fn no_case_or_split_of_a_proof_can_be_left_out() {
    for name in ["v2/cases", "v2/darts"] {
        let (instance, valid) = example(name);
        let cases = valid["dual"]["trees"][0]["cases"].as_array().unwrap();
        let judge = |cases| rule(check(&instance, with(&valid, "/dual/trees/0/cases", cases)));
        for at in 0..cases.len() {
            assert_eq!(judge(json!(cases[..at])), "cover");
            let mut fewer = cases.clone();
            fewer.remove(at);
            assert_ne!(judge(json!(fewer)), "accepted");
        }
        assert_eq!(judge(json!([&cases[..], &[json!({})]].concat())), "cover");
        assert_eq!(judge(json!([{}])), "upper-bound");
    }
}

#[test]
fn version_1_has_none_of_the_new_keys() {
    let (groups, valid) = example("groups");
    for dual in ["/dual", "/dual/groups/0/dual"] {
        for key in ["vertex_lengths", "bonuses", "trees"] {
            let mut claim = valid.clone();
            claim.pointer_mut(dual).unwrap()[key] = json!([]);
            assert_eq!(rule(check(&groups, &claim)), "syntax");
            claim["format"] = json!("edp-certificate/2");
            assert_eq!(rule(check(&groups, &claim)), "accepted");
        }
    }
    let (instance, valid) = example("v2/infeasible");
    let mut old = with(&valid, "/format", json!("edp-certificate/1"));
    old["infeasible"] = json!({"scale": 1, "lengths": []});
    assert_eq!(rule(check(&instance, old)), "syntax");
}

#[test]
fn a_proof_of_infeasibility_stands_alone_and_is_no_routing() {
    let (instance, valid) = example("v2/infeasible");
    let (_, full) = example("multicut");
    for key in [
        "value",
        "upper_bound",
        "cycles",
        "dual",
        "laminar",
        "flow",
        "multicut",
    ] {
        let mut mixed = valid.clone();
        mixed[key] = full[key].clone();
        let refusal = check(&instance, mixed).unwrap_err();
        assert!(refusal.faults[0].message.contains("beside"), "{key}");
    }
    let mut nested = valid.clone();
    let group = |dual| json!([{"demands": [], "limit": 0, "weight": 0, "dual": dual}]);
    let inner = group(json!({"scale": 1, "lengths": []}));
    nested["infeasible"]["groups"] = group(json!({"scale": 1, "lengths": [], "groups": inner}));
    assert_eq!(rule(check(&instance, nested)), "syntax");
    let outcome = check_certificate(&instance, valid.to_string().as_bytes(), Ratio::ZERO, false);
    assert_eq!(rule(outcome), "undecided");
}

#[test]
fn only_a_plain_instance_has_the_sections_of_the_paper() {
    let (model, valid) = example("v2/model");
    let (_, full) = example("multicut");
    for key in ["laminar", "flow", "multicut"] {
        let mut claim = valid.clone();
        claim[key] = full[key].clone();
        assert_eq!(rule(check(&model, claim)), "model");
    }
}

#[test]
fn a_variable_has_one_of_three_forms() {
    let (k4, valid) = example("v2/darts");
    for variable in [
        json!({"darts": [0]}),
        json!({"edges": [1], "darts": [0]}),
        json!({"edges": [1], "demands": [1]}),
    ] {
        let claim = with(&valid, "/dual/trees/0/variables/0", variable);
        assert_eq!(rule(check(&k4, claim)), "syntax");
    }
}

#[test]
fn terms_that_reach_2_to_the_126_prove_nothing() {
    // The cut's bound h is 2^64, so each copy of it adds 2^117.
    let wide = instance(&("e x y 549755813888\n".repeat(8192) + &"d a b inf\n".repeat(4096)));
    let proved = |copies: usize| {
        let weights = Vec::from_iter((1..=copies).map(|cut| json!([cut, MAX])));
        let tree = json!({"demands": Vec::from_iter(1..=4096), "cuts": vec![["a"]; copies], "cases": [{"weights": weights}]});
        let dual = json!({"scale": MAX, "lengths": [], "trees": [tree]});
        let refusal = check_alone(&wide, certificate(&wide, dual)).unwrap_err();
        assert_eq!(refusal.rule().id(), "upper-bound");
        let number = refusal.faults[0].message.rsplit(' ').next().unwrap();
        number.parse::<i128>().unwrap()
    };
    assert_eq!([proved(511), proved(512)], [511 << 64, i128::MAX >> 53]);
}
