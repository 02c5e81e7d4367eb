//! The supervisor of one run: it starts the program, reads what it prints, and ends it at a limit.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::{Resource, Rlimit, Signal, WaitStatus, setrlimit, setsid};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use super::excerpt::Excerpt;
use super::family::{self, Family};
use super::{Ending, Job, Limits, Run, receive, send};

/// The longest wait between two looks at the program.
const TICK: Timespec = Timespec {
    tv_sec: 0,
    tv_nsec: 5_000_000,
};
/// The time between two measurements of its memory.
const MEMORY_PERIOD: Duration = Duration::from_millis(20);
/// On a busy machine a run may last this many times its time limit.
const LONGEST_STRETCH: u32 = 10;
const BLOCK: usize = 1 << 16;
/// A program may enlarge its pipe to a mebibyte.
const BLOCKS_IN_PIPE: usize = 16;

/// Serves the one job that the grader sends on standard input.
pub fn supervise() -> io::Result<()> {
    let (job, input) = receive(io::stdin().lock())?;
    let (reply, output) = match run(&job, &input) {
        Ok((run, output)) => (Ok(run), output),
        Err(error) => (Err(error.to_string()), Vec::new()),
    };
    send(io::stdout().lock(), &reply, &output)
}

fn run(job: &Job, input: &[u8]) -> io::Result<(Run, Vec<u8>)> {
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in [SIGHUP, SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&interrupted))?;
    }
    // A session of its own keeps the program from the terminal, and a signal to the grader's group from us.
    setsid()?;
    setrlimit(
        Resource::Core,
        Rlimit {
            current: Some(0),
            maximum: Some(0),
        },
    )?;
    family::adopt_orphans()?;

    let scratch = tempfile::Builder::new().prefix("edp-grade-").tempdir()?;
    let (family, mut child) = match Family::start(&mut command(job, input, scratch.path())?) {
        Ok(started) => started,
        Err(error) => {
            let ending = Ending::NotStarted(error.raw_os_error().ok_or(error)?);
            return Ok((
                Run {
                    ending,
                    time: Duration::ZERO,
                    memory: None,
                    stderr: String::new(),
                },
                Vec::new(),
            ));
        }
    };
    let mut watch = Watch {
        family,
        limits: job.limits,
        start: Instant::now(),
        interrupted,
        stdout: Pipe::new(child.stdout.take().expect("stdout is piped"))?,
        stderr: Pipe::new(child.stderr.take().expect("stderr is piped"))?,
        output: Vec::new(),
        excerpt: Excerpt::default(),
        peak_memory: 0,
        last_memory: 0,
        measured: Instant::now(),
    };
    let (ending, time) = watch.follow()?;
    let memory = Some(watch.peak_memory).filter(|&bytes| bytes > 0);
    Ok((
        Run {
            ending,
            time,
            memory,
            stderr: watch.excerpt.into_text(),
        },
        watch.output,
    ))
}

fn command(job: &Job, input: &[u8], scratch: &Path) -> io::Result<Command> {
    // A nameless copy blocks nobody if it is never read, and does not lead back to the suite.
    let mut stdin = tempfile::tempfile()?;
    stdin.write_all(input)?;
    stdin.rewind()?;
    let mut command = Command::new(&job.program);
    command
        .args(&job.arguments)
        .stdin(stdin)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
        .env("TMPDIR", scratch)
        .env("EDP_TIME_LIMIT", job.limits.time.as_secs_f64().to_string());
    if !job.here {
        command
            .current_dir(scratch)
            .env("PWD", scratch)
            .env_remove("OLDPWD");
    }
    Ok(command)
}

/// A running program, and what it has printed and used so far.
struct Watch {
    family: Family,
    limits: Limits,
    start: Instant,
    interrupted: Arc<AtomicBool>,
    stdout: Pipe,
    stderr: Pipe,
    output: Vec<u8>,
    excerpt: Excerpt,
    peak_memory: u64,
    last_memory: u64,
    measured: Instant,
}

