//! Lemma 1: the nonnegative cycle LP, by cutting planes.
//!
//! Maximise Σx with 0 ≤ x ≤ u, such that no cycle of the dual has more x on its demands than capacity on its
//! supply edges. Clp solves the LP of the cycles found so far, beginning with the cuts around single vertices
//! of G+H. A minimum ∅-join then yields negative cycles, or proves that there are none.
//!
//! The join's cycles are disjoint, and so only a few of those violated. A round therefore lowers x until they
//! are tight and separates again. Whatever the lowered point violates, x violates too, and when it violates
//! nothing it is a feasible solution. All of this is in fixed point, so that solution is exactly feasible.

mod lengths;
mod master;

use typed_index_collections::TiVec;

use self::master::Master;
use super::graph::PlanarDual;
use super::{Fractional, join, total};
use crate::bound::{self, Bound};
use crate::control::Control;
use crate::model::certificate::Dual;
use crate::model::ids::{DemandId, Link};
use crate::model::instance::Instance;
use crate::model::lists::Lists;
use crate::plane::Plane;
use crate::solution::SolveError;

/// The fixed point of x: about 2^30, and exact for every denominator up to 16.
const UNIT: u64 = 720_720 << 10;

type Point = TiVec<DemandId, u128>;

/// How often a round separates, once it has found something.
const PASSES: u32 = 4;

/// The LP, solved one round at a time. Both sides of it can be read between rounds.
pub(crate) struct CycleLp<'a> {
    dual: PlanarDual<'a>,
    master: Master,
    /// The best exactly feasible point so far.
    feasible: Point,
    converged: bool,
    separation_work: u64,
}

impl<'a> CycleLp<'a> {
    pub fn new(instance: &'a Instance, plane: &'a Plane) -> Self {
        let dual = PlanarDual::new(instance, plane);
        let mut master = Master::new(&dual.graph);
        for star in instance.incidence().iter() {
            master.add(&dual.graph, star.iter().map(|&(_, link)| link));
        }
        let feasible = vec![0; instance.demands.len()].into();
        Self { dual, master, feasible, converged: false, separation_work: 0 }
    }

    /// Solves the master, for a bounded number of pivots, and adds cycles that its solution violates.
    pub fn round(&mut self, control: &Control) -> Result<(), SolveError> {
        if self.converged {
            return Ok(());
        }
        let Some(x) = self.master.solve(control)? else { return Ok(()) };
        let mut point = x.clone();
        let (mut added, mut passes) = (0, 0);
        while !self.master.is_reached_by(total(&self.feasible)) {
            if added > 0 && passes >= PASSES {
                return Ok(());
            }
            passes += 1;
            let Some(cycles) = self.negative_cycles(&point, control) else { return Ok(()) };
            if cycles.len() == 0 {
                if total(&point) > total(&self.feasible) {
                    self.feasible = point;
                }
                if added > 0 {
                    return Ok(());
                }
                break;
            }
            for cycle in cycles.iter() {
                added += usize::from(self.master.add_if_violated(&self.dual.graph, cycle, &x));
                self.make_tight(cycle, &mut point);
            }
        }
        self.converged = true;
        Ok(())
    }

    /// Runs rounds until convergence or a stop.
    pub fn finish(&mut self, control: &Control) -> Result<(), SolveError> {
        while !self.converged() && !control.stopped() {
            self.round(control)?;
        }
        Ok(())
    }

    /// Whether [`Self::fractional`] and [`Self::dual`] are optimal, up to Clp's tolerance.
    pub fn converged(&self) -> bool {
        self.converged
    }

    /// The effort so far, in units of about one edge visited by a shortest-path search.
    pub fn work(&self) -> u64 {
        self.separation_work + self.master.work()
    }

    /// The value of the last master that was solved, which is at least the LP's.
    pub fn estimate(&self) -> f64 {
        self.master.value()
    }

    /// The best feasible solution so far.
    pub fn fractional(&self) -> Fractional {
        Fractional { unit: UNIT, x: self.feasible.clone() }
    }

    /// Lengths that prove about [`Self::estimate`], or less.
    pub fn dual(&self) -> Dual {
        lengths::from_prices(&self.dual.graph, self.master.priced_rows())
    }

    /// [`Self::dual`] with its bound, or a trivial dual where that is better after a stop.
    pub(super) fn proof(&self) -> (Dual, Bound) {
        let dual = self.dual();
        let bound = bound::evaluate(self.dual.instance, &dual);
        let trivial = (!self.converged).then(|| bound::trivial(self.dual.instance));
        trivial.filter(|trivial| trivial.1.floor() < bound.floor()).unwrap_or((dual, bound))
    }

    /// The supply and the demands of the master's cycles.
    pub(super) fn cycles(&self) -> impl Iterator<Item = (u64, &[DemandId])> {
        self.master.priced_rows().map(|(row, _)| (row.limit, &row.demands[..]))
    }

    /// Cycles, some of them negative if any is, and otherwise none. Returns `None` if stopped.
    fn negative_cycles(&mut self, point: &Point, control: &Control) -> Option<Lists<usize, Link>> {
        let graph = &self.dual.graph;
        let join = join::minimum(graph, &graph.lengths(UNIT, point), None, control)?;
        self.separation_work += 4 * (join.work + graph.ends.len() as u64);
        Some(if join.deficit > 0 { self.dual.cycles_of(&join) } else { Lists::default() })
    }

    /// Lowers the demands of a negative cycle in proportion, until it is no longer negative.
    fn make_tight(&self, cycle: &[Link], point: &mut Point) {
        let graph = &self.dual.graph;
        let demands = || cycle.iter().filter_map(|&link| graph.demand(link));
        let mut load: u128 = demands().map(|demand| point[demand]).sum();
        let mut excess = load.saturating_sub(graph.supply_of(cycle.iter().copied()) * u128::from(UNIT));
        for demand in demands() {
            let own = point[demand];
            let share = (excess as f64 * (own as f64 / load.max(1) as f64)) as u128;
            let cut = share.clamp(excess.saturating_sub(load - own), excess.min(own));
            (point[demand], load, excess) = (own - cut, load - own, excess - cut);
        }
    }
}
