//! A first drawing without crossings, with the vertices evenly spread, in linear time.
//!
//! Merging a vertex into a neighbour with which it has just two neighbours in common leaves a triangulation,
//! and every vertex has such a neighbour. Merging an independent set of low degree at a time leads, in
//! O(log n) levels, to one vertex in the frame. Going back, each vertex is split off again: close enough to
//! its host, on the right side, all its triangles have positive area. Each level is then relaxed like a
//! foam, in which edges contract and each triangle presses for the area of the vertices that it stands for.
//! That keeps nested parts from shrinking exponentially, as they do in Tutte's drawing.

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};
use rustc_hash::FxHashSet;
use typed_index_collections::TiVec;

use super::Points;
use super::newton::Forces;
use super::triangulation::{Corner, Triangulation, area};
use crate::graph::plane::{Ends, unordered};
use crate::model::ids::VertexId;

/// A constant share of the vertices of any triangulation has at most this degree.
const LOW_DEGREE: usize = 8;

/// Balances an equilateral triangle at the area that it presses for.
const TENSION: f64 = 0.577;

/// How many of the graph's vertices each vertex of a level stands for.
type Masses = TiVec<VertexId, f64>;

/// A vertex that is merged into its host.
struct Merge {
    guest: VertexId,
    host: VertexId,
}

/// Draws a triangulation of `vertices` vertices and its frame. `effort` bounds the moves for a level.
pub(super) fn unfold(finest: &Triangulation, vertices: usize, effort: usize) -> Points {
    let mut mass: Masses = vec![1.0; vertices + 3].into();
    let sides = finest
        .0
        .iter()
        .flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let mut adjacent: FxHashSet<Ends> = sides.map(unordered).collect();
    let mut levels: Vec<(Triangulation, Vec<Merge>)> = Vec::new();
    let mut current = Triangulation(finest.0.clone());
    while current.0.len() > 3 {
        let merges = choose_merges(&current, vertices, &mut mass, &mut adjacent);
        let mut image: TiVec<VertexId, VertexId> = mass.keys().collect();
        merges
            .iter()
            .for_each(|merge| image[merge.guest] = merge.host);
        let images = current
            .0
            .iter()
            .map(|triangle| triangle.map(|vertex| image[vertex]));
        let coarser = Triangulation(
            images
                .filter(|[a, b, c]| a != b && b != c && c != a)
                .collect(),
        );
        levels.push((std::mem::replace(&mut current, coarser), merges));
    }

    // The frame leaves room for a path drawn straight.
    let radius = 2.0 * vertices as f64 + 10.0;
    let mut points: Points = vec![Point::ZERO; vertices].into();
    points.extend(
        [0.0, 1.0, 2.0].map(|third| (radius * Vec2::from_angle(-TAU * third / 3.0)).to_point()),
    );
    let mut present = vec![
        current.0[0]
            .into_iter()
            .min()
            .expect("a triangle has corners"),
    ];
    while let Some((triangles, merges)) = levels.pop() {
        let stars = triangles.stars(vertices + 3);
        for &Merge { guest, host } in &merges {
            spread_mass(&triangles, &stars[guest], -mass[guest], &mut mass);
            points[guest] = split_off(&triangles, &stars[guest], host, &points, mass[guest].sqrt());
            present.push(guest);
        }
        present.sort();
        let share = mass
            .iter()
            .zip(stars.iter())
            .map(|(mass, star)| 2.0 * mass / star.len() as f64)
            .collect();
        let foam = Foam {
            triangles: &triangles,
            share,
            vertices,
            radius,
        };
        let sweeps = (effort / present.len()).clamp(6, 60);
        let guests = merges.iter().flat_map(|merge| [&merge.guest; 2]);
        for &vertex in guests.chain((0..sweeps).flat_map(|_| &present)) {
            let step = foam.forces(&stars[vertex], &points).step();
            triangles.advance(&mut points, &stars[vertex], 1.4 * step);
        }
    }
    points
}

