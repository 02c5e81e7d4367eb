//! The two files that a picture can be: an SVG image with its legend beneath it, and an HTML page.

use std::io::{self, Write};

use clap::ValueEnum;
use kurbo::{Point, Rect};

use super::Style;
use super::layers::{INK, Painted, RED};
use super::markup::{escape, text_width};

const FONT: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";
const LINES: &str = r#"fill="none" stroke-linecap="round" stroke-linejoin="round""#;

/// The legend's font size, the height of its rows and the room for a swatch, before it is scaled.
const TEXT: f64 = 12.0;
const ROW: f64 = 19.0;
const SWATCH: f64 = 30.0;

/// A painted instance.
pub(crate) struct Picture {
    pub(super) layers: Vec<Painted>,
    pub(super) frame: Rect,
    pub(super) pen: f64,
    /// The value and the bound.
    pub(super) caption: String,
    /// The numbered faults.
    pub(super) faults: Vec<String>,
    /// Where the positions come from.
    pub layout: String,
    pub(super) style: Style,
}

impl Painted {
    fn name(&self) -> String {
        self.layer
            .to_possible_value()
            .expect("no layer is skipped")
            .get_name()
            .to_owned()
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let hidden = if self.is_shown {
            ""
        } else {
            " display=\"none\""
        };
        writeln!(
            out,
            "<g id=\"{}\"{}{hidden}>\n{}</g>",
            self.name(),
            self.attributes,
            self.body
        )
    }
}

fn view_box(frame: Rect) -> String {
    format!(
        "{} {} {} {}",
        frame.x0,
        frame.y0,
        frame.width(),
        frame.height()
    )
}

impl Picture {
    /// Writes the layers that are shown as a self-contained image, without scripts or style sheets.
    pub fn write_svg(&self, out: &mut dyn Write) -> io::Result<()> {
        let (legend, frame) = if self.style.has_legend {
            self.legend()
        } else {
            (String::new(), self.frame)
        };
        let frame = frame.expand();
        let (width, height, view) = (frame.width(), frame.height(), view_box(frame));
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{view}" font-family="{FONT}" {LINES}>"#
        )?;
        writeln!(out, "<title>{}</title>", escape(&self.style.title))?;
        writeln!(
            out,
            r##"<rect x="{}" y="{}" width="{width}" height="{height}" fill="#fff"/>"##,
            frame.x0, frame.y0
        )?;
        self.layers
            .iter()
            .filter(|layer| layer.is_shown)
            .try_for_each(|layer| layer.write(out))?;
        writeln!(out, "{legend}</svg>")
    }

    /// The legend, in rows as wide as the drawing, and the frame around both.
    fn legend(&self) -> (String, Rect) {
        let scale = (self.frame.width() / 900.0).max(1.0);
        let faults: Vec<String> = (1..)
            .zip(&self.faults)
            .map(|(number, fault)| format!("{number}. {fault}"))
            .collect();
        let widest_fault = faults
            .iter()
            .map(|fault| TEXT * text_width(fault))
            .fold(0.0, f64::max);
        let width = (self.frame.width() / scale - ROW)
            .max(widest_fault)
            .max(360.0);
        let text = |at: Point, look: &str, words: &str| {
            format!(
                "<text x=\"{:.0}\" y=\"{}\" {look}>{}</text>\n",
                at.x,
                at.y + 10.0,
                escape(words)
            )
        };
        let ink = format!("fill=\"{INK}\"");

        let mut body = String::new();
        let mut at = Point::ZERO;
        if !self.caption.is_empty() {
            body += &text(at, &format!("{ink} font-weight=\"bold\""), &self.caption);
            at.x = 1.1 * TEXT * text_width(&self.caption) + ROW;
        }
        for layer in self
            .layers
            .iter()
            .rev()
            .filter(|layer| layer.is_shown && !layer.swatch.is_empty())
        {
            let length = SWATCH + TEXT * text_width(&layer.legend);
            if at.x + length > width {
                at = Point::new(0.0, at.y + ROW);
            }
            body += &format!(
                "<g transform=\"translate({:.0} {})\">{}</g>",
                at.x, at.y, layer.swatch
            );
            body += &text(Point::new(at.x + SWATCH, at.y), &ink, &layer.legend);
            at.x += length + TEXT;
        }
        for fault in &faults {
            at = Point::new(0.0, at.y + ROW);
            body += &text(at, &format!("fill=\"{RED}\""), fault);
        }

        let corner = Point::new(
            self.frame.center().x - scale * width / 2.0,
            self.frame.y1 + 4.0 * scale,
        )
        .round();
        let extent = Rect::from_origin_size(corner, (scale * width, scale * (at.y + ROW)));
        let place = format!("translate({} {}) scale({scale:.2})", corner.x, corner.y);
        let legend =
            format!("<g id=\"legend\" transform=\"{place}\" font-size=\"{TEXT}\">\n{body}</g>\n");
        (legend, self.frame.union(extent.inflate(ROW / 2.0, 4.0)))
    }

    /// Writes a page that needs no other file, with every layer and a switch for each.
    pub fn write_html(&self, out: &mut dyn Write) -> io::Result<()> {
        let title = escape(&self.style.title);
        writeln!(
            out,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">"
        )?;
        writeln!(
            out,
            "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
        )?;
        writeln!(
            out,
            "<title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>",
            include_str!("page.css")
        )?;
        writeln!(
            out,
            "<aside>\n<h1>{title}</h1>\n<p id=\"caption\">{}</p>",
            self.caption
        )?;
        for layer in self.layers.iter().rev() {
            let (name, checked) = (layer.name(), if layer.is_shown { " checked" } else { "" });
            let swatch = format!(
                "<svg width=\"24\" height=\"12\" {LINES}>{}</svg>",
                layer.swatch
            );
            writeln!(
                out,
                "<label><input type=\"checkbox\" value=\"{name}\"{checked}>{swatch}{}</label>",
                layer.legend
            )?;
        }
        let faults: String = self
            .faults
            .iter()
            .map(|fault| format!("<li>{}</li>", escape(fault)))
            .collect();
        writeln!(
            out,
            "<ol>{faults}</ol>\n{}</aside>",
            include_str!("controls.html")
        )?;
        let (view, pen) = (view_box(self.frame.expand()), self.pen);
        writeln!(
            out,
            r#"<svg id="picture" viewBox="{view}" data-pen="{pen}" font-family="{FONT}" {LINES}>"#
        )?;
        writeln!(out, "<g id=\"scene\">")?;
        self.layers.iter().try_for_each(|layer| layer.write(out))?;
        writeln!(out, "</g>\n<g id=\"spotlight\"></g>\n</svg>")?;
        writeln!(
            out,
            "<script>\n{}</script>\n</body>\n</html>",
            include_str!("page.js")
        )
    }
}
