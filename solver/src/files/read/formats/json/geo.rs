//! GeoJSON. Each line is an edge between its first and its last point, and equal points are one vertex.

use rustc_hash::FxHashMap;

use super::links;
use crate::files::read::fault::{Fault, Result};
use crate::files::read::listing::{Listing, Node, point_name};
use crate::files::read::literal::Value;
use crate::files::read::number;
use crate::files::read::text::counted;

/// The bits of a point's two coordinates. Its height plays no part.
type Place = [u64; 2];

#[derive(Default)]
struct Map {
    listing: Listing,
    /// The position of each vertex among the nodes.
    vertices: FxHashMap<Place, usize>,
    /// The points of lines other than their ends.
    bends: Vec<Place>,
}

pub(super) fn read(features: &[Value]) -> Result<Listing> {
    let mut map = Map::default();
    let (mut points, mut others) = (Vec::new(), 0);
    for feature in features {
        let geometry = feature.get(&["geometry"]);
        let kind = geometry.and_then(|geometry| geometry.get(&["type"])?.scalar());
        match (
            kind,
            geometry.and_then(|geometry| geometry.get(&["coordinates"])),
        ) {
            (Some("Point"), Some(point)) => points.push((feature, point)),
            (Some("LineString"), Some(line)) => map.add_line(feature, line)?,
            (Some("MultiLineString"), Some(lines)) => {
                for line in lines.list().unwrap_or_default() {
                    map.add_line(feature, line)?;
                }
            }
            _ => others += 1,
        }
    }
    if map.listing.supply.rows.is_empty() {
        return Err(Fault::new(
            "the file has no feature that is a LineString or a MultiLineString",
        ));
    }
    let joined = map.vertices.len();
    for (feature, point) in points {
        let node = map.vertex(point)?;
        let properties =
            links::fields(feature).filter(|(key, _)| !["type", "geometry"].contains(key));
        for (key, value) in properties {
            node.set(key, value.scalar().unwrap_or(""));
        }
        if node.label.is_none() {
            node.set(
                "name",
                links::field(feature, &["id", "osmid"])
                    .and_then(Value::scalar)
                    .unwrap_or(""),
            );
        }
    }
    let Map {
        mut listing,
        vertices,
        mut bends,
    } = map;
    bends.sort_unstable();
    let crossings = bends
        .chunk_by(|a, b| a == b)
        .filter(|same| same.len() > 1 || vertices.contains_key(&same[0]));
    listing
        .notes
        .push("the lines of the GeoJSON are joined where their end points are equal".to_owned());
    for (count, noun, remark) in [
        (
            crossings.count(),
            "point",
            "where a line is met between its ends and so is not joined; split the lines there",
        ),
        (vertices.len() - joined, "Point", "at which no line ends"),
        (others, "feature", "of other kinds, which are not read"),
    ] {
        listing
            .notes
            .extend((count > 0).then(|| format!("it has {} {remark}", counted(count, noun))));
    }
    Ok(listing)
}

fn coordinates(point: &Value) -> Result<[f64; 2]> {
    let coordinate = |axis: usize| {
        number::real(point.list()?.get(axis)?.scalar()?).filter(|value| value.is_finite())
    };
    let pair = coordinate(0)
        .zip(coordinate(1))
        .ok_or_else(|| point.fault("a point must be a list of two numbers or more"))?;
    // Adding zero turns -0 into 0.
    Ok([pair.0 + 0.0, pair.1 + 0.0])
}

impl Map {
    fn vertex(&mut self, point: &Value) -> Result<&mut Node> {
        let (at, nodes) = (coordinates(point)?, &mut self.listing.nodes);
        let position = *self
            .vertices
            .entry(at.map(f64::to_bits))
            .or_insert_with(|| {
                nodes.push(Node {
                    position: at.map(Some),
                    ..Node::new(point.line, point_name(at))
                });
                nodes.len() - 1
            });
        Ok(&mut nodes[position])
    }

    fn add_line(&mut self, feature: &Value, line: &Value) -> Result<()> {
        let Some([first, between @ .., last]) = line.list() else {
            return Err(line.fault("a line must be a list of two points or more"));
        };
        for point in between {
            self.bends.push(coordinates(point)?.map(f64::to_bits));
        }
        // What a single line calls its ends is a label for those points.
        let is_single = feature
            .get(&["geometry"])
            .and_then(|shape| shape.get(&["coordinates"]))
            .is_some_and(|lines| {
                std::ptr::eq(lines, line) || lines.list().is_some_and(|lines| lines.len() == 1)
            });
        let labels = links::ends(feature).filter(|_| is_single);
        let mut end = |side: usize, point| -> Result<String> {
            let node = self.vertex(point)?;
            node.set(
                "name",
                labels
                    .and_then(|labels| labels[side].scalar())
                    .unwrap_or(""),
            );
            Ok(node.id.clone())
        };
        let ends = [end(0, first)?, end(1, last)?];
        let supply = &mut self.listing.supply;
        supply.push(feature.line, ends).id = links::field(feature, &["id", "fid"])
            .and_then(Value::scalar)
            .map(Box::from);
        for (key, value) in feature
            .get(&["properties"])
            .into_iter()
            .flat_map(Value::members)
        {
            supply.set(key, value.scalar().unwrap_or("[…]"));
        }
        Ok(())
    }
}
