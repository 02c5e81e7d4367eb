//! The files under certs/ get the verdicts that their names promise.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use planar_edp_check::{Instance, Limits, Refusal, check_answer, check_claim};

use crate::{certs, rule};

/// The certificates and answers in a folder. Each has an instance of the same name.
fn claims(folder: &str) -> Vec<PathBuf> {
    let files = std::fs::read_dir(certs().join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    files
        .filter(|path| {
            path.extension()
                .is_some_and(|kind| kind == "json" || kind == "txt")
        })
        .collect()
}

fn judge(path: &Path, require_laminar: bool) -> Result<u64, Refusal> {
    let instance = Instance::read(
        &std::fs::read(path.with_extension("edp")).unwrap(),
        Limits::DEFAULT,
    )?;
    let (bytes, ratio) = (std::fs::read(path).unwrap(), "1/32".parse().unwrap());
    match path.extension().unwrap() == "json" {
        true => check_claim(&instance, &bytes, ratio, require_laminar).map(|proof| proof.value),
        false => check_answer(&instance, &bytes, None, ratio),
    }
}

fn named_rule(path: &Path) -> String {
    path.file_name()
        .unwrap()
        .to_str()
        .unwrap()
        .split('.')
        .next()
        .unwrap()
        .to_owned()
}

#[test]
fn accepted_files_are_accepted() {
    assert!(claims("accepted").len() >= 8);
    for path in claims("accepted") {
        assert_eq!(
            rule(judge(&path, named_rule(&path).starts_with("laminar"))),
            "accepted",
            "{path:?}"
        );
    }
}

#[test]
fn rejected_files_break_the_rule_that_they_are_named_for() {
    for path in claims("rejected") {
        assert_eq!(
            rule(judge(&path, named_rule(&path) == "laminar-missing")),
            named_rule(&path),
            "{path:?}"
        );
    }
}

#[test]
fn the_formats_the_code_and_the_rejected_files_have_the_same_rules() {
    let files = BTreeSet::from_iter(claims("rejected").iter().map(|path| named_rule(path)));

    let page =
        |name| std::fs::read_to_string(certs().join(format!("../docs/{name}-format.md"))).unwrap();
    let pages = page("certificate") + &page("answer");
    let bracketed = pages
        .split("`[")
        .skip(1)
        .filter_map(|rest| Some(rest.split_once("]`")?.0));
    let is_id = |word: &&str| {
        word.len() > 2
            && word
                .bytes()
                .all(|byte| byte == b'-' || byte.is_ascii_lowercase())
    };
    assert_eq!(
        BTreeSet::from_iter(bracketed.filter(is_id).map(String::from)),
        files
    );

    let table = include_str!("../../src/fault.rs")
        .split("\nrules! {")
        .nth(1)
        .unwrap();
    let ids = table
        .split('}')
        .next()
        .unwrap()
        .split('"')
        .skip(1)
        .step_by(2);
    let judged = ids.filter(|id| !["usage", "bad-input", "limit", "undecided"].contains(id));
    assert_eq!(BTreeSet::from_iter(judged.map(String::from)), files);
}
