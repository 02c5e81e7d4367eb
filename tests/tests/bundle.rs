//! Audit bundles: new ones, and the files of certs/v1, which every release must accept unchanged.

use planar_edp_tests::desk::{Desk, K4};
use planar_edp_tests::root;
use serde_json::{Value, json};

/// Does what docs/auditing.md tells an auditor to do, and returns the bundle's run record.
fn audit(desk: &Desk, bundle: &str) -> Value {
    let sums = "if command -v sha256sum >&2; then sha256sum --strict -c; else shasum -a 256 --strict -c; fi";
    let confirmed = desk.ok(&format!("cd {bundle}; {sums} < SHA256SUMS"));
    let others = desk.ok(&format!("find {bundle} -type f ! -name SHA256SUMS"));
    assert_eq!(
        confirmed.lines().count(),
        others.lines().count(),
        "every file has a digest"
    );

    let record: Value = serde_json::from_str(&desk.read(&format!("{bundle}/run.json"))).unwrap();
    let verdict = desk.ok(&format!(
        "cd {bundle}; {}",
        record["check_command"].as_str().unwrap()
    ));
    assert_eq!(verdict.lines().last(), record["verdict"].as_str());
    assert_eq!(
        verdict.lines().last(),
        desk.read(&format!("{bundle}/verdict.txt")).lines().last()
    );
    record
}

#[test]
fn a_bundle_keeps_each_source_and_can_be_solved_again() {
    let desk = Desk::with(&[
        ("net\\ é.csv", "source,target\r\na,b\r\nb,c\r\n"),
        ("start", "a b c\n"),
    ]);
    desk.ok("mkdir other; printf 'source,target\\na,c\\n' > other/start");
    desk.ok("edp solve net*.csv --demands other/start --start start --seed 7 --bundle audit");
    assert_eq!(desk.names(), ["audit", "net\\ é.csv", "other", "start"]);

    let record = audit(&desk, "audit");
    assert_eq!(record["result"]["options"]["seed"], 7);
    assert_eq!(record["sources"].as_array().unwrap().len(), 3);
    for source in record["sources"].as_array().unwrap() {
        let copy = format!("audit/{}", source["file"].as_str().unwrap());
        assert_eq!(
            desk.read(&copy),
            desk.read(source["given"].as_str().unwrap())
        );
    }
    let again = desk.ok("edp solve audit/instance.edp --start start --seed 7 -o -");
    assert_eq!(again, desk.read("audit/certificate.json"));
}

#[test]
fn a_bundle_fills_an_empty_folder_and_replaces_no_other() {
    let desk = Desk::with(&[("k4.edp", K4)]);
    desk.fails(
        "mkdir audit; cd audit; edp solve ../k4.edp --bundle .",
        4,
        "the current folder",
    );
    desk.ok("cat k4.edp | edp solve - --bundle audit/ -o k4.cert.json");
    assert_eq!(desk.read("audit/instance.edp"), K4);
    assert_eq!(
        desk.read("audit/certificate.json"),
        desk.read("k4.cert.json")
    );
    desk.fails("edp solve k4.edp --bundle audit", 4, "not empty");
    assert_eq!(
        audit(&desk, "audit")["sources"],
        json!([{"given": "-", "file": "sources/stdin"}])
    );
}

#[test]
fn the_files_of_version_1_are_still_accepted() {
    let desk = Desk::with(&[]);
    assert!(
        desk.shell("cp -R \"$V1\"/* .")
            .env("V1", root().join("certs/v1"))
            .status()
            .unwrap()
            .success()
    );
    audit(&desk, "bundle");

    let checks = desk.read("verdicts.txt");
    assert_eq!(
        checks.lines().count(),
        desk.names()
            .iter()
            .filter(|name| name.ends_with(".json"))
            .count()
    );
    for check in checks.lines() {
        let (arguments, verdict) = check.split_once(": ").unwrap();
        assert_eq!(
            desk.ok(&format!("edp-check {arguments}")).lines().last(),
            Some(verdict)
        );
    }
    desk.ok("edp solve net.edp --start auto.json --time-limit 0 --check");
}
