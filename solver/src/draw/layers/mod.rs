//! The layers of a picture, each an SVG group with an entry for the legend.

mod faults;
mod network;
mod proof;

use kurbo::{Point, Rect};

use super::canvas::Canvas;
use super::markup::PathData;
use super::routes::{self, Lanes};
use super::{Evidence, Style, Trail};
use crate::files::read::text::excerpt;
use crate::graph::plane::Dart;
use crate::model::ids::Link;

/// How many faults get a number in the picture and a line in the legend.
pub(super) const NUMBERED_FAULTS: usize = 12;

/// Up to so many vertices, names are shown unasked; up to so many edges, capacities are, and there are tooltips.
const WITH_NAMES: usize = 120;
const WITH_CAPACITIES: usize = 100;
const WITH_TOOLTIPS: usize = 50_000;

pub(super) const INK: &str = "#2b3038";
pub(super) const RED: &str = "#d8182c";

/// A layer. They are painted in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Layer {
    Laminar,
    OddCuts,
    Bottlenecks,
    Supply,
    Demands,
    Unrouted,
    Routes,
    Multicut,
    Vertices,
    Names,
    Capacities,
    Faults,
}

/// A layer that holds something.
pub(super) struct Painted {
    pub layer: Layer,
    pub is_shown: bool,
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
    style: &'a Style,
    trails: &'a [Trail],
    colours: Vec<String>,
    lanes: Lanes<'a>,
    layers: Vec<Painted>,
}

/// The layers from the bottom up, and the bounding box of those that are shown.
pub(super) fn paint(canvas: &Canvas, evidence: &Evidence, style: &Style) -> (Vec<Painted>, Rect) {
    let trails = evidence
        .routing
        .as_ref()
        .map_or(&[][..], |routing| &routing.trails);
    let (colours, lanes) = (routes::colours(canvas, trails), Lanes::new(canvas, trails));
    let mut painter = Painter {
        canvas,
        evidence,
        style,
        trails,
        colours,
        lanes,
        layers: Vec::new(),
    };
    painter.laminar_family();
    painter.dual();
    painter.supply();
    painter.demands();
    painter.routes();
    painter.multicut();
    painter.vertices();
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
    fn is_shown(&self, layer: Layer, by_default: bool) -> bool {
        (by_default || self.style.show.contains(&layer)) && !self.style.hide.contains(&layer)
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
            let by_default = match layer {
                Layer::Names => self.canvas.points.len() <= WITH_NAMES,
                Layer::Capacities => self.canvas.laid_out().count() <= WITH_CAPACITIES,
                _ => true,
            };
            let is_shown = self.is_shown(layer, by_default);
            self.layers.push(Painted {
                layer,
                is_shown,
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
            stroke.attributes(|pens| self.canvas.pens(pens)),
            swatch,
            body,
        );
    }

    fn width(&self, pens: f64) -> String {
        format!(" stroke-width=\"{}\"", self.canvas.pens(pens))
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
        (self.canvas.edges.len() <= WITH_TOOLTIPS).then(text)
    }

    /// The capacity of an edge of G+H, after its load if there is a routing.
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

    fn describe(&self, edge: Link) -> String {
        let instance = self.canvas.instance;
        let (kind, index) = instance
            .as_demand(edge)
            .map_or(("edge", edge.index()), |demand| ("demand", demand.index()));
        let [from, to] = instance
            .link(edge)
            .ends
            .map(|end| excerpt(instance.name(end)));
        let measure = if self.evidence.routing.is_some() {
            "carries"
        } else {
            "capacity"
        };
        format!(
            "{kind} {}: {from} – {to}, {measure} {}",
            index + 1,
            self.usage(edge)
        )
    }
}
