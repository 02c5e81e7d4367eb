//! The picture of a worked example, as SVG: its case on the left and its answer on the right.
//!
//! The graphs are 3-connected. So with one face on a circle, and every other vertex at the mean of its neighbours,
//! straight edges do not cross (Tutte).

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};

use super::case::{Case, Task};
use super::duality;
use super::model::{Answer, reduced};
use crate::graph::plane::{Plane, all_edges};
use crate::model::instance::Instance;
use crate::model::routing::Route;
use crate::paper::Fractional;
use crate::paper::steps::Sets;

/// The side of a panel, and the radius of the circle that holds its outer face.
const SIDE: f64 = 420.0;
const RADIUS: f64 = 185.0;
/// Far more rounds of averaging than eight vertices need to settle.
const SETTLING_ROUNDS: usize = 200;
/// Okabe and Ito's colours, which readers with any colour vision tell apart.
const SET_COLOURS: [&str; 6] = [
    "#0072b2", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#000000",
];

const STYLE: &str = "\
text{font:13px sans-serif;text-anchor:middle;dominant-baseline:central;fill:#222}\
line{stroke:#555;stroke-width:1.6}.demand{stroke:#c8431a;stroke-dasharray:7 4}\
.bold{stroke:#ffd94a;stroke-width:13;stroke-linecap:round}circle{fill:#fff;stroke:#222;stroke-width:1.4}\
.tag{fill:#fff}.dart{font-size:11px;fill:#0b57c2}.face{font-weight:700;fill:#177245}.caption{font-size:14px}";

struct Panel {
    graph: Instance,
    plane: Plane,
    points: Vec<Point>,
    outer_face: usize,
    /// What is drawn under the graph, and over it.
    below: String,
    above: String,
    /// For each edge, what follows its number.
    notes: Vec<String>,
}

/// Draws a case with the answer that the model gave to it.
pub(super) fn draw(case: &Case, answer: &Answer) -> String {
    let graph = &case.graph;
    let given = || match &case.task {
        Task::Dual(plane) | Task::Paths(plane, _) | Task::Certificate(plane) => {
            Panel::new(graph.clone(), plane.clone())
        }
        _ => Panel::of(graph.clone()),
    };
    let dual = |plane| Panel::of(duality::dual(graph, plane));
    let [left, right] = match (&case.task, answer) {
        (Task::Dual(plane), _) => [
            given()
                .darts()
                .faces()
                .finish("G+H, with its darts in blue and its faces"),
            dual(plane).finish("the dual: vertex 1 is face F1, and so on"),
        ],
        (Task::Separation(vectors), Answer::Cycles(cycles)) => [0, 1].map(|vector| {
            let caption = if cycles[vector].is_some() {
                "a violated cycle"
            } else {
                "feasible, with three tight cycles"
            };
            let cycle = cycles[vector].iter().flatten().map(|link| link.index());
            given()
                .values(&vectors[vector])
                .bold(cycle)
                .finish(&format!("vector {}: {caption}", vector + 1))
        }),
        (_, Answer::Optimum(x)) => [
            given().finish("any two demands form a cycle with one supply edge"),
            given().values(x).finish("the optimum, 3/2"),
        ],
        (Task::Rounding(x), Answer::Join(join)) => [
            given()
                .values(x)
                .finish("x sums to 3/2, so J needs one demand"),
            given()
                .bold(join.iter().map(|link| link.index()))
                .finish("J; a second demand would violate a cycle"),
        ],
        (_, Answer::Family(sets)) => [
            given().finish("J is a path of three demands"),
            given()
                .sets(sets)
                .finish("six sets; a double outline is a set that comes twice"),
        ],
        (Task::Paths(plane, sets), Answer::Paths(paths)) => [
            dual(plane)
                .sets(sets)
                .finish("the family in the dual: any two cuts share an edge"),
            given()
                .faces()
                .routes(paths.iter().map(|(_, route)| route))
                .finish(&format!(
                    "set number {} is {{F{}}}: its cut is a path and a demand",
                    paths[0].0 + 1,
                    sets[paths[0].0][0] + 1
                )),
        ],
        (_, Answer::Certificate(solution)) => {
            let (mut lengths, dual) = (given(), &solution.certificate.dual);
            for &(edge, length) in &dual.lengths {
                lengths.notes[edge.index()] = format!(": length {length}");
            }
            [
                lengths.finish(&format!(
                    "with the scale {}, these lengths prove the bound {}",
                    dual.scale,
                    solution.bound()
                )),
                given()
                    .faces()
                    .routes(solution.routes())
                    .finish("the routing, with its demands"),
            ]
        }
        _ => unreachable!("each task has its own kind of answer"),
    };
    let (width, height) = (2.0 * SIDE, SIDE + 20.0);
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<style>{STYLE}</style>
<rect width="100%" height="100%" fill="#fff"/>
<g>
{left}</g>
<g transform="translate({SIDE} 0)">
{right}</g>
</svg>
"##
    )
}

