//! The layers that show how full the edges and vertices are. Fuller is both wider and darker.

use kurbo::Vec2;

use super::{INK, Layer, Painter, Stroke};
use crate::model::ids::Link;

/// The looks of an edge that is used up to a third, up to two thirds, and beyond.
const SHARES: [(&str, f64); 3] = [("#9cc4ee", 2.2), ("#5a9be0", 3.2), ("#2a6cc0", 4.2)];

const FULL: Stroke = Stroke {
    colour: "#0d1f4a",
    width: 5.6,
    dashes: None,
};

/// Half the side of the square around a full vertex, in pens.
const SQUARE: f64 = 6.0;

impl Painter<'_> {
    /// The supply edges that carry something, each with its load and its capacity.
    fn used(&self) -> impl Iterator<Item = (Link, u128, u128)> {
        let edges = self.canvas.instance.supply.iter_enumerated();
        edges.filter_map(|(id, edge)| {
            let load = self.evidence.routing.as_ref()?.load[Link::from(id)];
            (load > 0).then_some((id.into(), load, edge.capacity.into()))
        })
    }

    pub(super) fn load(&mut self) {
        let partly = self.used().filter(|&(_, load, capacity)| load < capacity);
        let looks = partly.map(|(link, load, capacity)| {
            let (colour, width) = SHARES[((3 * load - 1) / capacity) as usize];
            let width = self.width(Layer::Load, width);
            (link, format!(" stroke=\"{colour}\"{width}"))
        });
        let body = self.links(looks, |link| self.describe(link));
        let swatch = (0..).zip(SHARES).map(|(step, (colour, width))| {
            let x = 2 + 7 * step;
            format!("<path d=\"M{x} 6h6\" stroke=\"{colour}\" stroke-width=\"{width}\"/>")
        });
        let legend = "used up to 1/3, 2/3, or more";
        self.add(Layer::Load, legend, String::new(), swatch.collect(), body);
    }

    pub(super) fn full(&mut self) {
        let full = self.used().filter(|&(_, load, capacity)| load >= capacity);
        let looks = full.map(|(link, ..)| (link, String::new()));
        let body = self.links(looks, |link| self.describe(link));
        self.add_lines(Layer::Full, "full edge", FULL, body);
    }

    pub(super) fn full_vertices(&mut self) {
        let (canvas, instance) = (self.canvas, self.canvas.instance);
        let Some(routing) = &self.evidence.routing else {
            return;
        };
        let mut squares = canvas.path();
        for (vertex, &point) in canvas.points.iter_enumerated() {
            let is_full = |link| routing.load[link] >= instance.link(link).capacity.into();
            if instance.vertex_link(vertex).is_some_and(is_full) {
                let corners = [(-1., -1.), (1., -1.), (1., 1.), (-1., 1.), (-1., -1.)];
                squares
                    .line(corners.map(|corner| point + SQUARE * canvas.pen * Vec2::from(corner)));
            }
        }
        let look = format!(" stroke=\"{INK}\"{}", self.width(Layer::FullVertices, 1.0));
        let swatch = format!("<path d=\"M7 1h10v10H7z\" stroke=\"{INK}\"/>");
        let body = squares.element("", None);
        self.add(Layer::FullVertices, "full vertex", look, swatch, body);
    }
}
