//! A place for every vertex: from the file, or computed component by component.
//!
//! A planar component is triangulated, [unfolded](unfold) to a drawing without crossings, and
//! [refined](refine) by moves that make none. Any other is drawn by its [stress] alone. The effort is counted
//! in moves, so the result depends on the input only.

mod component;
mod given;
mod newton;
mod outer_face;
mod refine;
mod stress;
#[cfg(test)]
mod tests;
mod triangulation;
mod unfold;

use kurbo::{Affine, Point, Rect, Vec2};
use typed_index_collections::TiVec;

use crate::graph::plane::{self, Embedding};
use crate::model::ids::VertexId;
use crate::model::instance::Instance;
use component::Component;
use refine::Mesh;
use stress::Stress;
use triangulation::Triangulation;

/// A point for each vertex, with y downwards.
pub(super) type Points = TiVec<VertexId, Point>;

/// About how many moves of a vertex a layout may take.
const MOVES: usize = 5_000_000;

/// More sweeps over the vertices than the most change little, and fewer than the least achieve little.
const MOST_SWEEPS: usize = 600;
const LEAST_SWEEPS: usize = 30;

/// Where the positions come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Positions {
    /// The file's, as a map if they look like longitudes and latitudes; computed if it has none
    #[default]
    Auto,
    /// The file's, as x and y on one scale
    Xy,
    /// The file's, as longitudes and latitudes
    Map,
    /// Computed, and free of crossings if the graph is planar
    Computed,
}

/// A drawing in which a typical edge has about length 1.
pub(super) struct Layout {
    pub points: Points,
    pub is_fully_planar: bool,
    pub is_computed: bool,
    /// How far rounding may move the points without making a crossing.
    pub tolerance: f64,
    /// How it came about, in words.
    pub origin: String,
}

/// Lays out G+H if that is planar, and otherwise G. A computed layout follows `embedding`, which is of G+H.
pub(super) fn layout(
    instance: &Instance,
    positions: Positions,
    embedding: Option<&Embedding>,
) -> Layout {
    let (vertices, mut edges) = (instance.vertex_count(), plane::all_edges(instance));
    let embedding = embedding
        .cloned()
        .or_else(|| Embedding::find(vertices, &edges));
    let is_fully_planar = embedding.is_some();
    let components = match embedding {
        Some(embedding) => Component::split(&edges, &embedding.rotation),
        None => {
            edges.truncate(instance.supply.len());
            Component::split(&edges, &plane::incidence(vertices, &edges))
        }
    };
    let pins = if positions == Positions::Computed {
        None
    } else {
        given::pins(instance, positions)
    };
    let sweeps = (MOVES / vertices.max(1)).min(MOST_SWEEPS);

    let mut points: Points = vec![Point::ZERO; vertices].into();
    let mut loose = Vec::new();
    let (mut is_planar, mut tolerance) = (true, f64::INFINITY);
    for mut graph in components {
        if let Some(drawn) = pins
            .as_ref()
            .and_then(|pins| given::complete(&graph, pins, sweeps.max(LEAST_SWEEPS)))
        {
            graph
                .members
                .iter()
                .zip(drawn)
                .for_each(|(&member, point)| points[member] = point);
            continue;
        }
        let drawn = if is_fully_planar || graph.embed() {
            let (drawn, own_tolerance) = draw_planar(&graph, sweeps, vertices);
            tolerance = tolerance.min(own_tolerance);
            drawn
        } else {
            is_planar = false;
            Stress::new(&graph, &vec![1.0; graph.edges.len()]).anneal(sweeps.max(LEAST_SWEEPS))
        };
        loose.push((graph.members, upright(drawn)));
    }
    shelve(loose, bounds(&points), &mut points);

    let is_computed = pins.is_none();
    let origin = match pins.map(|pins| pins.iter().filter(|pin| pin.is_none()).count()) {
        Some(0) => "the file's positions".to_owned(),
        Some(missing) => {
            format!("the file's positions, and computed ones for {missing} of the vertices")
        }
        None if is_fully_planar => "computed, with no crossing in G+H".to_owned(),
        None if is_planar => "computed, with no crossing in G; G+H is not planar".to_owned(),
        None => "computed; G is not planar".to_owned(),
    };
    Layout {
        points,
        is_fully_planar,
        is_computed,
        tolerance,
        origin,
    }
}

