//! Answers against docs/answer-format.md, and against brute force.

use std::collections::BTreeSet;

use fastrand::Rng;
use planar_edp_check::{Ratio, Refusal, check_answer, check_count};

use crate::graph::{Cycle, Graph, best_routing};
use crate::{check, example, instance, rule};

const NETWORK: &str = "e 1 2 2\ne 2 1\ne 2 3 3\ne 3 3\ne 3 \"#a, *\"\"\"\ne -4 1\n\
                       d 1 3 2\nd 3 1\nd 2 2\nd 3 \"#a, *\"\"\"\nd -4 1";

fn judge(answer: &str) -> Result<u64, Refusal> {
    check_answer(&instance(NETWORK), answer.as_bytes(), None, Ratio::ZERO)
}

#[test]
fn every_habit_is_read() {
    let answers = [
        ("", 0),
        ("[]", 0),
        ("0\n", 0),
        ("1 2 3\n3,2,1\r  # comment * \"\n[],\n(1)->{2} -> 3", 3),
        ("\u{feff}# first\n\nVALUE 3.0\r\n[1, 2, 3] * 3,", 3),
        ("value,2,\n1->2->3*2", 2),
        ("1\n2", 1),
        ("[2]", 1),
        ("\"2\"", 1),
        ("2 * 1", 1),
        ("01 +2 3.0", 1),
        ("1 2 1 2 3 3", 1),
        ("-4->1\n\"#a, *\"\"\"->3", 2),
        (
            "[[1, \"2\", 3.0], [], [-4, 1],\n[\"#a, *\\\"\", 3], [\n2\n]]",
            4,
        ),
    ];
    for (answer, value) in answers {
        assert_eq!(
            judge(answer).map_err(|refusal| refusal.faults).unwrap(),
            value,
            "{answer}"
        );
    }
}

#[test]
fn every_fault_has_its_rule() {
    let cases = [
        (
            "syntax",
            "\"1 2|\"1\"2 3|1 2 3 # x|1 2 3 *|1 2 3 * 0|1 2 3 * -1|1 2 3 * 1 1|1 2 3 * 1 * 1|* 1|\0\0",
        ),
        (
            "syntax",
            "1 2 3 * 1.5|1 2 3 * 9007199254740993|1 2 3 * 18446744073709551617|9 9\n\"",
        ),
        (
            "unknown-vertex",
            "1 x 3|value x|total 1|1 2 3\nvalue 1|[[1, null]]|[[1, 2, 3e0]]",
        ),
        ("no-edge", "1 3|2 2"),
        ("no-demand", "1 2|[3]|0\n1"),
        (
            "capacity",
            "1 2 3 * 4|1 2 3 3 3|1 2 1 2 1 2 3|1 2 3 * 9007199254740992",
        ),
        ("demand-capacity", "2 * 2|[2]\n2"),
        ("count", "2|value 0\n1 2 3|18446744073709551617\n1 2 3"),
    ];
    for (expected, answers) in cases {
        for answer in answers.split('|') {
            assert_eq!(rule(judge(answer)), expected, "{answer}");
        }
    }
}

#[test]
fn a_list_that_is_cut_short_or_is_not_json_is_malformed() {
    for whole in [
        "[[1, 2, 3], [\"3\", 2, 1]]",
        "[\n [1, 2, 3],\n [-4, 1]\n]",
        "[(1, 2, 3),\n (-4, 1)]",
    ] {
        assert_eq!(judge(whole).unwrap(), 2);
        for length in 1..whole.len() {
            assert_eq!(rule(judge(&whole[..length])), "syntax", "{whole} {length}");
        }
    }
    let refusal = judge("[1, 2, 3]\n[-4, 1\n\n").unwrap_err();
    assert_eq!(refusal.faults[0].line, Some(2));
    for answer in [
        "[[-4, 1], [2, 3],]",
        "[(-4, 1), (2, 3)]",
        "2\n[[-4, 1], [2]]",
        "[\n[2],[2],[2]\n[1, 2], [3]]",
    ] {
        assert_eq!(rule(judge(answer)), "syntax", "{answer}");
    }
    for answer in ["[(1), (2), (3)]", "1 2 3)", "([1, 2, 3] * 1)", "1 2 [3]"] {
        assert_eq!(judge(answer).unwrap(), 1, "{answer}");
    }
}

