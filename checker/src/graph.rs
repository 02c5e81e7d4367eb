//! Components and distances in undirected multigraphs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::instance::{EdgeId, Vertex};

/// For each vertex, its neighbours and the edges that lead to them.
pub(crate) type Adjacency = Vec<Vec<(Vertex, EdgeId)>>;

pub(crate) fn adjacency(
    vertex_count: usize,
    edges: impl Iterator<Item = (EdgeId, [Vertex; 2])>,
) -> Adjacency {
    let mut graph = vec![Vec::new(); vertex_count];
    for (edge, [u, v]) in edges {
        graph[u].push((v, edge));
        graph[v].push((u, edge));
    }
    graph
}

/// For each vertex, the one vertex that stands for its component. Union-find with path halving.
pub(crate) fn components(vertex_count: usize, edges: impl Iterator<Item = [Vertex; 2]>) -> Vec<Vertex> {
    fn root(parent: &mut [Vertex], mut vertex: Vertex) -> Vertex {
        while parent[vertex] != vertex {
            parent[vertex] = parent[parent[vertex]];
            vertex = parent[vertex];
        }
        vertex
    }
    let mut parent: Vec<Vertex> = (0..vertex_count).collect();
    for ends in edges {
        let [u, v] = ends.map(|end| root(&mut parent, end));
        parent[u] = v;
    }
    (0..vertex_count).map(|vertex| root(&mut parent, vertex)).collect()
}

/// Dijkstra's algorithm from both ends. A search costs only what it visits, as its arrays are kept.
pub(crate) struct Search([Side; 2]);

#[derive(Clone, Default)]
struct Side {
    /// The length of a path from this side's end, or `u64::MAX` outside `reached`.
    label: Vec<u64>,
    reached: Vec<Vertex>,
    /// Ordered by label, then by arrival: breadth first where lengths are zero.
    queue: BinaryHeap<Reverse<(u64, usize, Vertex)>>,
    steps: usize,
}

impl Side {
    fn restart(&mut self, end: Vertex) {
        self.reached.drain(..).for_each(|vertex| self.label[vertex] = u64::MAX);
        self.queue.clear();
        self.steps = 0;
        self.reach(end, 0);
    }

    fn reach(&mut self, vertex: Vertex, distance: u64) {
        self.label[vertex] = distance;
        self.reached.push(vertex);
        self.queue.push(Reverse((distance, self.reached.len(), vertex)));
    }

    /// The least label in the queue, and this side's steps once that vertex is scanned.
    fn next(&self, graph: &Adjacency) -> Option<(u64, usize)> {
        let &Reverse((distance, _, vertex)) = self.queue.peek()?;
        Some((distance, self.steps.saturating_add(graph[vertex].len())))
    }
}

impl Search {
    pub(crate) fn new(vertex_count: usize) -> Self {
        let side = Side { label: vec![u64::MAX; vertex_count], ..Side::default() };
        Self([side.clone(), side])
    }

    /// The lesser of `cutoff` and the distance between the ends. `steps` is set to the work done.
    ///
    /// Suppose that a path shorter than `best` remains when the least queued labels sum to `best` or more.
    /// Its first vertex that the forward side has not scanned has its true label on that side, and is near
    /// enough to the other end to have it on the backward side too. But `best` is at most their sum.
    pub(crate) fn run(
        &mut self,
        graph: &Adjacency,
        length: &[u64],
        ends: [Vertex; 2],
        cutoff: u64,
        steps: &mut usize,
    ) -> u64 {
        let [forward, backward] = &mut self.0;
        forward.restart(ends[0]);
        backward.restart(ends[1]);
        let mut best = cutoff.min(forward.label[ends[1]]);
        while let (Some((ahead, steps_ahead)), Some((behind, steps_behind))) =
            (forward.next(graph), backward.next(graph))
            && ahead.saturating_add(behind) < best
        {
            // The side with less to do grows, so that a hub is met and not scanned.
            let (near, far) = if steps_ahead <= steps_behind {
                (&mut *forward, &*backward)
            } else {
                (&mut *backward, &*forward)
            };
            let current = |&Reverse((distance, _, vertex)): &_| distance == near.label[vertex as Vertex];
            let Some(Reverse((distance, _, vertex))) = near.queue.pop().filter(current) else { continue };
            near.steps = steps_ahead.min(steps_behind);
            for &(neighbour, edge) in &graph[vertex] {
                let further = distance.saturating_add(length[edge]);
                if further < best.min(near.label[neighbour]) {
                    near.reach(neighbour, further);
                    best = best.min(further.saturating_add(far.label[neighbour]));
                }
            }
        }
        *steps = forward.steps.saturating_add(backward.steps);
        best
    }
}
