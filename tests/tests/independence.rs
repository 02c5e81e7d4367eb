//! The checker's word is worth something only if it shares no code with the solver.

use std::path::Path;
use std::process::Command;

use planar_edp_tests::root;
use serde_json::Value;

/// The direct dependencies of a package, of the kinds that `keep` selects.
fn dependencies(package: &str, keep: fn(&Value) -> bool) -> Vec<String> {
    let arguments = ["metadata", "--no-deps", "--offline", "--format-version=1"];
    let output = Command::new(env!("CARGO"))
        .args(arguments)
        .current_dir(root())
        .output()
        .unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let package = metadata["packages"]
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["name"] == package)
        .unwrap();
    let kept = package["dependencies"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|dependency| keep(dependency));
    kept.map(|dependency| dependency["name"].as_str().unwrap().to_owned())
        .collect()
}

fn is_ours(dependency: &Value) -> bool {
    dependency["path"].is_string()
        || dependency["name"]
            .as_str()
            .unwrap()
            .starts_with("planar-edp")
}

fn sources(folder: &Path) -> Vec<String> {
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let code =
        paths.filter(|path| path.is_dir() || path.extension().is_some_and(|kind| kind == "rs"));
    code.flat_map(|path| {
        if path.is_dir() {
            sources(&path)
        } else {
            vec![std::fs::read_to_string(path).unwrap()]
        }
    })
    .collect()
}

#[test]
fn the_only_link_between_the_packages_is_from_the_grader_to_the_checker() {
    assert_eq!(dependencies("planar-edp", is_ours), [""; 0]);
    assert_eq!(dependencies("planar-edp-check", is_ours), [""; 0]);
    assert_eq!(
        dependencies("planar-edp-grade", is_ours),
        ["planar-edp-check"]
    );
}

#[test]
fn no_package_includes_the_source_of_another() {
    for (package, other) in [
        ("solver", "checker"),
        ("checker", "solver"),
        ("grader", "solver"),
    ] {
        assert!(
            !sources(&root().join(package).join("src"))
                .concat()
                .contains(&format!("../{other}"))
        );
    }
}

#[test]
fn the_checker_links_four_crates() {
    let linked = dependencies("planar-edp-check", |dependency| dependency["kind"] != "dev");
    assert_eq!(linked, ["clap", "serde", "serde_json", "sha2"]);
}

#[test]
fn the_library_alone_needs_nothing_of_the_commands() {
    let optional = dependencies("planar-edp", |dependency| dependency["optional"] == true);
    for name in ["clap", "clap_complete", "clap_mangen", "nix", "kurbo"] {
        assert!(optional.iter().any(|found| found == name), "{name}");
    }
}
