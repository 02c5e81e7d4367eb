//! A suite as the files that a judging system takes. Each package carries this grader, which gives the verdicts.

pub mod gradescope;
pub mod kattis;
mod latex;
mod portable;
mod submissions;

use std::fs::{self, Permissions};
use std::io::{self, Cursor, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// The files of a package, in the order of adding.
#[derive(Default)]
pub struct Package {
    files: Vec<File>,
}

#[derive(Clone)]
struct File {
    path: String,
    bytes: Vec<u8>,
    mode: u32,
}

impl Package {
    fn add(&mut self, path: impl Into<String>, bytes: impl Into<Vec<u8>>) {
        self.files.push(File {
            path: path.into(),
            bytes: bytes.into(),
            mode: 0o644,
        });
    }

    fn add_program(&mut self, path: impl Into<String>, bytes: impl Into<Vec<u8>>) {
        self.files.push(File {
            path: path.into(),
            bytes: bytes.into(),
            mode: 0o755,
        });
    }

    /// Adds all of `inner`, within `folder`.
    fn nest(&mut self, folder: &str, inner: &Self) {
        let moved = |file: &File| File {
            path: format!("{folder}/{}", file.path),
            ..file.clone()
        };
        self.files.extend(inner.files.iter().map(moved));
    }

    /// The files within a folder, in the order of their names.
    fn read_folder(folder: &Path) -> io::Result<Self> {
        let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
        entries.sort_by_key(fs::DirEntry::file_name);
        let mut package = Self::default();
        for entry in entries {
            let name = entry.file_name().to_string_lossy().into_owned();
            if entry.file_type()?.is_dir() {
                package.nest(&name, &Self::read_folder(&entry.path())?);
            } else {
                package.add(name, fs::read(entry.path())?);
            }
        }
        Ok(package)
    }

    pub fn zipped(&self) -> io::Result<Vec<u8>> {
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        for file in &self.files {
            // The libraries are most of the bytes, and a harder squeeze gains little on them.
            let options = SimpleFileOptions::default().compression_level(Some(1));
            archive.start_file(&file.path, options.unix_permissions(file.mode))?;
            archive.write_all(&file.bytes)?;
        }
        Ok(archive.finish()?.into_inner())
    }

    /// Writes a folder, which must be new or empty, whole or not at all.
    pub fn write_folder(&self, folder: &Path) -> io::Result<()> {
        let beside = folder.parent().ok_or(io::ErrorKind::AlreadyExists)?;
        let draft = tempfile::Builder::new()
            .prefix(".edp-grade-")
            .tempdir_in(beside)?;
        let top = draft.path().join("package");
        for file in &self.files {
            let path = top.join(&file.path);
            fs::create_dir_all(path.parent().expect("the path is within the draft"))?;
            fs::write(&path, &file.bytes)?;
            fs::set_permissions(&path, Permissions::from_mode(file.mode))?;
        }
        fs::rename(top, folder)
    }
}

/// Text in quotes, as JSON, YAML and TOML all read it.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
