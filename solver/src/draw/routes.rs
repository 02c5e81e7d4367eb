//! Routes as coloured lines, side by side where they share an edge and rounded where they turn.

use kurbo::{Affine, ParamCurve, Vec2};
use typed_index_collections::TiVec;

use super::Trail;
use super::canvas::{Canvas, normal};
use super::markup::PathData;
use crate::model::ids::Link;
use crate::plane::Dart;

/// Red is kept for faults and cuts, and yellow for the dual.
const PALETTE: [[u8; 3]; 12] = [
    [0x1f, 0x6f, 0xd0],
    [0xf0, 0x7c, 0x10],
    [0x1a, 0x9c, 0x48],
    [0x8a, 0x46, 0xc8],
    [0x10, 0xae, 0xc0],
    [0xe8, 0x58, 0xa8],
    [0x96, 0x58, 0x2a],
    [0x8c, 0xac, 0x14],
    [0x28, 0x38, 0x80],
    [0x0c, 0x70, 0x64],
    [0x94, 0x1c, 0x64],
    [0x78, 0x9c, 0xf8],
];

/// The width of a route, that of all routes on one edge together, and the radius of a turn, in pens.
pub(super) const WIDTH: f64 = 3.2;
const BAND: f64 = 15.0;
const TURN: f64 = 9.0;

/// A colour for each trail. Those of one demand share theirs. A demand takes the hue that it meets least often
/// at its vertices, in a new shade each time that the hue is used.
pub(super) fn colours(canvas: &Canvas, trails: &[Trail]) -> Vec<String> {
    let mut order: Vec<usize> = (0..trails.len()).collect();
    order.sort_by_key(|&trail| trails[trail].demand);
    let mut hues_at = vec![0u16; canvas.points.len()];
    let mut uses = [0u32; PALETTE.len()];
    let mut colours = vec![String::new(); trails.len()];
    for same in order.chunk_by(|&a, &b| trails[a].demand.is_some() && trails[a].demand == trails[b].demand) {
        let vertices = same.iter().flat_map(|&trail| {
            trails[trail]
                .darts
                .iter()
                .map(|dart| dart.vertex(&canvas.edges))
                .chain(trails[trail].ends.iter().copied())
        });
        let meetings = |hue: usize| vertices.clone().filter(|at| hues_at[at.index()] >> hue & 1 == 1).count();
        let hue = (0..PALETTE.len()).min_by_key(|&hue| (meetings(hue), uses[hue])).unwrap_or(0);
        vertices.for_each(|at| hues_at[at.index()] |= 1 << hue);
        let lighter = 0.5 * ((0.5 + 0.618_034 * f64::from(uses[hue])).fract() - 0.5);
        let [red, green, blue] = PALETTE[hue]
            .map(f64::from)
            .map(|channel| (channel + lighter * if lighter > 0.0 { 255.0 - channel } else { channel }) as u8);
        uses[hue] += 1;
        same.iter().for_each(|&trail| colours[trail] = format!("#{red:02x}{green:02x}{blue:02x}"));
    }
    colours
}

/// Hands out the places across each supply edge.
pub(super) struct Lanes<'a> {
    canvas: &'a Canvas<'a>,
    count: TiVec<Link, u32>,
    /// How many are taken, and the direction from which they are counted: that of the first trail, so that
    /// trails which run together keep their sides.
    taken: TiVec<Link, Option<(u32, Dart)>>,
}

impl<'a> Lanes<'a> {
    pub fn new(canvas: &'a Canvas, trails: &[Trail]) -> Self {
        let mut count: TiVec<Link, u32> = vec![0; canvas.edges.len()].into();
        trails.iter().flat_map(|trail| &trail.darts).for_each(|dart| count[dart.link()] += 1);
        Self { canvas, taken: vec![None; count.len()].into(), count }
    }

    /// The width of all lanes of an edge together, in pens.
    pub fn band(&self, link: Link) -> f64 {
        (WIDTH * f64::from(self.count[link])).min(BAND)
    }

    fn lane_width(&self, dart: Dart) -> f64 {
        self.band(dart.link()) / f64::from(self.count[dart.link()])
    }

    /// The offset of the next free lane from the middle of the edge.
    fn take(&mut self, dart: Dart) -> Vec2 {
        let width = self.lane_width(dart) * self.canvas.pen;
        let (taken, direction) = self.taken[dart.link()].get_or_insert((0, dart));
        let lane = f64::from(*taken) - f64::from(self.count[dart.link()] - 1) / 2.0;
        *taken += 1;
        let curve = self.canvas.curve(*direction);
        lane * width * normal(curve.p3 - curve.p0)
    }

    /// The line of a trail, and its width in pens.
    pub fn lay(&mut self, trail: &Trail) -> (PathData<'a>, f64) {
        let canvas = self.canvas;
        let meet = |a: Dart, b: Dart| a.twin().vertex(&canvas.edges) == b.vertex(&canvas.edges);
        let mut path = canvas.path();
        for stretch in trail.darts.chunk_by(|&a, &b| meet(a, b)) {
            let mut last_offset = None;
            for (at, &dart) in stretch.iter().enumerate() {
                let (whole, offset) = (canvas.curve(dart), self.take(dart));
                let turn = (TURN * canvas.pen / whole.p0.distance(whole.p3)).min(0.3);
                let span =
                    if at == 0 { 0.0 } else { turn }..if at + 1 == stretch.len() { 1.0 } else { 1.0 - turn };
                let curve = Affine::translate(offset) * whole.subsegment(span);
                if let Some(before) = last_offset.replace(offset) {
                    path.push('Q', &[whole.p0 + (before + offset) * 0.6, curve.p0]);
                }
                path.follow(curve, canvas.bent(dart).is_some());
            }
        }
        (path, trail.darts.iter().map(|&dart| self.lane_width(dart)).fold(WIDTH, f64::min))
    }
}
