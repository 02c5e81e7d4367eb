//! Stress: the sum of (drawn distance − d)²/d² over pairs of vertices at distance d in the graph.
//!
//! Beyond a few hundred vertices, each looks only at those nearest to it and at some *pivots*, which weigh as
//! much as the regions that they stand for (the sparse model of Ortmann, Klimenta and Brandes).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kurbo::{Point, Vec2};
use typed_index_collections::TiVec;

use super::Points;
use super::component::Component;
use super::newton::Forces;
use crate::model::ids::VertexId;
use crate::model::lists::Lists;

/// What a vertex wants of one other.
#[derive(Clone, Copy)]
struct Term {
    other: VertexId,
    distance: f32,
    weight: f32,
}

pub(super) struct Stress(Lists<VertexId, Term>);

impl Stress {
    /// The stress of a component whose edges have these positive lengths.
    pub fn new(graph: &Component, lengths: &[f64]) -> Self {
        let (nearest, pivots) = match graph.len() {
            0..=500 => (graph.len(), 0),
            501..=20_000 => (30, 40),
            _ => (10, 14),
        };
        let mut search = Search {
            graph,
            lengths,
            is_settled: vec![false; graph.len()].into(),
        };
        let pivots = search.pivots(pivots);
        let mut terms = Lists::default();
        for vertex in graph.members.keys() {
            let term = |other, distance: f32, count: f32| Term {
                other,
                distance,
                weight: count / distance.powi(2),
            };
            let near = search.nearest(vertex, nearest);
            // Which of the farthest ones are among them is chance, so they count little.
            let horizon = if pivots.is_empty() {
                f32::INFINITY
            } else {
                near[near.len() - 1].1
            };
            let near = near[1..].iter().map(|&(other, distance)| {
                term(other, distance, 1.05 - (distance / horizon).powi(4))
            });
            let far = pivots
                .iter()
                .filter(|pivot| pivot.distance[vertex] > horizon)
                .map(|pivot| {
                    // Seen from close by, only a part of the region lies in the pivot's direction.
                    let distance = pivot.distance[vertex];
                    term(
                        pivot.vertex,
                        distance,
                        pivot.region.min((distance - horizon).powi(2) / 2.0),
                    )
                });
            terms.push(near.chain(far));
        }
        Self(terms)
    }

    /// The springs on one vertex, which majorise its stress.
    pub fn forces(&self, vertex: VertexId, points: &Points) -> Forces {
        let mut forces = Forces::default();
        self.0[vertex]
            .iter()
            .for_each(|term| forces.pull(term.offset(vertex, points), term.weight.into()));
        forces
    }

    /// The factor by which to scale a drawing for the least stress.
    pub fn best_scale(&self, points: &Points) -> f64 {
        let (mut product, mut square) = (0.0, 0.0);
        for (&here, terms) in points.iter().zip(self.0.iter()) {
            for term in terms {
                let drawn = here.distance(points[term.other]);
                product += f64::from(term.weight * term.distance) * drawn;
                square += f64::from(term.weight) * drawn * drawn;
            }
        }
        product / square
    }

    /// Moves each of the vertices, `sweeps` times, to where its springs balance.
    pub fn relax(
        &self,
        points: &mut Points,
        vertices: impl Iterator<Item = VertexId> + Clone,
        sweeps: usize,
    ) {
        for vertex in (0..sweeps).flat_map(|_| vertices.clone()) {
            let step = self.forces(vertex, points).step();
            points[vertex] += step;
        }
    }

    /// A drawing of low stress, crossings allowed, by stochastic gradient descent with falling step sizes.
    pub fn anneal(&self, sweeps: usize) -> Points {
        let mut random = fastrand::Rng::with_seed(0);
        let diameter = f64::from(
            self.0
                .items()
                .iter()
                .fold(1.0, |most, term| term.distance.max(most)),
        );
        let mut points: Points = (0..self.0.len())
            .map(|_| Point::new(diameter * random.f64(), diameter * random.f64()))
            .collect();
        let rounds = 8 * sweeps;
        for round in 0..rounds {
            let rate =
                diameter.powi(2) * (0.1 / diameter.powi(2)).powf(round as f64 / rounds as f64);
            for vertex in points.keys() {
                let term = self.0[vertex][random.usize(..self.0[vertex].len())];
                let step = (rate * f64::from(term.weight)).min(1.0) * term.offset(vertex, &points);
                points[vertex] += step;
            }
        }
        let vertices = points.keys();
        self.relax(&mut points, vertices, sweeps / 2);
        points
    }
}

impl Term {
    /// The move that would satisfy this term alone.
    fn offset(&self, vertex: VertexId, points: &Points) -> Vec2 {
        let towards = points[self.other] - points[vertex];
        towards * (1.0 - f64::from(self.distance) / towards.hypot2().sqrt().max(1e-9))
    }
}

struct Pivot {
    vertex: VertexId,
    distance: TiVec<VertexId, f32>,
    /// The number of vertices to which it is the nearest pivot.
    region: f32,
}

/// Dijkstra's algorithm.
struct Search<'a> {
    graph: &'a Component,
    lengths: &'a [f64],
    is_settled: TiVec<VertexId, bool>,
}

impl Search<'_> {
    /// About the `count` nearest vertices, `source` first. Of a hub's edges it tries only `count`, and other
    /// ones for each source.
    fn nearest(&mut self, source: VertexId, count: usize) -> Vec<(VertexId, f32)> {
        // Non-negative floats are ordered as their bits are.
        let mut queue = BinaryHeap::from([Reverse((0, source))]);
        let mut found = Vec::new();
        while let Some(Reverse((bits, vertex))) = queue.pop().filter(|_| found.len() < count) {
            if std::mem::replace(&mut self.is_settled[vertex], true) {
                continue;
            }
            let (distance, darts) = (f32::from_bits(bits), &self.graph.rotation[vertex]);
            found.push((vertex, distance));
            for turn in 0..darts.len().min(count) {
                let dart = darts[(source.index() + turn) % darts.len()];
                if !self.is_settled[self.graph.head(dart)] {
                    let further = distance + self.lengths[dart.edge()] as f32;
                    queue.push(Reverse((further.to_bits(), self.graph.head(dart))));
                }
            }
        }
        found
            .iter()
            .for_each(|&(vertex, _)| self.is_settled[vertex] = false);
        found
    }

    /// Pivots, each as far as possible from those before it.
    fn pivots(&mut self, count: usize) -> Vec<Pivot> {
        let vertices = self.graph.len();
        let mut closest: TiVec<VertexId, (f32, usize)> = vec![(f32::INFINITY, 0); vertices].into();
        let mut pivots: Vec<Pivot> = Vec::new();
        for number in 0..count {
            let farthest = closest
                .keys()
                .max_by(|&a, &b| closest[a].0.total_cmp(&closest[b].0));
            let vertex = farthest.expect("a component has a vertex");
            let mut pivot = Pivot {
                vertex,
                distance: vec![0.0; vertices].into(),
                region: 0.0,
            };
            for (other, distance) in self.nearest(vertex, vertices) {
                pivot.distance[other] = distance;
                if distance < closest[other].0 {
                    closest[other] = (distance, number);
                }
            }
            pivots.push(pivot);
        }
        if count > 0 {
            closest
                .iter()
                .for_each(|&(_, number)| pivots[number].region += 1.0);
        }
        pivots
    }
}
