//! This grader in a form that needs nothing of the machine but its kernel and a shell.
//!
//! A program that was linked against one C library does not start under an older one. So the package carries the
//! dynamic loader and the libraries too, and a script starts the grader through that loader.

use std::path::Path;
use std::process::{Command, Stdio};

use super::Package;
use crate::file::read;
use crate::process::LAUNCHER;

/// The script `edp-grade`, and the folder `lib` with all that it runs.
pub fn grader() -> Result<Package, String> {
    if cfg!(not(target_os = "linux")) {
        return Err(
            "a package carries this program and runs on Linux, so make it on Linux".to_owned(),
        );
    }
    if std::env::var_os(LAUNCHER).is_some() {
        return Err(
            "a package's own grader cannot make packages; use an installed edp-grade".to_owned(),
        );
    }
    let unknown = |error| format!("cannot find this program's libraries: {error}");
    let program = std::env::current_exe().map_err(unknown)?;
    // This is how ldd asks. A static program has no loader to answer, and prints its version.
    let listing = Command::new(&program)
        .arg("--version")
        .env("LD_TRACE_LOADED_OBJECTS", "1")
        .stdin(Stdio::null())
        .output()
        .map_err(unknown)?;

    let mut package = Package::default();
    package.add_program("lib/edp-grade", read(&program)?);
    let mut loader = "";
    for line in String::from_utf8_lossy(&listing.stdout).lines() {
        let entry = line
            .trim()
            .rsplit_once(" (0x")
            .map_or("", |(entry, _)| entry);
        let (name, path) = entry.split_once(" => ").unwrap_or((entry, entry));
        let name = name.rsplit('/').next().unwrap_or(name);
        if name.starts_with("ld") {
            package.add_program("lib/loader", read(Path::new(path))?);
            loader = r#""$lib/loader" --library-path "$lib" "#;
        } else if path.starts_with('/') {
            package.add(format!("lib/{name}"), read(Path::new(path))?);
        }
    }
    let script = format!(
        r#"#!/bin/sh
lib=$(cd "${{0%/*}}/lib" && pwd) || exit 3
export {LAUNCHER}="$lib/../edp-grade"
exec {loader}"$lib/edp-grade" "$@"
"#
    );
    package.add_program("edp-grade", script);
    Ok(package)
}
