//! Connected components, by union-find with path halving.

use crate::index::{Id, Table};

/// For each of `count` vertices, the one vertex that stands for its component.
pub fn components<I: Id>(count: usize, edges: impl IntoIterator<Item = [I; 2]>) -> Table<I, I> {
    let mut parent: Table<I, I> = (0..count).map(I::new).collect();
    for [first, second] in edges {
        let first = root(&mut parent, first);
        let second = root(&mut parent, second);
        parent[first] = second;
    }
    for vertex in parent.ids() {
        parent[vertex] = root(&mut parent, vertex);
    }
    parent
}

fn root<I: Id>(parent: &mut Table<I, I>, mut vertex: I) -> I {
    while parent[vertex] != vertex {
        parent[vertex] = parent[parent[vertex]];
        vertex = parent[vertex];
    }
    vertex
}
