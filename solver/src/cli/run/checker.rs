//! Running `edp-check` as a process. The solver never links it, so that the two share no fault.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::cli::{Error, Result};

/// An `edp-check` that has been found.
pub(crate) struct Checker(PathBuf);

/// What the checker printed, and how it ended.
pub(crate) struct Verdict {
    pub printed: String,
    pub complaints: String,
    status: std::process::ExitStatus,
}

/// The arguments that have a certificate checked.
pub(crate) struct Arguments(Vec<OsString>);

impl Checker {
    /// Finds `edp-check`.
    pub fn find() -> Result<Self> {
        Self::named("edp-check").ok_or_else(|| {
            Error::input(
                "--check, --bundle and audit need edp-check, which is neither beside edp nor on the PATH: \
                 install the package planar-edp-check",
            )
        })
    }

    /// Looks for a program beside this executable, and then on the `PATH`.
    pub fn named(program: &str) -> Option<Self> {
        let beside = env::current_exe()
            .ok()
            .and_then(|edp| edp.parent().map(Path::to_owned));
        let search_path = env::var_os("PATH").unwrap_or_default();
        let folders = beside.into_iter().chain(env::split_paths(&search_path));
        folders
            .map(|folder| folder.join(format!("{program}{}", env::consts::EXE_SUFFIX)))
            .find(|program| program.is_file())
            .and_then(|program| std::path::absolute(program).ok())
            .map(Self)
    }

    /// Where the program is.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Runs the checker on temporary files with these contents, named as in a bundle.
    pub fn run_on_copies(
        &self,
        instance: &[u8],
        certificate: &[u8],
        any_ratio: bool,
        flags: &[&str],
    ) -> Result<Verdict> {
        let failed = |cause| Error::writing("temporary files for the checker", &cause);
        let folder = tempfile::tempdir().map_err(failed)?;
        let names = ["instance.edp", "certificate.json"].map(Path::new);
        fs::write(folder.path().join(names[0]), instance).map_err(failed)?;
        fs::write(folder.path().join(names[1]), certificate).map_err(failed)?;
        self.run(
            folder.path(),
            &Arguments::new(names[0], names[1], any_ratio),
            flags,
        )
    }

    /// Runs the checker in `folder`.
    pub fn run(&self, folder: &Path, arguments: &Arguments, flags: &[&str]) -> Result<Verdict> {
        let mut command = Command::new(&self.0);
        command
            .current_dir(folder)
            .args(&arguments.0)
            .args(flags)
            .stdin(Stdio::null());
        let ended = command
            .output()
            .map_err(|cause| Error::Failed(format!("cannot run {}: {cause}", self.0.display())))?;
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ok(Verdict {
            printed: text(&ended.stdout),
            complaints: text(&ended.stderr),
            status: ended.status,
        })
    }
}

impl Verdict {
    /// The verdict line.
    pub fn line(&self) -> &str {
        self.printed.lines().last().unwrap_or("no verdict")
    }

    /// Acceptance takes both the exit status and the line that says so.
    pub fn accepted(&self) -> Result<()> {
        let says_so = ["s OPTIMAL ", "s VERIFIED ", "s INFEASIBLE"]
            .iter()
            .any(|start| self.line().starts_with(start));
        if self.status.success() && says_so {
            return Ok(());
        }
        let Self {
            printed,
            complaints,
            status,
        } = self;
        let message =
            format!("edp-check did not accept the certificate ({status})\n{complaints}{printed}");
        Err(Error::Failed(message.trim_end().to_owned()))
    }
}

impl Arguments {
    /// With `any_ratio`, the value may be as far below the bound as it likes.
    pub fn new(instance: &Path, certificate: &Path, any_ratio: bool) -> Self {
        let no_flag = |path: &Path| match path.to_string_lossy().starts_with('-') {
            true => Path::new(".").join(path).into_os_string(),
            false => path.into(),
        };
        let mut words = vec![no_flag(instance), no_flag(certificate)];
        if any_ratio {
            words.extend(["--min-ratio".into(), "0".into()]);
        }
        Self(words)
    }

    /// The command, to be pasted into a shell.
    pub fn command_line(&self) -> String {
        let words = self.0.iter().map(|word| quoted(&word.to_string_lossy()));
        format!("edp-check {}", words.collect::<Vec<_>>().join(" "))
    }
}

fn quoted(word: &str) -> String {
    if word
        .chars()
        .all(|character| character.is_alphanumeric() || "/._-+,:@".contains(character))
    {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}
