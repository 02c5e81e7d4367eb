//! A table of numbers that is cleared in the time that it took to fill, so that each of thousands
//! of small duals costs its own size and not the instance's.

use crate::index::{Id, Table};

pub struct Sparse<I> {
    /// 0 outside `touched`.
    numbers: Table<I, u64>,
    touched: Vec<I>,
}

impl<I: Id> Sparse<I> {
    /// A table of zeros.
    pub fn new(count: usize) -> Self {
        Self {
            numbers: Table::filled(count, 0),
            touched: Vec::new(),
        }
    }

    pub fn get(&self, id: I) -> u64 {
        self.numbers[id]
    }

    /// The sum sticks at 2^64 − 1.
    pub fn add(&mut self, id: I, amount: u64) {
        if self.numbers[id] == 0 && amount > 0 {
            self.touched.push(id);
        }
        self.numbers[id] = self.numbers[id].saturating_add(amount);
    }

    pub fn clear(&mut self) {
        for id in self.touched.drain(..) {
            self.numbers[id] = 0;
        }
    }
}