/// An independent set of light vertices, each with a host. Updates `mass` and `adjacent` to the next level.
fn choose_merges(
    triangles: &Triangulation,
    vertices: usize,
    mass: &mut Masses,
    adjacent: &mut FxHashSet<Ends>,
) -> Vec<Merge> {
    let stars = triangles.stars(vertices + 3);
    let mut degree: TiVec<VertexId, usize> = stars.iter().map(<[Corner]>::len).collect();
    let mut guests: Vec<VertexId> = mass
        .keys()
        .take(vertices)
        .filter(|&vertex| (1..=LOW_DEGREE).contains(&degree[vertex]))
        .collect();
    guests.sort_by_key(|&guest| (mass[guest].log2() as u32, degree[guest]));
    let mut must_stay: TiVec<VertexId, bool> = vec![false; vertices + 3].into();
    let mut merges = Vec::new();
    for guest in guests {
        if must_stay[guest] {
            continue;
        }
        let ring = stars[guest]
            .iter()
            .map(|corner| triangles.vertex(corner.next()));
        let is_fit = |&host: &VertexId| {
            host.index() < vertices
                && ring
                    .clone()
                    .filter(|&other| adjacent.contains(&unordered([host, other])))
                    .count()
                    == 2
        };
        // The ring has two vertices without a chord that are not adjacent, so one is not of the frame.
        let host = ring
            .clone()
            .filter(is_fit)
            .min_by_key(|&host| degree[host])
            .expect("a host exists");
        for other in ring {
            must_stay[other] = true;
            let is_new = other != host && adjacent.insert(unordered([host, other]));
            degree[host] += usize::from(is_new);
            degree[other] -= usize::from(!is_new);
        }
        spread_mass(triangles, &stars[guest], mass[guest], mass);
        merges.push(Merge { guest, host });
    }
    merges
}

/// Divides `amount` among the neighbours of a vertex that are not of the frame.
fn spread_mass(triangles: &Triangulation, star: &[Corner], amount: f64, mass: &mut Masses) {
    let vertices = mass.len() - 3;
    let ring = star
        .iter()
        .map(|corner| triangles.vertex(corner.next()))
        .filter(|vertex| vertex.index() < vertices);
    let share = amount / ring.clone().count() as f64;
    ring.for_each(|vertex| mass[vertex] += share);
}

/// A place for the centre of `star`, at most `reach` from its host, at which all its triangles are positive.
fn split_off(
    triangles: &Triangulation,
    star: &[Corner],
    host: VertexId,
    points: &Points,
    reach: f64,
) -> Point {
    let sides = star.iter().map(|&corner| triangles.opposite(corner));
    let vector = |[a, b]: Ends| points[b] - points[a];
    let at_host = sides.clone().filter(|side| side.contains(&host));
    let direction = at_host
        .fold(Vec2::ZERO, |sum, side| {
            sum + vector(side).normalize().turn_90()
        })
        .normalize();
    let distance = sides
        .filter(|side| !side.contains(&host))
        .fold(reach, |distance, side| {
            let loss = direction.cross(vector(side));
            let slack = area(points[host], points[side[0]], points[side[1]]);
            if loss > 0.0 {
                distance.min(slack / loss / 2.0)
            } else {
                distance
            }
        });
    points[host] + distance * direction
}

/// The energy of one level.
struct Foam<'a> {
    triangles: &'a Triangulation,
    /// What each vertex adds to the area of each of its triangles.
    share: Masses,
    vertices: usize,
    radius: f64,
}

impl Foam<'_> {
    fn forces(&self, star: &[Corner], points: &Points) -> Forces {
        let vertex = self.triangles.vertex(star[0]);
        let here = points[vertex];
        let mut forces = Forces::default();
        for &corner in star {
            let ends = self.triangles.opposite(corner);
            let [a, b] = ends.map(|end| points[end]);
            let strength = if ends.iter().all(|end| end.index() < self.vertices) {
                forces.pull(a.midpoint(b) - here, 2.0 * TENSION);
                (self.share[vertex] + self.share[ends[0]] + self.share[ends[1]]).powi(2)
            } else {
                // A triangle at the frame is as long as the radius, and need only stay open.
                forces.pull(Vec2::ZERO, 0.1 * TENSION);
                self.radius * self.share[vertex].powf(1.5)
            };
            forces.repel(area(here, a, b), (b - a).turn_90(), strength);
        }
        forces
    }
}
