//! Answers against docs/answer-format.md, and against brute force.

use fastrand::Rng;
use planar_edp_check::{Ratio, Refusal, check_answer, check_count};

use crate::graph::{Graph, best_routing};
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
            let mut walk = vec![graph.edges[cycle[0]].0[0]];
            cycle[1..].iter().for_each(|&edge| {
                walk.push(graph.edges[edge].0.iter().sum::<usize>() - walk[walk.len() - 1])
            });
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
