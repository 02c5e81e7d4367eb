//! Closing a gap of a few units by exact methods: neighbourhoods for the routing, and cases or groups for the bound.

use super::effort;
use super::worker::Worker;
use crate::bound::cases::Problem;
use crate::bound::path_lp::LONG;
use crate::model::control::Control;
use crate::solve::branch::{Search, neighbourhood};

/// The vertices of a neighbourhood.
const TILE: usize = 300;

/// Up to this many edges, even a basis that fills in is cheap to factorise.
const TINY_PART: usize = 300;

/// Outside the plane the bases fill in, and exact methods cost about this much more for what they find.
const OFF_PLANE_COST: u64 = 8;

/// A large optimal face can evade one group after another, so the search ends after this many that gain nothing.
const FRUITLESS_GROUPS: usize = 4;

/// A group that lowers the LP by less than this has gained nothing.
const LEAST_GAIN: f64 = 1e-3;

impl Worker<'_> {
    /// The work that exact methods are worth at default effort: none, unless the part is tiny or the gap narrow.
    pub fn exact_work(&self) -> u64 {
        let Some(lp) = &self.lp else { return 0 };
        let work = self.effort.exact(self.part);
        let units = |profit: u64| (profit as f64 / self.part.tariff.typical).ceil() as u64;
        if self.part.instance.link_count() <= TINY_PART {
            work
        } else if !effort::is_narrow(units(self.gap()), units(self.value)) {
            0
        } else if self.effort.planar && lp.hops() <= LONG {
            work
        } else {
            work / OFF_PLANE_COST
        }
    }

    /// Their work in each further helping. It grows with what they have had, so that even a slow LP gets solved.
    pub fn further_exact_work(&self) -> u64 {
        let spent = self.search.as_ref().map_or(0, |search| search.work);
        (self.exact_work().max(self.effort.rerouting(self.part))).max(spent / 2)
    }

    /// Solves tilings of a part that is several tiles large, until one gains nothing or `work` is spent.
    pub fn solve_neighbourhoods(&mut self, mut work: u64, control: &Control) {
        let size = TILE;
        while work > 0
            && self.part.instance.vertex_count() > 2 * size
            && self.is_open()
            && !control.stopped()
        {
            let before = self.value;
            let (routes, spent) =
                neighbourhood::improve(self.part, &self.routes, size, &mut self.rng, control);
            self.set_routes(routes);
            work = if self.value > before {
                work.saturating_sub(spent)
            } else {
                0
            };
        }
    }

    /// Splits into cases. No step begins after `work` is spent, and none goes on for more than half as much again.
    pub fn branch(&mut self, work: u64, control: &Control) {
        if work == 0 || !self.is_open() || control.stopped() {
            return;
        }
        let Some(mut search) = self.search.take().or_else(|| self.first_search()) else {
            return;
        };
        search.offer(&self.routes);
        let end = search.work + work;
        while self.is_open() && search.is_open() && search.work < end && !control.stopped() {
            let at_root = !search.has_split();
            search.step(end + work / 2, control);
            if let Some(routes) = search.take_routes() {
                self.adopt(routes, control);
                search.offer(&self.routes);
            }
            if let Some(dual) = at_root.then(|| search.root_dual()).flatten() {
                self.adopt_dual(dual);
            }
            self.adopt_cases(&search);
        }
        self.search = Some(search);
    }

    /// Whether the tree can grow no further, because it is too large or because round-off hides the last units.
    pub fn is_exhausted(&self) -> bool {
        self.search.as_ref().is_some_and(|search| !search.is_open())
    }

    /// Lowers the bound without trees, by groups within the part.
    pub fn add_groups(&mut self, mut work: u64, control: &Control) {
        if !self.is_open() || self.part.needs_group || !self.part.instance.is_plain() {
            return;
        }
        let Some(mut lp) = self.lp.take() else { return };
        let (mut finished, mut fruitless) = (lp.finish(&mut work, control), 0);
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
        self.lp = Some(lp);
    }
}

impl<'a> Worker<'a> {
    fn first_search(&mut self) -> Option<Box<Search<'a>>> {
        let problem = Problem::whole(self.part);
        let first = self.lp.as_ref()?.first_case(&problem, &self.routes);
        let mut search = Search::new(problem, first, &self.routes, self.rng.u64(..));
        if let Some(goal) = self.goal {
            search.aim_at(goal);
        }
        Some(Box::new(search))
    }
}
