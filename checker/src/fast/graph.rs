//! A list for each vertex, all in one allocation, and the graphs that searches run on.

use crate::index::{Id, SupplyEdge, Table, id};

id! {
    /// A vertex of a graph that is derived from G.
    Node
}

/// For each node, its neighbours and the supply edges that lead to them.
pub type Graph = Lists<Node, (Node, SupplyEdge)>;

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

    pub fn of(&self, id: I) -> &[T] {
        let (start, end) = self.spans[id];
        &self.items[start..end]
    }
}
