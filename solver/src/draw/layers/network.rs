//! The layers that show the instance and a routing in it.

use kurbo::{ParamCurve, ParamCurveDeriv, Rect};

use super::{INK, Layer, Painter, Stroke};
use crate::draw::canvas::normal;
use crate::draw::labels::Labeller;
use crate::draw::routes;
use crate::files::read::text::excerpt;
use crate::graph::plane::Dart;
use crate::model::ids::{DemandId, Link};

const SUPPLY: Stroke = Stroke {
    colour: "#a9b0ba",
    width: 1.2,
    dashes: None,
};
const DEMAND: Stroke = Stroke {
    colour: "#1f6fd0",
    width: 1.3,
    dashes: Some([4.0, 3.5]),
};
const ROUTED_DEMAND: Stroke = Stroke {
    width: 1.8,
    dashes: Some([0.1, 3.8]),
    ..DEMAND
};
const UNROUTED_DEMAND: Stroke = Stroke {
    colour: INK,
    width: 0.9,
    ..DEMAND
};
const ROUTE: Stroke = Stroke {
    width: routes::WIDTH,
    dashes: None,
    ..DEMAND
};
const ARROW: Stroke = Stroke {
    colour: INK,
    width: 1.0,
    dashes: None,
};
const VERTEX: Stroke = Stroke {
    colour: INK,
    width: 4.6,
    dashes: None,
};

