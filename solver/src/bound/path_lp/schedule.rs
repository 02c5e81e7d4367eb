//! How the steps of the first-order method change from round to round.
//!
//! Short paths are found in a few rounds, and prices may move freely from the start. Long paths are many, and
//! prices that fit the few known ones leave gaps for all the others. So for long paths the prices start even and
//! move by small ratios, as in a multiplicative-weights method, and the steps grow only once the bound stalls.

use super::pricing::Keenness;

/// Paths of more edges than this, on average, are long.
pub(crate) const LONG: f64 = 12.0;

/// A round stalls if it lowers the bound by less than this share.
const STALL: f64 = 0.002;

#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    pub rounds: i32,
    /// The share of the full step that prices take.
    firmness: f64,
    /// The rounds since the bound last fell noticeably.
    pub idle: u32,
}

impl Schedule {
    /// Full steps, for prices that are already about right or paths that are short.
    pub const FIRM: Self = Self {
        rounds: 0,
        firmness: 1.0,
        idle: 0,
    };

    /// For a start with no prices, and paths of this many edges.
    pub fn cold(hops: f64) -> Self {
        Self {
            firmness: if hops > LONG {
                (1.5 / hops).powi(2)
            } else {
                1.0
            },
            ..Self::FIRM
        }
    }

    /// Whether the steps are still so small that the flow ignores the capacities.
    pub fn is_soft(self) -> bool {
        self.firmness < 0.3
    }

    /// ρ times a row's limit.
    pub fn stiffness(self, hops: f64) -> f64 {
        self.firmness * 0.7 / hops.sqrt()
    }

    /// The charge for a hop starts at a tenth of the profit for an average path, and fades.
    pub fn keenness(self, hops: f64) -> Keenness {
        let hop = (0.1 * self.firmness / hops * 0.7f64.powi(self.rounds)).max(1e-7);
        Keenness {
            hop,
            margin: 1e-4,
            patience: 2,
            precise: false,
        }
    }

    /// Ends a round that took the bound from `before` to `after`.
    pub fn advance(&mut self, before: f64, after: f64) {
        if self.rounds >= 5 && after > before * (1.0 - STALL) {
            self.firmness = (1.4 * self.firmness).min(1.0);
        }
        self.idle = if after < before * (1.0 - STALL / 50.0) {
            0
        } else {
            self.idle + 1
        };
        self.rounds += 1;
    }
}
