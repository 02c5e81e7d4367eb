//! The weights of a hierarchy's arcs under one set of lengths.
//!
//! Weights are `f32`, of which every processor adds and compares four at once. Sums are exact as long as the
//! lengths are multiples of one power of two and need at most 24 bits together.

use typed_index_collections::TiVec;

use super::{ADDITIONS_PER_WORK, FrontId, Hierarchy};
use crate::model::ids::EdgeId;

/// The direction in which an arc is taken: towards the root, or away from it.
pub(super) const UP: usize = 0;
pub(super) const DOWN: usize = 1;

/// A hierarchy with lengths.
pub(crate) struct Metric<'a> {
    pub(super) hierarchy: &'a Hierarchy,
    pub(super) lengths: TiVec<EdgeId, f32>,
    /// The upward weights, and then the downward ones if they differ.
    weights: Vec<f32>,
}

impl<'a> Metric<'a> {
    /// Relaxes every triangle once, from the bottom up. No length may be negative.
    pub fn new(hierarchy: &'a Hierarchy, lengths: TiVec<EdgeId, f32>) -> Self {
        let directions = 1 + usize::from(hierarchy.directed);
        let mut weights = vec![f32::INFINITY; directions * hierarchy.slots];
        for (direction, weights) in weights.chunks_mut(hierarchy.slots.max(1)).enumerate() {
            for rise in hierarchy.rises.items() {
                if rise.open[direction] {
                    let weight = &mut weights[rise.slot as usize];
                    *weight = least(*weight, lengths[rise.edge]);
                }
            }
        }
        let mut metric = Self {
            hierarchy,
            lengths,
            weights,
        };
        let (mut shortcuts, mut through) = (&hierarchy.shortcuts[..], vec![0.0; hierarchy.height]);
        for front in hierarchy.fronts.keys() {
            metric.eliminate(front, &mut shortcuts, &mut through);
        }
        metric
    }

    /// The work that [`Self::new`] took.
    pub fn work(&self) -> u64 {
        let Hierarchy {
            triangles,
            shortcuts,
            members,
            directed,
            ..
        } = self.hierarchy;
        let one_way =
            triangles / ADDITIONS_PER_WORK + (shortcuts.len() / 8 + members.items().len()) as u64;
        one_way * (1 + u64::from(*directed))
    }

    /// Offers each arc between two members the paths through the front's own vertices before both.
    fn eliminate(&mut self, front: FrontId, shortcuts: &mut &[u32], through: &mut [f32]) {
        let hierarchy = self.hierarchy;
        let width = hierarchy.members[front].len();
        let own = hierarchy.fronts[front].own as usize;
        let start = hierarchy.fronts[front].start as usize;
        for low in 1..width.saturating_sub(1) {
            let through = &mut through[..width - low - 1];
            let slots;
            (slots, *shortcuts) = shortcuts.split_at(if low < own { 0 } else { through.len() });
            for direction in UP..=usize::from(hierarchy.directed) {
                let (back, on) = (self.rows(front, 1 - direction), self.rows(front, direction));
                for (sum, weight) in through.iter_mut().zip(&on[low + 1..width]) {
                    *sum = back[low] + weight;
                }
                for row in (1..own.min(low)).map(|row| row * width) {
                    relax(through, back[row + low], &on[row + low + 1..row + width]);
                }
                let weights = &mut self.weights[direction * hierarchy.slots..];
                if low < own {
                    let row = start + low * width;
                    relax(&mut weights[row + low + 1..row + width], 0.0, through);
                }
                for (&slot, &sum) in slots.iter().zip(&*through) {
                    let weight = &mut weights[slot as usize];
                    *weight = least(*weight, sum);
                }
            }
        }
    }

    /// The weights from a front's first row on.
    #[inline]
    pub(super) fn rows(&self, front: FrontId, direction: usize) -> &[f32] {
        let hierarchy = self.hierarchy;
        let half = direction * usize::from(hierarchy.directed) * hierarchy.slots;
        &self.weights[half + hierarchy.fronts[front].start as usize..]
    }
}

/// Unlike `f32::min`, this is one instruction.
#[inline]
fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// Lowers each distance to `reached` plus its weight.
#[inline]
pub(super) fn relax(distances: &mut [f32], reached: f32, weights: &[f32]) {
    for (distance, weight) in distances.iter_mut().zip(weights) {
        *distance = least(*distance, reached + weight);
    }
}
