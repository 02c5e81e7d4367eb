//! Gradebook names for submissions that were given none.
//!
//! `class/ada.py` is `ada`, and so is `class/ada/solve.py`: the name is the last part of the submission's path
//! that tells it from the others and is not a word that any student's folder might hold.

use std::path::{Component, Path};

const GENERIC: &[&str] = &[
    "a", "answers", "bin", "build", "debug", "main", "out", "output", "outputs", "release",
    "results", "run", "solution", "solve", "solver", "src", "target",
];

/// The parts of the path that stands for a submission, the last first and a file's without its extension.
///
/// That path is the last word that names something or looks like a path, so a script wins over its interpreter.
pub fn home(words: &[String]) -> Vec<&str> {
    let is_path = |word: &&String| {
        Path::new(word).exists()
            || word.contains('/') && !word.starts_with('-') && !word.contains(' ')
    };
    let path = if let [only] = words {
        Some(only)
    } else {
        words.iter().rfind(is_path)
    };
    let Some(path) = path.map(Path::new) else {
        return Vec::new();
    };
    let mut parts: Vec<_> = path
        .components()
        .rev()
        .filter_map(|part| {
            if let Component::Normal(part) = part {
                part.to_str()
            } else {
                None
            }
        })
        .collect();
    if let (Some(last), Some(stem), false) = (parts.first_mut(), path.file_stem(), path.is_dir()) {
        *last = stem.to_str().unwrap_or(last);
    }
    parts
}

/// The name of submission `index`, given the [`home`] of each. There is none if no part sets it apart.
pub fn distinctive<'a>(index: usize, homes: &[Vec<&'a str>]) -> Option<&'a str> {
    let is_unique = |part: &&str| homes.iter().filter(|home| home.contains(part)).count() == 1;
    homes[index]
        .iter()
        .copied()
        .filter(|part| !GENERIC.contains(&&*part.to_lowercase()))
        .find(is_unique)
}

#[cfg(test)]
mod tests {
    use crate::submission::parse_all;

    fn names(arguments: &[&str]) -> Vec<String> {
        let arguments: Vec<_> = arguments
            .iter()
            .map(|&argument| argument.to_owned())
            .collect();
        parse_all(&arguments, None)
            .unwrap()
            .iter()
            .map(|submission| submission.name.to_string())
            .collect()
    }

    #[test]
    fn the_student_is_found_in_the_path() {
        assert_eq!(
            names(&["class/ada.py", "/usr/bin/python3 class/bo.py --fast"]),
            ["ada", "bo"]
        );
        assert_eq!(
            names(&["class/ada/hw3.py", "class/bo/hw3", "class/cy/Main.jar"]),
            ["ada", "bo", "cy"]
        );
        assert_eq!(
            names(&[
                "class/ada/target/release/hw3",
                "class/bo/target/release/hw3"
            ]),
            ["ada", "bo"]
        );
    }

    #[test]
    fn commands_that_differ_only_in_arguments_keep_them() {
        assert_eq!(
            names(&["./mine --seed 1", "./mine --seed 2"]),
            ["./mine --seed 1", "./mine --seed 2"]
        );
    }
}
