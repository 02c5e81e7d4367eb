//! Lower bounds on distances from the triangle inequality (Goldberg and Harrelson).
//!
//! Two vertices are at least as far apart as their distances from any *landmark* differ. Each landmark is the vertex
//! farthest from those before it, so they lie round the rim, and most long paths head straight for one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const COUNT: usize = 16;

/// A vertex's distance from each landmark, in steps. Sixteen short numbers are compared in a few instructions.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Bearings([i16; COUNT]);

impl Bearings {
    /// Whether the two vertices are more than `steps` + 1 apart, whatever was lost in rounding.
    #[inline]
    pub fn differ(&self, other: &Self, steps: u32) -> bool {
        let steps = (steps + 1).min(i16::MAX as u32) as i16;
        let differences = self.0.iter().zip(&other.0).map(|(a, b)| (a - b).abs());
        differences.fold(false, |any, difference| any | (difference > steps))
    }
}

pub(super) struct Landmarks {
    pub bearings: Vec<Bearings>,
    /// A step is 2 to this power long.
    pub shift: u32,
}

impl Landmarks {
    /// For an undirected graph, given by the heads and costs of the arcs at each vertex.
    pub fn new<Arcs>(vertices: usize, arcs: impl Fn(usize) -> Arcs) -> Self
    where
        Arcs: Iterator<Item = (usize, u32)>,
    {
        let mut nearest = distances(vertices, 0, &arcs);
        let reached = nearest.iter().filter(|&&distance| distance < u32::MAX);
        let diameter = 2 * u64::from(reached.max().copied().unwrap_or(0));
        let shift = (diameter >> (i16::BITS - 1))
            .checked_ilog2()
            .map_or(0, |bits| bits + 1);
        let mut bearings = vec![Bearings::default(); vertices];
        for landmark in 0..COUNT {
            let reached = (0..vertices).filter(|&vertex| nearest[vertex] < u32::MAX);
            let farthest = reached.max_by_key(|&vertex| nearest[vertex]).unwrap_or(0);
            for (vertex, distance) in distances(vertices, farthest, &arcs).into_iter().enumerate() {
                bearings[vertex].0[landmark] = (distance >> shift).min(i16::MAX as u32) as i16;
                nearest[vertex] = nearest[vertex].min(distance);
            }
        }
        Self { bearings, shift }
    }
}

/// The distances from one vertex, up to `u32::MAX`.
fn distances<Arcs>(vertices: usize, source: usize, arcs: &impl Fn(usize) -> Arcs) -> Vec<u32>
where
    Arcs: Iterator<Item = (usize, u32)>,
{
    let mut distances = vec![u32::MAX; vertices];
    distances[source] = 0;
    let mut queue = BinaryHeap::from([Reverse(source as u64)]);
    while let Some(Reverse(key)) = queue.pop() {
        let (reached, tail) = ((key >> 32) as u32, key as u32 as usize);
        if reached == distances[tail] {
            for (head, cost) in arcs(tail) {
                let distance = reached.saturating_add(cost);
                if distance < distances[head] {
                    distances[head] = distance;
                    queue.push(Reverse(u64::from(distance) << 32 | head as u64));
                }
            }
        }
    }
    distances
}
