//! Texts beside vertices and edges, each where it covers least. One that finds no free place is left out.

use std::f64::consts::TAU;

use kurbo::{ParamCurve, Point, Rect, Vec2};

use super::canvas::{Canvas, normal};
use super::markup::{escape, text_width};
use crate::graph::plane::Dart;
use crate::model::ids::{Link, VertexId};

/// The most vertices and edges for which there are labels at all. Placing them takes quadratic time.
const MOST_VERTICES: usize = 1000;
const MOST_EDGES: usize = 3000;

pub(super) struct Labeller<'a> {
    canvas: &'a Canvas<'a>,
    /// The vertices and the labels so far.
    taken: Vec<Rect>,
    /// Points along the edges.
    ink: Vec<Point>,
}

impl<'a> Labeller<'a> {
    /// Returns `None` if the graph is too large.
    pub fn new(canvas: &'a Canvas) -> Option<Self> {
        if canvas.points.len() > MOST_VERTICES || canvas.edges.len() > MOST_EDGES {
            return None;
        }
        let taken = canvas
            .points
            .iter()
            .map(|&point| Rect::from_center_size(point, (7.0 * canvas.pen, 7.0 * canvas.pen)));
        let ink = canvas
            .laid_out()
            .map(|link| canvas.curve(Dart::first(link)))
            .flat_map(|curve| {
                let steps =
                    (curve.p0.distance(curve.p3) / canvas.pen / 5.0).clamp(8.0, 40.0) as u32;
                (1..steps).map(move |step| curve.eval(f64::from(step) / f64::from(steps)))
            });
        Some(Self {
            canvas,
            taken: taken.collect(),
            ink: ink.collect(),
        })
    }

    /// The font size in pixels.
    pub fn font_size(&self) -> f64 {
        9.5 * self.canvas.pen.sqrt()
    }

    /// The bounding box of the vertices and labels.
    pub fn bounds(&self) -> Option<Rect> {
        self.taken.iter().copied().reduce(|all, one| all.union(one))
    }

    pub fn at_vertex(&mut self, vertex: VertexId, text: &str) -> String {
        let (widest, _) = self.canvas.widest_angle(vertex);
        let turns = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6]
            .map(|turn| widest + TAU * f64::from(turn) / 12.0);
        self.place(
            text,
            &turns.map(|angle| (self.canvas.points[vertex], Vec2::from_angle(angle))),
            6.0,
        )
    }

    /// `clearance` is half the width of the edge and what runs along it, in pens.
    pub fn at_edge(&mut self, link: Link, text: &str, clearance: f64) -> String {
        let curve = self.canvas.curve(Dart::first(link));
        let across = normal(curve.p2 - curve.p1);
        let spots =
            [0.5, 0.35, 0.65].map(|along| [across, -across].map(|side| (curve.eval(along), side)));
        self.place(text, spots.as_flattened(), clearance + 1.5)
    }

    /// Tries the text at `gap` pens from each point in each direction.
    fn place(&mut self, text: &str, spots: &[(Point, Vec2)], gap: f64) -> String {
        let size = self.font_size();
        let half = Vec2::new(size * text_width(text), size) / 2.0;
        let boxes = spots.iter().map(|&(point, direction)| {
            let lean = |component: f64| (3.0 * component).clamp(-1.0, 1.0);
            let centre = point
                + gap * self.canvas.pen * direction
                + Vec2::new(lean(direction.x) * half.x, lean(direction.y) * half.y);
            Rect::from_points(centre - half, centre + half)
        });
        let free =
            boxes.filter(|&candidate| !self.taken.iter().any(|other| other.overlaps(candidate)));
        let covered = |candidate: &Rect| {
            self.ink
                .iter()
                .filter(|&&point| candidate.inflate(1.5, 1.5).contains(point))
                .count()
        };
        let Some(chosen) = free.min_by_key(covered) else {
            return String::new();
        };
        self.taken.push(chosen);
        let [x, y] =
            [chosen.center().x, chosen.center().y].map(|coordinate| self.canvas.pixels(coordinate));
        format!(
            "<text x=\"{x}\" y=\"{y}\" dy=\".35em\">{}</text>\n",
            escape(text)
        )
    }
}
