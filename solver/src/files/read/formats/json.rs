//! Node-link JSON, as networkx and d3 write it, and bare lists of pairs.
//!
//! Values stay raw slices of the text until they are needed. That keeps each number as it is spelled, tells
//! its line, and skips any nesting without recursion.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::files::read::fault::{Fault, Result};
use crate::files::read::listing::{Links, Listing, Node};
use crate::files::read::text::LineIndex;

/// The keys of an object in lower case, with their values.
type Object<'a> = BTreeMap<String, &'a RawValue>;

pub(super) fn read(text: &str) -> Result<Listing> {
    let text = &*with_constants_quoted(text);
    let reader = Reader {
        lines: LineIndex::new(text),
    };
    let root: &RawValue = serde_json::from_str(text)?;
    let mut listing = Listing::default();
    if root.get().starts_with('[') {
        reader.links(root, false, &mut listing.supply)?;
        return Ok(listing);
    }
    let graph = reader.object(root, "the file must hold an object or a list")?;
    let member = |names: &[&str]| names.iter().find_map(|&name| graph.get(name).copied());
    let (supply, demands) = (member(&["links", "edges"]), member(&["demands", "pairs"]));
    if supply.or(demands).is_none() {
        return Err(Fault::new(
            "node-link JSON needs the key \"links\" or \"edges\"",
        ));
    }
    if let Some(nodes) = member(&["nodes"]) {
        for (position, node) in reader
            .parse::<Vec<_>>(nodes, "the nodes must be a list")?
            .into_iter()
            .enumerate()
        {
            listing.nodes.push(reader.node(position, node)?);
        }
    }
    if let Some(supply) = supply {
        reader.links(
            supply,
            member(&["directed"]).is_some_and(|flag| flag.get() == "true"),
            &mut listing.supply,
        )?;
    }
    if let Some(demands) = demands {
        reader.links(demands, false, &mut listing.demands)?;
    }
    Ok(listing)
}

/// Python writes `NaN` and `Infinity`, which JSON lacks. As strings they keep their meaning and their lines.
fn with_constants_quoted(text: &str) -> Cow<'_, str> {
    let mut quoted = String::new();
    let (mut copied, mut in_string, mut escaped) = (0, false, false);
    for (at, byte) in text.bytes().enumerate() {
        in_string ^= byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        let starts_here = |word: &&str| {
            !in_string && at >= copied && text.as_bytes()[at..].starts_with(word.as_bytes())
        };
        if let Some(word) = ["NaN", "Infinity", "-Infinity"]
            .into_iter()
            .find(starts_here)
        {
            quoted.extend([&text[copied..at], "\"", word, "\""]);
            copied = at + word.len();
        }
    }
    if copied == 0 {
        text.into()
    } else {
        (quoted + &text[copied..]).into()
    }
}

struct Reader<'a> {
    lines: LineIndex<'a>,
}

impl<'a> Reader<'a> {
    fn fault(&self, value: &RawValue, cause: &str) -> Fault {
        Fault::at(self.lines.of(value.get()), cause)
    }

    fn parse<T: Deserialize<'a>>(&self, value: &'a RawValue, otherwise: &str) -> Result<T> {
        serde_json::from_str(value.get()).map_err(|_| self.fault(value, otherwise))
    }

    fn object(&self, value: &'a RawValue, otherwise: &str) -> Result<Object<'a>> {
        let object: Object = self.parse(value, otherwise)?;
        Ok(object
            .into_iter()
            .map(|(key, value)| (key.trim().to_lowercase(), value))
            .collect())
    }

    /// A string or a number. A list is a Python tuple, and is named as Python prints one of numbers: `(0,
    /// 1)`.
    fn name(&self, value: &'a RawValue) -> Result<String> {
        let otherwise = "a vertex must be a string, a number or a list of them";
        match value.get().as_bytes()[0] {
            b'[' => {
                let parts: Vec<_> = self
                    .parse::<Vec<_>>(value, otherwise)?
                    .into_iter()
                    .map(scalar)
                    .collect();
                Ok(format!("({})", parts.join(", ")))
            }
            b'{' | b'n' => Err(self.fault(value, otherwise)),
            _ => Ok(scalar(value)),
        }
    }

    /// A node without an id is known by its position in the list, as in d3.
    fn node(&self, position: usize, value: &'a RawValue) -> Result<Node> {
        let line = self.lines.of(value.get());
        if !value.get().starts_with('{') {
            return Ok(Node::new(line, self.name(value)?));
        }
        let attributes = self.object(value, "a node must be an object")?;
        let mut node = Node::new(
            line,
            attributes
                .get("id")
                .map_or(Ok(position.to_string()), |id| self.name(id))?,
        );
        attributes
            .iter()
            .for_each(|(key, value)| node.set(key, &scalar(value)));
        Ok(node)
    }

    fn links(&self, list: &'a RawValue, directed: bool, links: &mut Links) -> Result<()> {
        let form = "a link must be an object with \"source\" and \"target\", or a list [U, V] or [U, V, WEIGHT]";
        for link in self.parse::<Vec<&RawValue>>(list, "the links must be a list")? {
            let (ends, attributes) = if link.get().starts_with('[') {
                match self.parse::<Vec<&RawValue>>(link, form)?[..] {
                    [u, v] => (Some((u, v)), Object::new()),
                    [u, v, data] if data.get().starts_with('{') => {
                        (Some((u, v)), self.object(data, form)?)
                    }
                    [u, v, weight] => (Some((u, v)), Object::from([("weight".to_owned(), weight)])),
                    _ => (None, Object::new()),
                }
            } else {
                let mut attributes = self.object(link, form)?;
                let mut take =
                    |names: [&str; 2]| names.iter().find_map(|&name| attributes.remove(name));
                (
                    take(["source", "from"]).zip(take(["target", "to"])),
                    attributes,
                )
            };
            let (source, target) = ends.ok_or_else(|| self.fault(link, form))?;
            let link = links.push(
                self.lines.of(link.get()),
                [self.name(source)?, self.name(target)?],
            );
            link.directed = directed;
            link.id = attributes.get("id").map(|id| scalar(id).into());
            for (key, value) in attributes
                .iter()
                .filter(|(key, _)| !["key", "id"].contains(&key.as_str()))
            {
                links.set(key, scalar(value));
            }
        }
        Ok(())
    }
}

/// The contents of a string, nothing for null, and the text of any other value.
fn scalar(value: &RawValue) -> String {
    match value.get() {
        "null" => String::new(),
        raw if raw.starts_with('"') => serde_json::from_str::<String>(raw)
            .as_deref()
            .unwrap_or(raw)
            .trim()
            .to_owned(),
        raw => raw.to_owned(),
    }
}
