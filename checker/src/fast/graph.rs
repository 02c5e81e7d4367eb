//! A list for each vertex, all in one allocation, and what a search needs of a graph.

use crate::index::{Id, Table, id};

id! {
    /// A vertex of a graph that is derived from G.
    Node
}

/// The ends of a search, and the length above which their distance does not matter.
pub type Trip = ([Node; 2], u64);

/// A length that no search can afford: every `most` is below it. Longer lengths, and those of
/// forbidden directions, are cut down to it, which changes no distance below it.
pub const TOO_LONG: u64 = 1 << 60;

#[derive(Clone, Copy)]
pub enum Direction {
    /// Along the arcs that leave a node.
    Forward,
    /// Against those that enter it.
    Backward,
}

/// A directed graph with a length on each arc.
pub trait Network {
    /// The other ends of a node's arcs, with the arcs' lengths.
    fn arcs(&self, node: Node, direction: Direction) -> impl ExactSizeIterator<Item = (Node, u64)>;
}

/// A list of `T` for each `I`.
pub struct Lists<I, T> {
    /// Where each list starts and ends in `items`.
    spans: Table<I, (usize, usize)>,
    items: Vec<T>,
}

impl<I: Id, T: Copy> Lists<I, T> {
    /// Puts each item on the list that it names, by a counting sort.
    pub fn new(count: usize, entries: &[(I, T)]) -> Self {
        let mut sizes: Table<I, usize> = Table::filled(count, 0);
        for &(id, _) in entries {
            sizes[id] = sizes[id].saturating_add(1);
        }
        let mut spans = Table::default();
        let mut start = 0usize;
        for &size in sizes.values() {
            spans.push((start, start));
            start = start.saturating_add(size);
        }
        // Each place is written again below.
        let mut items: Vec<T> = entries.iter().map(|&(_, item)| item).collect();
        for &(id, item) in entries {
            let (_, end) = &mut spans[id];
            items[*end] = item;
            *end = end.saturating_add(1);
        }
        Self { spans, items }
    }

    pub fn count(&self) -> usize {
        self.spans.len()
    }

    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    pub fn of(&self, id: I) -> &[T] {
        let (start, end) = self.spans[id];
        &self.items[start..end]
    }
}
