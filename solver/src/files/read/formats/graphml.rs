//! GraphML. Nested graphs are flattened, and yEd's labels and positions are read. No entity is ever expanded
//! but XML's own five.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};
use rustc_hash::FxHashMap;

use crate::files::read::fault::{Fault, Result};
use crate::files::read::listing::{Listing, Node};
use crate::files::read::text::{LineIndex, excerpt};

pub(super) fn read(text: &str) -> Result<Listing> {
    let lines = LineIndex::new(text);
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut document = Document::default();
    loop {
        let line = lines.at(reader.buffer_position() as usize);
        let broken = |cause: &dyn std::fmt::Display| {
            Fault::at(
                line,
                format_args!(
                    "the XML is not well formed: {}",
                    cause.to_string().chars().take(200).collect::<String>()
                ),
            )
        };
        match reader.read_event().map_err(|error| broken(&error))? {
            Event::Start(tag) => {
                let attributes = attributes(&tag).map_err(|error| broken(&error))?;
                let element = document.open(&Tag {
                    line,
                    name: tag.local_name().into_inner(),
                    attributes,
                })?;
                document.open.push((line, element));
            }
            Event::End(_) => document.close(),
            Event::Text(text) => document.text.push_str(&text),
            Event::CData(text) => document.text.push_str(&text),
            Event::GeneralRef(name) => {
                document.text.push_str(
                    &escape::unescape(&format!("&{};", &*name)).map_err(|error| broken(&error))?,
                );
            }
            Event::Eof => break,
            _ => {}
        }
    }
    match document.open.last() {
        Some(&(line, _)) => Err(Fault::at(line, "this element is never closed")),
        None if !document.has_graph => Err(Fault::new("the file has no <graph>")),
        None => Ok(document.listing),
    }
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

struct Tag<'a> {
    line: usize,
    name: &'a str,
    attributes: Vec<(String, String)>,
}

impl Tag<'_> {
    fn get(&self, name: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value.as_str())
    }

    fn require(&self, name: &str) -> Result<&str> {
        self.get(name).ok_or_else(|| {
            Fault::at(
                self.line,
                format_args!("<{}> lacks the attribute {name}", self.name),
            )
        })
    }
}

/// What an open element means.
enum Element {
    Root,
    /// The declaration of an attribute of edges, by its name.
    EdgeKey(String),
    EdgeDefault(String),
    Graph {
        directed: bool,
    },
    Node(usize),
    Edge,
    /// An attribute of a node, and anything inside one. Only an element with a name holds a value.
    NodeData(usize, Option<String>),
    EdgeData(String),
    Other,
}

#[derive(Default)]
struct Document {
    listing: Listing,
    /// The name of the attribute for each id of a key.
    keys: FxHashMap<String, String>,
    open: Vec<(usize, Element)>,
    /// The text of the attribute that is open.
    text: String,
    has_graph: bool,
}

impl Document {
    fn open(&mut self, tag: &Tag) -> Result<Element> {
        // yEd puts elements after the text of a label.
        if !matches!(self.open.last(), Some((_, Element::NodeData(..)))) || tag.name == "NodeLabel"
        {
            self.text.clear();
        }
        let data_name = || {
            tag.require("key")
                .map(|key| self.keys.get(key).map_or(key, String::as_str).to_owned())
        };
        let refuse = |cause: &str| Err(Fault::at(tag.line, cause));
        Ok(
            match (self.open.last().map(|(_, parent)| parent), tag.name) {
                (None, "graphml") => Element::Root,
                (None, name) => {
                    return refuse(&format!(
                        "the only XML that is read is GraphML, but this starts with <{}>",
                        excerpt(name)
                    ));
                }
                (Some(Element::Root), "key") => {
                    let id = tag.require("id")?;
                    let name = tag.get("attr.name").unwrap_or(id).to_owned();
                    self.keys.insert(id.to_owned(), name.clone());
                    if matches!(tag.get("for"), None | Some("edge" | "all")) {
                        Element::EdgeKey(name)
                    } else {
                        Element::Other
                    }
                }
                (Some(Element::EdgeKey(name)), "default") => Element::EdgeDefault(name.clone()),
                (Some(Element::Root), "graph") if self.has_graph => {
                    return refuse("a second graph starts here, but a file may hold only one");
                }
                (Some(Element::Root | Element::Node(_)), "graph") => {
                    self.has_graph = true;
                    Element::Graph {
                        directed: tag.get("edgedefault") == Some("directed"),
                    }
                }
                (Some(Element::Graph { .. }), "node") => {
                    self.listing
                        .nodes
                        .push(Node::new(tag.line, tag.require("id")?));
                    Element::Node(self.listing.nodes.len() - 1)
                }
                (Some(&Element::Graph { directed }), "edge") => {
                    let link = self
                        .listing
                        .supply
                        .push(tag.line, [tag.require("source")?, tag.require("target")?]);
                    link.directed = tag
                        .get("directed")
                        .map_or(directed, |own| matches!(own, "true" | "1"));
                    link.id = tag.get("id").map(Box::from);
                    Element::Edge
                }
                (Some(Element::Graph { .. }), "hyperedge") => {
                    return refuse("a hyperedge cannot be a supply edge");
                }
                (Some(&Element::Node(node)), "data") => Element::NodeData(node, Some(data_name()?)),
                (Some(Element::Edge), "data") => Element::EdgeData(data_name()?),
                (Some(&Element::NodeData(node, _)), name) => {
                    for axis in ["x", "y"].into_iter().filter(|_| name == "Geometry") {
                        self.listing.nodes[node].set(axis, tag.get(axis).unwrap_or(""));
                    }
                    Element::NodeData(node, (name == "NodeLabel").then(|| "name".to_owned()))
                }
                _ => Element::Other,
            },
        )
    }

    fn close(&mut self) {
        match self.open.pop().map(|(_, element)| element) {
            Some(Element::EdgeDefault(name)) => {
                self.listing.supply.column(&name).default = Some(self.text.trim().to_owned())
            }
            Some(Element::NodeData(node, Some(name))) => {
                self.listing.nodes[node].set(&name, &self.text)
            }
            Some(Element::EdgeData(name)) if name != "key" && name != "id" => {
                self.listing.supply.set(&name, &self.text)
            }
            _ => return,
        }
        self.text.clear();
    }
}
