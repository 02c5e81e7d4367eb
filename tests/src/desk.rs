//! A user's folder and shell, for tests that read like a session at a terminal.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// K4 with a matching as its demands: one of the two can be routed.
pub const K4: &str = "e a b\ne b c\ne c d\ne d a\nd a c\nd b d\n";

/// An empty folder in which shell commands find the workspace's binaries on their `PATH`.
pub struct Desk {
    folder: TempDir,
    /// The commands' `TMPDIR`.
    temporary: TempDir,
}

/// How a command ended.
#[derive(Debug)]
pub struct Ended {
    /// `None` if a signal killed it.
    pub status: Option<i32>,
    /// What it printed on standard output.
    pub stdout: String,
    /// What it printed on standard error.
    pub stderr: String,
}

impl Desk {
    /// A desk with these files on it, each a name and a text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self {
            folder: TempDir::new().unwrap(),
            temporary: TempDir::new().unwrap(),
        };
        for (name, text) in files {
            fs::write(desk.path(name), text).unwrap();
        }
        desk
    }

    /// The full path of a file on the desk.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The text of a file on the desk.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    /// The names on the desk, hidden ones too, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.folder.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// A shell that stops at the first command of `script` that fails.
    pub fn shell(&self, script: &str) -> Command {
        let binaries = crate::binary("edp").with_file_name("");
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let path = std::env::join_paths(
            [binaries]
                .into_iter()
                .chain(std::env::split_paths(&inherited)),
        );
        let mut shell = Command::new("sh");
        shell
            .args(["-ec", script])
            .current_dir(&self.folder)
            .stdin(Stdio::null());
        shell
            .env("PATH", path.unwrap())
            .env("TMPDIR", self.temporary.path());
        shell
    }

    /// Runs a script to its end.
    pub fn run(&self, script: &str) -> Ended {
        let ended = self.shell(script).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ended {
            status: ended.status.code(),
            stdout: text(&ended.stdout),
            stderr: text(&ended.stderr),
        }
    }

    /// Runs a script that must succeed, and returns its standard output.
    #[track_caller]
    pub fn ok(&self, script: &str) -> String {
        let ended = self.run(script);
        assert_eq!(
            ended.status,
            Some(0),
            "{script}\n{}{}",
            ended.stdout,
            ended.stderr
        );
        ended.stdout
    }

    /// Runs a script that must succeed and print JSON.
    #[track_caller]
    pub fn json(&self, script: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(script)).unwrap()
    }

    /// Runs a script that must end with `status` and say `complaint` on standard error.
    #[track_caller]
    pub fn fails(&self, script: &str, status: i32, complaint: &str) {
        let ended = self.run(script);
        assert!(
            ended.status == Some(status) && ended.stderr.contains(complaint),
            "{script}\n{ended:?}"
        );
    }
}
