//! The layer that marks where an answer goes wrong.

use kurbo::{ParamCurve, Point, Vec2};

use super::{Layer, NUMBERED_FAULTS, Painter, RED};
use crate::draw::answer::Place;
use crate::graph::plane::Dart;

impl Painter<'_> {
    /// Marks keep a visible size however large the graph is.
    pub(super) fn faults(&mut self) {
        let canvas = self.canvas;
        let pen = canvas.pen.max(0.7);
        let width = |pens: f64| format!(" stroke-width=\"{:.1}\"", pens * pen);
        let (mut marks, mut badges) = (String::new(), String::new());
        let mut occupied: Vec<Point> = Vec::new();
        for (number, mistake) in (1..).zip(&self.evidence.mistakes) {
            let glow = |pens: f64| format!("{} stroke-opacity=\".4\"", width(pens));
            let (path, attributes, anchor) = match &mistake.place {
                Place::Vertices(vertices) => {
                    let points = vertices.iter().map(|&vertex| canvas.points[vertex]);
                    (self.dots(points.clone()), glow(22.0), points.clone().next())
                }
                Place::Gap(ends) => {
                    let (mut path, [from, to]) =
                        (canvas.path(), ends.map(|end| canvas.points[end]));
                    path.push('M', &[from, to]);
                    let dashes = format!("{} stroke-dasharray=\"{:.1}\"", width(2.4), 5.0 * pen);
                    (path, dashes, Some(from.midpoint(to)))
                }
                Place::Edges(edges) => {
                    let darts = edges.iter().map(|&edge| Dart::first(edge));
                    let middle = canvas.curve(Dart::first(edges[0])).eval(0.5);
                    (canvas.along(darts), glow(13.0), Some(middle))
                }
            };
            let Some(anchor) = anchor else { continue };
            marks += &path.element(attributes, Some(mistake.caption()));
            if number <= NUMBERED_FAULTS {
                let spots = (0..NUMBERED_FAULTS)
                    .map(|shift| anchor + Vec2::new(15.0 * pen * shift as f64, 0.0));
                let spot = spots
                    .clone()
                    .find(|spot| {
                        occupied
                            .iter()
                            .all(|other| spot.distance(*other) > 14.0 * pen)
                    })
                    .unwrap_or(anchor);
                occupied.push(spot);
                badges += &self
                    .dots([spot])
                    .element(width(14.0), Some(mistake.caption()));
                badges += &format!(
                    "<text class=\"text\" x=\"{:.1}\" y=\"{:.1}\" dy=\".35em\" font-size=\"{:.1}\" font-weight=\"bold\" text-anchor=\"middle\" fill=\"#fff\" stroke=\"none\">{number}</text>\n",
                    spot.x,
                    spot.y,
                    9.5 * pen
                );
            }
        }
        let swatch = format!("<path d=\"M12 6h0\" stroke=\"{RED}\" stroke-width=\"12\"/>");
        self.add(
            Layer::Faults,
            "fault",
            format!(" stroke=\"{RED}\" data-pen=\"{pen}\""),
            swatch,
            marks + &badges,
        );
    }
}