/// A drawing without crossings, and its tolerance. A small instance has time to try several outer faces.
fn draw_planar(graph: &Component, sweeps: usize, instance_size: usize) -> (Points, f64) {
    if graph.len() < 3 {
        return (
            (0..graph.len())
                .map(|at| Point::new(at as f64, 0.0))
                .collect(),
            f64::INFINITY,
        );
    }
    let drawings = outer_face::candidates(graph)
        .take((1000 / instance_size).clamp(1, 5))
        .map(|(embedding, outer)| {
            let triangles = Triangulation::new(graph, &embedding, outer);
            let points = unfold::unfold(&triangles, graph.len(), graph.len() * sweeps / 5);
            let mut mesh = Mesh::new(graph, triangles, points);
            if sweeps >= LEAST_SWEEPS {
                mesh.refine(sweeps);
            }
            (mesh.crowding(), mesh.tolerance(), mesh.points)
        });
    let (_, tolerance, mut points) = drawings
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .expect("a component has a face");
    points.truncate(graph.len());
    (points, tolerance)
}

/// Turns a drawing so that its bounding box is small, wider than high, and fuller at the bottom.
fn upright(points: Points) -> Points {
    let turned = |angle: f64| {
        let turn = Affine::rotate(angle.to_radians());
        points.iter().map(move |&point| turn * point)
    };
    let awkwardness = |angle: f64| {
        let frame = bounds(turned(angle));
        (frame.width() + 1.0) * (frame.height() + 1.0).powf(1.2)
    };
    let best = |angles: &mut dyn Iterator<Item = f64>| {
        angles
            .map(|angle| (awkwardness(angle), angle))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(0.0, |best| best.1)
    };
    let rough = best(&mut (0..36).map(|step| 5.0 * f64::from(step)));
    let angle = best(&mut (-20..=20).map(|step| rough + f64::from(step) / 8.0));
    let mean_height = turned(angle).map(|point| point.y).sum::<f64>() / points.len() as f64;
    turned(if mean_height < bounds(turned(angle)).center().y {
        angle + 180.0
    } else {
        angle
    })
    .collect()
}

/// Puts drawn components in rows, the highest first, beneath what is already placed.
fn shelve(components: Vec<(TiVec<VertexId, VertexId>, Points)>, placed: Rect, points: &mut Points) {
    let mut parcels: Vec<_> = components
        .into_iter()
        .map(|part| (bounds(&part.1).inflate(0.6, 0.6), part))
        .collect();
    parcels.sort_by(|a, b| b.0.height().total_cmp(&a.0.height()));
    let total_area: f64 = parcels.iter().map(|parcel| parcel.0.area()).sum();
    let width = parcels.iter().fold(
        placed.width().max((1.6 * total_area).sqrt()),
        |most, parcel| parcel.0.width().max(most),
    );
    let (mut cursor, mut row_height) = (Vec2::ZERO, 0.0f64);
    for (frame, (members, drawn)) in parcels {
        if cursor.x + frame.width() > width {
            (cursor, row_height) = (Vec2::new(0.0, cursor.y + row_height), 0.0);
        }
        let shift = Point::new(placed.x0, placed.y1 + 0.6) + cursor - frame.origin();
        members
            .iter()
            .zip(drawn)
            .for_each(|(&member, point)| points[member] = point + shift);
        cursor.x += frame.width();
        row_height = row_height.max(frame.height());
    }
}

/// The bounding box, which for no point is the origin.
pub(super) fn bounds(points: impl IntoIterator<Item = impl std::borrow::Borrow<Point>>) -> Rect {
    let boxes = points
        .into_iter()
        .map(|point| Rect::from_points(*point.borrow(), *point.borrow()));
    boxes
        .reduce(|all, one| all.union(one))
        .unwrap_or(Rect::ZERO)
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
