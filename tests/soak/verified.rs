//! The second opinion of the proved checker, if `EDP_VERIFIED` names it.

use std::process::Command;

use planar_edp_tests::desk::Desk;

/// Fails with what the proved checker said, unless it accepts with this value and bound.
pub fn confirm(edp: &str, certificate: &[u8], (value, bound): (u64, u64)) -> Result<(), String> {
    let Some(program) = std::env::var_os("EDP_VERIFIED") else {
        return Ok(());
    };
    let certificate = std::str::from_utf8(certificate).expect("certificates are UTF-8");
    let desk = Desk::with(&[("edp", edp), ("json", certificate)]);
    let output = Command::new(program)
        .args([desk.path("edp"), desk.path("json")])
        .args(["--min-ratio", "0"])
        .output()
        .expect("EDP_VERIFIED names a program");
    let word = if value == bound {
        "OPTIMAL"
    } else {
        "VERIFIED"
    };
    let expected = format!("s {word} value={value} bound={bound}\n");
    if output.status.success() && output.stdout == expected.as_bytes() {
        Ok(())
    } else {
        Err(format!("{output:?}"))
    }
}
