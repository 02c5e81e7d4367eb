//! Large honest inputs pass within the limit on work, and small crafted ones do not get far.

use planar_edp_check::{Instance, Limits};
use serde_json::{Value, json};

use crate::{certificate, check_alone as check, instance, rule};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

fn bound(text: &str, dual: Value) -> u64 {
    let instance = instance(text);
    check(&instance, certificate(&instance, dual))
        .unwrap()
        .bound
}

#[test]
fn a_hub_is_not_scanned_for_each_demand() {
    let star = lines(10_000, |leaf| {
        format!(
            "e hub {leaf}\nd {leaf} {}\nd hub {leaf} 0\n",
            (leaf + 1) % 10_000
        )
    });
    assert_eq!(
        bound(
            &(star + "e hub x"),
            json!({"scale": 2, "lengths": [], "odd_cuts": [{"vertices": ["hub"], "weight": 1}]})
        ),
        5000
    );
}

#[test]
fn regions_of_length_zero_are_not_flooded_for_each_demand() {
    // Two long paths, with one rung between them that has a length.
    let text = lines(10_000, |at| {
        format!("e a{at} a{0}\ne b{at} b{0}\nd a{at} b{at}\n", at + 1)
    });
    assert_eq!(
        bound(
            &format!("e a0 b0\n{text}"),
            json!({"scale": 1, "lengths": [[1, 1]]})
        ),
        1
    );
}

#[test]
fn a_group_stays_in_its_block() {
    // A chain of stars that share leaves, each with a triangle of demands.
    let star = |at| {
        format!(
            "e h{at} {at}\ne h{at} {0}\ne h{at} x{at}\nd {at} {0}\nd {at} x{at}\nd x{at} {0}\n",
            at + 1
        )
    };
    let group = |at: usize| {
        let numbers = [1, 2, 3].map(|offset| 3 * at + offset);
        json!({"demands": numbers, "limit": 1, "weight": 1, "dual": {"scale": 2, "lengths": numbers.map(|edge| [edge, 1])}})
    };
    let groups = Vec::from_iter((0..6000).map(group));
    assert_eq!(
        bound(
            &lines(6000, star),
            json!({"scale": 1, "lengths": [], "groups": groups})
        ),
        6000
    );
}

#[test]
fn a_deep_family_takes_near_linear_time() {
    // Parallel supply edges, and one demand beside them that leaves every set of a chain.
    let count = 60_000;
    let deep = instance(&("e a b\n".repeat(count) + "d a b"));
    let mut claim = certificate(&deep, json!({"scale": 1, "lengths": []}));
    (claim["value"], claim["cycles"]) =
        (json!(1), json!([{"demand": 1, "edges": [1], "amount": 1}]));
    let rotation = [
        Vec::from_iter((0..=count).map(|edge| 2 * edge)),
        Vec::from_iter((0..=count).rev().map(|edge| 2 * edge + 1)),
    ];
    let sets = Vec::from_iter((0..count).map(|parent| {
        if parent == 0 {
            [0, 2, 1]
        } else {
            [parent, 0, 0]
        }
    }));
    let faces = Vec::from_iter((0..=count).map(|face| {
        if face % 2 == 0 && face < count {
            0
        } else {
            count
        }
    }));
    claim["laminar"] =
        json!({"rotation": rotation, "join": [[1, 1]], "sets": sets, "faces": faces});
    assert_eq!(rule(check(&deep, claim)), "accepted");
}

#[test]
fn work_is_limited() {
    // Each of these groups floods a long path.
    let path =
        instance(&(lines(50_000, |at| format!("e {at} {}\n", at + 1)) + &"d 0 50000\n".repeat(4)));
    let group = json!({"demands": [1, 2, 3, 4], "limit": 4, "weight": 0, "dual": {"scale": 1, "lengths": []}});
    let dual = json!({"scale": 1, "lengths": [], "groups": vec![group; 50]});
    assert_eq!(rule(check(&path, certificate(&path, dual))), "limit");
}

#[test]
fn commas_are_counted_before_a_certificate_is_parsed() {
    assert_eq!(
        rule(check(&instance("e 1 2"), ",".repeat(64_000_001))),
        "limit"
    );
}

#[test]
fn the_value_of_an_unknown_key_is_not_read() {
    let refusal = check(&instance("e 1 2"), r#"{"surplus": [[[not JSON"#).unwrap_err();
    assert!(
        refusal.faults[0]
            .message
            .starts_with("unknown field `surplus`, expected one of `format`")
    );
}

#[test]
fn a_limit_allows_its_own_value() {
    assert_eq!(
        [(6, 2), (7, 2), (4, 1)]
            .map(|(count, factor)| rule(Limits(factor).allow(count, 3, "things"))),
        ["accepted", "limit", "limit"]
    );
    assert_eq!(rule(Instance::read(b"e 1 2", Limits(0))), "limit");
    assert_eq!(
        rule(Instance::read(&vec![b'c'; (64 << 20) + 1], Limits::DEFAULT)),
        "limit"
    );
}

#[test]
fn a_deep_tree_needs_no_deep_stack_and_no_copies_of_its_ranges() {
    // The first case splits every variable, and each later one takes a set off the stack.
    let count = 20_000;
    let variables = Vec::from_iter((1..=count).map(|edge| json!({"edges": [edge]})));
    let mut cases = vec![json!({}); count + 1];
    cases[0]["splits"] = (1..=count).map(|variable| json!([variable, 0])).collect();
    let tree = json!({"demands": [1], "variables": variables, "cases": cases});
    let dual = json!({"scale": 1, "lengths": [], "trees": [tree]});
    assert_eq!(
        bound(&(lines(count, |at| format!("e {at} x\n")) + "d 0 1"), dual),
        1
    );
}

#[test]
fn a_small_tree_costs_its_own_size() {
    let count = 6000;
    let text = lines(count, |at| format!("e {at} {0}\nd {at} {0} 2\n", at + 1));
    let tree = |number| json!({"demands": [number], "cases": [{"lengths": [[number, 1]]}]});
    let trees = Vec::from_iter((1..=count).map(tree));
    assert_eq!(
        bound(&text, json!({"scale": 1, "lengths": [], "trees": trees})),
        6000
    );
}
