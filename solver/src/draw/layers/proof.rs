//! The layers that show a certificate's reasons: the laminar family, the dual and the multicut.

use kurbo::ParamCurve;

use super::{Layer, Painter, RED, Stroke};
use crate::draw::canvas::normal;
use crate::graph::plane::Dart;

const BOTTLENECK: Stroke = Stroke {
    colour: "#e08a00",
    width: 8.0,
    dashes: None,
};
/// With square ends, these dashes are a hatching.
const ODD_CUT: Stroke = Stroke {
    colour: "#5a4b9c",
    width: 5.0,
    dashes: Some([0.7, 3.0]),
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

    pub(super) fn odd_cuts(&mut self) {
        let edges = self.evidence.proof.odd_cut_edges.iter();
        let looks = edges.map(|&edge| (edge.into(), String::new()));
        let body = self.links(looks, |link| self.describe(link));
        let look = |sizes: String| format!("{sizes} stroke-linecap=\"butt\"");
        let swatch = format!(
            "<path d=\"M3 6H21\"{}/>",
            look(ODD_CUT.attributes(|pens| pens))
        );
        let look = look(ODD_CUT.attributes(|pens| self.pens(Layer::OddCuts, pens)));
        self.add(Layer::OddCuts, "edge of an odd cut", look, swatch, body);
    }

    pub(super) fn bottlenecks(&mut self) {
        let lengths = &self.evidence.proof.lengths;
        // A first-order dual gives many edges a length that is only noise.
        let longest = lengths.iter().copied().fold(0.0, f64::max);
        let long = lengths
            .keys()
            .filter(|&link| lengths[link] > longest / 100.0);
        let looks = long.map(|link| {
            let share = (5.0 * lengths[link] / longest).ceil() / 5.0;
            let width = match self.canvas.instance.as_vertex(link) {
                Some(_) => 8.0 + 10.0 * share,
                None => 2.0 + (BOTTLENECK.width - 2.0) * share,
            };
            let (width, opacity) = (self.width(Layer::Bottlenecks, width), 0.2 + 0.6 * share);
            (link, format!("{width} stroke-opacity=\"{opacity:.2}\""))
        });
        let tooltip = |link| format!("{}, length {:.3}", self.describe(link), lengths[link]);
        let body = self.links(looks, tooltip);
        self.add_lines(Layer::Bottlenecks, "length in the dual", BOTTLENECK, body);
    }

    /// A bar across each edge that is cut.
    pub(super) fn multicut(&mut self) {
        let bars = self.evidence.proof.multicut.iter().map(|&edge| {
            let (curve, mut bar) = (self.canvas.curve(Dart::first(edge)), self.canvas.path());
            let reach =
                (self.lanes.band(edge) / 2.0 + 5.0) * self.canvas.pen * normal(curve.p2 - curve.p1);
            bar.line([curve.eval(0.5) - reach, curve.eval(0.5) + reach]);
            bar.element("", self.tooltip(|| format!("cut {}", self.describe(edge))))
        });
        self.add_lines(Layer::Multicut, "multicut", CUT, bars.collect());
    }
}
