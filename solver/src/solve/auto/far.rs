//! The steps of a part whose pairs are far apart. The parent module says in what order.

use super::effort;
use super::worker::Worker;
use crate::bound::long_paths::LongLp;
use crate::graph::span::Span;
use crate::model::control::Control;
use crate::model::routing;
use crate::route;

/// The most rounds of the LP at a time.
const ROUNDS: u32 = 160;

impl Worker<'_> {
    /// Solves the LP for long paths.
    pub fn relax_far(&mut self, span: Span, control: &Control) {
        let control = control.share(effort::FAR_LP_SHARE);
        self.long_lp = LongLp::new(self.part, span, &control).map(Box::new);
        self.run_far_rounds(0, &control);
    }

    /// Takes the LP further, although it may have converged.
    pub fn resume_far(&mut self, control: &Control) {
        self.run_far_rounds(ROUNDS / 4, &control.share(effort::RESUMED_LP_SHARE));
    }

    fn run_far_rounds(&mut self, at_least: u32, control: &Control) {
        let Some(mut lp) = self.long_lp.take() else {
            return;
        };
        let budget = lp.work + self.effort.lp(self.part);
        for round in 0..ROUNDS {
            let is_done = lp.has_converged() && round >= at_least;
            let is_solved = lp.estimate() < self.value as f64 + 0.99;
            if is_done || is_solved || lp.work > budget || control.stopped() {
                break;
            }
            lp.round(control);
            self.foretell(lp.estimate() as u64 + 1);
        }
        let dual = (lp.estimate() < self.bound.floor() as f64).then(|| lp.dual());
        self.long_lp = Some(lp);
        if let Some(dual) = dual {
            self.adopt_dual(dual);
        }
    }

    /// Routes from the LP's flow and lengths.
    pub fn round_far(&mut self, control: &Control) {
        let Some(lp) = &self.long_lp else { return };
        let instance = &self.part.instance;
        let owed = routing::cut_down(&instance.of_minimums(), &self.routes);
        let routes = route::follow(instance, owed, &lp.flow(control), &lp.advice(), control);
        self.adopt_if_better(routes);
    }

    /// Rips up and reroutes under the LP's lengths, and then takes any path that is still free.
    pub fn reroute_far(&mut self, control: &Control) {
        let Some(lp) = &self.long_lp else { return };
        let (instance, network) = (&self.part.instance, &self.part.network);
        let work = self.effort.far_rerouting(self.part, lp.served());
        let terms = (self.gap(), work, self.rng.u64(..));
        let routes = std::mem::take(&mut self.routes);
        let routes = route::race(instance, routes, &lp.advice(), terms, control);
        self.set_routes(route::fill(instance, network, routes, control));
    }
}