#[test]
fn faults_are_listed_with_their_lines_up_to_a_cap() {
    let lines = |answer: &str| {
        Vec::from_iter(
            judge(answer)
                .unwrap_err()
                .faults
                .iter()
                .map(|it| it.line.unwrap()),
        )
    };
    assert_eq!(lines("value 9\n1 3\n1 2 3\n\n3 1 2\nx"), [2, 5, 5, 6, 1]);
    assert_eq!(
        lines("[\n[1, 2, 3],\n[1, 3], [\"x\"],\n\n [1,\n2]]"),
        [3, 3, 5]
    );
    assert_eq!(
        lines(&format!("value 0\n{}", "x\n".repeat(80))),
        Vec::from_iter(2..52)
    );
    assert_eq!(lines(&"1 3 ".repeat(80)).len(), 50);
    let message = &judge("1 2 3 * 3\n\n3 2 1").unwrap_err().faults[0].message;
    assert_eq!(
        message,
        "edge 2–3 carries 4 paths (the first on line 1), but its capacity is 3"
    );
    let message = &judge(&"\u{1b}".repeat(100_000)).unwrap_err().faults[0].message;
    assert!(message.len() < 600 && !message.contains('\u{1b}'));
}

#[test]
fn a_hint_is_given_only_if_it_mends_the_answer() {
    let hint = |answer| judge(answer).unwrap_err().hint.unwrap_or_default();
    assert!(hint("0 1 2\n2 1 0").contains("too low"));
    assert!(hint("value 2\n2 3 4\n4 3 2").contains("too high"));
    assert!(hint("7: 1 2 3\n8: 3 2 1").contains("extra word"));
    assert!(hint("value 1\n1 2 3\n1 3").contains("unrouted"));
    for answer in [
        "0 1 2\n1 2 3",
        "1 3",
        "1 2 3\n-4 1\n-4 1",
        "9223372036854775807 x",
    ] {
        assert_eq!(hint(answer), "", "{answer}");
    }
}

#[test]
fn answers_and_counts_are_held_against_the_certificate() {
    let (nested, mut claim) = example("laminar");
    claim.as_object_mut().unwrap().remove("laminar");
    (claim["value"], claim["cycles"]) = (1.into(), serde_json::json!([claim["cycles"][0]]));
    let (proof, ratio) = (check(&nested, claim).unwrap(), |text: &str| {
        text.parse().unwrap()
    });
    assert_eq!(
        check_answer(&nested, b"b c\na b c d", Some(&proof), ratio("1")).unwrap(),
        2
    );
    assert_eq!(
        rule(check_answer(&nested, b"b c", Some(&proof), ratio("0.5"))),
        "accepted"
    );
    assert_eq!(
        rule(check_answer(&nested, b"b c", Some(&proof), ratio("0.51"))),
        "ratio"
    );

    let count = |text: &str| check_count(&nested, text.as_bytes(), &proof, ratio("1/32"));
    assert_eq!(count("# mine\nvalue 1\n").unwrap(), 1);
    let rules = [
        "0",
        "2",
        "3",
        "18446744073709551617",
        "",
        "1\nb c",
        "b c",
        "-1",
    ]
    .map(|text| rule(count(text)));
    assert_eq!(
        rules,
        [
            "ratio",
            "undecided",
            "count",
            "count",
            "syntax",
            "syntax",
            "syntax",
            "syntax"
        ]
    );
}

#[test]
fn an_optimal_answer_is_accepted_and_one_more_path_is_not() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..300 {
        let graph = Graph::random(&mut rng, 5, 7, 3);
        let (instance, cycles) = (instance(&graph.text()), graph.cycles());
        let mut line = |cycle: &Vec<usize>| {
            let mut walk = graph.walk(cycle);
            if rng.bool() {
                walk.reverse();
            }
            format!("{walk:?}\n")
        };
        let best = best_routing(&cycles, &mut graph.capacities());
        let answer: String = best.iter().map(&mut line).collect();
        assert_eq!(
            check_answer(&instance, answer.as_bytes(), None, Ratio::ZERO).unwrap(),
            best.len() as u64
        );
        for cycle in &cycles {
            let inflated = answer.clone() + &line(cycle);
            assert!(
                rule(check_answer(
                    &instance,
                    inflated.as_bytes(),
                    None,
                    Ratio::ZERO
                ))
                .ends_with("capacity")
            );
        }
    }
}

