//! The scaffold that keeps a drawing free of crossings: chords that cut every face into triangles, and a
//! *frame* of three more vertices around it all.
//!
//! A straight-line drawing of a triangulation has no crossing if every triangle has positive area. So a vertex
//! may move wherever its own triangles keep theirs, and nothing else has to be looked at.

use std::collections::VecDeque;

use kurbo::{Point, Vec2};
use rustc_hash::FxHashSet;

use super::Points;
use super::component::Component;
use crate::graph::plane::{Embedding, Ends, Face, unordered};
use crate::model::ids::{VertexId, index_type};
use crate::model::lists::Lists;

index_type! {
    /// A corner of a triangle, and the side that leaves it counterclockwise.
    pub(super) Corner
}

impl Corner {
    pub fn next(self) -> Self {
        Self(if self.0 % 3 == 2 {
            self.0 - 2
        } else {
            self.0 + 1
        })
    }

    pub fn previous(self) -> Self {
        Self(if self.0.is_multiple_of(3) {
            self.0 + 2
        } else {
            self.0 - 1
        })
    }
}

/// Triangles, each listed counterclockwise. The frame has the three highest vertex numbers.
#[derive(Default)]
pub(super) struct Triangulation(pub Vec<[VertexId; 3]>);

impl Triangulation {
    /// Triangulates a component of at least three vertices, and adds no parallel edge.
    pub fn new(graph: &Component, embedding: &Embedding, outer: Face) -> Self {
        let mut adjacent: FxHashSet<Ends> = graph.edges.iter().copied().map(unordered).collect();
        let mut this = Self::default();
        let walk = |face: Face| -> Vec<VertexId> {
            embedding.boundaries[face]
                .iter()
                .map(|dart| dart.vertex(&graph.edges))
                .collect()
        };
        // A chord outside a face cannot cross another, so of two neighbouring corners one can be cut off.
        for face in (0..embedding.boundaries.len())
            .map(Face::from)
            .filter(|&face| face != outer)
        {
            let rest = this.clip(walk(face), |[a, _, c]| {
                a != c && adjacent.insert(unordered([a, c]))
            });
            this.0.push([rest[0], rest[1], rest[2]]);
        }

        // A vertex that a face visits twice separates its two neighbours on the walk.
        let mut visits = vec![0usize; graph.len()];
        walk(outer)
            .iter()
            .for_each(|vertex| visits[vertex.index()] += 1);
        let rim = this.clip(walk(outer), |[_, tip, _]| {
            let is_repeated = visits[tip.index()] > 1;
            visits[tip.index()] -= usize::from(is_repeated);
            is_repeated
        });
        let frame = |side: usize| VertexId::from(graph.len() + 3 * (side % rim.len()) / rim.len());
        for side in 0..rim.len() {
            let end = rim[(side + 1) % rim.len()];
            this.0.push([rim[side], end, frame(side)]);
            if frame(side) != frame(side + 1) {
                this.0.push([frame(side), end, frame(side + 1)]);
            }
        }
        this
    }

    /// Cuts off the corners of a closed walk that `accept` takes, until three remain, and returns the rest.
    /// Going round and taking every other corner keeps the degrees low.
    fn clip(
        &mut self,
        walk: Vec<VertexId>,
        mut accept: impl FnMut([VertexId; 3]) -> bool,
    ) -> Vec<VertexId> {
        #[derive(Clone, Copy, PartialEq)]
        enum State {
            Due,
            Postponed,
            Refused,
            Gone,
        }
        let mut left = walk.len();
        let mut beside: Vec<[usize; 2]> = (0..left)
            .map(|at| [(at + left - 1) % left, (at + 1) % left])
            .collect();
        let mut state = vec![State::Due; left];
        let mut queue: VecDeque<usize> = (0..left).collect();
        while let Some(tip) = queue.pop_front().filter(|_| left > 3) {
            let [before, after] = beside[tip];
            let ear = [walk[before], walk[tip], walk[after]];
            state[tip] = if state[tip] == State::Postponed {
                queue.push_back(tip);
                State::Due
            } else if accept(ear) {
                self.0.push(ear);
                left -= 1;
                (beside[before][1], beside[after][0]) = (after, before);
                for neighbour in [before, after] {
                    if std::mem::replace(&mut state[neighbour], State::Postponed) == State::Refused
                    {
                        queue.push_back(neighbour);
                    }
                }
                State::Gone
            } else {
                State::Refused
            };
        }
        walk.into_iter()
            .zip(state)
            .filter(|&(_, state)| state != State::Gone)
            .map(|(at, _)| at)
            .collect()
    }

    pub fn vertex(&self, corner: Corner) -> VertexId {
        self.0.as_flattened()[corner.index()]
    }

    /// The two other vertices of a corner's triangle.
    pub fn opposite(&self, corner: Corner) -> Ends {
        [self.vertex(corner.next()), self.vertex(corner.previous())]
    }

    /// The corners at each vertex.
    pub fn stars(&self, vertices: usize) -> Lists<VertexId, Corner> {
        Lists::grouped(
            vertices,
            self.0
                .as_flattened()
                .iter()
                .enumerate()
                .map(|(at, &vertex)| (vertex, at.into())),
        )
    }

    /// Moves a vertex by `step`, or by as much of it as leaves each of its triangles a third of its area.
    pub fn advance(&self, points: &mut Points, star: &[Corner], step: Vec2) {
        let vertex = self.vertex(star[0]);
        let sides = star
            .iter()
            .map(|&corner| self.opposite(corner).map(|end| points[end]));
        let share = sides.clone().fold(1.0, |share: f64, [a, b]| {
            let loss = step.cross(b - a);
            if loss > 0.0 {
                share.min(area(points[vertex], a, b) / loss / 1.5)
            } else {
                share
            }
        });
        let goal = points[vertex] + share * step;
        // This holds in exact arithmetic, and makes round-off harmless.
        if sides.clone().all(|[a, b]| area(goal, a, b) > 0.0) {
            points[vertex] = goal;
        }
    }
}

/// Twice the signed area of a triangle. Its gradient in `tip` is `b − a` turned by a right angle.
pub(super) fn area(tip: Point, a: Point, b: Point) -> f64 {
    (a - tip).cross(b - tip)
}