impl Painter<'_> {
    /// Widths grow with the logarithm of the capacity, and an edge of capacity 0 is a hairline.
    pub(super) fn supply(&mut self) {
        let supply = self.canvas.instance.supply();
        let sizes = supply
            .iter()
            .filter(|edge| edge.capacity > 0)
            .map(|edge| (edge.capacity as f64).log2());
        let (least, most) = (
            sizes.clone().fold(f64::INFINITY, f64::min),
            sizes.fold(0.0, f64::max),
        );
        let looks = self
            .canvas
            .instance
            .supply
            .iter_enumerated()
            .map(|(id, edge)| {
                let width = |pens| self.width(Layer::Supply, pens);
                let look = match (edge.capacity as f64).log2() - least {
                    _ if edge.capacity == 0 => width(0.4),
                    more if more > 0.0 => {
                        width(SUPPLY.width + 2.0 * more / (most - least).max(2.0))
                    }
                    _ => String::new(),
                };
                (id.into(), look)
            });
        let body = self.links(looks, |link| self.describe(link));
        self.add_lines(Layer::Supply, "supply edge", SUPPLY, body);
    }

    /// An arrowhead on each one-way edge, past the middle, where labels and numbers stand.
    pub(super) fn arrows(&mut self) {
        let canvas = self.canvas;
        let mut heads = canvas.path();
        for (id, _) in (canvas.instance.supply.iter_enumerated()).filter(|(_, edge)| edge.one_way) {
            let curve = canvas.curve(Dart::first(Link::from(id)));
            let (tip, across) = (curve.eval(0.72), normal(curve.deriv().eval(0.72).to_vec2()));
            let (back, side) = (
                5.0 * canvas.pen * across.turn_90(),
                2.8 * canvas.pen * across,
            );
            heads.line([tip + back + side, tip, tip + back - side]);
        }
        let swatch = format!("<path d=\"M3 6H21M11 3l5 3l-5 3\" stroke=\"{INK}\"/>");
        let look = ARROW.attributes(|pens| self.pens(Layer::Arrows, pens));
        // A white rim keeps it visible on a dark line.
        let rim = format!(" stroke=\"#fff\"{}", self.width(Layer::Arrows, 2.4));
        let body = heads.element(rim, None) + &heads.element("", None);
        self.add(Layer::Arrows, "one-way", look, swatch, body);
    }

    fn is_left_out(&self, demand: DemandId) -> bool {
        let routing = self.evidence.routing.as_ref();
        routing.is_some_and(|routing| routing.leaves_out(self.canvas.instance, demand))
    }

    /// The demands that are left out, or the others. The more of them run across the picture, the paler they are.
    fn demand_lines(&self, left_out: bool) -> String {
        let (canvas, instance) = (self.canvas, self.canvas.instance);
        let mut colour: Vec<Option<&str>> = vec![None; instance.demands.len()];
        for (trail, own) in self.trails.iter().zip(&self.colours) {
            if let Some(demand) = trail.demand.filter(|_| !left_out) {
                colour[demand.index()] = Some(own);
            }
        }
        let chosen = (instance.demands.keys()).filter(|&id| self.is_left_out(id) == left_out);
        let opacity = (3.0 / (chosen.clone().count() as f64).sqrt()).clamp(0.1, 0.6);
        let element = |id: DemandId| {
            let (link, index) = (instance.demand_link(id), id.index());
            let mut attributes = format!(" data-route=\"d{}\"", index + 1);
            attributes.extend(colour[index].map(|colour| format!(" stroke=\"{colour}\"")));
            if canvas.is_stray(link) {
                attributes += &format!(" stroke-opacity=\"{opacity:.2}\"");
            }
            (self.edge(link)).element(attributes, self.tooltip(|| self.describe(link)))
        };
        chosen.map(element).collect()
    }

    pub(super) fn demands(&mut self) {
        let body = self.demand_lines(false);
        match self.evidence.routing {
            Some(_) => self.add_lines(Layer::Demands, "routed demand", ROUTED_DEMAND, body),
            None => self.add_lines(Layer::Demands, "demand", DEMAND, body),
        }
    }

    pub(super) fn unrouted(&mut self) {
        let mut demands = self.canvas.instance.demands.iter();
        let legend = match demands.all(|demand| demand.capacity <= 1 || demand.unlimited) {
            true => "unrouted demand",
            false => "demand not fully routed",
        };
        let body = self.demand_lines(true);
        self.add_lines(Layer::Unrouted, legend, UNROUTED_DEMAND, body);
    }

    pub(super) fn routes(&mut self) {
        let instance = self.canvas.instance;
        let mut body = String::new();
        for (number, trail) in self.trails.iter().enumerate() {
            let (path, width) = self.lanes.lay(number, trail);
            let key = trail.demand.map_or(format!("p{number}"), |demand| {
                format!("d{}", demand.index() + 1)
            });
            let tooltip = self.tooltip(|| {
                let line = trail
                    .line
                    .map(|line| format!("line {line}, "))
                    .unwrap_or_default();
                let demand = trail
                    .demand
                    .map(|demand| self.describe(instance.demand_link(demand)));
                let demand = demand.unwrap_or("no demand".to_owned());
                format!(
                    "{line}{demand}; this path: amount {}, length {}",
                    trail.amount,
                    trail.darts.len()
                )
            });
            let line = path.element(
                if width < ROUTE.width {
                    self.width(Layer::Routes, width)
                } else {
                    String::new()
                },
                tooltip,
            );
            let ends = self
                .dots(trail.ends.iter().map(|&end| self.canvas.points[end]))
                .element(self.width(Layer::Routes, 9.5), None);
            body += &format!(
                "<g data-route=\"{key}\" stroke=\"{}\">{line}{ends}</g>",
                self.colours[number]
            );
        }
        self.add_lines(Layer::Routes, "route", ROUTE, body);
    }

    pub(super) fn vertices(&mut self) {
        let (canvas, instance) = (self.canvas, self.canvas.instance);
        let dot = |(vertex, &point)| {
            let name = || instance.name(vertex).to_owned();
            let tooltip =
                (instance.vertex_link(vertex)).map_or_else(name, |link| self.describe(link));
            self.dots([point]).element("", Some(tooltip))
        };
        let body = match canvas.is_large() {
            true => self.dots(canvas.points.iter().copied()).element("", None),
            false => canvas.points.iter_enumerated().map(dot).collect(),
        };
        let look = VERTEX.attributes(|pens| self.pens(Layer::Vertices, pens));
        self.add(Layer::Vertices, "vertices", look, String::new(), body);
    }

    /// Returns the bounding box of the labels, if any are shown.
    pub(super) fn labels(&mut self) -> Option<Rect> {
        let (canvas, instance) = (self.canvas, self.canvas.instance);
        let mut labeller = Labeller::new(canvas)?;
        let names = canvas
            .points
            .keys()
            .map(|vertex| labeller.at_vertex(vertex, &excerpt(instance.name(vertex))))
            .collect();
        // Beside a routing the demands are not shown.
        let is_shown =
            |&link: &Link| self.evidence.routing.is_none() || instance.as_demand(link).is_none();
        let is_unusual = |&link: &Link| instance.link(link).capacity != 1;
        let mut capacities: String = (canvas.laid_out().filter(is_shown).filter(is_unusual))
            .map(|edge| labeller.at_edge(edge, &self.usage(edge), self.lanes.band(edge) / 2.0))
            .collect();
        for vertex in canvas.points.keys() {
            if let Some(link) = instance.vertex_link(vertex).filter(is_unusual) {
                capacities += &labeller.at_vertex(vertex, &format!("[{}]", self.usage(link)));
            }
        }
        let size = labeller.font_size();
        let look = |colour: &str, size: f64| {
            format!(
                " class=\"text\" fill=\"{colour}\" font-size=\"{size:.1}\" text-anchor=\"middle\" stroke=\"#fff\" stroke-opacity=\".8\" stroke-width=\"{:.1}\" paint-order=\"stroke\"",
                size / 5.0
            )
        };
        let legend = if self.evidence.routing.is_some() {
            "load/capacity, unless 1"
        } else {
            "capacity, unless 1"
        };
        let swatch = format!(
            "<text x=\"12\" y=\"10\"{}>{}</text>",
            look("#667080", 11.0),
            if self.trails.is_empty() { "3" } else { "2/3" }
        );
        let before = self.layers.len();
        self.add(Layer::Names, "names", look(INK, size), String::new(), names);
        self.add(
            Layer::Capacities,
            legend,
            look("#667080", 0.85 * size),
            swatch,
            capacities,
        );
        labeller
            .bounds()
            .filter(|_| self.layers[before..].iter().any(|layer| layer.is_shown))
    }
}
