//! A folder with a small suite, in which the tests write submissions and run the grader.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// A path of two edges. Its first demand blocks the other two, so the optimum is 2.
const ORDER: &str = "e 1 2\ne 2 3\nd 1 3\nd 1 2\nd 2 3\n";
const ORDER_CERTIFICATE: &str = r#"{"format": "edp-certificate/1", "value": 2, "upper_bound": 2,
  "instance": "sha256:804b56b69d1009acdf7a8d90b4750383c2ea88f42188453aa97734377a2d95d6",
  "cycles": [{"demand": 2, "edges": [1], "amount": 1}, {"demand": 3, "edges": [2], "amount": 1}],
  "dual": {"scale": 1, "lengths": [[1, 1], [2, 1]]}}"#;

/// One edge and one demand. Its certificate has a laminar family.
const EDGE: &str = "e 1 2\nd 1 2\n";
const EDGE_CERTIFICATE: &str = r#"{"format": "edp-certificate/1", "value": 1, "upper_bound": 1,
  "instance": "sha256:8f165eba64e9e86a4cf643b7c396060dfdaed92c675a785d8907224598a74431",
  "cycles": [{"demand": 1, "edges": [1], "amount": 1}], "dual": {"scale": 1, "lengths": [[1, 1]]},
  "laminar": {"rotation": [[0, 2], [1, 3]], "join": [[1, 1]], "sets": [[0, 2, 1]], "faces": [1, 0]}}"#;

pub struct Course(TempDir);

impl Course {
    /// A suite of the named cases, out of `order` and `edge`, with `settings` at the top of its rubric.
    pub fn new(settings: &str, cases: &[&str]) -> Self {
        let course = Self(TempDir::new().unwrap());
        course.write("suite/order.edp", ORDER);
        course.write("suite/order.cert.json", ORDER_CERTIFICATE);
        course.write("suite/edge.edp", EDGE);
        course.write("suite/edge.cert.json", EDGE_CERTIFICATE);
        let cases: String = cases
            .iter()
            .map(|name| format!("[[case]]\nname = '{name}'\n"))
            .collect();
        course.write("suite/rubric.toml", format!("{settings}\n{cases}"));
        course
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old));
        self.write(name, self.read(name).replace(old, new));
    }

    /// Another process writes the file: if we did, a fork in another test could keep it open, and so busy.
    pub fn executable(&self, name: &str, content: &str) {
        let write = r#"mkdir -p "${1%/*}" && printf %s "$0" > "$1" && chmod +x "$1""#;
        assert!(
            Command::new("sh")
                .args(["-c", write, content])
                .arg(self.path(name))
                .status()
                .unwrap()
                .success()
        );
    }

    /// Writes a shell script, in which `$COURSE` is this folder.
    pub fn script(&self, name: &str, body: &str) {
        self.executable(name, &format!("#!/bin/sh\n{body}\n"));
    }

    pub fn command(&self, binary: &str, arguments: &[&str]) -> Command {
        let mut command = planar_edp_tests::command(binary);
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env("COURSE", self.0.path());
        command
    }

    /// Runs `edp-grade run suite ARGUMENTS`, and returns what it prints on stdout and stderr.
    pub fn run(&self, arguments: &[&str], status: i32) -> (String, String) {
        texts(
            self.command("edp-grade", &["run", "suite"])
                .args(arguments)
                .output()
                .unwrap(),
            status,
        )
    }

    /// The submissions in the JSON report of a run that leaves no mark unknown.
    pub fn grade(&self, arguments: &[&str]) -> Value {
        json(&self.run(&[arguments, &["--json", "-"]].concat(), 0).0)["submissions"].take()
    }

    /// The result of one script on the first case.
    pub fn result_of(&self, body: &str) -> Value {
        self.script("program", body);
        self.grade(&["./program"])[0]["results"][0].take()
    }
}

#[track_caller]
pub fn texts(output: Output, status: i32) -> (String, String) {
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{stdout}{stderr}");
    (stdout, stderr)
}

pub fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[track_caller]
pub fn assert_result(result: &Value, status: &str, phrase: &str) {
    assert_eq!(result["status"], status, "{result}");
    assert_has(result["message"].as_str().unwrap(), phrase);
}

#[track_caller]
pub fn assert_has(text: &str, phrase: &str) {
    assert!(text.contains(phrase), "no {phrase:?} in:\n{text}");
}
