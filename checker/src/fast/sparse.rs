//! A table of lengths that is cleared in the time that it took to fill, so that each of thousands
//! of small duals or cases costs its own size and not the instance's.

use crate::index::Id;
use crate::number::{Length, length};

/// A length for each `I`, which is 0 until something is added to it.
pub struct Sparse<I> {
    /// As long as the largest index so far needs.
    lengths: Vec<Length>,
    touched: Vec<I>,
}

impl<I> Default for Sparse<I> {
    fn default() -> Self {
        Self {
            lengths: Vec::new(),
            touched: Vec::new(),
        }
    }
}

impl<I: Id> Sparse<I> {
    pub fn get(&self, id: I) -> Length {
        self.lengths.get(id.index()).copied().unwrap_or_default()
    }

    pub fn add(&mut self, id: I, amount: Length) {
        if self.lengths.len() < id.number() {
            self.lengths.resize(id.number(), length(0));
        }
        if self.lengths[id.index()] == length(0) {
            self.touched.push(id);
        }
        self.lengths[id.index()] += amount;
    }

    /// Every id whose length is not 0, and maybe others. An id may come twice.
    pub fn touched(&self) -> &[I] {
        &self.touched
    }

    pub fn clear(&mut self) {
        for id in self.touched.drain(..) {
            self.lengths[id.index()] = length(0);
        }
    }
}
