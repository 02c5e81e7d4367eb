//! The steps that one part goes through.

use fastrand::Rng;

use super::effort::Effort;
use super::tally::{Entry, Tally};
use crate::bound::Bound;
use crate::control::Control;
use crate::improve::{self, Quest};
use crate::model::certificate::{Dual, Flow};
use crate::model::routing::{self, Route};
use crate::paper;
use crate::parts::Part;
use crate::relaxation::{self, ByCycles, LONG, PathLp, Strength};
use crate::solution::SolveError;

/// The most rounds of the path LP at default effort.
const ROUNDS: usize = 120;

/// The size of each MIP, in edges of its paths.
const MIP_ENTRIES: [f64; 5] = [1_500.0, 8_000.0, 1_500.0, 3_000.0, 1_500.0];

/// One MIP is tried for each such amount of work that the simplex method leaves.
const MIP_WORK: u64 = 10_000_000;

/// The units of each whole flow that a dive from an exact solution leaves free.
const RESERVE: u64 = 2;

/// A part, with its best routing and its best dual so far.
pub(super) struct Worker<'a> {
    pub part: &'a Part,
    pub routes: Vec<Route>,
    pub value: u64,
    dual: Dual,
    pub bound: Bound,
    /// At least the optimum of the plain LP.
    pub lp_ceiling: u64,
    lp: Option<Box<PathLp<'a>>>,
    rng: Rng,
    effort: Effort,
    tally: (&'a Tally<'a>, Entry),
}

impl<'a> Worker<'a> {
    /// Extends a feasible routing greedily, and takes the bound that needs no LP.
    pub fn new(
        part: &'a Part,
        start: Vec<Route>,
        seed: u64,
        effort: Effort,
        tally: &'a Tally,
        control: &Control,
    ) -> Self {
        let (routes, (dual, bound)) = rayon::join(
            || improve::fill(&part.instance, &part.network, start, control),
            || relaxation::first_dual(part),
        );
        let (value, lp_ceiling, rng) =
            (routing::value(&routes), bound.floor(), Rng::with_seed(seed));
        let tally = (tally, Entry::default());
        let mut worker = Self {
            part,
            routes,
            value,
            dual,
            bound,
            lp_ceiling,
            lp: None,
            rng,
            effort,
            tally,
        };
        worker.report();
        worker
    }

    /// Whether the value is not yet proved optimal.
    pub fn is_open(&self) -> bool {
        self.value < self.bound.floor()
    }

    /// Solves the LP with odd cuts. Where demands are long the paper's LP goes first, and the path LP continues
    /// from it.
    pub fn relax(&mut self, control: &Control) -> Result<(), SolveError> {
        let suited = relaxation::has_long_demands(self.part);
        let flow = if suited {
            self.solve_cycle_lp(self.effort.lp(self.part), control)?
        } else {
            None
        };
        let lp = match &flow {
            Some(flow) => PathLp::warm(self.part, flow, &self.dual),
            None => PathLp::new(self.part, Strength::OddCuts, &self.routes),
        };
        self.lp = Some(Box::new(lp));
        if flow.is_none() {
            self.run_rounds(control);
        }
        self.report();
        Ok(())
    }

    /// Runs the paper's LP and takes its bound. If it converges within `work`, also takes its quarter rounding,
    /// and returns its half-integral flow.
    pub fn solve_cycle_lp(
        &mut self,
        work: u64,
        control: &Control,
    ) -> Result<Option<Flow>, SolveError> {
        let instance = &self.part.instance;
        let Some(ByCycles {
            plane,
            dual,
            optimum,
        }) = relaxation::by_cycles(instance, work, control)
        else {
            return Ok(None);
        };
        self.adopt_dual(dual);
        let Some(x) = optimum else { return Ok(None) };
        let Some(quartered) = paper::quarter(instance, &plane, &x, control)? else {
            return Ok(None);
        };
        self.adopt(quartered.routes, control);
        Ok(Some(quartered.half_integral))
    }

    /// Rounds the LP twice, and mixes the results.
    pub fn round(&mut self, control: &Control) {
        let Some(lp) = &self.lp else { return };
        let (instance, network) = (&self.part.instance, &self.part.network);
        let dive = |seed| improve::fill(instance, network, lp.dive(0, seed, control), control);
        let seeds = [self.rng.u64(..), self.rng.u64(..)];
        let (first, second) = rayon::join(|| dive(seeds[0]), || dive(seeds[1]));
        self.adopt(improve::crossover(instance, first, second), control);
    }

    /// Closes the gap from both sides, as far as the effort allows.
    pub fn improve(&mut self, control: &Control) {
        let Some(lp) = &self.lp else { return };
        // A wide gap is mostly the routing's, and worth as much effort as the bound had.
        let wide = self.bound.floor() - self.value > (self.value / 30).max(5);
        let work = self.effort.rerouting(self.part).max(if wide {
            lp.work.min(self.effort.lp(self.part)) / 3
        } else {
            0
        });
        self.reroute(work / 8, control);
        self.solve_exactly(self.effort.exact(self.part), control);
        self.reroute(work - work / 8, control);
    }

    /// One more helping of everything, for a solve that has time left.
    pub fn persist(&mut self, control: &Control) {
        if let Some(lp) = &mut self.lp {
            lp.round(control);
        }
        self.run_rounds(&control.share(0.3));
        if !control.stopped() {
            self.round(control);
        }
        self.improve(control);
    }

