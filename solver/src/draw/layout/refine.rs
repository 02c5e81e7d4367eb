//! Lowers the stress of a drawing without ever letting two edges cross.
//!
//! Each move keeps the triangles of the scaffold positive. Only the graph's own edges are *walls*: between
//! sweeps the chords flip towards the Delaunay triangulation, so they get out of a vertex's way, and the walls
//! near a vertex are sides of its own triangles. From those it keeps its distance.
//!
//! No plane drawing has all edges of one length. So each round asks of an edge a length between 1 and the
//! one that it has, and the edges that must be long stop pulling the drawing together.

use kurbo::{Line, ParamCurveNearest};
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::component::Component;
use super::newton::Forces;
use super::stress::Stress;
use super::triangulation::{Corner, Triangulation, area};
use super::{Points, median};
use crate::graph::plane::Ends;
use crate::model::ids::VertexId;

const ROUNDS: usize = 6;

/// How far a vertex would stay from a wall, and from another vertex, where a typical edge has length 1.
const WALL_CLEARANCE: f64 = 0.6;
const VERTEX_CLEARANCE: f64 = 0.9;

/// The weight of the clearances against the stress.
const REPULSION: f64 = 2.0;

/// A drawn triangulation whose chords can flip.
pub(super) struct Mesh<'a> {
    graph: &'a Component,
    triangles: Triangulation,
    /// For a chord, the same side in the other triangle. A wall has none, nor has a side of the frame.
    twin: TiVec<Corner, Option<Corner>>,
    pub points: Points,
}

impl<'a> Mesh<'a> {
    pub fn new(graph: &'a Component, triangles: Triangulation, points: Points) -> Self {
        let corners = (0..3 * triangles.0.len()).map(Corner::from);
        let side = |corner: Corner| [triangles.vertex(corner), triangles.vertex(corner.next())];
        let mut chords: FxHashMap<Ends, Corner> = corners
            .clone()
            .map(|corner| (side(corner), corner))
            .collect();
        for &[a, b] in &graph.edges {
            chords.remove(&[a, b]);
            chords.remove(&[b, a]);
        }
        let twin = corners
            .map(side)
            .map(|[a, b]| chords.get(&[b, a]).copied())
            .collect();
        Self {
            graph,
            triangles,
            twin,
            points,
        }
    }

    pub fn refine(&mut self, sweeps: usize) {
        for _ in 0..ROUNDS {
            let drawn = self
                .graph
                .edges
                .iter()
                .map(|&[a, b]| self.points[a].distance(self.points[b]));
            let typical = median(drawn.clone()).unwrap_or(1.0);
            let lengths: Vec<f64> = drawn
                .map(|length| (length / typical / 1.1).max(1.0).powf(0.8))
                .collect();
            let stress = Stress::new(self.graph, &lengths);
            let scale = stress.best_scale(&self.points);
            self.points
                .iter_mut()
                .for_each(|point| *point = (scale * point.to_vec2()).to_point());
            for _ in 0..sweeps / ROUNDS {
                self.flip_chords();
                let stars = self.triangles.stars(self.points.len());
                for vertex in self.graph.members.keys() {
                    let mut forces = stress.forces(vertex, &self.points);
                    stars[vertex]
                        .iter()
                        .for_each(|&corner| self.keep_clear(corner, &mut forces));
                    self.triangles
                        .advance(&mut self.points, &stars[vertex], 1.3 * forces.step());
                }
            }
        }
    }

    /// How crowded the drawing is when it is scaled to a fixed size. Lower is better.
    pub fn crowding(&self) -> f64 {
        let walls = self.twin.keys().filter(|&side| self.twin[side].is_none());
        let gaps = walls.map(|wall| self.gap(self.triangles.vertex(wall.previous()), wall).0);
        let size = super::bounds(self.points.iter().take(self.graph.len())).size();
        gaps.map(|gap| gap.powi(-2)).sum::<f64>() * size.max_side().powi(2)
    }

    /// A third of the least height of a triangle. If no vertex moves further, all triangles stay positive.
    pub fn tolerance(&self) -> f64 {
        let corners = self
            .triangles
            .0
            .iter()
            .map(|triangle| triangle.map(|vertex| self.points[vertex]));
        let heights = corners
            .map(|[a, b, c]| area(a, b, c) / a.distance(b).max(b.distance(c)).max(c.distance(a)));
        heights.fold(f64::INFINITY, f64::min) / 3.0
    }

    /// The distance from a vertex to a side, and how far along the side the nearest point is.
    fn gap(&self, vertex: VertexId, side: Corner) -> (f64, f64) {
        let [a, b] = [side, side.next()].map(|corner| self.points[self.triangles.vertex(corner)]);
        let nearest = Line::new(a, b).nearest(self.points[vertex], 0.0);
        (nearest.distance_sq.sqrt(), nearest.t)
    }

    /// Adds what the walls and vertices of a corner's triangle do to the corner's vertex.
    fn keep_clear(&self, corner: Corner, forces: &mut Forces) {
        let point = |corner: Corner| self.points[self.triangles.vertex(corner)];
        let mut repel = |gradient, gap: f64, clearance: f64| {
            if gap < clearance {
                let stiffness = REPULSION * (clearance / gap).powi(2);
                forces.push(
                    gradient,
                    stiffness * (clearance - gap),
                    stiffness * (2.0 * clearance / gap - 1.0),
                );
            }
        };
        let away = point(corner) - point(corner.next());
        let distance = away.hypot2().sqrt();
        repel(away / distance, distance, VERTEX_CLEARANCE);
        for wall in [corner, corner.next(), corner.previous()]
            .into_iter()
            .filter(|&side| self.twin[side].is_none())
        {
            let (gap, along) = self.gap(self.triangles.vertex(wall.previous()), wall);
            let outward =
                (point(wall.previous()) - point(wall).lerp(point(wall.next()), along)) / gap;
            // The vertex is the wall's start, or its end, or faces it.
            let leverage = if wall == corner {
                along - 1.0
            } else if wall == corner.previous() {
                -along
            } else {
                1.0
            };
            // A long wall needs more, or the faces along it look like one line.
            let length = point(wall).distance(point(wall.next()));
            repel(
                leverage * outward,
                gap,
                WALL_CLEARANCE * (length / 2.0).clamp(1.0, 9.0).sqrt(),
            );
        }
    }

    /// Flips, once each, the chords whose two opposite angles sum to more than π.
    fn flip_chords(&mut self) {
        for side in self.twin.keys() {
            let Some(twin) = self.twin[side].filter(|&twin| side < twin) else {
                continue;
            };
            let quad = [side, twin.previous(), twin, side.previous()]
                .map(|corner| self.triangles.vertex(corner));
            let [a, right, b, left] = quad.map(|vertex| self.points[vertex]);
            let cotangents = (a - left).dot(b - left) / area(left, a, b)
                + (a - right).dot(b - right) / area(right, b, a);
            if cotangents < -1e-6 && area(a, right, left) > 0.0 && area(b, left, right) > 0.0 {
                let corners = self.triangles.0.as_flattened_mut();
                (corners[side.index()], corners[twin.index()]) = (quad[1], quad[3]);
                let [beyond_side, beyond_twin] =
                    [twin, side].map(|corner| self.twin[corner.previous()]);
                self.join(side, beyond_side);
                self.join(twin, beyond_twin);
                self.join(side.previous(), Some(twin.previous()));
            }
        }
    }

    fn join(&mut self, side: Corner, twin: Option<Corner>) {
        self.twin[side] = twin;
        if let Some(twin) = twin {
            self.twin[twin] = Some(side);
        }
    }
}
