//! Small random instances, and the truth about them by brute force.

use fastrand::Rng;

#[derive(Clone, Debug)]
pub struct Graph {
    pub vertices: usize,
    /// Ends and capacities: the supply edges, then the demands.
    pub edges: Vec<([usize; 2], u128)>,
    pub supply: usize,
}

/// A demand's index, then the indices of the supply edges of a simple path for it.
pub type Cycle = Vec<usize>;

impl Graph {
    /// A multigraph with loops and capacities from 0 to 3, in which every vertex has an edge.
    pub fn random(rng: &mut Rng, vertices: usize, supply: usize, demands: usize) -> Self {
        let mut seen = Vec::new();
        let mut end = |rng: &mut Rng| {
            let vertex = rng.usize(..vertices);
            seen.iter()
                .position(|&other| other == vertex)
                .unwrap_or_else(|| {
                    seen.push(vertex);
                    seen.len() - 1
                })
        };
        let edge = |_| {
            (
                [end(rng), end(rng)],
                [0, 1, 1, 1, 1, 2, 2, 3][rng.usize(..8)],
            )
        };
        let edges = (0..supply + demands).map(edge).collect();
        Self {
            vertices: seen.len(),
            edges,
            supply,
        }
    }

    pub fn text(&self) -> String {
        let tag = |id| if id < self.supply { 'e' } else { 'd' };
        let lines = self.edges.iter().enumerate();
        lines
            .map(|(id, ([u, v], capacity))| format!("{} {u} {v} {capacity}\n", tag(id)))
            .collect()
    }

    pub fn demands(&self) -> Vec<usize> {
        (self.supply..self.edges.len()).collect()
    }

    pub fn capacities(&self) -> Vec<u128> {
        self.edges.iter().map(|edge| edge.1).collect()
    }

    pub fn crosses(&self, edge: usize, inside: impl Fn(usize) -> bool) -> bool {
        let [u, v] = self.edges[edge].0;
        inside(u) != inside(v)
    }

    pub fn cycles(&self) -> Vec<Cycle> {
        let mut cycles = Vec::new();
        let start = |demand: usize| (vec![demand], vec![self.edges[demand].0[0]]);
        let mut open: Vec<_> = self.demands().into_iter().map(start).collect();
        while let Some((cycle, visited)) = open.pop() {
            let here = visited[visited.len() - 1];
            if here == self.edges[cycle[0]].0[1] {
                cycles.push(cycle);
                continue;
            }
            for (edge, &([u, v], _)) in self.edges[..self.supply].iter().enumerate() {
                if (u == here || v == here) && !visited.contains(&(u + v - here)) {
                    open.push((
                        [&cycle[..], &[edge]].concat(),
                        [&visited[..], &[u + v - here]].concat(),
                    ));
                }
            }
        }
        cycles
    }

    /// Whether no cut of G+H holds more of J, given by its amount on each edge, than it holds supply.
    pub fn satisfies_cycle_condition(&self, join: &[u128]) -> bool {
        (0..1u32 << self.vertices).all(|set| {
            let cut = || {
                (0..self.edges.len()).filter(|&edge| self.crosses(edge, |end| set >> end & 1 == 1))
            };
            let supply: u128 = cut()
                .filter(|&edge| edge < self.supply)
                .map(|edge| self.edges[edge].1)
                .sum();
            cut().map(|edge| join[edge]).sum::<u128>() <= supply
        })
    }
}

/// A largest multiset of the cycles within the capacities.
pub fn best_routing(cycles: &[Cycle], room: &mut [u128]) -> Vec<Cycle> {
    let mut best = Vec::new();
    for (index, cycle) in cycles.iter().enumerate() {
        if cycle.iter().all(|&edge| room[edge] > 0) {
            cycle.iter().for_each(|&edge| room[edge] -= 1);
            let mut routing = best_routing(&cycles[index..], room);
            cycle.iter().for_each(|&edge| room[edge] += 1);
            routing.push(cycle.clone());
            best = if routing.len() > best.len() {
                routing
            } else {
                best
            };
        }
    }
    best
}
