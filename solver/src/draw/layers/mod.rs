//! The layers of a picture, each an SVG group with an entry for the legend.

mod faults;
mod load;
mod network;
mod proof;
mod reasons;

use std::collections::BTreeMap;

use clap::ValueEnum;
use kurbo::{Point, Rect, Vec2};

use super::canvas::Canvas;
use super::markup::{PathData, Rounded};
use super::routes::{self, Lanes};
use super::views::{Layer, View};
use super::{Evidence, Style, Trail};
use crate::explain::labels::Namer;
use crate::explain::words::Teller;
use crate::graph::plane::Dart;
use crate::model::ids::Link;

/// How many faults and cuts get a number in the picture and a line in the legend.
pub(super) const NUMBERED_FAULTS: usize = 12;
pub(super) const NUMBERED_CUTS: usize = 5;

/// Up to so many vertices, names are shown unasked; up to so many supply edges, capacities are.
const WITH_NAMES: usize = 120;
const WITH_CAPACITIES: usize = 100;

/// In a large picture the lines of one look in a square of this side are one element, which a browser can skip
/// when it is out of sight.
const TILE: f64 = 50.0;

/// The least pen in which a number can be read.
const LEGIBLE: f64 = 1.0;

pub(super) const INK: &str = "#2b3038";
pub(super) const RED: &str = "#d8182c";

/// A layer that holds something.
pub(super) struct Painted {
    pub layer: Layer,
    pub is_shown: bool,
    /// The views that show it.
    pub views: Vec<View>,
    pub legend: String,
    /// The attributes of the group, each after a space.
    pub attributes: String,
    /// The same look on a sample 24 wide and 12 high, or nothing if the layer explains itself.
    pub swatch: String,
    pub body: String,
}

/// How the lines of a layer look, with lengths in pens.
#[derive(Clone, Copy)]
struct Stroke {
    colour: &'static str,
    width: f64,
    dashes: Option<[f64; 2]>,
}

impl Stroke {
    fn attributes<T: std::fmt::Display>(self, size: impl Fn(f64) -> T) -> String {
        let dashes = self
            .dashes
            .map(|[on, off]| format!(" stroke-dasharray=\"{} {}\"", size(on), size(off)));
        format!(
            " stroke=\"{}\" stroke-width=\"{}\"{}",
            self.colour,
            size(self.width),
            dashes.unwrap_or_default()
        )
    }
}

struct Painter<'a> {
    canvas: &'a Canvas<'a>,
    evidence: &'a Evidence,
    teller: Option<Teller<'a>>,
    namer: Namer<'a>,
    style: &'a Style,
    view: View,
    trails: &'a [Trail],
    colours: Vec<String>,
    lanes: Lanes<'a>,
    layers: Vec<Painted>,
}

/// The layers from the bottom up, and the bounding box of those that are shown.
pub(super) fn paint(
    canvas: &Canvas,
    evidence: &Evidence,
    teller: Option<Teller>,
    style: &Style,
    view: View,
) -> (Vec<Painted>, Rect) {
    let trails = evidence
        .routing
        .as_ref()
        .map_or(&[][..], |routing| &routing.trails);
    let (colours, lanes) = (routes::colours(canvas, trails), Lanes::new(canvas, trails));
    let mut painter = Painter {
        canvas,
        evidence,
        teller,
        namer: Namer::new(canvas.instance, &style.labels),
        style,
        view,
        trails,
        colours,
        lanes,
        layers: Vec::new(),
    };
    type Step<'a> = (Layer, fn(&mut Painter<'a>));
    let steps: [Step; 15] = [
        (Layer::Laminar, Painter::laminar_family),
        (Layer::OddCuts, Painter::odd_cuts),
        (Layer::Bottlenecks, Painter::bottlenecks),
        (Layer::Supply, Painter::supply),
        (Layer::Load, Painter::load),
        (Layer::Full, Painter::full),
        (Layer::Demands, Painter::demands),
        (Layer::Unrouted, Painter::unrouted),
        (Layer::Routes, Painter::routes),
        (Layer::Walls, Painter::walls),
        (Layer::Cuts, Painter::cuts),
        (Layer::Arrows, Painter::arrows),
        (Layer::Multicut, Painter::multicut),
        (Layer::FullVertices, Painter::full_vertices),
        (Layer::Vertices, Painter::vertices),
    ];
    for (layer, paint) in steps {
        if style.is_page || painter.is_shown(layer, view) {
            paint(&mut painter);
        }
    }
    let labelled = painter.labels();
    painter.faults();
    let margin = 14.0 * canvas.pen.max(0.6);
    let frame = canvas.bounds().inflate(margin, margin);
    (
        painter.layers,
        labelled.map_or(frame, |labelled| frame.union(labelled.inflate(6.0, 6.0))),
    )
}

impl<'a> Painter<'a> {
    fn is_shown(&self, layer: Layer, view: View) -> bool {
        let (canvas, style) = (self.canvas, self.style);
        let has_room = match layer {
            Layer::Names => canvas.points.len() <= WITH_NAMES,
            Layer::Capacities => canvas.instance.supply.len() <= WITH_CAPACITIES,
            Layer::Vertices => !canvas.is_large(),
            _ => true,
        };
        let by_default = has_room && view.holds(layer, self.evidence.routing.is_some());
        (by_default || style.show.contains(&layer)) && !style.hide.contains(&layer)
    }