impl Watch {
    /// Follows the program to its end or its first limit, then gives what still runs the grace period.
    fn follow(&mut self) -> io::Result<(Ending, Duration)> {
        let Limits {
            time: allowed,
            grace,
            ..
        } = self.limits;
        let is_over = |watch: &Self| watch.family.status().is_some() || watch.excess().is_some();
        let mut deadline = allowed;
        while self.wait(deadline, is_over)? && !is_over(self) {
            let elapsed = self.start.elapsed();
            deadline = (allowed + self.family.delay(elapsed)).min(allowed * LONGEST_STRETCH);
            if deadline <= elapsed {
                break;
            }
        }
        let time = self.start.elapsed();
        let status = self.family.status();
        if status.is_none() {
            self.family.signal(Signal::TERM);
        }
        let all_ended = !self.wait(time + grace, Self::far_over_memory)?;
        let ending = self.excess().unwrap_or(match status.map(ending_of) {
            Some(Ending::Exited(0)) if !all_ended => Ending::Leftover,
            Some(ending) => ending,
            None if all_ended && self.family.status().map(ending_of) == Some(Ending::Exited(0)) => {
                Ending::Late
            }
            None => Ending::TimeLimit,
        });
        Ok((ending, time))
    }

    fn excess(&self) -> Option<Ending> {
        if self.output.len() as u64 > self.limits.output {
            Some(Ending::OutputLimit)
        } else {
            (self.peak_memory > self.limits.memory).then_some(Ending::MemoryLimit)
        }
    }

    /// A program that keeps growing through its grace period would take the memory of the other runs.
    fn far_over_memory(&self) -> bool {
        self.peak_memory > self.limits.memory + self.limits.memory / 4
    }

    /// Waits until nothing runs, `stop` holds or the deadline comes, and tells whether anything still runs.
    ///
    /// The clock is read before the processes, so a program that ended in time is never late by our delay.
    fn wait(&mut self, deadline: Duration, stop: impl Fn(&Self) -> bool) -> io::Result<bool> {
        loop {
            let expired = self.start.elapsed() >= deadline;
            let running = self.family.reap();
            // Once nothing runs, the pipes hold the last of the output.
            for _ in 0..if running { 1 } else { BLOCKS_IN_PIPE } {
                self.read()?;
            }
            if running && self.measured.elapsed() >= MEMORY_PERIOD {
                self.measure();
            }
            if !running || expired || stop(self) {
                return Ok(running);
            }
            self.sleep()?;
        }
    }

    /// An excess counts when it is seen twice in a row: between vfork and exec, memory shows double.
    fn measure(&mut self) {
        let now = self.family.memory(self.limits.memory);
        let confirmed = if now > self.limits.memory {
            now.min(self.last_memory)
        } else {
            now
        };
        self.peak_memory = self.peak_memory.max(confirmed);
        self.last_memory = now;
        self.measured = Instant::now();
    }

    /// Takes a block from each pipe.
    fn read(&mut self) -> io::Result<()> {
        let mut buffer = [0; BLOCK];
        let printed = self.stdout.read(&mut buffer)?;
        if self.output.len() as u64 <= self.limits.output {
            self.output.extend(&buffer[..printed]);
        }
        let logged = self.stderr.read(&mut buffer)?;
        self.excerpt.push(&buffer[..logged]);
        Ok(())
    }

    /// Sleeps until the program prints or a tick has passed. Fails if the run is no longer wanted.
    fn sleep(&self) -> io::Result<()> {
        let lifeline = io::stdin();
        let pipes = [&self.stdout, &self.stderr]
            .into_iter()
            .filter_map(|pipe| Some(pipe.0.as_ref()?.as_fd()));
        let mut watched: Vec<_> = [lifeline.as_fd()]
            .into_iter()
            .chain(pipes)
            .map(|fd| PollFd::from_borrowed_fd(fd, PollFlags::IN))
            .collect();
        match poll(&mut watched, Some(&TICK)) {
            Ok(_) | Err(Errno::INTR) => {}
            Err(error) => return Err(error.into()),
        }
        if !watched[0].revents().is_empty() || self.interrupted.load(Ordering::Relaxed) {
            return Err(io::Error::other("the run was interrupted"));
        }
        Ok(())
    }
}

fn ending_of(status: WaitStatus) -> Ending {
    match status.terminating_signal() {
        Some(signal) => Ending::Signalled(signal),
        None => Ending::Exited(
            status
                .exit_status()
                .expect("a process ends by a signal or with a status"),
        ),
    }
}

/// The reading end of a pipe, until its last writer closes it. It never blocks.
struct Pipe(Option<File>);

impl Pipe {
    fn new(pipe: impl Into<OwnedFd>) -> io::Result<Self> {
        let file = File::from(pipe.into());
        rustix::io::ioctl_fionbio(&file, true)?;
        Ok(Self(Some(file)))
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(file) = &mut self.0 else {
            return Ok(0);
        };
        match file.read(buffer) {
            Ok(0) => {
                self.0 = None;
                Ok(0)
            }
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(0),
            result => result,
        }
    }
}
