//! Closing a gap of a few units: the simplex method, then MIPs, then groups.

use super::effort;
use super::worker::Worker;
use crate::bound::path_lp::{LONG, PathLp};
use crate::model::control::Control;

/// Up to this many edges, even a basis that fills in is cheap to factorise.
const TINY_PART: usize = 300;

/// The units of each whole flow that a dive from an exact solution leaves free.
const RESERVE: u64 = 2;

/// The size of each MIP, in edges of its paths.
const MIP_ENTRIES: [f64; 5] = [1_500.0, 8_000.0, 1_500.0, 3_000.0, 1_500.0];

/// One MIP is tried for each such amount of work that the simplex method leaves.
const MIP_WORK: u64 = 10_000_000;

/// Outside the plane the bases fill in, and MIPs and groups cost about this much more for what they find.
const OFF_PLANE_COST: u64 = 8;

/// A large optimal face can evade one group after another, so the search ends after this many that gain nothing.
const FRUITLESS_GROUPS: usize = 4;

/// A group that lowers the LP by less than this has gained nothing.
const LEAST_GAIN: f64 = 1e-3;

impl Worker<'_> {
    /// Does nothing unless the gap is narrow and the part small and plain.
    pub fn close(&mut self, control: &Control) {
        let mut work = self.effort.exact(self.part);
        if work == 0
            || !self.part.instance.is_plain()
            || control.stopped()
            || !effort::is_narrow(self.gap(), self.value)
        {
            return;
        }
        let Some(mut lp) = self.lp.take() else { return };
        if self.suits_simplex(&lp) {
            let finished = lp.finish(&mut work, control);
            self.adopt_dual(lp.dual());
            if finished && self.is_open() {
                let routes = lp.dive(RESERVE, self.rng.u64(..), control);
                self.adopt(routes, control);
            }
            if !self.effort.planar {
                work /= OFF_PLANE_COST;
            }
            self.solve_mips(&mut lp, work, control);
            if finished && !self.part.needs_group {
                self.add_groups(&mut lp, work, control);
            }
        }
        self.lp = Some(lp);
    }

    /// A dense LP is worth solving only if the first-order bound is loose.
    fn suits_simplex(&self, lp: &PathLp) -> bool {
        (self.effort.planar && lp.hops() <= LONG)
            || self.part.instance.link_count() <= TINY_PART
            || lp.value() + 1.0 < self.bound.floor() as f64
    }

    fn solve_mips(&mut self, lp: &mut PathLp, work: u64, control: &Control) {
        for entries in MIP_ENTRIES
            .into_iter()
            .take(work.div_ceil(MIP_WORK) as usize)
        {
            if !self.is_open() || control.stopped() {
                break;
            }
            let columns = (entries / lp.hops()) as usize;
            if let Some(routes) =
                lp.improve_neighbourhood(&self.routes, columns, &mut self.rng, control)
            {
                self.adopt_if_better(routes);
            }
        }
    }

    fn add_groups(&mut self, lp: &mut PathLp, mut work: u64, control: &Control) {
        let (mut finished, mut fruitless) = (true, 0);
        while finished
            && self.is_open()
            && fruitless < FRUITLESS_GROUPS
            && lp.separate_groups(&mut work, control) > 0
        {
            let before = lp.value();
            finished = lp.finish(&mut work, control);
            fruitless = if lp.value() < before - LEAST_GAIN {
                0
            } else {
                fruitless + 1
            };
            self.adopt_dual(lp.dual());
        }
    }
}