    fn add(
        &mut self,
        layer: Layer,
        legend: &str,
        attributes: String,
        swatch: String,
        body: String,
    ) {
        if !body.is_empty() {
            let views = View::value_variants().iter().copied();
            let pen = self.pen(layer);
            let attributes = match pen > self.canvas.pen {
                true => format!("{attributes} data-pen=\"{pen}\""),
                false => attributes,
            };
            self.layers.push(Painted {
                layer,
                is_shown: self.is_shown(layer, self.view),
                views: views.filter(|&view| self.is_shown(layer, view)).collect(),
                legend: legend.to_owned(),
                attributes,
                swatch,
                body,
            });
        }
    }

    fn add_lines(&mut self, layer: Layer, legend: &str, stroke: Stroke, body: String) {
        let sample = if layer == Layer::Multicut {
            "M12 1V11"
        } else {
            "M3 6H21"
        };
        let swatch = format!("<path d=\"{sample}\"{}/>", stroke.attributes(|pens| pens));
        self.add(
            layer,
            legend,
            stroke.attributes(|pens| self.pens(layer, pens)),
            swatch,
            body,
        );
    }

    /// The unit of a layer's sizes. Marks stay visible however large the graph is, unless they would fill it.
    fn pen(&self, layer: Layer) -> f64 {
        let among = |count: usize, most: f64| (12.0 / (count as f64).sqrt()).min(most);
        let findings = self.teller.map(|teller| teller.findings);
        let short = findings.map_or(self.canvas.instance.demands.len(), |found| {
            found.short.len()
        });
        let least = match layer {
            Layer::Faults => 0.7,
            Layer::Supply => 0.2,
            Layer::Cuts | Layer::Walls | Layer::Unrouted => among(short, 0.7),
            Layer::Routes | Layer::Load | Layer::Full | Layer::Bottlenecks => {
                among(4 * self.trails.len(), 0.3)
            }
            _ => 0.0,
        };
        self.canvas.pen.max(Rounded::new(least, 0.01).into())
    }

    /// A length that is given in a layer's pens.
    fn pens(&self, layer: Layer, pens: f64) -> Rounded {
        let length = pens * self.pen(layer);
        Rounded::new(length, length / 20.0)
    }

    fn width(&self, layer: Layer, pens: f64) -> String {
        format!(" stroke-width=\"{}\"", self.pens(layer, pens))
    }

    /// Edges and vertices, each with its own attributes.
    fn links(
        &self,
        looks: impl Iterator<Item = (Link, String)>,
        tooltip: impl Fn(Link) -> String,
    ) -> String {
        let canvas = self.canvas;
        if !canvas.is_large() {
            let element = |(link, look)| canvas.chained(&[link]).element(look, Some(tooltip(link)));
            return looks.map(element).collect();
        }
        let mut tiles: BTreeMap<_, Vec<Link>> = BTreeMap::new();
        for (link, look) in looks {
            let at = canvas.points[canvas.instance.link(link).ends[0]];
            let tile = [at.x, at.y].map(|one| (one / TILE) as i32);
            tiles.entry((look, tile)).or_default().push(link);
        }
        let element = |((look, _), links): ((String, _), Vec<Link>)| {
            canvas.chained(&links).element(look, None)
        };
        tiles.into_iter().map(element).collect()
    }

    /// A number in a disc, at `anchor` or else at a place beside it that is not `taken`.
    fn badge(
        &self,
        layer: Layer,
        number: usize,
        anchor: Point,
        taken: &mut Vec<Point>,
        tooltip: String,
    ) -> String {
        let pen = self.pen(layer).max(LEGIBLE);
        let size = |pens: f64| Rounded::new(pens * pen, 0.1);
        let mut spots =
            (0..NUMBERED_FAULTS).map(|shift| anchor + Vec2::new(15.0 * pen * shift as f64, 0.0));
        let is_free = |spot: &Point| taken.iter().all(|other| spot.distance(*other) > 14.0 * pen);
        let spot = spots.find(is_free).unwrap_or(anchor);
        taken.push(spot);
        let [x, y] = [spot.x, spot.y].map(|one| self.canvas.pixels(one));
        format!(
            "<g data-pen=\"{pen}\" stroke-width=\"{}\">{}<text class=\"text\" x=\"{x}\" y=\"{y}\" dy=\".35em\" font-size=\"{}\" font-weight=\"bold\" text-anchor=\"middle\" fill=\"#fff\" stroke=\"none\">{number}</text></g>\n",
            size(14.0),
            self.dots([spot]).element("", Some(tooltip)),
            size(9.5)
        )
    }

    fn edge(&self, edge: Link) -> PathData<'a> {
        self.canvas.along([Dart::first(edge)])
    }

    fn dots(&self, points: impl IntoIterator<Item = Point>) -> PathData<'a> {
        let mut path = self.canvas.path();
        points.into_iter().for_each(|point| path.dot(point));
        path
    }

    fn tooltip(&self, text: impl FnOnce() -> String) -> Option<String> {
        (!self.canvas.is_large()).then(text)
    }

    /// The capacity of a link, after its load if there is a routing.
    fn usage(&self, edge: Link) -> String {
        let found = self.canvas.instance.link(edge);
        let capacity = if found.unlimited {
            "∞".to_owned()
        } else {
            found.capacity.to_string()
        };
        self.evidence
            .routing
            .as_ref()
            .map_or(capacity.clone(), |routing| {
                format!("{}/{capacity}", routing.load[edge])
            })
    }

    fn describe(&self, link: Link) -> String {
        let measure = match self.evidence.routing {
            Some(_) => "carries",
            None => "capacity",
        };
        format!("{}: {measure} {}", self.namer.link(link), self.usage(link))
    }
}
