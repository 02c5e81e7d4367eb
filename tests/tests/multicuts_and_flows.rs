//! `edp multicut` and `edp flow`, judged by `edp-check`.

use std::fs;
use std::path::Path;

use planar_edp_tests::{command, root};
use serde_json::{Value, json};
use tempfile::TempDir;

fn run(folder: &Path, program: &str, arguments: &str) -> std::process::Output {
    command(program)
        .current_dir(folder)
        .args(arguments.split(' '))
        .output()
        .unwrap()
}

fn json_of(folder: &Path, program: &str, arguments: &str) -> Value {
    let ended = run(folder, program, &format!("{arguments} --json"));
    assert!(ended.status.success(), "{ended:?}");
    serde_json::from_slice(&ended.stdout).unwrap()
}

/// A folder with the instance `net.edp`.
fn generated(recipe: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    assert!(
        run(folder.path(), "edp", &format!("gen {recipe} -o net.edp"))
            .status
            .success()
    );
    folder
}

/// The summary of a command, and what the checker makes of its certificate.
fn checked(folder: &TempDir, arguments: &str) -> (Value, Value) {
    let summary = json_of(folder.path(), "edp", arguments);
    let check = summary["check_command"]
        .as_str()
        .unwrap()
        .strip_prefix("edp-check ")
        .unwrap();
    let proved = json_of(folder.path(), "edp-check", check)["certificate"].take();
    (summary, proved)
}

fn number(fraction: &Value) -> f64 {
    fraction["numerator"].as_f64().unwrap() / fraction["denominator"].as_f64().unwrap()
}

#[test]
fn the_checker_proves_both_factors_on_planar_instances() {
    for recipe in [
        "delaunay --size 60",
        "weighted --size 40",
        "lakes --size 200",
    ] {
        let folder = generated(recipe);
        let original = fs::read(folder.path().join("net.edp")).unwrap();
        for (flags, instance_file) in [("", "net.multicut.edp"), (" --cover", "net.edp")] {
            let (summary, proved) = checked(&folder, &format!("multicut net.edp --flow{flags}"));
            assert_eq!(
                (&summary["guarantee"], &summary["instance_file"]),
                (&json!("2"), &json!(instance_file))
            );
            assert_eq!(
                (&proved["multicut"], &proved["laminar"]),
                (&summary["capacity"], &json!(true))
            );
            assert!(proved["multicut"].as_f64().unwrap() <= 2.0 * number(&proved["flow"]));
            assert!(!flags.is_empty() || summary["demands"] == json!([]));
        }
        assert_eq!(fs::read(folder.path().join("net.edp")).unwrap(), original);
    }
}

#[test]
fn other_graphs_get_a_multicut_and_no_promise() {
    let (summary, proved) = checked(&generated("wall --size 6"), "multicut net.edp");
    assert_eq!(
        (&summary["guarantee"], &proved["multicut"]),
        (&json!("not-planar"), &json!(3))
    );
}

#[test]
fn a_demand_with_equal_ends_is_left_out_or_given_up() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("net.edp"), "e a b 5\nd a b 2\nd b b 4\n").unwrap();
    let noted = run(folder.path(), "edp", "multicut net.edp").stderr;
    assert!(String::from_utf8_lossy(&noted).contains("demand 2, which has both ends at b"));
    assert_eq!(checked(&folder, "multicut net.edp").1["multicut"], 5);
    assert_eq!(
        checked(&folder, "multicut net.edp --cover").1["multicut"],
        6
    );
}

#[test]
fn the_checker_brackets_the_lp() {
    for recipe in [
        "cubic --size 150",
        "mesh --size 64 --pairs 20",
        "weighted --size 50",
    ] {
        let folder = generated(recipe);
        let (summary, proved) = checked(&folder, "flow net.edp");
        let (least, most) = (number(&proved["flow"]), number(&proved["exact_bound"]));
        assert!(
            least <= most + 1e-9 && most <= least * (1.0 + 1e-6),
            "{recipe}: {least} to {most}"
        );
        assert!((summary["flow"].as_f64().unwrap() - least).abs() < 1e-6);
    }
}

#[test]
fn halves_are_worth_half_of_the_lp_and_need_planarity() {
    let (_, proved) = checked(
        &generated("delaunay --size 80"),
        "flow net.edp --half-integral",
    );
    let halves = 2.0 * number(&proved["flow"]);
    assert!(halves.fract() == 0.0 && halves >= number(&proved["exact_bound"]));
    let refused = run(
        generated("wall").path(),
        "edp",
        "flow net.edp --half-integral",
    );
    assert_eq!(refused.status.code(), Some(3));
}

#[test]
fn no_time_still_gives_true_certificates() {
    for recipe in ["delaunay --size 300", "mesh --size 300"] {
        let folder = generated(recipe);
        assert!(checked(&folder, "multicut net.edp --flow --time-limit 0").1["multicut"].is_u64());
        assert!(checked(&folder, "flow net.edp --time-limit 0").1["flow"].is_object());
    }
}

fn kept(name: &str) -> Value {
    json_of(
        &root().join("certs/accepted"),
        "edp-check",
        &format!("{name}.edp {name}.json"),
    )["certificate"]
        .take()
}

/// A half-integral flow has a half-integral value.
#[test]
fn the_kept_lp_optimum_is_not_half_integral() {
    let proved = kept("lp-in-quarters");
    assert_eq!(
        (number(&proved["flow"]), number(&proved["exact_bound"])),
        (2.25, 2.25)
    );
    assert_eq!(proved["laminar"], true);
}

/// Every cover has at least the flow's value, and so has 2 edges.
#[test]
fn the_kept_cover_gap_is_four_thirds() {
    let proved = kept("cover-gap");
    assert_eq!(
        (number(&proved["flow"]), number(&proved["exact_bound"])),
        (1.5, 1.5)
    );
    assert_eq!(
        (&proved["multicut"], &proved["laminar"]),
        (&json!(2), &json!(true))
    );
}
