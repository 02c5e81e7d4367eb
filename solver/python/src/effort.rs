//! The limits of a search, and how it is watched and stopped.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use planar_edp::Options;
use pyo3::prelude::*;

/// A flag that asks for the best result so far.
#[pyclass(frozen)]
#[derive(Default)]
pub struct Stop(Arc<AtomicBool>);

#[pymethods]
impl Stop {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn set(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

#[pyclass(frozen)]
pub struct Effort(pub Options);

#[pymethods]
impl Effort {
    /// `watcher` is called from the solver's threads. If it raises, the search stops.
    #[new]
    fn new(
        seconds: Option<f64>,
        threads: usize,
        seed: u64,
        stop: &Stop,
        watcher: Option<Py<PyAny>>,
    ) -> Self {
        let mut options = Options::default();
        options.time_limit = seconds.map(Duration::from_secs_f64);
        options.threads = threads;
        options.seed = seed;
        options.interrupt = stop.0.clone();
        if let Some(watcher) = watcher {
            let stop = Stop(stop.0.clone());
            options.on_progress(move |now| {
                let told =
                    |py: Python| watcher.call1(py, (now.phase, now.value, now.bound)).is_ok();
                if Python::try_attach(told) != Some(true) {
                    stop.set();
                }
            });
        }
        Self(options)
    }
}
