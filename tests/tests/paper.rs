//! The paper's results, from `edp gen` through the solver to the checker.

use std::fs;

use planar_edp_tests::command;
use serde_json::{Value, json};
use tempfile::TempDir;

/// Runs a command line in a folder, and gives all that it printed on standard output.
#[track_caller]
fn run(folder: &TempDir, line: &str, status: i32) -> String {
    let mut words = line.split(' ');
    let output = command(words.next().unwrap())
        .args(words)
        .current_dir(folder)
        .output()
        .unwrap();
    assert_eq!(
        output.status.code(),
        Some(status),
        "{line}\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn summary(folder: &TempDir, line: &str) -> Value {
    serde_json::from_str(&run(folder, &format!("{line} --json"), 0)).unwrap()
}

#[test]
fn the_checker_accepts_the_laminar_sections_of_both_roundings() {
    let folder = TempDir::new().unwrap();
    for family in ["grid", "delaunay", "cubic", "weighted", "lakes"] {
        run(
            &folder,
            &format!("edp gen {family} --size 100 -o in.edp"),
            0,
        );
        for (algorithm, ratio) in [("paper", "1/32"), ("quarter", "1/4")] {
            run(
                &folder,
                &format!("edp solve in.edp --algorithm {algorithm} -o out.json"),
                0,
            );
            run(
                &folder,
                &format!("edp-check in.edp out.json --require-laminar --min-ratio {ratio}"),
                0,
            );
        }
    }
}

#[test]
fn the_star_in_k4_has_one_demand_and_an_lp_of_three_halves() {
    let folder = TempDir::new().unwrap();
    run(&folder, "edp gen k4-star -o star.edp", 0);
    let chosen = summary(&folder, "edp nnc star.edp --check");
    assert_eq!(
        [&chosen["value"], &chosen["bound"], &chosen["lp"]],
        [&json!(1), &json!(1), &json!(1.5)]
    );
    let cycle = &summary(&folder, "edp nnc star.edp --test 1-2")["cycle"];
    assert_eq!([&cycle["demand"], &cycle["supply"]], [2, 1]);
    run(&folder, "edp nnc star.edp --test 4", 2);
}

#[test]
fn a_chosen_set_is_the_join_of_its_certificate_and_passes_the_test() {
    let folder = TempDir::new().unwrap();
    run(&folder, "edp gen weighted --size 60 -o in.edp", 0);
    let chosen = summary(&folder, "edp nnc in.edp -o out.json --check");
    let certificate: Value =
        serde_json::from_slice(&fs::read(folder.path().join("out.json")).unwrap()).unwrap();
    assert_eq!(certificate["laminar"]["join"], chosen["demands"]);
    fs::write(
        folder.path().join("set.txt"),
        chosen["set"].as_str().unwrap(),
    )
    .unwrap();
    assert_eq!(
        summary(&folder, "edp nnc in.edp --test @set.txt")["holds"],
        true
    );
}

#[test]
fn a_graph_that_is_not_planar_can_be_tested_but_not_solved() {
    let folder = TempDir::new().unwrap();
    run(&folder, "edp gen wall --size 5 -o wall.edp", 0);
    run(&folder, "edp nnc wall.edp", 3);
    assert_eq!(
        summary(&folder, "edp nnc wall.edp --test all")["holds"],
        true
    );
    assert_eq!(
        summary(&folder, "edp info wall.edp")["cut_condition"],
        Value::Null
    );
}

#[test]
fn info_shows_a_violated_cut_that_no_single_vertex_gives() {
    let folder = TempDir::new().unwrap();
    fs::write(
        folder.path().join("in.edp"),
        "e a b 2\ne b c\ne c d 2\nd a d 2\n",
    )
    .unwrap();
    let cut = &summary(&folder, "edp info in.edp")["violated_cut"];
    assert_eq!([&cut["edges"], &cut["demands"]], [&json!([2]), &json!([1])]);
    run(&folder, "edp gen k4-matching -o k4.edp", 0);
    assert_eq!(summary(&folder, "edp info k4.edp")["cut_condition"], true);
}
