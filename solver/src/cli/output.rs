//! Output files and folders that appear whole or not at all, and never in the place of an input.
//!
//! A command claims each destination before its long work, so that a bad one is found at once. It later writes
//! to a temporary name beside the destination, syncs, and renames.

use std::fmt;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::{Error, Result};

/// The inputs of a command, by default none, and the destinations that it has claimed.
#[derive(Default)]
pub(crate) struct Outputs {
    inputs: Vec<PathBuf>,
    claimed: Vec<PathBuf>,
    stdout_claimed: bool,
}

impl Outputs {
    /// Protects `inputs`, under whatever name or link. `-` is standard input.
    pub fn new(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let file = |path: &Path| {
            if path == Path::new("-") {
                "/dev/stdin".into()
            } else {
                path.to_owned()
            }
        };
        let inputs = inputs.into_iter().map(|path| file(path.as_ref())).collect();
        Self {
            inputs,
            claimed: Vec::new(),
            stdout_claimed: false,
        }
    }

    /// Claims a file, and changes nothing in it yet. `-` is standard output.
    pub fn claim(&mut self, path: &Path) -> Result<Output> {
        let name = if path == Path::new("-") {
            Path::new(STDOUT[0])
        } else {
            path
        };
        if let Some(input) = self.inputs.iter().find(|input| same_file(input, name)) {
            let (path, input) = (path.display(), input.display());
            return Err(Error::input(format_args!(
                "will not write {path}: it is the input {input}"
            )));
        }
        let place = Place::find(name).map_err(|cause| Error::writing(path.display(), &cause))?;
        match &place {
            Place::Stdout if self.stdout_claimed => {
                return Err(Error::input(
                    "two outputs would go to standard output: give one of them a file",
                ));
            }
            Place::Stdout => self.stdout_claimed = true,
            Place::File(target) => self.reserve(path, target)?,
            Place::Stream => {}
        }
        Ok(Output {
            name: name.to_owned(),
            place,
        })
    }

    /// Claims a file, or standard output if none is named.
    pub fn claim_or_stdout(&mut self, path: Option<&Path>) -> Result<Output> {
        self.claim(path.unwrap_or(Path::new("-")))
    }

    /// Claims a folder, which must be new or empty.
    pub fn claim_folder(&mut self, path: &Path) -> Result<Folder> {
        let target = vacant_folder(path).map_err(|cause| Error::writing(path.display(), &cause))?;
        self.reserve(path, &target)?;
        Ok(Folder {
            name: path.to_owned(),
            target,
        })
    }

    /// Whether `path` is neither an input nor claimed.
    pub fn is_spare(&self, path: &Path) -> bool {
        let full = parent(path)
            .canonicalize()
            .map(|folder| folder.join(path.file_name().unwrap_or_default()));
        !self.inputs.iter().any(|input| same_file(input, path))
            && !full.is_ok_and(|full| self.claimed.contains(&full))
    }

    /// Prints a remark for people: on standard output, unless that carries data.
    pub fn tell(&self, text: impl fmt::Display) -> Result<()> {
        if self.stdout_claimed {
            super::terminal::note(text);
            return Ok(());
        }
        super::terminal::say(text)
    }

    fn reserve(&mut self, name: &Path, target: &Path) -> Result<()> {
        if self
            .claimed
            .iter()
            .any(|other| other.starts_with(target) || target.starts_with(other))
        {
            return Err(Error::input(format_args!(
                "two outputs would go to {}",
                name.display()
            )));
        }
        self.claimed.push(target.to_owned());
        Ok(())
    }
}

/// A claimed file.
pub(crate) struct Output {
    name: PathBuf,
    place: Place,
}

impl Output {
    /// The name that the user gave, if it is that of a regular file, which can be read back.
    pub fn file(&self) -> Option<&Path> {
        matches!(self.place, Place::File(_)).then_some(&self.name)
    }

    /// Whether the user has asked to throw this output away.
    pub fn discards(&self) -> bool {
        self.name == Path::new("/dev/null")
    }

    /// Writes all that `content` writes, buffered. After a failure a regular file is as it was before.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let written = match &self.place {
            Place::Stdout => buffered(io::stdout().lock(), content),
            Place::Stream => OpenOptions::new()
                .append(true)
                .open(&self.name)
                .and_then(|stream| buffered(stream, content)),
            Place::File(target) => replace(target, content),
        };
        written.map_err(|cause| Error::writing(self, &cause))
    }
}

impl fmt::Display for Output {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.place {
            Place::Stdout => formatter.write_str("standard output"),
            _ => self.name.display().fmt(formatter),
        }
    }
}

/// A claimed folder.
pub(crate) struct Folder {
    name: PathBuf,
    target: PathBuf,
}

impl Folder {
    /// Has `fill` write the files, and then makes them all appear at once.
    pub fn write<T>(&self, fill: impl FnOnce(&Draft) -> Result<T>) -> Result<T> {
        let failed = |cause| Error::writing(self, &cause);
        let scratch = scratch_beside(&self.target).map_err(failed)?;
        let draft = Draft {
            name: &self.name,
            path: scratch.path().join("draft"),
        };
        fs::create_dir(&draft.path).map_err(failed)?;
        let filled = fill(&draft)?;
        sync_folder(&draft.path);
        publish(&draft.path, &self.target).map_err(failed)?;
        Ok(filled)
    }
}

