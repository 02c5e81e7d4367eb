//! An answer names vertices and not edges, so parallel supply edges pool their capacity, and so do
//! demands with the same ends.

use std::cmp::Reverse;

use crate::instance::Link;
use crate::number::{Total, sum, total};

/// The supply edges between two vertices. Direction 0 leads from the smaller vertex to the larger.
#[derive(Default)]
pub struct EdgePool {
    /// The capacity of the two-way edges, if there are any.
    two_way: Option<Total>,
    /// The same for the one-way edges of each direction.
    one_way: [Option<Total>; 2],
    load: [Total; 2],
    pub first_line: Option<usize>,
}

impl EdgePool {
    pub fn add_edge(&mut self, link: &Link, direction: usize) {
        let capacity = if link.is_one_way {
            &mut self.one_way[direction]
        } else {
            &mut self.two_way
        };
        *capacity = Some(capacity.unwrap_or_default() + total(link.capacity));
    }

    pub fn allows(&self, direction: usize) -> bool {
        self.two_way.is_some() || self.one_way[direction].is_some()
    }

    pub fn carry(&mut self, direction: usize, amount: u64) {
        self.load[direction] += total(amount);
    }

    /// The load and the capacity that compete with this direction. The other direction fills its
    /// own one-way edges first, and only the rest of it counts.
    pub fn load_and_capacity(&self, direction: usize) -> (Total, Total) {
        let other = direction ^ 1;
        // This difference sticks at 0.
        let rest_of_other = self.load[other] - self.one_way[other].unwrap_or_default();
        let capacity =
            self.one_way[direction].unwrap_or_default() + self.two_way.unwrap_or_default();
        (self.load[direction] + rest_of_other, capacity)
    }
}

/// The demands with the same ends.
#[derive(Default)]
pub struct DemandPool<'a> {
    demands: Vec<&'a Link>,
    pub capacity: Total,
    pub load: Total,
    pub first_line: Option<usize>,
}

impl<'a> DemandPool<'a> {
    pub fn add_demand(&mut self, link: &'a Link) {
        self.demands.push(link);
        self.capacity += total(link.capacity);
    }

    pub fn minimum(&self) -> Total {
        sum(self.demands.iter().map(|link| link.minimum))
    }

    /// The profit of a load that lies between the minimum and the capacity. It goes first to the
    /// minimums, and then to the demands in order of falling profit.
    pub fn profit(&self) -> Total {
        let mut demands = self.demands.clone();
        demands.sort_by_key(|link| Reverse(link.profit));
        let mut spare = self.load - self.minimum();
        let mut profit = total(0);
        for link in demands {
            let extra = spare.min(total(link.capacity) - total(link.minimum));
            spare -= extra;
            profit += total(link.profit) * (total(link.minimum) + extra);
        }
        profit
    }
}
