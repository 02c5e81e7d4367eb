//! A process that judges cases: a line of JSON in, a line of JSON out.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use crate::case::{Case, Failure};

/// The argument that makes this program a worker.
pub const FLAG: &str = "--worker";

/// No case has more than some hundred edges, so one that takes this long counts as hanging.
const TIME_OUT: Duration = Duration::from_secs(60);

/// Answers until standard input ends, or until a panic.
pub fn serve() {
    let reply = |outcome: Result<(), Failure>| println!("{}", serde_json::json!(outcome));
    std::panic::set_hook(Box::new(move |panic| {
        let place = panic.location().map_or(String::new(), ToString::to_string);
        reply(Err(Failure::new(format_args!("panic at {place}"), panic)));
        std::process::exit(1);
    }));
    for line in io::stdin().lines().map_while(Result::ok) {
        reply(crate::judge::judge(
            &serde_json::from_str(&line).expect("a case"),
        ));
    }
}

/// The parent's side. A worker is replaced after each failure, which may have left it in any state.
#[derive(Default)]
pub struct Worker(Option<Process>);

impl Worker {
    pub fn judge(&mut self, case: &Case) -> Result<(), Failure> {
        let outcome = self.0.get_or_insert_with(Process::start).judge(case);
        if outcome.is_err() {
            self.0 = None;
        }
        outcome
    }
}

struct Process {
    child: Child,
    replies: Receiver<String>,
}

impl Process {
    fn start() -> Self {
        let mut command = Command::new(std::env::current_exe().expect("a program has a path"));
        command
            .arg(FLAG)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut child = command.spawn().expect("a worker starts");
        let lines = BufReader::new(child.stdout.take().expect("it is piped")).lines();
        let (sender, replies) = mpsc::channel();
        std::thread::spawn(move || {
            lines
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        Self { child, replies }
    }

    fn judge(&mut self, case: &Case) -> Result<(), Failure> {
        let request = format!("{}\n", serde_json::json!(case));
        // If the worker has died, the missing reply tells.
        let _ = self
            .child
            .stdin
            .as_mut()
            .expect("it is piped")
            .write_all(request.as_bytes());
        match self.replies.recv_timeout(TIME_OUT) {
            Ok(line) => serde_json::from_str(&line)
                .unwrap_or_else(|_| Err(Failure::new("stray text on standard output", line))),
            Err(RecvTimeoutError::Timeout) => {
                Err(Failure::new("hang", format!("no reply in {TIME_OUT:?}")))
            }
            Err(RecvTimeoutError::Disconnected) => Err(Failure::new(
                "crash",
                self.child.wait().expect("it is our child"),
            )),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