impl Panel {
    fn of(graph: Instance) -> Self {
        let plane = duality::drawing(&graph);
        Self::new(graph, plane)
    }

    fn new(graph: Instance, plane: Plane) -> Self {
        let (edges, embedding) = (all_edges(&graph), &plane.embedding);
        let faces = embedding.boundaries.iter().enumerate();
        let (outer_face, darts) = faces
            .max_by_key(|(_, darts)| darts.len())
            .expect("a graph has a face");
        let outer: Vec<_> = darts
            .iter()
            .map(|dart| dart.vertex(&edges).index())
            .collect();
        // A triangle fills little of its circle, so it is drawn larger and lower. Every outer face has a level base.
        let (radius, drop) = if outer.len() == 3 {
            (1.13 * RADIUS, RADIUS / 4.0)
        } else {
            (1.08 * RADIUS, 0.0)
        };
        let centre = Point::new(SIDE / 2.0, SIDE / 2.0 + drop);
        let mut points = vec![centre; graph.vertex_count()];
        for (corner, &vertex) in outer.iter().enumerate() {
            let turns = 0.25 + (corner as f64 + 0.5) / outer.len() as f64;
            points[vertex] = centre + radius * Vec2::from_angle(TAU * turns);
        }
        for _ in 0..SETTLING_ROUNDS {
            for (vertex, around) in embedding
                .rotation
                .iter()
                .enumerate()
                .filter(|(vertex, _)| !outer.contains(vertex))
            {
                points[vertex] = mean(
                    around
                        .iter()
                        .map(|dart| points[dart.twin().vertex(&edges).index()]),
                );
            }
        }
        let (below, above, notes) = (
            String::new(),
            String::new(),
            vec![String::new(); edges.len()],
        );
        Self {
            graph,
            plane,
            points,
            outer_face,
            below,
            above,
            notes,
        }
    }

    fn ends(&self, edge: usize) -> [Point; 2] {
        self.graph
            .link(edge.into())
            .ends
            .map(|end| self.points[end.index()])
    }

    fn darts(mut self) -> Self {
        for dart in 0..2 * self.notes.len() {
            let ends = self.ends(dart / 2);
            let (from, to) = (ends[dart % 2], ends[1 - dart % 2]);
            self.above += &tag(from.lerp(to, 0.27), "dart", &dart.to_string());
        }
        self
    }

    fn faces(mut self) -> Self {
        for (face, darts) in self.plane.embedding.boundaries.iter().enumerate() {
            let corners = darts
                .iter()
                .map(|dart| self.ends(dart.edge())[dart.index() % 2]);
            let place = if face == self.outer_face {
                Point::new(SIDE / 2.0, 30.0)
            } else {
                mean(corners)
            };
            self.above += &text(place, "face", &format!("F{}", face + 1));
        }
        self
    }

    fn values(mut self, x: &Fractional) -> Self {
        for (note, value) in self.notes[self.graph.supply.len()..]
            .iter_mut()
            .zip(reduced(x))
        {
            *note = format!(": x = {value}");
        }
        self
    }

    fn bold(mut self, edges: impl Iterator<Item = usize>) -> Self {
        for edge in edges {
            self.below += &segment(self.ends(edge), "bold");
        }
        self
    }

