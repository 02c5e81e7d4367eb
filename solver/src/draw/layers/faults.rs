//! The layer that marks where an answer goes wrong.

use kurbo::Point;

use super::{Layer, NUMBERED_FAULTS, Painter, RED};
use crate::draw::answer::Place;
use crate::graph::plane::Dart;

impl Painter<'_> {
    pub(super) fn faults(&mut self) {
        let (canvas, pen) = (self.canvas, self.pen(Layer::Faults));
        let width = |pens: f64| self.width(Layer::Faults, pens);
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
                    path.line([from, to]);
                    let dashes = format!("{} stroke-dasharray=\"{:.1}\"", width(2.4), 5.0 * pen);
                    (path, dashes, Some(from.midpoint(to)))
                }
                Place::Edges(edges) => {
                    let darts = edges.iter().map(|&edge| Dart::first(edge));
                    let middle = canvas.middle(edges[0]);
                    (canvas.along(darts), glow(13.0), Some(middle))
                }
            };
            let Some(anchor) = anchor else { continue };
            marks += &path.element(attributes, Some(mistake.caption()));
            if number <= NUMBERED_FAULTS {
                let caption = mistake.caption();
                badges += &self.badge(Layer::Faults, number, anchor, &mut occupied, caption);
            }
        }
        let swatch = format!("<path d=\"M12 6h0\" stroke=\"{RED}\" stroke-width=\"12\"/>");
        self.add(
            Layer::Faults,
            "fault",
            format!(" stroke=\"{RED}\""),
            swatch,
            marks + &badges,
        );
    }
}
