//! The layers that show a certificate's reasons: the laminar family, the dual and the multicut.

use kurbo::ParamCurve;

use super::{Layer, Painter, RED, Stroke};
use crate::draw::canvas::normal;
use crate::draw::routes;
use crate::graph::plane::Dart;
use crate::model::ids::Link;

const BOTTLENECK: Stroke = Stroke {
    colour: "#ffd52e",
    width: 9.0,
    dashes: None,
};
const ODD_CUT: Stroke = Stroke {
    colour: "#fdf1bd",
    ..BOTTLENECK
};
const CUT: Stroke = Stroke {
    colour: RED,
    width: 2.4,
    dashes: None,
};

impl Painter<'_> {
    /// Each set's cut is a cycle of G+H. Its inside is tinted, so nested sets grow darker.
    pub(super) fn laminar_family(&mut self) {
        let proof = &self.evidence.proof;
        let body = proof
            .regions
            .iter()
            .map(|darts| self.canvas.along(darts.iter().copied()).element("", None));
        let look = " fill=\"#5f7fb8\" fill-opacity=\".3\" fill-rule=\"evenodd\" opacity=\".45\"";
        let swatch = format!("<g{look}><path d=\"M1 0h22v12H1z\"/><path d=\"M11 3h9v6h-9z\"/></g>");
        let legend = match proof.regions.len() {
            drawn if drawn < proof.sets => {
                format!("laminar family ({drawn} of {} sets)", proof.sets)
            }
            _ => "laminar family".to_owned(),
        };
        self.add(
            Layer::Laminar,
            &legend,
            look.to_owned(),
            swatch,
            body.collect(),
        );
    }

    pub(super) fn dual(&mut self) {
        let proof = &self.evidence.proof;
        let glow = |edge: Link| match self.lanes.band(edge) + BOTTLENECK.width - routes::WIDTH {
            wider if wider > BOTTLENECK.width + 0.1 => self.width(wider),
            _ => String::new(),
        };
        let odd_cuts = proof
            .odd_cut_edges
            .iter()
            .map(|&edge| self.edge(edge.into()).element(glow(edge.into()), None))
            .collect();
        // A first-order dual gives many edges a length that is only noise.
        let longest = proof.lengths.iter().copied().fold(0.0, f64::max);
        let bottlenecks = proof
            .lengths
            .iter_enumerated()
            .filter(|&(_, &length)| length > longest / 100.0);
        let bottlenecks = bottlenecks.map(|(edge, length)| {
            let edge = Link::from(edge);
            let attributes = format!(
                "{} stroke-opacity=\"{:.2}\"",
                glow(edge),
                0.25 + 0.6 * length / longest
            );
            self.edge(edge).element(
                attributes,
                self.tooltip(|| format!("{}, length {length:.3}", self.describe(edge))),
            )
        });
        let bottlenecks = bottlenecks.collect();
        self.add_lines(Layer::OddCuts, "edge of an odd cut", ODD_CUT, odd_cuts);
        self.add_lines(Layer::Bottlenecks, "bottleneck", BOTTLENECK, bottlenecks);
    }

    /// A bar across each edge that is cut.
    pub(super) fn multicut(&mut self) {
        let bars = self.evidence.proof.multicut.iter().map(|&edge| {
            let (curve, mut bar) = (self.canvas.curve(Dart::first(edge)), self.canvas.path());
            let reach =
                (self.lanes.band(edge) / 2.0 + 5.0) * self.canvas.pen * normal(curve.p2 - curve.p1);
            bar.push('M', &[curve.eval(0.5) - reach, curve.eval(0.5) + reach]);
            bar.element("", self.tooltip(|| format!("cut {}", self.describe(edge))))
        });
        self.add_lines(Layer::Multicut, "multicut", CUT, bars.collect());
    }
}
