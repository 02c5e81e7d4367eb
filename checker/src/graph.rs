//! Components, blocks and distances in undirected multigraphs.

use std::{cmp::Reverse, collections::BinaryHeap};

use crate::{EdgeId, Vertex};

/// For each vertex, its neighbours and the edges that lead to them.
pub type Adjacency = Vec<Vec<(Vertex, EdgeId)>>;

pub fn adjacency(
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
pub fn components(vertex_count: usize, edges: impl Iterator<Item = [Vertex; 2]>) -> Vec<Vertex> {
    let root = |parent: &mut [Vertex], mut vertex: Vertex| {
        while parent[vertex] != vertex {
            parent[vertex] = parent[parent[vertex]];
            vertex = parent[vertex];
        }
        vertex
    };
    let mut parent: Vec<Vertex> = (0..vertex_count).collect();
    for ends in edges {
        let [u, v] = ends.map(|end| root(&mut parent, end));
        parent[u] = v;
    }
    (0..vertex_count)
        .map(|vertex| root(&mut parent, vertex))
        .collect()
}

/// The edges' ends once every block has its own copy of each cut vertex. Every cycle lies in one block, so
/// the cycles stay the same. A vertex becomes its depth-first rank, and its copy in child v's block n + v.
pub fn split_blocks(
    graph: &Adjacency,
    edges: impl Iterator<Item = [Vertex; 2]>,
) -> Vec<[Vertex; 2]> {
    let (mut rank, mut tree) = (vec![usize::MAX; graph.len()], Vec::new());
    let mut stack: Vec<_> = (0..graph.len()).map(|root| (root, root)).collect();
    while let Some((vertex, parent)) = stack.pop() {
        if rank[vertex] == usize::MAX {
            rank[vertex] = tree.len();
            tree.push((vertex, parent));
            stack.extend(graph[vertex].iter().map(|&(to, _)| (to, vertex)));
        }
    }
    // In a depth-first tree, a vertex continues its parent's block if its subtree has an edge to above it.
    let (mut low, mut block) = (rank.clone(), Vec::from_iter(0..graph.len()));
    for &(vertex, parent) in tree.iter().rev() {
        low[vertex] = graph[vertex]
            .iter()
            .fold(low[vertex], |low, &(to, _)| low.min(rank[to]));
        low[parent] = low[parent].min(low[vertex]);
    }
    tree.iter()
        .filter(|&&(v, parent)| low[v] < rank[parent])
        .for_each(|&(v, up)| block[v] = block[up]);
    let copy = |end, own: usize| {
        if block[end] == own {
            rank[end]
        } else {
            graph.len().saturating_add(own)
        }
    };
    edges
        .map(|[u, v]| [u, v].map(|end| copy(end, block[if rank[u] > rank[v] { u } else { v }])))
        .collect()
}

/// One side of a search. It is kept between searches, so that each costs only what it visits.
#[derive(Default)]
pub struct Side {
    /// The length of a path from this side's end, or `u64::MAX` outside `reached`.
    label: Vec<u64>,
    reached: Vec<Vertex>,
    /// Ordered by label, then by arrival: breadth first where lengths are zero.
    queue: BinaryHeap<Reverse<(u64, usize, Vertex)>>,
    /// The edges scanned since the caller last set this to 0.
    pub steps: usize,
}

impl Side {
    fn restart(&mut self, graph: &Adjacency, end: Vertex) {
        self.label.resize(graph.len(), u64::MAX);
        self.reached
            .drain(..)
            .for_each(|vertex| self.label[vertex] = u64::MAX);
        self.queue.clear();
        self.reach(end, 0);
    }

    fn reach(&mut self, vertex: Vertex, distance: u64) {
        self.label[vertex] = distance;
        self.reached.push(vertex);
        self.queue
            .push(Reverse((distance, self.reached.len(), vertex)));
    }
}

/// The lesser of `cap` and the distance between the ends, by Dijkstra's algorithm from both.
///
/// Suppose that a path shorter than `best` remains when the least queued labels sum to `best` or more. Its
/// first vertex that one side has not scanned has its true label on that side, and is near enough to the
/// other end to have it on the other side too. But `best` is at most the sum of any vertex's labels.
pub fn search(
    sides: &mut [Side; 2],
    graph: &Adjacency,
    length: &[u64],
    ends: [Vertex; 2],
    cap: u64,
) -> u64 {
    let [near, far] = sides;
    near.restart(graph, ends[0]);
    far.restart(graph, ends[1]);
    let mut best = cap.min(near.label[ends[1]]);
    while let Some(&Reverse((distance, _, vertex))) = near.queue.peek()
        && let Some(&Reverse((far_distance, _, far_vertex))) = far.queue.peek()
        && distance.saturating_add(far_distance) < best
    {
        // The side that will have done less grows, so that a hub is met and not scanned.
        let steps = near.steps.saturating_add(graph[vertex].len());
        if steps > far.steps.saturating_add(graph[far_vertex].len()) {
            std::mem::swap(near, far);
        } else if near.queue.pop().is_some() && distance == near.label[vertex] {
            near.steps = steps;
            for &(neighbour, edge) in &graph[vertex] {
                let further = distance.saturating_add(length[edge]);
                if further < best.min(near.label[neighbour]) {
                    near.reach(neighbour, further);
                    best = best.min(further.saturating_add(far.label[neighbour]));
                }
            }
        }
    }
    best
}