impl fmt::Display for Folder {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.name.display().fmt(formatter)
    }
}

/// A folder that is being filled under a temporary name.
pub(crate) struct Draft<'a> {
    name: &'a Path,
    path: PathBuf,
}

impl Draft<'_> {
    /// Where the files are until the folder is whole.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Adds a file. Its name may lead through subfolders.
    pub fn add(
        &self,
        name: &str,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let path = self.path.join(name);
        fs::create_dir_all(parent(&path))
            .and_then(|()| create(&path, None, content))
            .map_err(|cause| Error::writing(self.name.join(name).display(), &cause))
    }
}

/// Confirms that the current folder takes new files, for outputs that get their names after the work.
pub(crate) fn try_current_folder() -> Result<()> {
    writable(Path::new("trial"))
        .map(drop)
        .map_err(|cause| Error::writing("to the current folder", &cause))
}

/// Whether `path` names a regular file for other processes too, as `/dev/stdin` does not.
pub(crate) fn is_lasting(path: &Path) -> bool {
    path.is_file()
        && !["/dev/stdin", "/dev/fd", "/proc"]
            .iter()
            .any(|own| path.starts_with(own))
}

/// The names of standard output.
const STDOUT: [&str; 3] = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

enum Place {
    Stdout,
    /// A device, a pipe or an open descriptor, which a rename would destroy.
    Stream,
    /// A regular file or a free name, with every link resolved.
    File(PathBuf),
}

impl Place {
    /// Follows links one at a time, since a link to a descriptor must not be followed to the file behind it.
    fn find(name: &Path) -> io::Result<Self> {
        let mut path = name.to_owned();
        for _ in 0..MAX_LINKS {
            if STDOUT.iter().any(|stdout| path == Path::new(stdout)) {
                return Ok(Self::Stdout);
            }
            if path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd") {
                return fs::metadata(&path).map(|_| Self::Stream);
            }
            match fs::read_link(&path) {
                Ok(link) => path = parent(&path).join(link),
                Err(_) => return Self::examine(&path),
            }
        }
        Err(io::Error::other("its links form a loop"))
    }

    fn examine(path: &Path) -> io::Result<Self> {
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::other("it names a folder"));
        }
        match fs::metadata(path) {
            Ok(found) if !found.is_file() => return Ok(Self::Stream),
            Ok(found) if found.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(cause),
            _ => {}
        }
        writable(path).map(Self::File)
    }
}

fn vacant_folder(path: &Path) -> io::Result<PathBuf> {
    match fs::read_dir(path).map(|mut entries| entries.next().is_none()) {
        // The rename would leave the user's shell in a folder that no longer exists.
        Ok(true) if same_file::is_same_file(path, ".")? => {
            Err(io::Error::other("it is the current folder"))
        }
        Ok(true) => writable(&path.canonicalize()?),
        Ok(false) => Err(io::Error::other("the folder is not empty")),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound && !path.is_symlink() => {
            writable(path)
        }
        Err(cause) => Err(cause),
    }
}

/// The full name of `path`, once its folder has taken a trial file, which a full disk refuses.
fn writable(path: &Path) -> io::Result<PathBuf> {
    let name = path
        .file_name()
        .ok_or_else(|| io::Error::other("it has no file name"))?;
    let folder = parent(path)
        .canonicalize()
        .map_err(|cause| match cause.kind() {
            io::ErrorKind::NotFound => {
                io::Error::other(format!("there is no folder {}", parent(path).display()))
            }
            _ => cause,
        })?;
    let target = folder.join(name);
    fs::write(scratch_beside(&target)?.path().join("trial"), "\n")?;
    Ok(target)
}

fn replace(
    target: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let scratch = scratch_beside(target)?;
    let draft = scratch.path().join("draft");
    create(
        &draft,
        fs::metadata(target).ok().map(|old| old.permissions()),
        content,
    )?;
    publish(&draft, target)
}

/// A hidden folder on the file system of `target`, which is removed with its contents when dropped.
fn scratch_beside(target: &Path) -> io::Result<TempDir> {
    // The error would otherwise name the temporary folder, of which the user knows nothing.
    tempfile::Builder::new()
        .prefix(".edp-")
        .tempdir_in(parent(target))
        .map_err(|cause| cause.kind().into())
}

fn create(
    path: &Path,
    permissions: Option<fs::Permissions>,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let file = File::create_new(path)?;
    if let Some(permissions) = permissions {
        file.set_permissions(permissions)?;
    }
    buffered(&file, content)?;
    file.sync_all()
}

fn buffered(
    sink: impl Write,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    content(&mut out)?;
    out.flush()
}

fn publish(draft: &Path, target: &Path) -> io::Result<()> {
    fs::rename(draft, target)?;
    sync_folder(parent(target));
    Ok(())
}

/// Makes a folder's entries survive a power cut, on the file systems that can.
fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}

fn parent(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Whether both names lead to one regular file. Nothing else is opened, since opening a pipe can block.
fn same_file(first: &Path, second: &Path) -> bool {
    first.is_file() && second.is_file() && same_file::is_same_file(first, second).unwrap_or(false)
}
