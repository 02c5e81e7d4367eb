//! Runs one program on one input, within limits, and leaves none of its processes behind.
//!
//! Each run has a supervisor: a second copy of this executable, which starts the program and adopts whatever
//! the program orphans. So the run's processes are exactly the supervisor's descendants, even those that leave
//! the process group. The grader holds the supervisor's standard input open for the whole run. However the
//! grader ends, that pipe closes, and the supervisor kills its descendants.
//!
//! The grader sends a [`Job`] and the input; the supervisor returns a [`Run`] and the output.

mod excerpt;
mod family;
mod supervisor;

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub use supervisor::supervise;

/// The bytes in a mebibyte, the unit in which sizes are read and shown.
pub const MIB: f64 = 1_048_576.0;

/// The variable in which a package's script, which starts this program through a loader, gives its own path.
pub const LAUNCHER: &str = "EDP_GRADE_LAUNCHER";

/// What one run may use. Sizes are in bytes.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Limits {
    /// Wall-clock time until SIGTERM, without the time for which a busy machine kept the program waiting.
    pub time: Duration,
    /// The time from SIGTERM to SIGKILL, and the time for which children may outlive the program.
    pub grace: Duration,
    /// Resident memory, of all its processes together.
    pub memory: u64,
    pub output: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Job {
    pub program: OsString,
    pub arguments: Vec<OsString>,
    pub limits: Limits,
    /// Whether the program runs in the grader's folder rather than in an empty one.
    pub here: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    /// The system refused to start the program, with this `errno`.
    NotStarted(i32),
    Exited(i32),
    Signalled(i32),
    /// The time ran out, and the program then exited with status 0 within the grace period.
    Late,
    TimeLimit,
    MemoryLimit,
    OutputLimit,
    /// The program exited with status 0, but a process that it started ran on.
    Leftover,
}

/// How a run went.
#[derive(Debug, Serialize, Deserialize)]
pub struct Run {
    pub ending: Ending,
    pub time: Duration,
    /// The most resident bytes seen; `None` if the program ended before the first look.
    pub memory: Option<u64>,
    /// The start and the end of the standard error.
    pub stderr: String,
}

/// Runs `job` on `input`, and returns its standard output too. An error is the judge's, never the program's.
pub fn run(job: &Job, input: &[u8]) -> io::Result<(Run, Vec<u8>)> {
    let mut supervisor = Command::new(this_executable()?)
        .arg("supervise")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let reply = converse(&mut supervisor, job, input);
    let status = supervisor.wait()?;
    let (run, output) =
        reply.map_err(|_| io::Error::other(format!("its supervisor was lost ({status})")))?;
    Ok((run.map_err(io::Error::other)?, output))
}

/// On Linux this stays valid when the file is replaced in the middle of a long run.
fn this_executable() -> io::Result<PathBuf> {
    let running = PathBuf::from("/proc/self/exe");
    if let Some(script) = std::env::var_os(LAUNCHER) {
        // The running executable is then the loader.
        Ok(script.into())
    } else if running.exists() {
        Ok(running)
    } else {
        std::env::current_exe()
    }
}

fn converse(
    supervisor: &mut Child,
    job: &Job,
    input: &[u8],
) -> io::Result<(Result<Run, String>, Vec<u8>)> {
    let mut lifeline = supervisor.stdin.take().expect("stdin is piped");
    send(&mut lifeline, job, input)?;
    receive(BufReader::new(
        supervisor.stdout.take().expect("stdout is piped"),
    ))
}

/// A message is a line of JSON that ends with a length, then that many bytes.
fn send(mut pipe: impl Write, head: &impl Serialize, body: &[u8]) -> io::Result<()> {
    let mut line = serde_json::to_vec(&(head, body.len()))?;
    line.push(b'\n');
    pipe.write_all(&line)?;
    pipe.write_all(body)?;
    pipe.flush()
}

fn receive<T: DeserializeOwned>(mut pipe: impl BufRead) -> io::Result<(T, Vec<u8>)> {
    let mut line = String::new();
    pipe.read_line(&mut line)?;
    let (head, length): (T, u64) = serde_json::from_str(&line)?;
    let mut body = Vec::new();
    if pipe.take(length).read_to_end(&mut body)? as u64 != length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok((head, body))
}
