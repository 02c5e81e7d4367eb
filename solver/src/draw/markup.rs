//! Numbers, paths and names as SVG text.

use std::fmt::{self, Display, Write};

use kurbo::{CubicBez, Point};

use super::canvas::{Canvas, walks};
use crate::graph::plane::Dart;
use crate::model::ids::Link;

/// The user's text, safe inside an element or a quoted attribute of SVG and HTML.
pub(super) fn escape(text: &str) -> String {
    // XML has no way at all to write most control characters.
    let is_forbidden =
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    html_escape::encode_quoted_attribute(&text.replace(is_forbidden, "\u{fffd}")).into_owned()
}

/// About how wide a text is in the picture's font, in units of the font's size.
pub(super) fn text_width(text: &str) -> f64 {
    let width = |letter: char| match letter {
        ' ' | ',' | '.' | ':' | '/' | '\'' | 'i' | 'j' | 'l' | 't' | 'f' | 'r' => 0.32,
        'A'..='Z' | 'm' | 'w' => 0.76,
        '\u{2e80}'.. => 1.05,
        _ => 0.57,
    };
    text.chars().map(width).sum()
}

/// A number with few digits.
pub(super) struct Rounded(f64);

impl Rounded {
    /// Rounds to a power of ten that is at most `step`.
    pub fn new(value: f64, step: f64) -> Self {
        let scale = 10f64.powi(-step.log10().floor() as i32);
        // Adding zero turns −0 into 0.
        Self((value * scale).round() / scale + 0.0)
    }
}

impl From<Rounded> for f64 {
    fn from(number: Rounded) -> Self {
        number.0
    }
}

impl Display for Rounded {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl Canvas<'_> {
    /// A length in pixels.
    pub fn pixels(&self, length: f64) -> Rounded {
        Rounded::new(length, self.precision)
    }

    /// An empty path.
    pub fn path(&self) -> PathData<'_> {
        PathData {
            canvas: self,
            text: String::new(),
            end: None,
        }
    }

    /// The path along some darts.
    pub fn along(&self, darts: impl IntoIterator<Item = Dart>) -> PathData<'_> {
        let mut path = self.path();
        darts
            .into_iter()
            .for_each(|dart| path.follow(self.curve(dart), self.bent(dart).is_some()));
        path
    }

    /// Some edges in as few strokes as come easily, and a dot for each vertex among the links.
    pub fn chained(&self, links: &[Link]) -> PathData<'_> {
        let edges = links.iter().map(|link| link.index());
        let edges: Vec<usize> = edges.filter(|&edge| edge < self.edges.len()).collect();
        let mut path = self.along(walks(&edges, &self.edges));
        let vertices = links
            .iter()
            .filter_map(|&link| self.instance.as_vertex(link));
        vertices.for_each(|vertex| path.dot(self.points[vertex]));
        path
    }
}

/// The `d` attribute of a path.
pub(super) struct PathData<'a> {
    canvas: &'a Canvas<'a>,
    text: String,
    end: Option<Point>,
}

impl PathData<'_> {
    /// Adds a command of SVG's path syntax. In a large picture it is relative, which takes half the digits.
    pub fn push(&mut self, command: char, points: &[Point]) {
        let canvas = self.canvas;
        let rounded = |point: Point| [point.x, point.y].map(|one| canvas.pixels(one).0);
        let (command, origin) = match self.end.filter(|_| canvas.is_large()) {
            Some(end) => (command.to_ascii_lowercase(), rounded(end)),
            None => (command, [0.0; 2]),
        };
        for (at, &point) in points.iter().enumerate() {
            let [x, y] = rounded(point);
            let [x, y] = [x - origin[0], y - origin[1]].map(|one| canvas.pixels(one));
            write!(self.text, "{}{x} {y}", if at == 0 { command } else { ' ' })
                .expect("a string accepts text");
            self.end = Some(point);
        }
    }

    /// Adds straight lines through some points.
    pub fn line(&mut self, points: impl IntoIterator<Item = Point>) {
        for (at, point) in points.into_iter().enumerate() {
            self.push(if at == 0 { 'M' } else { 'L' }, &[point]);
        }
    }

    /// Adds a curve, or only its chord, after a jump if it starts elsewhere.
    pub fn follow(&mut self, curve: CubicBez, is_bent: bool) {
        if self.end != Some(curve.p0) {
            self.push('M', &[curve.p0]);
        }
        if is_bent {
            self.push('C', &[curve.p1, curve.p2, curve.p3])
        } else {
            self.push('L', &[curve.p3])
        }
    }

    /// Adds a dot as wide as the stroke, so that it follows the stroke's width when the page zooms.
    pub fn dot(&mut self, point: Point) {
        self.push('M', &[point]);
        self.text.push_str("h0");
    }

    pub fn into_text(self) -> String {
        self.text
    }

    /// The element, with more attributes, each after a space, and a tooltip in plain text. An empty path has none.
    pub fn element(&self, attributes: impl Display, tooltip: Option<String>) -> String {
        match tooltip {
            _ if self.text.is_empty() => String::new(),
            Some(text) => {
                format!(
                    "<path d=\"{}\"{attributes}><title>{}</title></path>\n",
                    self.text,
                    escape(&text)
                )
            }
            None => format!("<path d=\"{}\"{attributes}/>\n", self.text),
        }
    }
}
