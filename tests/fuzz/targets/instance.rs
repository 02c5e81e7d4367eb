//! The solver and the checker accept the same .edp files, with the same digest.
#![no_main]

use planar_edp_check::{Instance, Limits, sha256};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let canonical = |bytes: &[u8]| Instance::read(bytes, Limits::DEFAULT).map(|read| read.canonical_text());
    match (canonical(bytes), planar_edp::Instance::from_edp(bytes)) {
        (Ok(text), Ok(instance)) => {
            assert_eq!(format!("sha256:{}", sha256(text.as_bytes())), instance.digest());
            assert!(text.is_empty() || canonical(text.as_bytes()).is_ok_and(|again| again == text));
        }
        (Err(_), Err(_)) => {}
        (Ok(_), Err(error)) => panic!("only the solver refuses: {error}"),
        (Err(refusal), Ok(_)) => panic!("only the checker refuses: {refusal:?}"),
    }
});
