//! How much work a part gets by default. The unit is one arc scanned or one matrix entry visited.

use crate::parts::{Part, Parts};

/// The effort of a solve, which depends on the size of the instance and on nothing else.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    /// The edges of G+H in all parts together.
    links: u64,
    pub planar: bool,
}

impl Effort {
    pub fn new(parts: &Parts, planar: bool) -> Self {
        Self {
            links: parts
                .parts
                .iter()
                .map(|part| part.instance.link_count() as u64)
                .sum(),
            planar,
        }
    }

    /// The most for the LP. It usually converges with far less.
    pub fn lp(self, part: &Part) -> u64 {
        self.share(part, 10_000, 200_000_000, 400_000)
    }

    /// For rip-up and reroute.
    pub fn rerouting(self, part: &Part) -> u64 {
        self.share(part, 100, 16_000_000, 20_000)
    }

    /// For the simplex method, groups and MIPs, which only small parts can afford.
    pub fn exact(self, part: &Part) -> u64 {
        if part.instance.link_count() > 8_000 {
            0
        } else {
            self.share(part, 0, 50_000_000, 100_000)
        }
    }

    /// So much for each edge, and the part's share of a fixed amount, up to a limit for each edge.
    fn share(self, part: &Part, per_link: u64, fixed: u64, most_per_link: u64) -> u64 {
        (per_link + fixed / self.links).min(most_per_link) * part.instance.link_count() as u64
    }
}
