//! The layers that show the instance and a routing in it.

use kurbo::Rect;

use super::{INK, Layer, Painter, Stroke};
use crate::draw::labels::Labeller;
use crate::draw::routes;
use crate::files::read::text::excerpt;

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
        let body = self
            .canvas
            .instance
            .links()
            .take(supply.len())
            .map(|(link, edge)| {
                let attributes = match (edge.capacity as f64).log2() - least {
                    _ if edge.capacity == 0 => self.width(0.4),
                    more if more > 0.0 => {
                        self.width(SUPPLY.width + 2.0 * more / (most - least).max(2.0))
                    }
                    _ => String::new(),
                };
                self.edge(link)
                    .element(attributes, self.tooltip(|| self.describe(link)))
            });
        self.add_lines(Layer::Supply, "supply edge", SUPPLY, body.collect());
    }

    pub(super) fn demands(&mut self) {
        let instance = self.canvas.instance;
        let mut colour: Vec<Option<&str>> = vec![None; instance.demands.len()];
        for (trail, own) in self.trails.iter().zip(&self.colours) {
            trail
                .demand
                .inspect(|demand| colour[demand.index()] = Some(own));
        }
        let (mut served, mut unrouted) = (String::new(), String::new());
        for (id, demand) in instance.demands.iter_enumerated() {
            let (link, index) = (instance.demand_link(id), id.index());
            let wanted = if demand.unlimited {
                1
            } else {
                u128::from(demand.capacity)
            };
            let is_short = self
                .evidence
                .routing
                .as_ref()
                .is_some_and(|routing| routing.load[link] < wanted);
            let mut attributes = format!(" data-route=\"d{}\"", index + 1);
            attributes.extend(colour[index].map(|colour| format!(" stroke=\"{colour}\"")));
            if self.canvas.is_stray(link) {
                attributes += " stroke-opacity=\".55\"";
            }
            let element = self
                .edge(link)
                .element(attributes, self.tooltip(|| self.describe(link)));
            *if is_short { &mut unrouted } else { &mut served } += &element;
        }
        match self.evidence.routing {
            Some(_) => self.add_lines(Layer::Demands, "routed demand", ROUTED_DEMAND, served),
            None => self.add_lines(Layer::Demands, "demand", DEMAND, served),
        }
        let is_all_or_nothing = instance
            .demands
            .iter()
            .all(|demand| demand.capacity <= 1 || demand.unlimited);
        let legend = if is_all_or_nothing {
            "unrouted demand"
        } else {
            "demand not fully routed"
        };
        self.add_lines(Layer::Unrouted, legend, UNROUTED_DEMAND, unrouted);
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
                    self.width(width)
                } else {
                    String::new()
                },
                tooltip,
            );
            let ends = self
                .dots(trail.ends.iter().map(|&end| self.canvas.points[end]))
                .element(self.width(9.5), None);
            body += &format!(
                "<g data-route=\"{key}\" stroke=\"{}\">{line}{ends}</g>",
                self.colours[number]
            );
        }
        self.add_lines(Layer::Routes, "route", ROUTE, body);
    }

    pub(super) fn vertices(&mut self) {
        let dots = self
            .canvas
            .points
            .iter_enumerated()
            .map(|(vertex, &point)| {
                self.dots([point]).element(
                    "",
                    self.tooltip(|| self.canvas.instance.name(vertex).to_owned()),
                )
            });
        let attributes = VERTEX.attributes(|pens| self.canvas.pens(pens));
        self.add(
            Layer::Vertices,
            "vertices",
            attributes,
            String::new(),
            dots.collect(),
        );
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
        let unusual = canvas
            .laid_out()
            .filter(|&edge| instance.link(edge).capacity != 1);
        let capacities = unusual
            .map(|edge| labeller.at_edge(edge, &self.usage(edge), self.lanes.band(edge) / 2.0))
            .collect();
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
