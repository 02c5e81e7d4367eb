//! The totals of all parts, for the progress line.

use std::sync::Mutex;

use crate::model::control::Control;

/// Adds up the values and bounds that the parts report.
pub(super) struct Tally<'a> {
    control: &'a Control,
    totals: Mutex<Totals>,
}

struct Totals {
    value: u64,
    bound: u128,
    /// The parts that have no bound yet.
    silent: usize,
}

/// What one part has reported.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry(Option<(u64, u64)>);

impl<'a> Tally<'a> {
    /// `settled` is routed outside the parts.
    pub fn new(control: &'a Control, settled: u64, parts: usize) -> Self {
        Self {
            control,
            totals: Mutex::new(Totals {
                value: settled,
                bound: settled.into(),
                silent: parts,
            }),
        }
    }

    /// Replaces a part's entry.
    pub fn report(&self, entry: &mut Entry, value: u64, bound: u64) {
        let old = entry.0.replace((value, bound));
        let (old_value, old_bound) = old.unwrap_or_default();
        let mut totals = self.totals.lock().expect("no panic under the lock");
        totals.value = totals.value + value - old_value;
        totals.bound = totals.bound + u128::from(bound) - u128::from(old_bound);
        totals.silent -= usize::from(old.is_none());
        self.control.found(totals.value);
        if totals.silent == 0 {
            self.control
                .bounded(u64::try_from(totals.bound).unwrap_or(u64::MAX));
        }
    }
}
