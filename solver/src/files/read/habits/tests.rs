//! Each habit, on a right answer and on faulty ones.

use super::*;

pub(in crate::files) const INSTANCE: &[u8] =
    b"e 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 6\ne 6 4\ne 2 7 2\nd 1 3\nd 3 5\nd 7 2 2";

/// The paths `1 2 3` and `3 4 5`, in each habit.
pub(in crate::files) const ANSWERS: [&str; 11] = [
    "1 2 3\n3 4 5",
    "{(1, 3): [1, 2, 3],\n (3, 5): ['3', np.int64(4), \"\\x35\"], (7, 2): []}",
    "(1, 3): [[1, 2, 3]]\n(3, 5): (3, 4, 5)\n(7, 2): None",
    "3 1 2 3\n3 3 4 5\n0",
    "0\n2: 1 2 3\n2: 3 4 5",
    "2 5 4\n1 2 3\n1 1 2\n2 3 4",
    "3 2 0\n2 1 0\n3 4 1\n4 5 1",
    "Optimal - objective value -2.00000000\n 0 y1 1 -1\n 1 f1_1 1 0\n 2 f1_2 1 0\n 9 y2 1 -1\n** 10 f2_3 0.9999999 0\n 11 f2_4 1 0",
    "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 2\n# Columns 7\ny1 1\nf1_1 1\nf1_2 1\nb1_2 -0\n\
     y2 1\nf2_3 1\nf2_4 1\n# Rows 1\nc1 1\n\n# Dual solution values\nNone",
    "Columns\n Index Status Lower Upper Primal Dual Type Name\n0 0 1 1 Integer y1\n1 0 inf 1 Integer f1_1\n2 0 1 1 Integer f1_2\n\
     3 0 1 1 Integer y2\n4 0 1 1 Integer f2_3\n5 0 1 1 Integer f2_4\n\nModel status: Optimal\n\nObjective value: 2",
    // With a circulation through the vertices 4, 5 and 6.
    "Optimal - objective value 2\n0 y1 1 0\n1 f1_1 1 0\n2 f1_2 1 0\n3 y2 1 0\n4 f2_3 1 0\n5 f2_4 1 0\n6 f1_4 1 0\n7 f1_5 1 0\n8 f1_6 1 0",
];

fn converted(text: &str, habit: Option<Habit>) -> Result<(Option<u64>, String)> {
    let Answer { claim, paths } = convert(
        &Instance::from_edp(INSTANCE).unwrap(),
        text.as_bytes(),
        habit,
        None,
    )?
    .answer;
    let show = |path: &Path| format!("{}*{}", path.names.join(" "), path.amount);
    Ok((claim, paths.iter().map(show).collect::<Vec<_>>().join(", ")))
}

#[test]
fn every_habit_is_recognised() {
    for text in ANSWERS {
        let (claim, paths) =
            converted(text, None).unwrap_or_else(|fault| panic!("{text}: {fault:?}"));
        assert_eq!(
            (claim.unwrap_or(2), paths.as_str()),
            (2, "1 2 3*1, 3 4 5*1"),
            "{text}"
        );
    }
}

#[test]
fn faults_that_an_answer_can_hold_are_carried_over() {
    let cases = [
        ("{(1, 3): [1, 3], (3, 5): [3, 9]}", None, "1 3*1, 3 9*1"),
        (
            "value 46\n(1, 3): [1, 2, 3]\n(1, 3): [3, 2, 1]",
            Some(46),
            "1 2 3*1, 3 2 1*1",
        ),
        ("1 1 2\n1 2 3\n2 3 4\n2 5 6", None, "1 2 3*1, 3 4*1, 5 6*1"),
        (
            "1 1 2\n1 2 3\n1 4 5\n1 5 6\n1 6 4",
            None,
            "1 2 3*1, 4 5 6 4*1",
        ),
        ("2 3 4\n2 4 5\n2 5 6\n2 6 4\n2 4 5", None, "3 4 5 6 4 5*1"),
        ("3 7 2\n3 7 2\n3 2 7", None, "7 2*1, 7 2*1, 7 2*1"),
        (
            "Optimal - objective value 4\n0 y3 3 0\n1 b3_7 3 0",
            Some(4),
            "7 2*3",
        ),
    ];
    for (text, claim, paths) in cases {
        assert_eq!(
            converted(text, None),
            Ok((claim, paths.to_owned())),
            "{text}"
        );
    }
}

#[test]
fn faults_that_an_answer_cannot_hold_stop_the_conversion() {
    let cases = [
        ("{(7, 2): [7, 2],\n(1, 3): [3, 4, 5]}", 2, "another demand"),
        ("{(1, 3): [1, 2, 3],\n(3, 5): [3, 4", 2, "the file ends"),
        ("3 1 2 3\n4 3 4 5", 2, "given as 4, but the path has 3"),
        ("1 1 2\n1 2 3\n8 3 4", 3, "no demand has the number 8"),
        ("1 1 2\n1 2 3\n2 2 7", 3, "another demand"),
        (
            "Optimal - objective value 0.5\n0 y1 0.5 0",
            2,
            "whole amounts",
        ),
        (
            "Optimal - objective value 1\n0 y1 1 0\n1 f1_1 1 0",
            2,
            "off by 1 at \"2\"",
        ),
        ("Optimal - objective value 1\n0 y4 1 0", 2, "no variable y4"),
        ("Infeasible - objective value 0", 1, "no whole solution"),
    ];
    for (text, line, cause) in cases {
        let fault = converted(text, None).unwrap_err();
        assert!(
            fault.line == Some(line) && fault.message.contains(cause),
            "{text}: {fault:?}"
        );
    }
}

#[test]
fn the_flag_decides_when_no_reading_fits() {
    assert!(
        converted("2 1 3", None)
            .unwrap_err()
            .message
            .contains("--answer-format")
    );
    assert_eq!(
        converted("2 1 3", Some(Habit::Lengths)),
        Ok((None, "1 3*1".to_owned()))
    );
}

#[test]
fn trails_use_each_tagged_edge_exactly_once() {
    let instance = Instance::from_edp(b"d 1 2\nd 3 3").unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let sorted = |mut edges: Vec<[String; 2]>| {
        edges.iter_mut().for_each(|ends| ends.sort());
        edges.sort();
        edges
    };
    for _ in 0..2000 {
        let tag = random.u8(1..=2);
        let edges: Vec<_> = (0..random.usize(1..12))
            .map(|_| [(); 2].map(|()| random.u8(1..7).to_string()))
            .collect();
        let text: String = edges
            .iter()
            .map(|[u, v]| format!("{tag} {u} {v}\n"))
            .collect();
        let lines = answer::parse_text(&text).unwrap();
        let paths = tagged::read(&Context::new(&instance), &lines, Habit::TagFirst, 1)
            .unwrap()
            .answer
            .paths;
        let hops = paths
            .iter()
            .flat_map(|path| path.names.windows(2))
            .map(|hop| [hop[0].clone(), hop[1].clone()]);
        assert_eq!(sorted(hops.collect()), sorted(edges), "{text}");
    }
}
