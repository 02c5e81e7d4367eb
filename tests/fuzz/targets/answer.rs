//! No answer makes the checker panic, or accept a value that no routing has.
#![no_main]

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use planar_edp_check::{Instance, Limits, Ratio, check_answer};

const PLAIN: &str =
    "e 1 2\ne 2 3\ne 3 4\ne 4 1\nd 1 3\nd 2 4\ne a \"b c\" 2\nd \"b c\" a inf\nd a a 2";

/// Each instance with the least and the largest value of a routing.
static INSTANCES: LazyLock<[(Instance, RangeInclusive<u64>); 2]> = LazyLock::new(|| {
    let read = |text: &str| Instance::read(text.as_bytes(), Limits::DEFAULT).unwrap();
    let extended = include_str!("../../../certs/v2/model.edp");
    [(read(PLAIN), 0..=5), (read(extended), 2..=5)]
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (instance, values) in INSTANCES.iter() {
        match check_answer(instance, bytes, None, Ratio::ZERO) {
            Ok(value) => assert!(values.contains(&value)),
            Err(refusal) => {
                assert!((1..=50).contains(&refusal.faults.len()));
                let mut messages = refusal.faults.iter().map(|fault| &fault.message);
                assert!(messages.all(|message| !message.contains(char::is_control)));
            }
        }
    }
});
