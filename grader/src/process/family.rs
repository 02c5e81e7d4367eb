//! The processes of one run: the descendants of the supervisor.
//!
//! The supervisor is a subreaper, so an orphan becomes its child, and it has a descendant exactly when it has a
//! child. Without Linux's subreapers and /proc, only the program's process group is reached.

use std::collections::{HashMap, HashSet};
use std::process::{Child, Command};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use rustix::process::{self, Pid, Signal, WaitOptions, WaitStatus};

/// How long to wait for killed processes. One that belongs to another user or is stuck in the kernel stays.
const PATIENCE: Duration = Duration::from_secs(10);

pub struct Family {
    /// The program itself, which leads the process group.
    leader: Pid,
    status: Option<WaitStatus>,
    /// Processes older than the program, which need no second look.
    strangers: HashSet<Pid>,
}

/// Makes this process the parent of every orphan among its descendants.
pub fn adopt_orphans() -> io::Result<()> {
    #[cfg(target_os = "linux")]
    process::set_child_subreaper(Some(process::getpid()))?;
    Ok(())
}

impl Family {
    /// Starts `command` as the leader of a new process group. The `Child` is only for its pipes.
    pub fn start(command: &mut Command) -> io::Result<(Self, Child)> {
        let strangers = all_processes();
        let child = std::os::unix::process::CommandExt::process_group(command, 0).spawn()?;
        // If the machine runs out of memory, the kernel should pick the program and not the grader.
        fs::write(format!("/proc/{}/oom_score_adj", child.id()), "1000").ok();
        Ok((
            Self {
                leader: Pid::from_child(&child),
                status: None,
                strangers,
            },
            child,
        ))
    }

    /// How the program itself ended, once [`Self::reap`] has seen it end.
    pub fn status(&self) -> Option<WaitStatus> {
        self.status
    }

    /// Collects the processes that have ended, and tells whether any is left.
    pub fn reap(&mut self) -> bool {
        loop {
            match process::wait(WaitOptions::NOHANG) {
                Ok(Some((pid, status))) if pid == self.leader => {
                    self.status = self.status.or(Some(status))
                }
                Ok(Some(_)) => {}
                Ok(None) => return true,
                Err(_) => return false,
            }
        }
    }

    /// Sends `signal` once to every process. One that has just ended cannot get it, which is no error.
    pub fn signal(&mut self, signal: Signal) {
        let leader = self.leader;
        process::kill_process_group(leader, signal).ok();
        for stray in self
            .members()
            .iter()
            .filter(|member| member.group != leader)
        {
            process::kill_process(stray.pid, signal).ok();
        }
    }

    /// The resident bytes of all processes. Address space that is only reserved costs nothing.
    ///
    /// A page shared after a fork must count once, but that takes a walk of the page tables. So the cheap sum,
    /// which can only be too high, serves while it is at most `enough`.
    pub fn memory(&mut self, enough: u64) -> u64 {
        let members = self.members();
        match members.iter().map(|member| member.resident).sum() {
            sum if sum <= enough => sum,
            _ => members.iter().map(Member::own_memory).sum(),
        }
    }

    /// For how long, out of `elapsed`, other work on the machine kept the program from running.
    ///
    /// That is at most the longest wait of a thread for a processor. Threads may also wait for each other, so
    /// it is at most what is left of `elapsed` after the processor time that they used.
    pub fn delay(&mut self, elapsed: Duration) -> Duration {
        let members = self.members();
        let used = members.iter().map(|member| member.processor_time).sum();
        members
            .iter()
            .filter_map(Member::longest_wait)
            .max()
            .unwrap_or_default()
            .min(elapsed.saturating_sub(used))
    }

    fn members(&mut self) -> Vec<Member> {
        let processes = all_processes();
        self.strangers.retain(|pid| processes.contains(pid));
        let mut children: HashMap<Pid, Vec<Member>> = HashMap::new();
        for member in processes
            .difference(&self.strangers)
            .filter_map(|&pid| Member::read(pid))
        {
            children.entry(member.parent).or_default().push(member);
        }
        let mut members = Vec::new();
        let mut parents = vec![process::getpid()];
        while let Some(parent) = parents.pop() {
            for child in children.remove(&parent).unwrap_or_default() {
                parents.push(child.pid);
                members.push(child);
            }
        }
        members
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        let start = Instant::now();
        if cfg!(not(target_os = "linux")) {
            self.signal(Signal::KILL);
        }
        while self.reap() && start.elapsed() < PATIENCE {
            self.signal(Signal::KILL);
            thread::sleep(Duration::from_millis(1));
        }
    }
}

fn all_processes() -> HashSet<Pid> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    entries
        .filter_map(|entry| parse_pid(entry.file_name().to_str()?))
        .collect()
}

fn parse_pid(word: &str) -> Option<Pid> {
    Pid::from_raw(word.parse().ok().filter(|&pid| pid > 0)?)
}

struct Member {
    pid: Pid,
    parent: Pid,
    group: Pid,
    resident: u64,
    /// With that of the children that it has waited for.
    processor_time: Duration,
}

impl Member {
    fn read(pid: Pid) -> Option<Self> {
        let stat = fs::read(format!("/proc/{}/stat", pid.as_raw_nonzero())).ok()?;
        // The second field is a name in parentheses, which may hold any bytes.
        let after_name = str::from_utf8(stat.rsplit(|&byte| byte == b')').next()?).ok()?;
        let field = |number: usize| after_name.split_whitespace().nth(number - 3);
        let pages: u64 = field(24)?.parse().ok()?;
        let resident = pages * rustix::param::page_size() as u64;
        let ticks: u64 = (14..=17)
            .map(|number| field(number)?.parse::<u64>().ok())
            .sum::<Option<_>>()?;
        let processor_time =
            Duration::from_millis(1000 * ticks / rustix::param::clock_ticks_per_second());
        Some(Self {
            pid,
            parent: parse_pid(field(4)?)?,
            group: parse_pid(field(5)?)?,
            resident,
            processor_time,
        })
    }

    fn longest_wait(&self) -> Option<Duration> {
        let threads = fs::read_dir(format!("/proc/{}/task", self.pid.as_raw_nonzero()))
            .ok()?
            .flatten();
        let waits = threads.filter_map(|thread| {
            fs::read_to_string(thread.path().join("schedstat"))
                .ok()?
                .split(' ')
                .nth(1)?
                .parse()
                .ok()
        });
        waits.max().map(Duration::from_nanos)
    }

    /// The resident bytes, with each shared page divided among the processes that share it.
    fn own_memory(&self) -> u64 {
        let proportional = || {
            let rollup =
                fs::read_to_string(format!("/proc/{}/smaps_rollup", self.pid.as_raw_nonzero()))
                    .ok()?;
            let line = rollup.lines().find_map(|line| line.strip_prefix("Pss:"))?;
            Some(1024 * line.split_whitespace().next()?.parse::<u64>().ok()?)
        };
        // A process that has ended meanwhile has left its pages to the others.
        proportional()
            .or_else(|| Some(Self::read(self.pid)?.resident))
            .unwrap_or(0)
    }
}
