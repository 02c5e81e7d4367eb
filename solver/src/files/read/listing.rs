//! What a file lists, before any rule is applied. Every format is read into this form.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::files::read::number;
use crate::model::instance::{Edge, Instance};

/// The contents of a file.
#[derive(Debug, Default)]
pub(crate) struct Listing {
    /// If there are any, an edge may end at no other vertex.
    pub nodes: Vec<Node>,
    /// Numbers that a count in the file makes vertices, whether or not an edge ends there.
    pub numbers: Option<RangeInclusive<u64>>,
    pub supply: Links,
    pub demands: Links,
    /// What the user should know of how the file was understood.
    pub notes: Vec<String>,
}

impl From<&Instance> for Listing {
    fn from(instance: &Instance) -> Self {
        let links = |edges: &[Edge]| {
            let mut links = Links {
                may_be_all_zero: true,
                ..Links::default()
            };
            for edge in edges {
                links.push(None, edge.ends.map(|end| instance.name(end)));
                links.set(
                    "capacity",
                    if edge.unlimited {
                        "inf".to_owned()
                    } else {
                        edge.capacity.to_string()
                    },
                );
            }
            links
        };
        let node = |(name, position): (&str, &Option<[f64; 2]>)| Node {
            id: name.to_owned(),
            position: position.map_or([None; 2], |position| position.map(Some)),
            ..Node::default()
        };
        Self {
            nodes: instance
                .names
                .iter()
                .map(AsRef::as_ref)
                .zip(&instance.positions)
                .map(node)
                .collect(),
            supply: links(instance.supply()),
            demands: links(instance.demands()),
            ..Self::default()
        }
    }
}

/// A declared vertex.
#[derive(Clone, Debug, Default)]
pub(crate) struct Node {
    pub line: Option<usize>,
    pub id: String,
    pub label: Option<String>,
    pub position: [Option<f64>; 2],
}

impl Node {
    pub fn new(line: usize, id: impl Into<String>) -> Self {
        Self {
            line: Some(line),
            id: id.into(),
            ..Self::default()
        }
    }

    /// The id, and the label if there is one.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        [self.id.as_str()].into_iter().chain(self.label.as_deref())
    }

    /// Takes note of an attribute, if it is a label or a coordinate. `label` beats `name`, and degrees beat
    /// `x`.
    pub fn set(&mut self, key: &str, value: &str) {
        let coordinate = |text: &str| number::real(text.trim()).filter(|value| value.is_finite());
        let label = || {
            Some(value.split_whitespace().collect::<Vec<_>>().join(" "))
                .filter(|label| !label.is_empty())
        };
        let [x, y] = &mut self.position;
        match key.to_ascii_lowercase().as_str() {
            "label" => self.label = label().or(self.label.take()),
            "name" => self.label = self.label.take().or_else(label),
            "longitude" | "long" | "lon" | "lng" => *x = coordinate(value).or(*x),
            "latitude" | "lat" => *y = coordinate(value).or(*y),
            "x" => *x = x.or(coordinate(value)),
            "y" => *y = y.or(coordinate(value)),
            // A pair in one value, or one coordinate each time that the key is repeated.
            "pos" | "position" => {
                let values = value
                    .split([',', ' ', '[', ']', '(', ')', '!'])
                    .filter_map(coordinate);
                for (slot, value) in self
                    .position
                    .iter_mut()
                    .filter(|slot| slot.is_none())
                    .zip(values)
                {
                    *slot = Some(value);
                }
            }
            _ => {}
        }
    }
}

/// An edge or a demand.
#[derive(Debug)]
pub(crate) struct Link {
    pub line: Option<usize>,
    pub ends: [String; 2],
    pub directed: bool,
    /// What the file calls it.
    pub id: Option<Box<str>>,
}

/// Edges of one kind, with all their attributes, since any of them may be chosen as the capacity.
#[derive(Debug, Default)]
pub(crate) struct Links {
    pub rows: Vec<Link>,
    /// In order of first mention.
    pub columns: Vec<Column>,
    /// The column that the format itself defines as the capacity, if that is not `capacity`.
    pub capacity_column: Option<&'static str>,
    /// The character between cells, which tells what `1,000` and `1.000` can mean.
    pub separator: Option<char>,
    /// Whether capacities of 0 are known to be meant, and not to stand for missing values.
    pub may_be_all_zero: bool,
    positions: FxHashMap<String, usize>,
}

/// The values of one attribute.
#[derive(Debug, Default)]
pub(crate) struct Column {
    pub name: String,
    /// The value of a row that has none.
    pub default: Option<String>,
    /// Rows with their values.
    pub cells: Vec<(usize, String)>,
}

impl Links {
    /// Adds an undirected link.
    pub fn push(&mut self, line: impl Into<Option<usize>>, ends: [impl ToString; 2]) -> &mut Link {
        let position = self.rows.len();
        self.rows.push(Link {
            line: line.into(),
            ends: ends.map(|end| end.to_string()),
            directed: false,
            id: None,
        });
        &mut self.rows[position]
    }

    /// Gives the latest link an attribute. A blank value is none.
    pub fn set(&mut self, name: &str, value: impl AsRef<str>) {
        let (row, value) = (self.rows.len() - 1, value.as_ref().trim());
        self.column(name)
            .cells
            .extend((!value.is_empty()).then(|| (row, value.to_owned())));
    }

    /// The column with this name, which is added if it is new.
    pub fn column(&mut self, name: &str) -> &mut Column {
        let position = self.positions.get(name).copied().unwrap_or_else(|| {
            self.positions.insert(name.to_owned(), self.columns.len());
            self.columns.push(Column {
                name: name.to_owned(),
                ..Column::default()
            });
            self.columns.len() - 1
        });
        &mut self.columns[position]
    }
}

/// Whether a heading is `name`, apart from letter case and a unit in brackets.
pub(crate) fn is_named(heading: &str, name: &str) -> bool {
    let without_unit = heading.split(['(', '[']).next().unwrap_or(heading);
    [heading, without_unit]
        .iter()
        .any(|heading| heading.trim().to_lowercase() == name.trim().to_lowercase())
}