    fn routes<'a>(self, routes: impl IntoIterator<Item = &'a Route>) -> Self {
        routes.into_iter().fold(self, |panel, route| {
            let demand = panel.graph.demand_link(route.demand).index();
            panel.bold(route.edges.iter().map(|edge| edge.index()).chain([demand]))
        })
    }

    /// Outlines each set, by a wide stroke along its vertices and edges with a narrower white one over it.
    fn sets(mut self, sets: &Sets) -> Self {
        let mut order: Vec<_> = (0..sets.len()).collect();
        order.sort_by_key(|&set| std::cmp::Reverse(sets[set].len()));
        let mut widths = vec![0; sets.len()];
        for (position, &set) in order.iter().enumerate().rev() {
            let inner = order[position + 1..]
                .iter()
                .filter(|&&other| sets[set].contains(&sets[other][0]));
            widths[set] = inner.map(|&other| widths[other]).max().unwrap_or(26) + 10;
        }
        for set in order {
            let within = all_edges(&self.graph)
                .into_iter()
                .map(|ends| ends.map(usize::from));
            let within = within.filter(|ends| ends.iter().all(|end| sets[set].contains(end)));
            let strokes = within
                .chain(sets[set].iter().map(|&vertex| [vertex; 2]))
                .map(|ends| {
                    let [from, to] = ends.map(|end| self.points[end]);
                    format!("M{:.0} {:.0}L{:.0} {:.0}", from.x, from.y, to.x, to.y)
                });
            let path: String = strokes.collect();
            let first_copy = sets
                .iter()
                .position(|other| *other == sets[set])
                .unwrap_or(set);
            for (colour, width) in [
                (SET_COLOURS[first_copy % SET_COLOURS.len()], widths[set]),
                ("#fff", widths[set] - 4),
            ] {
                self.below += &format!(
                    "<path d=\"{path}\" stroke=\"{colour}\" stroke-width=\"{width}\" stroke-linecap=\"round\"/>\n"
                );
            }
        }
        self
    }

    fn finish(self, caption: &str) -> String {
        let mut svg = self.below.clone();
        for (edge, note) in self.notes.iter().enumerate() {
            let [from, to] = self.ends(edge);
            svg += &segment(
                [from, to],
                if edge < self.graph.supply.len() {
                    "supply"
                } else {
                    "demand"
                },
            );
            svg += &tag(from.midpoint(to), "edge", &format!("{}{note}", edge + 1));
        }
        for (vertex, &point) in self.points.iter().enumerate() {
            svg += &format!(
                "<circle cx=\"{:.0}\" cy=\"{:.0}\" r=\"11\"/>",
                point.x, point.y
            );
            svg += &text(point, "vertex", &(vertex + 1).to_string());
        }
        svg + &self.above + &text(Point::new(SIDE / 2.0, SIDE), "caption", caption)
    }
}

fn mean(points: impl ExactSizeIterator<Item = Point>) -> Point {
    let count = points.len() as f64;
    (points.fold(Vec2::ZERO, |sum, point| sum + point.to_vec2()) / count).to_point()
}

fn segment([from, to]: [Point; 2], class: &str) -> String {
    format!(
        r#"<line class="{class}" x1="{:.0}" y1="{:.0}" x2="{:.0}" y2="{:.0}"/>"#,
        from.x, from.y, to.x, to.y
    )
}

fn text(place: Point, class: &str, words: &str) -> String {
    format!(
        "<text class=\"{class}\" x=\"{:.0}\" y=\"{:.0}\">{words}</text>\n",
        place.x, place.y
    )
}

/// Text on a white patch, which hides the edge under it.
fn tag(place: Point, class: &str, words: &str) -> String {
    let width = 6.5 * words.len() as f64 + 6.0;
    let (x, y) = (place.x - width / 2.0, place.y - 8.0);
    format!(r#"<rect class="tag" x="{x:.0}" y="{y:.0}" width="{width:.0}" height="16" rx="5"/>"#)
        + &text(place, class, words)
}
