//! METIS: a line `n m [fmt [ncon]]`, and then the neighbours of each vertex in turn, on a line of its own.
//!
//! The three digits of `fmt` say whether a line starts with the size of its vertex, whether `ncon` weights of
//! the vertex come next, and whether a weight follows each neighbour. Each edge is listed at both its ends.

use rustc_hash::FxHashMap;

use super::{Record, lines_of_words};
use crate::files::read::fault::{Fault, Result};
use crate::files::read::listing::{Direction, Listing, Node};
use crate::files::read::number;

pub(super) fn read(text: &str) -> Result<Listing> {
    let mut records = lines_of_words(text).skip_while(|record| record.words.is_empty());
    let header = records
        .next()
        .ok_or_else(|| Fault::new("the line with the numbers of vertices and edges is missing"))?;
    let (n, m) = (
        header.whole(0, "the number of vertices")?,
        header.whole(1, "the number of edges")?,
    );
    let (first_weight, skipped, weighted) = line_layout(&header)?;

    // A blank line is a vertex with no neighbour, unless the other lines are enough for all vertices.
    let mut lists: Vec<Record> = records.collect();
    if lists.iter().filter(|list| !list.words.is_empty()).count() as u64 >= n {
        lists.retain(|list| !list.words.is_empty());
    }
    while lists.len() as u64 > n && lists.pop_if(|list| list.words.is_empty()).is_some() {}
    // Editors drop blank lines at the end, and the two checks below notice if more was lost.
    if lists.len() as u64 > n {
        header.confirm("vertices", n, lists.len())?;
    }

    let numbers = 1..=n;
    let mut listing = Listing::default();
    // For two vertices, how much more often the smaller lists the larger than the other way round.
    let mut surplus: FxHashMap<[u64; 2], i64> = FxHashMap::default();
    let mut weights = Vec::new();
    for (vertex, list) in (1..).zip(&lists) {
        for position in (skipped..list.words.len()).step_by(1 + usize::from(weighted)) {
            let neighbour = list.vertex(position, &numbers)?;
            *surplus
                .entry([vertex.min(neighbour), vertex.max(neighbour)])
                .or_default() += neighbour.cmp(&vertex) as i64;
            let lacks_weight =
                || list.fault(format_args!("the neighbour {neighbour} lacks its weight"));
            let weight = weighted
                .then(|| list.words.get(position + 1).ok_or_else(lacks_weight))
                .transpose()?;
            let row = if vertex <= neighbour {
                listing
                    .supply
                    .push(list.line, [vertex, neighbour])
                    .direction = Direction::TwoWay;
                listing.supply.rows.len() - 1
            } else {
                usize::MAX
            };
            if let Some(&weight) = weight {
                weights.push((
                    [vertex.min(neighbour), vertex.max(neighbour)],
                    vertex > neighbour,
                    weight,
                    row,
                ));
            }
        }
        if let Some(weight) = list
            .words
            .get(first_weight)
            .filter(|_| first_weight < skipped)
        {
            let mut node = Node::new(list.line, vertex.to_string());
            node.set("weight", weight);
            listing.nodes.push(node);
        }
    }
    if let Some((&[low, high], &excess)) = surplus.iter().filter(|&(_, &excess)| excess != 0).min()
    {
        let [lister, listed] = if excess > 0 { [low, high] } else { [high, low] };
        let cause = format!(
            "vertex {lister} lists {listed}, but vertex {listed} does not list {lister} in turn"
        );
        return Err(lists[lister as usize - 1].fault(cause));
    }
    header.confirm("edges", m, listing.supply.rows.len())?;
    set_weights(&mut listing, weights);
    listing.numbers = Some(numbers);
    Ok(listing)
}

/// Gives each edge the weights from both its ends, so that it has no capacity unless they agree. They come as
/// the two vertices, whether the larger lists it, the weight, and the row of the edge if the smaller does.
fn set_weights(listing: &mut Listing, mut weights: Vec<([u64; 2], bool, &str, usize)>) {
    weights.sort_by_key(|&(ends, is_repeat, weight, _)| (ends, is_repeat, number::whole(weight)));
    for parallel in weights.chunk_by(|a, b| a.0 == b.0) {
        let (own, repeats) = parallel.split_at(parallel.partition_point(|entry| !entry.1));
        for (position, &(_, _, weight, row)) in own.iter().enumerate() {
            listing.supply.set_at(row, "weight", weight);
            if let Some(other) = repeats
                .get(position)
                .filter(|other| number::real(other.2) != number::real(weight))
            {
                listing.supply.set_at(row, "weight", other.2);
            }
        }
    }
}

/// How many words of a line come before the weights of the vertex and before its neighbours, and
/// whether edges have weights.
fn line_layout(header: &Record) -> Result<(usize, usize, bool)> {
    let optional = |position, what, default| {
        if header.words.len() > position {
            header.whole(position, what)
        } else {
            Ok(default)
        }
    };
    let code = optional(2, "the format code", 0)?;
    let [sizes, vertex_weights, edge_weights] = [code / 100, code / 10 % 10, code % 10];
    if sizes.max(vertex_weights).max(edge_weights) > 1 {
        return Err(header.fault(format_args!(
            "the format code is up to three digits 0 or 1, not {code}"
        )));
    }
    let skipped = sizes + vertex_weights * optional(3, "the number of vertex weights", 1)?.max(1);
    Ok((
        usize::from(sizes == 1),
        usize::try_from(skipped).unwrap_or(usize::MAX),
        edge_weights == 1,
    ))
}
