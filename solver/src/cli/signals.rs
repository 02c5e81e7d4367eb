//! SIGINT and SIGTERM: the first asks for the best result so far, and a second ends the process.
//!
//! COIN-OR replaces the handler of SIGINT while it runs. So there is no handler: the signals are blocked in
//! every thread, and one thread waits for them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{io, process, thread};

use nix::sys::signal::{self, SigSet, Signal};

/// `timeout` sends its signal twice in a row, so only one this long after the first counts as a second.
const PATIENCE: Duration = Duration::from_secs(1);

/// What the waiting thread shares with the command.
#[derive(Clone, Default)]
pub(crate) struct Signals {
    /// Set by the first signal.
    pub interrupt: Arc<AtomicBool>,
    deferring: Arc<AtomicBool>,
}

impl Signals {
    /// Starts the waiting thread. It must be the first, as threads inherit what is blocked.
    pub fn listen() -> io::Result<Self> {
        let awaited = SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM]);
        awaited.thread_block()?;
        let signals = Self::default();
        let shared = signals.clone();
        thread::Builder::new().spawn(move || shared.wait(&awaited))?;
        Ok(signals)
    }

    /// From now on there is a result to wait for. Until now, even the first signal has been fatal.
    pub fn defer(&self) {
        self.deferring.store(true, Ordering::Relaxed);
    }

    fn wait(&self, awaited: &SigSet) {
        let mut first = None;
        while let Ok(signal) = awaited.wait() {
            let insisting = first.get_or_insert_with(Instant::now).elapsed() >= PATIENCE;
            if insisting || !self.deferring.load(Ordering::Relaxed) {
                // Dying of the signal tells a shell to leave its loop. The exit is for when it is ignored.
                let _ = awaited
                    .thread_unblock()
                    .and_then(|()| signal::raise(signal));
                process::exit(128 + signal as i32);
            }
            self.interrupt.store(true, Ordering::Relaxed);
        }
    }
}
