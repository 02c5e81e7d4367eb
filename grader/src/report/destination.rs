//! Where reports go. A place is checked before the grading starts, and a file is replaced whole or not at all.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{self, Path, PathBuf};

use tempfile::NamedTempFile;

#[derive(PartialEq)]
pub enum Destination {
    Stdout,
    /// A device or a pipe, which must be written to and not replaced.
    Stream(PathBuf),
    /// A file, by its path without links.
    File(PathBuf),
}

impl Destination {
    pub fn new(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") || path == Path::new("/dev/stdout") {
            return Ok(Self::Stdout);
        }
        let file = match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => return Ok(Self::Stream(path.to_owned())),
            Ok(_) => path.canonicalize()?,
            Err(_) => {
                let path = path::absolute(path)?;
                let (folder, name) = path
                    .parent()
                    .zip(path.file_name())
                    .ok_or(io::ErrorKind::NotFound)?;
                folder.canonicalize()?.join(name)
            }
        };
        draft(&file)?;
        Ok(Self::File(file))
    }

    /// Whether writing here would replace the file at `path`.
    pub fn replaces(&self, path: &Path) -> bool {
        matches!(self, Self::File(file) if path.canonicalize().is_ok_and(|path| path == *file))
    }

    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let fill = |out: &mut dyn Write| {
            let mut out = BufWriter::new(out);
            content(&mut out)?;
            out.flush()
        };
        match self {
            Self::Stdout => fill(&mut io::stdout().lock()),
            Self::Stream(path) => fill(&mut File::options().write(true).open(path)?),
            Self::File(path) => {
                let mut draft = draft(path)?;
                fill(&mut draft)?;
                draft.as_file().sync_all()?;
                draft.persist(path)?;
                Ok(())
            }
        }
    }
}

/// An empty file beside `path`. Marks that were private stay so.
fn draft(path: &Path) -> io::Result<NamedTempFile> {
    let permissions =
        fs::metadata(path).map_or(Permissions::from_mode(0o666), |old| old.permissions());
    let folder = path
        .parent()
        .expect("an absolute path to a file has a parent");
    tempfile::Builder::new()
        .prefix(".edp-grade-")
        .permissions(permissions)
        .tempfile_in(folder)
}
