//! Computed layouts are checked pair by pair of edges, without the scaffold that made them.

use kurbo::{Line, ParamCurveNearest};

use super::triangulation::area;
use super::*;
use crate::generate::Family;
use crate::graph::plane::Ends;

/// The least distance from a vertex to an edge that it is not on, after checking that no two edges cross.
fn clearance(points: &Points, edges: &[Ends]) -> f64 {
    let separates = |[a, b]: Ends, ends: Ends| {
        ends.map(|end| area(points[end], points[a], points[b]))
            .iter()
            .product::<f64>()
            < -1e-18
    };
    let mut least = f64::INFINITY;
    for &edge in edges {
        assert!(
            !edges
                .iter()
                .any(|&other| separates(edge, other) && separates(other, edge)),
            "{edge:?} is crossed"
        );
        let line = Line::new(points[edge[0]], points[edge[1]]);
        for vertex in points.keys().filter(|vertex| !edge.contains(vertex)) {
            assert!(points[vertex].is_finite());
            least = least.min(line.nearest(points[vertex], 0.0).distance_sq.sqrt());
        }
    }
    least
}

fn computed_clearance(instance: &Instance) -> f64 {
    let Layout {
        points,
        is_fully_planar,
        ..
    } = layout(instance, Positions::Computed, None);
    let edges = plane::all_edges(instance);
    clearance(
        &points,
        if is_fully_planar {
            &edges
        } else {
            &edges[..instance.supply.len()]
        },
    )
}

#[test]
fn random_planar_multigraphs_are_drawn_without_crossings() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let vertices = random.usize(1..14);
        let mut edges: Vec<Ends> = Vec::new();
        for _ in 0..random.usize(..5 * vertices) {
            edges.push([(); 2].map(|()| random.usize(..vertices).into()));
            if !plane::is_planar(vertices, &edges) {
                edges.pop();
            }
        }
        let supply = edges.iter().map(|[a, b]| (a.index(), b.index(), 1));
        let instance = Instance::numbered(vertices, supply, [(0, vertices / 2, 1)]);
        assert!(computed_clearance(&instance) > 0.1);
    }
}

#[test]
fn generated_families_are_drawn_with_room_between_vertices_and_edges() {
    for family in [Family::Delaunay, Family::Cubic, Family::Lakes] {
        let clearance = computed_clearance(&family.instance(60, 1));
        assert!(clearance > 0.1, "{clearance}");
    }
}

#[test]
fn unfolding_alone_draws_paths_stars_and_nested_triangles() {
    let size = 900;
    let path: Vec<_> = (1..size).map(|at| (at - 1, at)).collect();
    let star = (1..size).map(|leaf| (0, leaf)).collect();
    let nested = (0..size)
        .map(|at| (at, at - at % 3 + (at + 1) % 3))
        .chain((3..size).map(|at| (at - 3, at)))
        .collect();
    for pairs in [path, star, nested] {
        let edges: Vec<Ends> = pairs
            .into_iter()
            .map(|(a, b)| [a.into(), b.into()])
            .collect();
        let graph =
            Component::split(&edges, &Embedding::find(size, &edges).unwrap().rotation).remove(0);
        let (points, tolerance) = draw_planar(&graph, 0, size);
        let clearance = clearance(&points, &graph.edges);
        assert!(
            tolerance > 0.0 && clearance > tolerance.max(1e-3),
            "{clearance}, {tolerance}"
        );
    }
}

fn placed(text: &str) -> Vec<Point> {
    layout(
        &Instance::from_edp(text.as_bytes()).unwrap(),
        Positions::Auto,
        None,
    )
    .points
    .raw
}

#[test]
fn a_map_has_north_up_and_its_gaps_filled() {
    let [south, north, east, between] =
        placed("e s n\ne s e\ne n x\ne x e\nv s 10.5 59\nv n 10.5 61\nv e 14.5 59")[..]
    else {
        panic!("four vertices");
    };
    assert!(north.y < south.y && south.x < east.x);
    assert!((south.distance(east) / south.distance(north) - 1.0).abs() < 1e-6);
    assert!(
        [south, north, east]
            .iter()
            .all(|&other| (0.3..2.0).contains(&between.distance(other)))
    );
}

#[test]
fn extreme_and_equal_positions_give_distinct_points() {
    for positions in [
        "v a 1e308 0\nv b -1e308 0",
        "v a 1e-320 0\nv b 0 0",
        "v a 3 3\nv b 3 3",
        "v a 0 0\nv b 0 0\nv c 1 0",
        "v a 0 0",
    ] {
        let points = placed(&format!("e a b\ne b c\n{positions}"));
        assert!(
            (0..3).all(|at| (0.1..10.0).contains(&points[at].distance(points[(at + 1) % 3]))),
            "{points:?}"
        );
    }
}
