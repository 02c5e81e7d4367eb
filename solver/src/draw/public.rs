//! The library's pictures.

use std::io::{self, Write};

use super::{Evidence, Style, document};
use crate::files::error::ReadError;
use crate::model::instance::Instance;

/// A picture of an instance, at its own positions or laid out.
///
/// ```
/// use planar_edp::{Instance, Options, Picture, solve};
///
/// let instance = Instance::from_edp(b"e a b\ne b c\nd a c\n")?;
/// let mut certificate = Vec::new();
/// solve(&instance, &Options::default())?.write_certificate(&mut certificate)?;
///
/// let mut image = Vec::new();
/// Picture::new(&instance, Some(&certificate), "A line")?.write_svg(&mut image)?;
/// assert!(String::from_utf8(image)?.contains("<svg"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Picture(document::Picture);

impl Picture {
    /// Draws `instance`, with what a certificate for it says. Only `edp-check` verifies that.
    pub fn new(
        instance: &Instance,
        certificate: Option<&[u8]>,
        title: &str,
    ) -> Result<Self, ReadError> {
        let evidence = certificate.map(|bytes| Evidence::from_certificate(instance, bytes));
        let evidence = evidence.transpose().map_err(ReadError::of("certificate"))?;
        let style = Style {
            title: title.to_owned(),
            has_legend: true,
            is_page: true,
            ..Style::default()
        };
        let evidence = evidence.unwrap_or_default();
        Ok(Self(super::picture(instance, &evidence, style)))
    }

    /// Writes a self-contained image.
    pub fn write_svg(&self, mut out: impl Write) -> io::Result<()> {
        self.0.write_svg(&mut out)
    }

    /// Writes a self-contained page, in which the picture can be explored.
    pub fn write_html(&self, mut out: impl Write) -> io::Result<()> {
        self.0.write_html(&mut out)
    }
}
