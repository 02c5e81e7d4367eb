//! A bundle's files, read without following a link.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use crate::cli::run::bundle::SOURCES;
use crate::cli::{Error, Result};

/// Everything in a bundle's folder.
#[derive(Default)]
pub(super) struct Contents {
    /// The plain files, by their paths inside the bundle.
    pub files: BTreeMap<String, Vec<u8>>,
    /// Each other entry, and what is wrong with it.
    pub oddities: Vec<String>,
}

impl Contents {
    pub fn read(bundle: &Path) -> Result<Self> {
        let mut contents = Self::default();
        contents.add_folder(bundle, "").map_err(|cause| {
            Error::input(format_args!(
                "cannot read the folder {}: {cause}",
                bundle.display()
            ))
        })?;
        contents.oddities.sort();
        Ok(contents)
    }

    /// A file's bytes, or the failure that it is not there.
    pub fn get(&self, name: &str) -> std::result::Result<&[u8], String> {
        let bytes = self.files.get(name).map(Vec::as_slice);
        bytes.ok_or_else(|| format!("{name} is missing"))
    }

    fn add_folder(&mut self, folder: &Path, prefix: &str) -> io::Result<()> {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
            let kind = entry.file_type()?;
            let outcome = if kind.is_file() {
                fs::read(entry.path()).map(|bytes| {
                    self.files.insert(name.clone(), bytes);
                })
            } else if kind.is_dir() && format!("{name}/") == SOURCES {
                self.add_folder(&entry.path(), SOURCES)
            } else {
                self.oddities.push(match kind.is_dir() {
                    true => format!("the folder {name} was added"),
                    false => format!("{name} is a link or a special file, and was not read"),
                });
                Ok(())
            };
            if let Err(cause) = outcome {
                self.oddities.push(format!("cannot read {name}: {cause}"));
            }
        }
        Ok(())
    }
}
