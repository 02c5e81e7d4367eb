//! The commands that the manual shows work, in the order shown, in a folder that holds a copy of certs/.
//!
//! A `sh` block holds commands. A `console` block holds commands after `$ `, each followed by its output, of
//! which the verdict lines must be right.

use std::fs;

use planar_edp_tests::desk::Desk;
use planar_edp_tests::root;

/// Commands that build, install or leave the folder, which a test cannot repeat.
const NOT_RUN: [&str; 7] = ["cargo", "pip", "git", "cd", "sudo", "brew", "man"];

/// Each command of a page, with the verdict lines that it is shown to print.
fn examples(page: &str) -> Vec<(String, Vec<&str>)> {
    let mut examples: Vec<(String, Vec<&str>)> = Vec::new();
    let mut language = "";
    for line in page.lines() {
        match (line.strip_prefix("```"), language, examples.last_mut()) {
            (Some(opened), ..) => language = opened,
            (None, "sh" | "console", Some((command, _))) if command.ends_with('\\') => {
                command.extend(["\n", line]);
            }
            (None, "sh", _) => examples.push((line.to_owned(), Vec::new())),
            (None, "console", _) if line.starts_with("$ ") => {
                examples.push((line[2..].to_owned(), Vec::new()))
            }
            (None, "console", Some((_, verdicts))) if line.starts_with("s ") => verdicts.push(line),
            _ => {}
        }
    }
    examples
}

fn follow(page: &str) {
    let text = fs::read_to_string(root().join(page)).unwrap();
    let desk = Desk::with(&[]);
    let shell = |script: &str| {
        desk.shell(script)
            .env("HOME", desk.path(""))
            .env("ROOT", root())
            .output()
            .unwrap()
    };
    assert!(shell("cp -R \"$ROOT/certs\" .").status.success());

    let mut solves = 0;
    for (command, verdicts) in examples(&text) {
        let ended = match command.split_whitespace().next() {
            Some(program) if NOT_RUN.contains(&program) => continue,
            Some("make") => shell(&format!(
                "cd \"$ROOT\"; {}",
                command.replacen("make", "make -n", 1)
            )),
            _ => shell(&command),
        };
        let printed = String::from_utf8_lossy(&ended.stdout);
        let refusal = verdicts
            .last()
            .is_some_and(|verdict| verdict.contains("rule="));
        assert_eq!(
            ended.status.success(),
            !refusal,
            "{page}: {command}\n{ended:?}"
        );
        for verdict in verdicts {
            assert!(
                printed.lines().any(|line| line == verdict),
                "{page}: {command}\n{printed}"
            );
        }
        solves += usize::from(command.starts_with("edp solve"));
    }
    assert!(solves > 0, "{page} shows no solve");
}

#[test]
fn the_readme_is_true() {
    follow("README.md");
}

#[test]
fn the_pages_on_explaining_and_drawing_are_true() {
    follow("docs/explaining.md");
    follow("docs/drawing.md");
}

#[test]
fn the_pages_on_solving_auditing_and_installing_are_true() {
    ["docs/solving.md", "docs/auditing.md", "docs/installing.md"]
        .into_iter()
        .for_each(follow);
}