/// The best way to give the walks edges and demands, by trying every one.
fn best_reading(graph: &Graph, walks: &[Vec<usize>], chosen: &mut Vec<Cycle>) -> Option<u128> {
    let Some((walk, rest)) = walks.split_first() else {
        return graph.value(chosen);
    };
    let mut best = None;
    for cycle in graph.cycles() {
        let path = graph.walk(&cycle);
        if path == *walk || graph.one_way.is_empty() && path.iter().rev().eq(walk) {
            chosen.push(cycle);
            if graph.fits(chosen) {
                best = best.max(best_reading(graph, rest, chosen));
            }
            chosen.pop();
        }
    }
    best
}

#[test]
fn pools_give_an_answer_its_best_reading() {
    let (mut rng, mut seen) = (Rng::with_seed(5), BTreeSet::new());
    for _ in 0..400 {
        let graph = Graph::random(&mut rng, 3, 6, 4).extended(&mut rng);
        let instance = instance(&graph.text());
        let best = graph.optimum().unwrap_or_default();
        for change in 0..5 {
            let mut walks = Vec::from_iter(best.iter().map(|cycle| graph.walk(cycle)));
            rng.shuffle(&mut walks);
            let mut other = Vec::from_iter(0..graph.vertices);
            rng.shuffle(&mut other);
            other.truncate(rng.usize(1..4));
            match (change, walks.last_mut()) {
                (0, _) => {}
                (1, Some(walk)) => walk.reverse(),
                (2, Some(walk)) => *walk = other,
                (3, Some(_)) => _ = walks.pop(),
                _ => walks.push(other),
            }
            let answer: String = walks.iter().map(|walk| format!("{walk:?}\n")).collect();
            let outcome = check_answer(&instance, answer.as_bytes(), None, Ratio::ZERO);
            let expected = best_reading(&graph, &walks, &mut Vec::new());
            let found = outcome.as_ref().ok().map(|&value| u128::from(value));
            assert_eq!(found, expected, "{}{answer}", graph.text());
            seen.insert(rule(outcome));
        }
    }
    assert_eq!(seen.len(), 8, "{seen:?}");
}

#[test]
fn with_profits_and_minimums_a_count_is_a_profit() {
    let (model, claim) = example("v2/model");
    let judge = |answer: &str| check_answer(&model, answer.as_bytes(), None, Ratio::ZERO);
    assert_eq!(judge("5\ns m t\nt s * 2").unwrap(), 5);
    assert_eq!(rule(judge("3\ns m t\nt s * 2")), "count");
    assert_eq!(judge("5\ns m t").unwrap_err().faults.len(), 1);
    assert_eq!(rule(judge("")), "minimum");
    assert_eq!(rule(judge("s m t s m t\nt s")), "vertex-capacity");
    let one_way = instance("a 1 2\na 2 3\nd 1 3");
    let refusal = check_answer(&one_way, b"3 2 1", None, Ratio::ZERO).unwrap_err();
    assert!(refusal.hint.unwrap().contains("first end"));
    assert!(refusal.faults[2].message.ends_with("3–1 in this order"));

    let proof = check(&model, claim).unwrap();
    let count = |instance, proof, text: &str| {
        rule(check_count(
            instance,
            text.as_bytes(),
            proof,
            "1/2".parse().unwrap(),
        ))
    };
    let rules = ["2", "4", "5", "6"].map(|text| count(&model, &proof, text));
    assert_eq!(rules, ["ratio", "undecided", "accepted", "count"]);
    let (profit, minimum) = (instance("d a b profit=2"), instance("d a b min=1"));
    let rules = [&profit, &minimum, &one_way].map(|instance| count(instance, &proof, "4"));
    assert_eq!(rules, ["undecided", "undecided", "accepted"]);
    let (infeasible, claim) = example("v2/infeasible");
    let proof = check(&infeasible, claim).unwrap();
    assert_eq!(count(&infeasible, &proof, "0"), "count");
}