    fn run_rounds(&mut self, control: &Control) {
        let Some(lp) = &mut self.lp else { return };
        let budget = lp.work + self.effort.lp(self.part);
        for _ in 0..ROUNDS {
            if lp.has_converged()
                || lp.estimated_floor() <= self.value
                || lp.work > budget
                || control.stopped()
            {
                break;
            }
            lp.round(control);
            let shown = lp
                .estimated_floor()
                .saturating_add(1)
                .min(self.bound.floor());
            self.tally.0.report(&mut self.tally.1, self.value, shown);
        }
        if lp.estimated_floor() <= self.bound.floor() {
            let dual = lp.dual();
            self.adopt_dual(dual);
        }
    }

    /// Where the gap is a few units: the simplex method, then MIPs, then groups.
    fn solve_exactly(&mut self, mut work: u64, control: &Control) {
        let gap = self.bound.floor() - self.value;
        let near = work > 0 && !control.stopped() && (1..=3 + self.value / 1000).contains(&gap);
        // A dense LP is worth solving only if the first-order bound is loose.
        let sparse = |lp: &PathLp| {
            (self.effort.planar && lp.hops() <= LONG) || self.part.instance.link_count() <= 300
        };
        let worthwhile =
            |lp: &mut Box<PathLp>| sparse(lp) || lp.value() + 1.0 < (self.value + gap) as f64;
        let Some(mut lp) = self.lp.take_if(|lp| near && worthwhile(lp)) else {
            return;
        };
        let mut finished = lp.finish(&mut work, control);
        self.adopt_dual(lp.dual());
        if finished && self.is_open() {
            let routes = lp.dive(RESERVE, self.rng.u64(..), control);
            self.adopt(routes, control);
        }
        // Outside the plane the bases fill in, and MIPs and groups cost far more for what they find.
        work /= if self.effort.planar { 1 } else { 8 };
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
        // A large optimal face can evade one group after another.
        let mut stalls = 0;
        while finished && self.is_open() && stalls < 4 && lp.separate_groups(&mut work, control) > 0
        {
            let before = lp.value();
            finished = lp.finish(&mut work, control);
            stalls = if lp.value() < before - 1e-3 {
                0
            } else {
                stalls + 1
            };
            self.adopt_dual(lp.dual());
        }
        self.lp = Some(lp);
    }

    fn reroute(&mut self, work: u64, control: &Control) {
        let Some(lp) = self
            .lp
            .as_ref()
            .filter(|_| self.is_open() && !control.stopped())
        else {
            return;
        };
        let (instance, network) = (&self.part.instance, &self.part.network);
        let gain = self.bound.floor() - self.value;
        let quest = Quest {
            lengths: &lp.lengths(),
            gain,
            work,
            seed: self.rng.u64(..),
        };
        let routes = improve::reroute(
            instance,
            network,
            std::mem::take(&mut self.routes),
            quest,
            control,
        );
        self.set_routes(routes);
    }

    /// Mixes a feasible routing with the best one.
    fn adopt(&mut self, routes: Vec<Route>, control: &Control) {
        let (instance, network) = (&self.part.instance, &self.part.network);
        let mixed = improve::crossover(instance, std::mem::take(&mut self.routes), routes);
        self.set_routes(improve::fill(instance, network, mixed, control));
    }

    pub fn adopt_if_better(&mut self, routes: Vec<Route>) {
        if routing::value(&routes) > self.value {
            self.set_routes(routes);
        }
    }

    fn set_routes(&mut self, routes: Vec<Route>) {
        (self.value, self.routes) = (routing::value(&routes), routes);
        self.report();
    }

    fn adopt_dual(&mut self, (dual, bound): (Dual, Bound)) {
        if dual.groups.is_empty() {
            // Two thirds of any fractional flow obey all odd cuts, as a cut of capacity 1 carries nothing.
            self.lp_ceiling = self.lp_ceiling.min(
                (bound.floor().saturating_add(1))
                    .saturating_mul(3)
                    .div_ceil(2),
            );
        }
        if bound.floor() < self.bound.floor()
            || (bound.scaled < self.bound.scaled && dual.groups.is_empty())
        {
            (self.dual, self.bound) = (dual, bound);
        }
        self.report();
    }

    /// Tells the tally, and frees the LP of a solved part.
    fn report(&mut self) {
        self.tally
            .0
            .report(&mut self.tally.1, self.value, self.bound.floor());
        if !self.is_open() {
            self.lp = None;
        }
    }

    /// The LP's flow, or the routing if that is larger, in units of 1/`scale`.
    pub fn best_flow(&self, scale: u64) -> Vec<Route> {
        match self.lp.as_ref().filter(|lp| lp.value() > self.value as f64) {
            Some(lp) => lp.flow(scale).cycles,
            None => self
                .routes
                .iter()
                .map(|route| Route {
                    amount: route.amount * scale,
                    ..route.clone()
                })
                .collect(),
        }
    }

    #[cfg(test)]
    pub fn forget_routes(&mut self) {
        self.set_routes(Vec::new());
    }

    pub fn into_dual(self) -> (Dual, Bound) {
        (self.dual, self.bound)
    }
}
