//! What the cases of a tree charge for a link.
//!
//! A tree's bound is the largest of its cases'. So one more unit of a link adds to it at most the highest
//! charge that any case makes for the link.

use rustc_hash::FxHashMap;

use crate::model::ids::Link;
use crate::model::instance::Instance;
use crate::model::tree::Tree;

/// Which of a case's numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Number {
    Length(Link),
    Weight(usize),
    Up(usize),
}

/// The highest charge for each link that has one, in units of the dual's scale and in no particular order.
///
/// A charge is the link's length, the price `up` of its bundle, and twice the weight of each cut that it crosses.
/// `borders` holds the links across each of the tree's cuts, or nothing to leave the cuts out.
pub(super) fn highest_charges(
    instance: &Instance,
    tree: &Tree,
    borders: &[Vec<Link>],
) -> impl Iterator<Item = (Link, i128)> + use<> {
    let mut numbers: FxHashMap<Number, u64> = FxHashMap::default();
    let mut charges: FxHashMap<Link, i128> = FxHashMap::default();
    let mut highest: FxHashMap<Link, i128> = FxHashMap::default();
    for case in &tree.cases {
        let edges = (case.lengths.iter()).map(|&(edge, length)| (edge.into(), length));
        let vertices = (case.vertex_lengths.iter())
            .filter_map(|&(vertex, length)| Some((instance.vertex_link(vertex)?, length)));
        let lengths = (edges.chain(vertices)).map(|(link, length)| (Number::Length(link), length));
        let weights = (case.weights.iter()).map(|&(cut, weight)| (Number::Weight(cut), weight));
        let ups = (case.prices.iter()).map(|&(variable, up, _)| (Number::Up(variable), up));
        let mut changed = Vec::new();
        for (number, value) in lengths.chain(weights).chain(ups) {
            let rise = i128::from(value) - i128::from(numbers.insert(number, value).unwrap_or(0));
            let mut charge = |link: Link, rise: i128| {
                *charges.entry(link).or_default() += rise;
                changed.push(link);
            };
            match number {
                Number::Length(link) => charge(link, rise),
                Number::Weight(cut) => (borders.get(cut - 1).into_iter().flatten())
                    .for_each(|&link| charge(link, 2 * rise)),
                Number::Up(variable) => (tree.variables[variable - 1].edges.iter())
                    .for_each(|&edge| charge(edge.into(), rise)),
            }
        }
        for link in changed {
            let known = highest.entry(link).or_default();
            *known = charges[&link].max(*known);
        }
    }
    highest.into_iter()
}
