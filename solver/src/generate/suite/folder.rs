//! The files of a suite, in memory, and the seeds that determine them.

use crate::generate::random::Random;

#[derive(Clone, Copy)]
pub(crate) struct Seeds {
    pub(super) visible: u64,
    pub(super) hidden: u64,
}

impl Seeds {
    /// The hidden seed defaults to one that follows from the visible one, and is none that a person would type.
    pub fn new(visible: u64, hidden: Option<u64>) -> Self {
        let hidden = hidden.unwrap_or_else(|| Random::new(visible).next());
        Self { visible, hidden }
    }

    /// The seed of the cases whose answers are handed out.
    pub(super) fn sample(self) -> u64 {
        Random::new(!self.visible).next()
    }
}

pub(crate) struct Folder {
    files: Vec<(String, Vec<u8>)>,
    rubric: String,
    pub cases: usize,
}

impl Folder {
    /// `settings` are the top of the rubric.
    pub(super) fn new(settings: &str) -> Self {
        Self {
            files: Vec::new(),
            rubric: settings.to_owned(),
            cases: 0,
        }
    }

    pub(super) fn add(&mut self, name: impl Into<String>, bytes: impl Into<Vec<u8>>) {
        self.files.push((name.into(), bytes.into()));
    }

    pub(super) fn add_to_rubric(&mut self, case: &str, settings: &str) {
        self.rubric += &format!("\n[[case]]\nname = \"{case}\"\n{settings}\n");
        self.cases += 1;
    }

    /// Each name, which may lead through subfolders, with its bytes.
    pub fn into_files(self) -> Vec<(String, Vec<u8>)> {
        let rubric = ("rubric.toml".to_owned(), self.rubric.into());
        self.files.into_iter().chain([rubric]).collect()
    }
}
