//! The manual's commands work, page by page in the order shown, in a folder that holds a copy of certs/.
//!
//! A `sh` block holds commands. A `console` block holds commands after `$ `, each followed by some of the lines
//! that it prints; `…` ends a line early. A `console public` block needs other people's files, which are not in
//! the repository, and runs only if `EDP_PUBLIC_FILES` names a folder of them.

use std::fs;
use std::path::PathBuf;

use planar_edp_tests::desk::Desk;
use planar_edp_tests::root;

/// Commands that build or install, which a test cannot repeat.
const NOT_RUN: [&str; 2] = ["cargo", "pip"];

const PUBLIC_FILES: &str = "EDP_PUBLIC_FILES";

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(root().join("docs")).unwrap();
    docs.map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([root().join("README.md")])
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

/// Each command of a page, with the lines that it is shown to print.
fn examples(page: &str) -> Vec<(String, Vec<&str>)> {
    let mut examples: Vec<(String, Vec<&str>)> = Vec::new();
    let mut language = "";
    for line in page.lines() {
        match (line.strip_prefix("```"), language, examples.last_mut()) {
            (Some("console public"), ..) if std::env::var_os(PUBLIC_FILES).is_some() => {
                language = "console"
            }
            (Some(opened), ..) => language = opened,
            (None, "sh" | "console", Some((command, _))) if command.ends_with('\\') => {
                command.extend(["\n", line]);
            }
            (None, "sh", _) => examples.push((line.to_owned(), Vec::new())),
            (None, "console", _) if line.starts_with("$ ") => {
                examples.push((line[2..].to_owned(), Vec::new()))
            }
            (None, "console", Some((_, shown))) => shown.push(line),
            (None, "", _) => assert!(!line.starts_with("$ "), "no test would run {line}"),
            _ => {}
        }
    }
    examples
}

/// Runs a page's commands, and returns how many.
fn follow(page: &str) -> usize {
    let desk = Desk::with(&[]);
    let shell = |script: &str| {
        let mut shell = desk.shell(&format!("exec 2>&1; {script}"));
        shell.env("HOME", desk.path("")).env("ROOT", root());
        shell.output().unwrap()
    };
    let copy = format!("cp -R \"$ROOT/certs\" ${{{PUBLIC_FILES}:+\"${PUBLIC_FILES}\"/*}} .");
    assert!(shell(&copy).status.success());

    let mut run = 0;
    for (command, shown) in examples(page) {
        let ended = match command.split_whitespace().next() {
            Some(program) if NOT_RUN.contains(&program) => continue,
            Some("make") => {
                // `make -n` would still run the targets that call make, so this only asks whether it is known.
                let target = command.split_whitespace().nth(1).unwrap();
                shell(&format!("grep '^{target}:' \"$ROOT/Makefile\""))
            }
            _ => shell(&command),
        };
        let printed = String::from_utf8_lossy(&ended.stdout);
        let refusal = shown.last().is_some_and(|line| line.contains("rule="));
        assert_eq!(ended.status.success(), !refusal, "{command}\n{printed}");
        for shown in shown {
            let fits = |line: &str| match shown.strip_suffix('…') {
                Some(start) => line.starts_with(start),
                None => line == shown,
            };
            assert!(printed.lines().any(fits), "{command}\n{shown}\n{printed}");
        }
        run += 1;
    }
    run
}

#[test]
fn every_example_works_as_shown() {
    let pages = pages();
    let run: usize = std::thread::scope(|scope| {
        let start = |page: &'_ (PathBuf, String)| {
            let text = page.1.clone();
            scope.spawn(move || follow(&text))
        };
        let threads: Vec<_> = pages.iter().map(start).collect();
        threads.into_iter().map(|page| page.join().unwrap()).sum()
    });
    assert!(run > pages.len(), "only {run} commands were found");
}

/// The anchor that a forge gives a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase();
    words.replace(' ', "-").replace(
        |letter: char| !letter.is_alphanumeric() && letter != '-',
        "",
    )
}

#[test]
fn every_link_leads_somewhere() {
    for (path, text) in pages() {
        for after in text.split("](").skip(1) {
            let link = after.split(')').next().unwrap();
            let (file, place) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => path.clone(),
                _ => path.with_file_name(file),
            };
            assert!(target.exists(), "{}: {link}", path.display());
            if !place.is_empty() {
                let page = fs::read_to_string(target).unwrap();
                let mut headings = page.lines().filter(|line| line.starts_with('#'));
                let found = headings.any(|heading| anchor(heading) == place);
                assert!(found, "{}: {link}", path.display());
            }
        }
    }
}
