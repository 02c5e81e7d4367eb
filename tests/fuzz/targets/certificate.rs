//! No certificate makes the checker panic, accept a value or a bound on the wrong side of the
//! optimum, or call a feasible instance infeasible.
#![no_main]

use std::sync::LazyLock;

use planar_edp_check::{Instance, Limits, Ratio, check_claim};

macro_rules! example {
    ($name:literal) => {
        include_bytes!(concat!("../../../certs/", $name, ".edp")).as_slice()
    };
}

/// Instances that have a certificate under certs/, with their optima if they are feasible.
static INSTANCES: LazyLock<[(Instance, Option<u64>); 10]> = LazyLock::new(|| {
    [
        (example!("accepted/k4"), Some(1)),
        (example!("accepted/groups"), Some(2)),
        (example!("accepted/laminar"), Some(2)),
        (example!("accepted/multicut"), Some(1)),
        (example!("accepted/multigraph"), Some(8)),
        (example!("v2/trees"), Some(2)),
        (example!("v2/model"), Some(5)),
        (example!("v2/infeasible"), None),
        (example!("v2/infeasible-cases"), None),
        (example!("rejected/infeasible"), Some(2)),
    ]
    .map(|(bytes, optimum)| (Instance::read(bytes, Limits::DEFAULT).unwrap(), optimum))
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (instance, optimum) in INSTANCES.iter() {
        match (check_claim(instance, bytes, Ratio::ZERO, false), optimum) {
            (Ok(proof), None) => assert!(proof.infeasible),
            (Ok(proof), Some(optimum)) => {
                assert!((proof.value..=proof.bound).contains(optimum), "{proof:?}")
            }
            (Err(refusal), _) => assert!(!refusal.faults[0].message.contains(char::is_control)),
        }
    }
});
