//! No certificate makes the checker panic, or accept a value or a bound on the wrong side of the optimum.
#![no_main]

use std::sync::LazyLock;

use planar_edp_check::{Instance, Limits, Ratio, check_certificate};

/// The instances of certs/accepted, with their optima.
static INSTANCES: LazyLock<[(Instance, u64); 5]> = LazyLock::new(|| {
    [
        (include_str!("../../../certs/accepted/k4.edp"), 1),
        (include_str!("../../../certs/accepted/groups.edp"), 2),
        (include_str!("../../../certs/accepted/laminar.edp"), 2),
        (include_str!("../../../certs/accepted/multicut.edp"), 1),
        (include_str!("../../../certs/accepted/multigraph.edp"), 8),
    ]
    .map(|(text, optimum)| (Instance::read(text.as_bytes(), Limits::DEFAULT).unwrap(), optimum))
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (instance, optimum) in INSTANCES.iter() {
        match check_certificate(instance, bytes, Ratio::ZERO, false) {
            Ok(proof) => assert!((proof.value..=proof.bound).contains(optimum), "{proof:?}"),
            Err(refusal) => assert!(!refusal.faults[0].message.contains(char::is_control)),
        }
    }
});
