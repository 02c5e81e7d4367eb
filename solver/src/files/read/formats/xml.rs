//! XML as a series of tags and text. No entity is ever expanded but XML's own five.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};

use crate::files::read::fault::{Fault, Result};
use crate::files::read::text::LineIndex;

/// A reader of one format.
pub(super) trait Document {
    fn open(&mut self, tag: &Tag) -> Result<()>;
    fn text(&mut self, text: &str);
    fn close(&mut self) -> Result<()>;
}

/// The name of the outermost element.
pub(super) fn root(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return Some(tag.local_name().into_inner().to_owned());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

pub(super) fn walk(text: &str, document: &mut impl Document) -> Result<()> {
    let lines = LineIndex::new(text);
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    // The line of each element that is open.
    let mut open = Vec::new();
    loop {
        let line = lines.at(reader.buffer_position() as usize);
        let broken = |cause: &dyn std::fmt::Display| {
            let cause: String = cause.to_string().chars().take(200).collect();
            Fault::at(line, format_args!("the XML is not well formed: {cause}"))
        };
        match reader.read_event().map_err(|error| broken(&error))? {
            Event::Start(tag) => {
                let attributes = attributes(&tag).map_err(|error| broken(&error))?;
                let name = tag.local_name().into_inner();
                document.open(&Tag {
                    line,
                    name,
                    attributes,
                })?;
                open.push(line);
            }
            Event::End(_) => {
                open.pop();
                document.close()?;
            }
            Event::Text(text) => document.text(&text),
            Event::CData(text) => document.text(&text),
            Event::GeneralRef(name) => {
                document.text(
                    &escape::unescape(&format!("&{};", &*name)).map_err(|error| broken(&error))?,
                );
            }
            Event::Eof => break,
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |line| {
        Err(Fault::at(line, "this element is never closed"))
    })
}

fn attributes(tag: &BytesStart) -> quick_xml::Result<Vec<(String, String)>> {
    let mut pairs = Vec::new();
    // The search for repeated attributes would take quadratic time.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute?;
        let value = attribute
            .normalized_value(XmlVersion::Implicit1_0)?
            .trim()
            .to_owned();
        pairs.push((attribute.key.into_inner().to_owned(), value));
    }
    Ok(pairs)
}

pub(super) struct Tag<'a> {
    pub line: usize,
    pub name: &'a str,
    attributes: Vec<(String, String)>,
}

impl Tag<'_> {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value.as_str())
    }

    pub fn require(&self, name: &str) -> Result<&str> {
        self.get(name).ok_or_else(|| {
            Fault::at(
                self.line,
                format_args!("<{}> lacks the attribute {name}", self.name),
            )
        })
    }
}
