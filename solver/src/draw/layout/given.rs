//! The positions in the user's file, made fit for drawing, and places for the vertices that have none.

use kurbo::{Point, Vec2};
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::component::Component;
use super::stress::Stress;
use super::{Points, Positions, bounds, median};
use crate::model::ids::VertexId;
use crate::model::instance::Instance;

/// Successive multiples of this angle, in radians, never crowd each other.
const GOLDEN_ANGLE: f64 = 2.399_963;

pub(super) type Pins = TiVec<VertexId, Option<Point>>;

/// The file's positions, with y downwards and a typical edge of length 1; `None` unless two of them differ.
pub(super) fn pins(instance: &Instance, positions: Positions) -> Option<Pins> {
    let usable = |position: &Option<[f64; 2]>| {
        position
            .map(|[x, y]| Point::new(x, -y))
            .filter(|at| at.is_finite())
    };
    let mut pins: Pins = instance.positions.iter().map(usable).collect();
    if positions == Positions::Map || (positions == Positions::Auto && looks_like_a_map(&pins)) {
        project(&mut pins);
    }
    // Each step keeps the next from overflowing, whatever the file's unit is.
    let magnitude = pins
        .iter()
        .flatten()
        .fold(0.0, |most, pin| pin.x.abs().max(pin.y.abs()).max(most));
    transform(&mut pins, |pin| {
        Point::new(pin.x / magnitude, pin.y / magnitude)
    });
    let frame = bounds(pins.iter().flatten());
    let extent =
        Some(frame.size().max_side()).filter(|&extent| extent.is_normal() && magnitude > 0.0)?;
    let lengths = instance
        .supply
        .iter()
        .filter_map(|edge| Some(pins[edge.ends[0]]?.distance(pins[edge.ends[1]]?)));
    let spacing = extent / (pins.len() as f64).sqrt();
    let unit = median(lengths.filter(|&length| length > 0.0))
        .unwrap_or(spacing)
        .clamp(spacing / 4.0, extent);
    transform(&mut pins, |pin| ((pin - frame.origin()) / unit).to_point());
    separate(&mut pins);
    Some(pins)
}

fn transform(pins: &mut Pins, map: impl Fn(Point) -> Point) {
    pins.iter_mut().flatten().for_each(|pin| *pin = map(*pin));
}

/// Longitudes and latitudes lie in their ranges, are not all whole, and do not start from the origin.
fn looks_like_a_map(pins: &Pins) -> bool {
    let frame = bounds(pins.iter().flatten());
    let margin = frame.size().max_side() / 10.0;
    pins.iter()
        .flatten()
        .all(|pin| pin.x.abs() <= 180.0 && pin.y.abs() <= 90.0)
        && pins.iter().flatten().any(|pin| pin.round() != *pin)
        && (frame.x0.abs() > margin || frame.y1.abs() > margin)
}

/// The equirectangular projection that is true at the middle latitude, cut open at the Pacific or, if that
/// makes the map much narrower, at Greenwich.
fn project(pins: &mut Pins) {
    let frame = bounds(pins.iter().flatten());
    let mut eastward = pins.clone();
    transform(&mut eastward, |pin| {
        Point::new(pin.x.rem_euclid(360.0), pin.y)
    });
    if frame.width() > 180.0 && bounds(eastward.iter().flatten()).width() < 0.75 * frame.width() {
        *pins = eastward;
    }
    let narrowing = frame.center().y.to_radians().cos().max(0.1);
    transform(pins, |pin| Point::new(narrowing * pin.x, pin.y));
}

/// Sets vertices with one position around it in a small spiral, so that the edges between them show.
fn separate(pins: &mut Pins) {
    let mut seen: FxHashMap<[u64; 2], f64> = FxHashMap::default();
    for pin in pins.iter_mut().flatten() {
        let earlier = seen.entry([pin.x, pin.y].map(f64::to_bits)).or_default();
        *pin += 0.3 * earlier.sqrt() * Vec2::from_angle(GOLDEN_ANGLE * *earlier);
        *earlier += 1.0;
    }
}

/// Draws a component around its pinned vertices, or returns `None` if it has none.
pub(super) fn complete(graph: &Component, pins: &Pins, sweeps: usize) -> Option<Points> {
    let pin = |vertex: VertexId| pins[graph.members[vertex]];
    let mut placed: Pins = graph.members.keys().map(pin).collect();
    let mut order: Vec<VertexId> = graph
        .members
        .keys()
        .filter(|&vertex| pin(vertex).is_some())
        .collect();
    let pinned = order.len();
    for next in 0..graph.len() {
        let from = *order.get(next)?;
        for neighbour in graph.rotation[from].iter().map(|&dart| graph.head(dart)) {
            if placed[neighbour].is_none() {
                placed[neighbour] =
                    Some(placed[from]? + Vec2::from_angle(GOLDEN_ANGLE * order.len() as f64));
                order.push(neighbour);
            }
        }
    }
    let mut points: Points = placed.into_iter().flatten().collect();
    let free = order[pinned..].iter().copied();
    if pinned < graph.len() {
        // Averaging first tells how long the edges at a vertex between distant neighbours have to be.
        let mut averaged = points.clone();
        for vertex in (0..sweeps).flat_map(|_| free.clone()) {
            let around = graph.rotation[vertex]
                .iter()
                .map(|&dart| averaged[graph.head(dart)].to_vec2());
            averaged[vertex] =
                (around.sum::<Vec2>() / graph.rotation[vertex].len() as f64).to_point();
        }
        let length = |&[a, b]: &[VertexId; 2]| {
            let least = if pin(a).and(pin(b)).is_some() {
                0.1
            } else {
                0.8
            };
            averaged[a].distance(averaged[b]).max(least)
        };
        let stress = Stress::new(graph, &graph.edges.iter().map(length).collect::<Vec<_>>());
        free.clone()
            .for_each(|vertex| points[vertex] = points[vertex].lerp(averaged[vertex], 0.9));
        stress.relax(&mut points, free, sweeps);
    }
    Some(points)
}
