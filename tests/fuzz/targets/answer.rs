//! No answer makes the checker panic, or accept more than the optimum.
#![no_main]

use std::sync::LazyLock;

use planar_edp_check::{Instance, Limits, Ratio, check_answer};

const OPTIMUM: u64 = 5;
static INSTANCE: LazyLock<Instance> = LazyLock::new(|| {
    let text = "e 1 2\ne 2 3\ne 3 4\ne 4 1\nd 1 3\nd 2 4\ne a \"b c\" 2\nd \"b c\" a inf\nd a a 2";
    Instance::read(text.as_bytes(), Limits::DEFAULT).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match check_answer(&INSTANCE, bytes, None, Ratio::ZERO) {
        Ok(value) => assert!(value <= OPTIMUM),
        Err(refusal) => {
            assert!((1..=50).contains(&refusal.faults.len()));
            assert!(refusal.faults.iter().all(|fault| !fault.message.contains(char::is_control)));
        }
    }
});
