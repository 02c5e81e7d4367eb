//! The assignment on the steps of the paper's algorithm, from its making to a class's marks.

use std::collections::BTreeSet;

use planar_edp_tests::desk::Desk;
use serde_json::Value;

use crate::course::assert_has;

/// Each mistake of mistakes.awk, a case that it must lose, and a phrase of the feedback there.
const MISTAKES: [(&str, &str, &str); 13] = [
    ("no-loops-in-the-dual", "1-dual-multigraph", "[dual-edge]"),
    (
        "short-cycles-only",
        "2-separation-necklace",
        "is not feasible: the cycle of edges",
    ),
    ("rounds-x-up", "2-lp-mesh", "[cycle-condition]"),
    ("whole-x", "2-lp-mesh", "but a feasible x reaches"),
    ("leaves-only", "3-rounding-spider", "[join-size]"),
    ("threshold", "3-rounding-hub", "J has 1 demand,"),
    (
        "whole-support",
        "3-rounding-hub",
        "has 1 supply edge, but 2 demands of J",
    ),
    ("singletons", "4-packing-snakes", "[family-size]"),
    ("complements", "4-packing-k4s", "} crosses {"),
    ("greedy-sets", "5-paths-wheel", "2 disjoint paths for"),
    ("every-set", "5-paths-k4s", "is packed twice"),
    ("unordered-paths", "5-paths-snakes", "[path]"),
    ("no-lp", "6-certificate-mesh", "but the LP proves"),
];

/// The model's answers are looked up, which keeps a class of this size quick.
const STUDENT: &str = r#"cat > case
{ cat case; echo model; cat "${0%/*}/answers/$(cksum < case)"; } | awk -v mistake="$1" -f "${0%/*}/mistakes.awk""#;

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().unwrap().iter()
}

#[test]
fn the_model_earns_everything_and_each_mistake_loses_its_own_step_and_no_other() {
    let desk = Desk::with(&[
        ("mistakes.awk", include_str!("mistakes.awk")),
        ("student", STUDENT),
    ]);
    desk.ok("edp gen suite --paper --seed 7 -o suite");
    let graded = desk.json("edp-grade run suite 'model=edp step' true cat --json -");
    let totals: Vec<_> = list(&graded["submissions"])
        .map(|row| &row["total"])
        .collect();
    assert_eq!(totals, [100.0, 0.0, 0.0]);
    for case in list(&graded["cases"]).filter(|case| case["hidden"] == true) {
        let visible = case["name"].as_str().unwrap().trim_end_matches("-hidden");
        let [visible, hidden] =
            ["", "-hidden"].map(|ending| desk.read(&format!("suite/{visible}{ending}.in")));
        assert!(hidden.starts_with(&format!("step {} ", case["step"])));
        assert!(visible != hidden, "{case}");
    }

    desk.ok(r#"mkdir answers; for case in suite/handout/samples/*.in; do cp "${case%.in}.ans" "answers/$(cksum < "$case")"; done"#);
    let class = MISTAKES.map(|(mistake, ..)| format!("'{mistake}=sh student {mistake}'"));
    let graded = desk.json(&format!(
        "edp-grade run suite/handout/samples {} --json -",
        class.join(" ")
    ));
    for (row, (mistake, case, phrase)) in list(&graded["submissions"]).zip(MISTAKES) {
        let lost = list(&row["results"]).filter(|result| result["status"] != "passed");
        let steps: BTreeSet<_> = lost
            .map(|result| &result["case"].as_str().unwrap()[..1])
            .collect();
        assert_eq!(steps, [&case[..1]].into(), "{mistake}");
        let result = list(&row["results"])
            .find(|result| result["case"] == case)
            .unwrap();
        assert_has(result["message"].as_str().unwrap(), phrase);
    }

    let task = desk.read("suite/handout/TASK.md");
    assert_has(&task, "edp-grade run samples");
    let pictures: Vec<_> = task
        .split("](")
        .skip(1)
        .map(|rest| rest.split_once(')').unwrap().0)
        .collect();
    assert_eq!(pictures.len(), 7);
    for picture in pictures {
        roxmltree::Document::parse(&desk.read(&format!("suite/handout/{picture}"))).unwrap();
        let example = desk.ok(&format!(
            "cat suite/handout/samples/?-{}-example.in",
            picture.trim_end_matches(".svg")
        ));
        assert_has(&task, &example);
    }
}

#[test]
fn a_step_is_judged_in_a_contest_and_needs_its_own_rule() {
    let case = "step 3 rounding\ngraph 3 1 2\ne 1 2\nd 1 3\nd 2 3\nx 1/2 1/2\n";
    let desk = Desk::with(&[("a.in", case), ("both", "take 2 3"), ("other", "take 3")]);
    desk.ok("edp step < a.in > a.ans; edp-grade testlib a.in other a.ans");
    desk.fails("edp-grade testlib a.in both a.ans", 1, "[cycle-condition]");
    desk.fails(
        "edp-grade testlib a.in other both",
        3,
        "FAIL both: the cycle",
    );
    desk.fails(
        "edp-grade testlib a.in other a.ans --rule best",
        3,
        "needs the rule `step`",
    );
    desk.fails("edp-grade validate --plain < a.in", 42, "");
    desk.fails(
        "sed 's/ /  /' a.in | edp-grade validate --plain",
        43,
        "not plain",
    );
    desk.fails(
        "sed 's|1/2|2/3|' a.in | edp-grade validate",
        43,
        "[cycle-condition]",
    );
    desk.fails(
        "sed 's|1/2|2/3|' a.in | edp step",
        2,
        ":6: the cycle of edges",
    );
}
