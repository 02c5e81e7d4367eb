//! The checker's tests, in one binary so that mutation testing links once for each mutant.
#![allow(
    clippy::arithmetic_side_effects,
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::panic,
    clippy::unwrap_used
)]

mod answers;
mod certificates;
mod command;
mod examples;
mod forgery;
mod graph;
mod instances;
mod invent;
mod limits;
mod margins;
mod reference;
mod reference_dual;
mod verified;
mod version_2;

use std::path::{Path, PathBuf};

use planar_edp_check::{Instance, Limits, Proof, Ratio, Refusal, check_claim, sha256};
use serde_json::{Value, json};

const MAX: u64 = 1 << 53;

fn certs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../certs")
}

fn instance(text: &str) -> Instance {
    Instance::read(text.as_bytes(), Limits::DEFAULT).unwrap()
}

/// An instance and its certificate from certs/accepted, or from certs/v2 if the name says so.
fn example(name: &str) -> (Instance, Value) {
    let folder = if name.starts_with("v2/") {
        certs()
    } else {
        certs().join("accepted")
    };
    let read = |kind| std::fs::read_to_string(folder.join(format!("{name}.{kind}"))).unwrap();
    (
        instance(&read("edp")),
        serde_json::from_str(&read("json")).unwrap(),
    )
}

/// A certificate that routes nothing and claims as little as it can.
fn certificate(instance: &Instance, dual: Value) -> Value {
    let digest = format!("sha256:{}", sha256(instance.canonical_text().as_bytes()));
    json!({"format": "edp-certificate/2", "instance": digest, "value": 0, "upper_bound": MAX, "cycles": [], "dual": dual})
}

/// Checks a certificate, with no demand on its ratio.
fn check(instance: &Instance, certificate: impl ToString) -> Result<Proof, Refusal> {
    verified::check_by_both(instance, certificate.to_string().as_bytes())
}

/// The same without the proved checker, which has no limit on work, no speed-ups and no sums that could overflow.
fn check_alone(instance: &Instance, certificate: impl ToString) -> Result<Proof, Refusal> {
    check_claim(
        instance,
        certificate.to_string().as_bytes(),
        Ratio::ZERO,
        false,
    )
}

/// The id of the rule that is broken, or "accepted".
fn rule<T>(outcome: Result<T, Refusal>) -> &'static str {
    outcome
        .err()
        .map_or("accepted", |refusal| refusal.rule().id())
}
