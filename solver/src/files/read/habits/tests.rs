//! Each habit, on a right answer and on faulty ones.

use super::*;
use crate::files::export::{Domain, Format, Model};
use crate::files::write;

pub(in crate::files) const INSTANCE: &[u8] =
    b"e 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 6\ne 6 4\ne 2 7 2\nd 1 3\nd 3 5\nd 7 2 2";

/// The paths `1 2 3` and `3 4 5`, in each habit.
pub(in crate::files) const ANSWERS: &[&str] = &[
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
    "['1', '2', '3']\n['3', '4', '5']",
    "2\npaths = [(1, 2, 3),\n         (3, 4, 5)]",
    "[array([1, 2, 3]), array([3, 4, 5]), None]",
    "[[(1, 2), (2, 3)], [(3, 4), (5, 4)], []]",
    "[(1, 2, 0), (2, 3, 0)]\n[(3, 4, {'w': 1}), (4, 5, {})]",
    "(1, 2) (2, 3)\n(3, 4) (4, 5)",
    "1-2, 2-3\n3->4, 4->5",
    "```json\n[[1, 2, 3], [3, 4, 5]]\n```\n",
    "(1, 3): [1, 2, 3], (3, 5): [3, 4, 5]",
    "Result: 1 - 2 - 3\nDemand 2: (3, 5): path = 3 4 5",
    "1 2\n2 3\n\n3 4\n4 5",
    "Path 1:\n1 2\n2 3\nPath 2:\n3 4\n4 5",
    "{(1, 3): {(2, 3), (1, 2)}, (3, 5): [(3, 4), (4, 5)]}",
    "dict_items([((1, 3), [1, 2, 3]), ((3, 5), [3, 4, 5]), ((7, 9), None)])",
    "[(1, 3, [1, 2, 3]), (3, 5, [3, 4, 5])]",
    r#"{"1-3": "1 -> 2 -> 3", "(3, 5)": [3, 4, 5], "7": null}"#,
    r#"["1 2 3", "3 4 5"]"#,
    "{\n\"value\": 2,\n\"time\": 0.1,\n\"paths\": [{\"source\": 1, \"target\": 3, \"path\": [1, 2, 3]},\n\
     {\"nodes\": [3, 4, 5], \"edges\": 2, \"flow\": 1.0}, {\"path\": [7, 2], \"amount\": 0}]}",
    "Results\n=======\nPath 1 (1 -> 3): 1 - 2 - 3 (length 2)\nPath 2: 3 → 4 → 5, cost = 7\nPath 3: no path\nRouted 2 of 4 pairs\nTime: 0.1 s",
    "(1, 3): 1-2-3\nFlow 2: path = [3, 4, 5], 1 unit\n(7, 2): no path",
    "1 2 1\n2 3 1\n3 4 2\n4 5 2\nTotal length = 4\nvalue: 2",
    "\u{feff}demand,source,target,amount,edges,path\r\n1,\"'1\",\"'3\",1,2,\"'1 -> 2 -> 3\"\r\n2,\"'3\",\"'5\",1,2,\"'3 -> 4 -> 5\"\r\n",
    ",from,to,path\n0,1,3,\"[1, 2, 3]\"\n1,3,5,\"[3, 4, 5]\"\n2,7,2,",
    " seq | path_id | path_seq | node | edge\n-----+---------+----------+------+-----\n 1 | 1 | 1 | 1 | 1\n 2 | 1 | 2 | 2 | 2\n\
     3 | 1 | 3 | 3 | -1\n 4 | 2 | 1 | 3 | 3\n 5 | 2 | 2 | 4 | 4\n 6 | 2 | 3 | 5 | -1\n(6 rows)\n",
    "route;step;vertex\nA;2;3\nB;0;3\nA;0;1\nB;1;4\nA;1;2\nB;2;5",
    "commodity,u,v,flow\n0,1,2,1\n0,2,3,1.0\n0,3,4,0\n1,3,4,1\n1,4,5,1",
    r#"[{"path": "p", "from": 1, "to": 2}, {"path": "p", "from": 2, "to": 3}, {"path": "q", "from": 3, "to": 4}, {"path": "q", "from": 4, "to": 5}]"#,
    "Model status\nTime limit reached\n\n# Primal solution values\nFeasible\nObjective 2\nObjective_bound 4\nMIP_rel_gap 1\n\
     # Columns -6 sparse\ny1 1 0\ny2 1 1\nf1_1 1 3\nf1_2 1 4\nf2_3 1 9\nf2_4 1 10",
    "Problem: m\nStatus: INTEGER NON-OPTIMAL\nObjective:  value = -2 (MINimum)\n No. Column name Activity\n1 y1 * 1 0 1\n2 y2 * 1 0 1\n\
     3 f1_1\n * 1 0 1\n4 f1_2 * 1 0 1\n5 f2_3 * 1 0 1\n6 f2_4 * 1 0 1",
    "name,solution\ny1,1\ny2,1\nf1_1,1\nf1_2,1\nf2_3,1\nf2_4,1",
    "# Objective value = 2\ny1 1\ny2 1\nf1_1 1\nf1_2 1\nf2_3 1\nf2_4 1",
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
    let is_right = |outcome: &Result<(Option<u64>, String)>| matches!(outcome, Ok((None | Some(2), paths)) if paths == "1 2 3*1, 3 4 5*1");
    let outcomes = ANSWERS.iter().map(|text| (text, converted(text, None)));
    let wrong: Vec<_> = outcomes.filter(|(_, outcome)| !is_right(outcome)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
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
        ("1 2 3\nx y z", None, "1 2 3*1, x y z*1"),
        ("Path 1: 1 2 3\nPath 2: x y", None, "1 2 3*1, x y*1"),
        ("1 2 3\nValue = 5", Some(5), "1 2 3*1"),
        ("[[1, 2, 3], ['3', '5']]", None, "1 2 3*1, 3 5*1"),
        (
            "Path 1: 7 2 (flow 3)\nPath 2: 1 2 3 x2",
            None,
            "7 2*3, 1 2 3*2",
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
        ("[[1, 2, 3],\n[3, 4, 5]", 2, "cut short"),
        (
            "[\n([1, 2, 3], 2), ([3, 4, 5], 1)]",
            2,
            "a length or an amount",
        ),
        (
            "[['1', '2', '3'],\n['3\\ns OPTIMAL']]",
            2,
            "not on one line",
        ),
        ("node,edge\n1,1\n2,2\n3,-1\n3,3\n4,4", 6, "cut short"),
        ("Model status\nOptimal\n# Columns 9\ny1 0", 3, "cut short"),
        (
            "Model status\nTime limit reached\n# Primal solution values\nNone",
            4,
            "no whole solution",
        ),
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

/// The answer as it is written, without its comments.
fn written(instance: &str, text: &str) -> Result<String> {
    let instance = Instance::from_edp(instance.as_bytes()).unwrap();
    let mut file = Vec::new();
    write::paths::answer(
        &convert(&instance, text.as_bytes(), None, None)?.answer,
        &mut file,
    )
    .unwrap();
    let file = String::from_utf8(file).unwrap();
    Ok(Vec::from_iter(file.lines().filter(|line| !line.starts_with('#'))).join("; "))
}

#[test]
fn a_list_of_pairs_is_edges_only_where_it_cannot_be_paths() {
    let chain = "e 1 2\ne 2 3\nd 1 3\n";
    assert_eq!(written(chain, "[(1, 2), (2, 3)]").unwrap(), "1 -> 2 -> 3");
    let both = format!("{chain}d 1 2\nd 2 3");
    assert_eq!(
        written(&both, "[[1, 2], [2, 3]]").unwrap(),
        "1 -> 2; 2 -> 3"
    );
    for instance in [both, format!("{chain}d 1 2")] {
        assert!(
            written(&instance, "[(1, 2), (2, 3)]")
                .unwrap_err()
                .message
                .contains("--answer-format")
        );
    }
}

#[test]
fn a_path_is_never_taken_for_a_label() {
    assert!(converted("first: 1 2 3, second: 3 4 5", None).is_err());
}

#[test]
fn a_table_of_pairs_is_no_routing() {
    for text in [
        "demand,source,target,routed\n1,1,2,0",
        "demand,source,target,amount\n2,1,3,1",
    ] {
        let fault = written("e 1 2\ne 2 3\nd 1 2\nd 1 3", text).unwrap_err();
        assert!(fault.message.contains("lists pairs"), "{fault:?}");
    }
}

#[test]
fn tuples_are_vertices_where_the_instance_has_them() {
    let grid = "e (0,0) (0,1)\ne (0,1) (1,1)\nd (0,0) (1,1)";
    for text in [
        "[(0, 0), (0, 1), (1, 1)]",
        "(0, 0) -> (0, 1) -> (1, 1)",
        "[[[0, 0], [0, 1], [1, 1]]]",
        "{((0, 0), (1, 1)): [((0, 0), (0, 1)), ((0, 1), (1, 1))]}",
        r#"[["(0, 0)", "(0, 1)", "(1, 1)"]]"#,
    ] {
        assert_eq!(
            written(grid, text).as_deref(),
            Ok(r#""(0,0)" -> "(0,1)" -> "(1,1)""#),
            "{text}"
        );
    }
}

#[test]
fn rounded_digits_give_no_verdict_unless_the_rest_confirms_them() {
    let solution = |objective: &str, value: &str| {
        format!("Optimal - objective value {objective}\n0 y1 {value} 1\n1 f1_1 {value} 0")
    };
    let wide = |capacity: &str| format!("e 1 2 {capacity}\nd 1 2 inf");
    let round = written(&wide("2000000000"), &solution("2000000000.0", "2e+09"));
    assert_eq!(round.unwrap(), "value 2000000000; 1 -> 2 * 2000000000");
    for capacity in ["1234567891", "1234567900"] {
        let fault =
            written(&wide(capacity), &solution("1234567891.0", "1.2345679e+09")).unwrap_err();
        assert!(fault.message.contains("too few digits"), "{fault:?}");
    }
}

#[test]
fn a_solution_that_serves_the_poorer_of_two_equal_pairs_claims_what_the_answer_earns() {
    let instance = "e 1 2\nd 1 2\nd 1 2 profit=5";
    let solution = "Stopped on time - objective value 1\n0 y1 1 1\n2 f1_1 1 0";
    assert_eq!(written(instance, solution).unwrap(), "value 5; 1 -> 2");
}

#[test]
fn columns_without_names_are_in_the_order_of_the_exported_model() {
    let text = "e 3 4\ne 2 3\ne 1 2\ne 2 4\nd 1 3";
    let instance = Instance::from_edp(text.as_bytes()).unwrap();
    for format in [Format::Mps, Format::Lp] {
        let mut file = Vec::new();
        Model::new(&instance, Domain::Integer)
            .write(format, &mut file)
            .unwrap();
        let (file, mut columns) = (String::from_utf8(file).unwrap(), Vec::new());
        for word in file.split_whitespace() {
            if (word == "y1" || word.starts_with("f1_") || word.starts_with("b1_"))
                && !columns.contains(&word)
            {
                columns.push(word);
            }
        }
        let values = columns
            .iter()
            .map(|name| u8::from(["y1", "f1_3", "f1_4", "b1_1"].contains(name)));
        let (count, objective) = (columns.len(), if format == Format::Mps { -1 } else { 1 });
        let lines: String = values
            .zip(1..)
            .map(|(value, column)| format!("j {column} {value}\n"))
            .collect();
        let solution = format!(
            "c Problem: m\nc Objective: value = {objective}\ns mip 9 {count} o {objective}\n{lines}e o f"
        );
        assert_eq!(
            written(text, &solution).unwrap(),
            "value 1; 1 -> 2 -> 4 -> 3"
        );
    }
}

#[test]
fn the_edges_of_crossing_paths_come_back_as_paths() {
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..300 {
        let (count, mut edges) = (random.usize(1..4), Vec::new());
        for _ in 0..count {
            let mut path = Vec::from_iter(2..8);
            random.shuffle(&mut path);
            path.truncate(random.usize(..5));
            let path = [&[0], &path[..], &[1]].concat();
            edges.extend(path.windows(2).map(|hop| [hop[0], hop[1]]));
        }
        // No edge is one-way in both directions, where the lines could not tell which is meant.
        let tag = |&[u, v]: &[i32; 2]| {
            if round % 2 == 0 || edges.contains(&[v, u]) {
                'e'
            } else {
                'a'
            }
        };
        let lines: String = edges
            .iter()
            .map(|edge| format!("{} {} {}\n", tag(edge), edge[0], edge[1]))
            .collect();
        let instance = Instance::from_edp(format!("{lines}d 0 1 {count}").as_bytes()).unwrap();
        random.shuffle(&mut edges);
        edges
            .iter_mut()
            .filter(|_| round % 3 > 0)
            .for_each(|ends| random.shuffle(ends));
        let text: String = edges.iter().map(|[u, v]| format!("1 {u} {v}\n")).collect();
        let paths = convert(&instance, text.as_bytes(), Some(Habit::TagFirst), Some(1))
            .unwrap()
            .answer
            .paths;
        let context = Context::new(&instance);
        assert_eq!(paths.len(), count, "{lines}{text}");
        for path in paths {
            assert_eq!(
                [&path.names[0], &path.names[path.names.len() - 1]],
                ["0", "1"],
                "{lines}{text}"
            );
            // Shuffled ends leave open which way a detour runs.
            let is_open = instance.is_directed() && round % 3 > 0;
            assert!(
                is_open
                    || path
                        .names
                        .windows(2)
                        .all(|hop| context.is_step(&hop[0], &hop[1])),
                "{lines}{text}"
            );
        }
    }
}
