//! Plane graphs, with every edge a supply edge.

use rustc_hash::FxHashSet;
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::random::Random;
use super::{Point, Sketch};

/// The side of the square of random points. The predicates are exact, so the triangulation is the unique
/// Delaunay one unless four points lie on an empty circle, which a square this large makes negligibly rare.
const SPAN: u64 = 1_000_000_000;

/// The whole number nearest to the square root.
pub(super) fn side(size: usize) -> usize {
    let floor = size.isqrt();
    floor + usize::from(size > floor * (floor + 1))
}

/// A square grid on about `size` vertices, numbered row by row.
pub(super) fn grid(size: usize) -> Sketch {
    let side = side(size);
    let vertices = 0..side * side;
    let across = vertices
        .clone()
        .filter(|vertex| (vertex + 1) % side != 0)
        .map(|vertex| [vertex, vertex + 1]);
    let down = (0..side * (side - 1)).map(|vertex| [vertex, vertex + side]);
    Sketch {
        points: vertices
            .map(|vertex| [(vertex % side) as i64, (vertex / side) as i64])
            .collect(),
        supply: across.chain(down).collect(),
        demands: Vec::new(),
    }
}

/// The Delaunay triangulation of `size` random points.
pub(super) fn delaunay(size: usize, random: &mut Random) -> Sketch {
    let points = scatter(size, random);
    let mesh = triangulate(&points);
    let edges = mesh
        .undirected_edges()
        .map(|edge| edge.vertices().map(|end| end.data().index));
    Sketch {
        supply: canonical(edges),
        points,
        demands: Vec::new(),
    }
}

/// A triangulation without a third of its edges, but with at least one.
pub(super) fn sparse(size: usize, random: &mut Random) -> Sketch {
    let mut graph = delaunay(size, random);
    let first = graph.supply[0];
    graph
        .supply
        .retain(|&edge| edge == first || random.chance(2.0 / 3.0));
    graph
}

/// A vertex at the centroid of each triangle on `size`/2 random points, and an edge across each inner side.
pub(super) fn cubic(size: usize, random: &mut Random) -> Sketch {
    let sites = scatter(size / 2, random);
    let mesh = triangulate(&sites);
    let mut triangles: Vec<([usize; 3], usize)> = (mesh.inner_faces())
        .map(|face| {
            (
                sorted(face.vertices().map(|corner| corner.data().index)),
                face.index(),
            )
        })
        .collect();
    triangles.sort_unstable();
    let mut graph = Sketch::default();
    let mut vertex_of_face = vec![None; mesh.num_all_faces()];
    for (corners, face) in triangles {
        let centroid = [0, 1].map(|axis| {
            corners
                .iter()
                .map(|&corner| sites[corner][axis])
                .sum::<i64>()
                / 3
        });
        vertex_of_face[face] = Some(graph.vertex(centroid));
    }
    graph.supply = canonical(mesh.undirected_edges().filter_map(|side| {
        let side = side.as_directed();
        Some([
            vertex_of_face[side.face().index()]?,
            vertex_of_face[side.rev().face().index()]?,
        ])
    }));
    graph
}

/// Distinct random points.
fn scatter(count: usize, random: &mut Random) -> Vec<Point> {
    let mut seen = FxHashSet::default();
    let draws = std::iter::repeat_with(|| [random.below(SPAN) as i64, random.below(SPAN) as i64]);
    draws
        .filter(|&point| seen.insert(point))
        .take(count)
        .collect()
}

struct Site {
    point: Point,
    index: usize,
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.point[0] as f64, self.point[1] as f64)
    }
}

fn triangulate(points: &[Point]) -> DelaunayTriangulation<Site> {
    let sites = points
        .iter()
        .enumerate()
        .map(|(index, &point)| Site { point, index })
        .collect();
    DelaunayTriangulation::bulk_load(sites).expect("whole coordinates are in the predicates' range")
}

/// The edges in an order that does not depend on how the triangulation was built.
fn canonical(edges: impl Iterator<Item = [usize; 2]>) -> Vec<[usize; 2]> {
    let mut edges: Vec<_> = edges.map(sorted).collect();
    edges.sort_unstable();
    edges
}

fn sorted<const N: usize>(mut indices: [usize; N]) -> [usize; N] {
    indices.sort_unstable();
    indices
}
