//! The master: an augmented Lagrangian whose prices move by ratios.
//!
//! A gate with price y, load ℓ and limit u charges max(0, y + ρ(ℓ − u)), its *pressure*, where ρ·u is proportional
//! to y plus a small floor. A long path meets many gates, each with a small share of its cost, so a step that is
//! not in proportion to that share wipes out some prices and opens short cuts. In a sweep each demand moves flow
//! from its dearer paths to its cheaper ones, and sees the moves of those before it.

use typed_index_collections::TiVec;

use super::gates::{Gate, Gates};
use crate::model::ids::EdgeId;

/// How far a price moves towards its pressure after a sweep.
const DAMPING: f32 = 0.3;

/// For how many sweeps a path without flow is kept. Such paths are what keeps the prices from drifting.
const PATIENCE: u8 = 20;

/// A path of one demand.
#[derive(Clone, Debug)]
pub(super) struct Column {
    pub edges: Box<[EdgeId]>,
    pub gates: Box<[Gate]>,
    pub flow: f64,
    /// For how many sweeps it has had no flow.
    idle: u8,
}

impl Column {
    pub fn new(edges: Vec<EdgeId>, gates: Box<[Gate]>) -> Self {
        Self {
            edges: edges.into(),
            gates,
            flow: 0.0,
            idle: 0,
        }
    }
}

/// A demand with its paths.
#[derive(Clone, Debug)]
pub(super) struct Commodity {
    /// As a share of the most that a unit can be worth.
    pub profit: f32,
    /// Its minimum. Up to there, a unit is worth 1.
    pub least: f64,
    /// The most that it can route.
    pub most: f64,
    pub columns: Vec<Column>,
}

impl Commodity {
    /// What its first unit is worth.
    pub fn worth(&self) -> f32 {
        if self.least > 0.0 { 1.0 } else { self.profit }
    }

    pub fn routed(&self) -> f64 {
        self.columns.iter().map(|column| column.flow).sum()
    }
}

#[derive(Clone, Copy, Default)]
struct Tension {
    pressure: f32,
    /// ρ.
    stiffness: f32,
}

/// How the prices follow the loads.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// ρ·u for a price of 1.
    pub firmness: f32,
    /// What a price of 0 counts as in ρ.
    pub floor: f32,
}

#[derive(Clone)]
pub(super) struct Master {
    pub prices: TiVec<Gate, f32>,
    limits: TiVec<Gate, f32>,
    tensions: TiVec<Gate, Tension>,
    /// All false between moves.
    marked: TiVec<Gate, bool>,
    ranked: Vec<(f32, usize)>,
    /// The entries visited.
    pub visits: u64,
}

impl Master {
    /// For no flow, and one price everywhere.
    pub fn new(gates: &Gates, price: f32, step: Step) -> Self {
        let count = gates.limits.len();
        let mut master = Self {
            prices: vec![price; count].into(),
            limits: gates.limits.iter().map(|&limit| limit as f32).collect(),
            tensions: vec![Tension::default(); count].into(),
            marked: vec![false; count].into(),
            ranked: Vec::new(),
            visits: 0,
        };
        master.prices[Gate::NONE] = 0.0;
        for gate in master.prices.keys() {
            master.tighten(gate, -master.limits[gate], step);
        }
        master
    }

    #[inline]
    pub fn pressure(&self, gate: Gate) -> f32 {
        positive(self.tensions[gate].pressure)
    }

    #[inline]
    fn cost(&self, gates: &[Gate]) -> f32 {
        // Four sums, so that no addition waits for the last.
        let (fours, rest) = gates.as_chunks::<4>();
        let mut sums = [0.0; 4];
        for four in fours {
            sums = std::array::from_fn(|lane| sums[lane] + self.pressure(four[lane]));
        }
        let rest = rest.iter().map(|&gate| self.pressure(gate));
        sums.into_iter().chain(rest).sum()
    }

    /// Moves each price towards its pressure.
    pub fn update_prices(&mut self, step: Step) {
        for gate in self.prices.keys() {
            let (tension, price) = (self.tensions[gate], self.prices[gate]);
            let excess = (tension.pressure - price) / tension.stiffness;
            self.prices[gate] = positive(price + DAMPING * (tension.pressure - price));
            self.tighten(gate, excess, step);
        }
        self.visits += self.prices.len() as u64;
    }

    #[inline]
    fn tighten(&mut self, gate: Gate, excess: f32, step: Step) {
        let price = self.prices[gate];
        let stiffness = step.firmness * (price + step.floor) / self.limits[gate].max(1.0);
        self.tensions[gate] = Tension {
            pressure: price + stiffness * excess,
            stiffness,
        };
    }

    /// One demand's turn in a sweep.
    pub fn balance(&mut self, commodity: &mut Commodity) {
        let columns = &mut commodity.columns;
        let mut ranked = std::mem::take(&mut self.ranked);
        ranked.clear();
        for (position, column) in columns.iter().enumerate() {
            ranked.push((self.cost(&column.gates), position));
            self.visits += column.gates.len() as u64;
        }
        ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));

        // The dearest path gives to the cheapest. Where one step cannot empty it, the next pair follows.
        let mut receiver = 0;
        for (position, &(_, from)) in ranked.iter().enumerate().rev() {
            if position <= receiver {
                break;
            }
            if columns[from].flow > 0.0 {
                let to = ranked[receiver].1;
                let moved = self.shift(&columns[from], &columns[to]);
                columns[from].flow -= moved;
                columns[to].flow += moved;
                receiver += usize::from(columns[from].flow > 0.0);
            }
        }

        self.trade(commodity, &ranked);
        commodity.columns.retain_mut(|column| {
            column.idle = if column.flow > 0.0 {
                0
            } else {
                column.idle + 1
            };
            column.idle <= PATIENCE
        });
        self.ranked = ranked;
    }

    /// Adds to the cheapest path while it pays, and takes from the dearest ones while they do not.
    fn trade(&mut self, commodity: &mut Commodity, ranked: &[(f32, usize)]) {
        let Some(&(_, cheapest)) = ranked.first() else {
            return;
        };
        let mut routed = commodity.routed();
        for (worth, level) in [(1.0, commodity.least), (commodity.profit, commodity.most)] {
            if routed < level {
                routed += self.resize(&mut commodity.columns[cheapest], worth, 0.0, level - routed);
            }
        }
        for &(cost, position) in ranked.iter().rev() {
            let column = &mut commodity.columns[position];
            for (worth, level) in [(commodity.profit, commodity.least), (1.0, 0.0)] {
                let spare = column.flow.min(routed - level);
                if spare > 0.0 && cost > worth {
                    routed += self.resize(column, worth, -spare, 0.0);
                }
            }
            if column.flow > 0.0 {
                break;
            }
        }
    }

    /// Moves flow between two paths by a Newton step, and returns how much. The curvature counts every gate that
    /// only one of them has, so the step never passes the minimum.
    fn shift(&mut self, from: &Column, to: &Column) -> f64 {
        let (mut gain, mut curvature) = (0.0, f32::MIN_POSITIVE);
        for &gate in &to.gates {
            self.marked[gate] = true;
            gain -= self.pressure(gate);
            curvature += self.tensions[gate].stiffness;
        }
        for &gate in &from.gates {
            let sign = 1.0 - 2.0 * f32::from(self.marked[gate]);
            gain += self.pressure(gate);
            curvature += sign * self.tensions[gate].stiffness;
        }
        let amount = f64::from(positive(gain) / curvature.max(f32::MIN_POSITIVE)).min(from.flow);
        to.gates.iter().for_each(|&gate| self.marked[gate] = false);
        self.push(&from.gates, -amount as f32);
        self.push(&to.gates, amount as f32);
        self.visits += (from.gates.len() + to.gates.len()) as u64;
        amount
    }

    /// Changes one path's flow by a Newton step, within a range, and returns by how much.
    fn resize(&mut self, column: &mut Column, profit: f32, least: f64, most: f64) -> f64 {
        let (mut gain, mut curvature) = (profit, f32::MIN_POSITIVE);
        for &gate in &column.gates {
            gain -= self.pressure(gate);
            curvature += self.tensions[gate].stiffness;
        }
        let amount = f64::from(gain / curvature).clamp(least, most);
        self.push(&column.gates, amount as f32);
        self.visits += column.gates.len() as u64;
        column.flow += amount;
        amount
    }

    #[inline]
    fn push(&mut self, gates: &[Gate], amount: f32) {
        if amount != 0.0 {
            for &gate in gates {
                let tension = &mut self.tensions[gate];
                tension.pressure += tension.stiffness * amount;
            }
            self.visits += gates.len() as u64;
        }
    }
}

#[inline]
fn positive(value: f32) -> f32 {
    if value > 0.0 { value } else { 0.0 }
}
