//! Small random instances, and the truth about them by brute force.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub vertices: usize,
    /// Ends and capacities: the supply edges, then the demands.
    pub edges: Vec<([usize; 2], u128)>,
    pub supply: usize,
    pub one_way: BTreeSet<usize>,
    /// The profit and the minimum of each demand that has other than 1 and 0.
    pub terms: BTreeMap<usize, [u128; 2]>,
    pub vertex_capacities: BTreeMap<usize, u128>,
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
            ..Self::default()
        }
    }

    /// Adds some of each feature of version 2.
    pub fn extended(mut self, rng: &mut Rng) -> Self {
        self.one_way = (0..self.supply).filter(|_| rng.u8(..4) == 0).collect();
        for demand in self.demands() {
            let most = if rng.u8(..3) == 0 {
                self.edges[demand].1
            } else {
                0
            };
            self.terms
                .insert(demand, [rng.u128(..4), rng.u128(..=most)]);
        }
        for vertex in 0..self.vertices {
            if rng.u8(..3) == 0 {
                self.vertex_capacities.insert(vertex, rng.u128(..4));
            }
        }
        self
    }

    pub fn profit(&self, demand: usize) -> u128 {
        self.terms.get(&demand).map_or(1, |terms| terms[0])
    }

    pub fn minimum(&self, edge: usize) -> u128 {
        self.terms.get(&edge).map_or(0, |terms| terms[1])
    }

    pub fn is_plain(&self) -> bool {
        self.one_way.is_empty()
            && self.vertex_capacities.is_empty()
            && self.terms.values().all(|&terms| terms == [1, 0])
    }

    /// The instance of the minimums.
    pub fn of_minimums(&self) -> Self {
        let mut graph = self.clone();
        for demand in self.demands() {
            graph.edges[demand].1 = self.minimum(demand);
        }
        graph.terms.clear();
        graph
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for (id, ([u, v], capacity)) in self.edges.iter().enumerate() {
            let (profit, minimum) = (self.profit(id), self.minimum(id));
            text += &match id < self.supply {
                true if self.one_way.contains(&id) => format!("a {u} {v} {capacity}\n"),
                true => format!("e {u} {v} {capacity}\n"),
                false => format!("d {u} {v} {capacity} min={minimum} profit={profit}\n"),
            };
        }
        for (vertex, capacity) in &self.vertex_capacities {
            text += &format!("n {vertex} {capacity}\n");
        }
        text
    }

    /// The vertices of a cycle's path.
    pub fn walk(&self, cycle: &Cycle) -> Vec<usize> {
        let mut walk = vec![self.edges[cycle[0]].0[0]];
        for &edge in &cycle[1..] {
            let [u, v] = self.edges[edge].0;
            walk.push(u + v - walk[walk.len() - 1]);
        }
        walk
    }

    /// Whether cycles of amount 1 keep within all capacities.
    pub fn fits(&self, routing: &[Cycle]) -> bool {
        let edges = routing.concat();
        let visits = Vec::from_iter(routing.iter().flat_map(|cycle| self.walk(cycle)));
        let mut vertices = self.vertex_capacities.iter();
        edges
            .iter()
            .all(|&edge| count(&edges, edge) <= self.edges[edge].1)
            && vertices.all(|(&vertex, &capacity)| count(&visits, vertex) <= capacity)
    }

    /// The profit of cycles of amount 1, if they meet the minimums.
    pub fn value(&self, routing: &[Cycle]) -> Option<u128> {
        let served = Vec::from_iter(routing.iter().map(|cycle| cycle[0]));
        let is_met = |demand| count(&served, demand) >= self.minimum(demand);
        let profit = served.iter().map(|&demand| self.profit(demand)).sum();
        self.demands().into_iter().all(is_met).then_some(profit)
    }

    /// A routing of the largest profit, if there is any routing.
    pub fn optimum(&self) -> Option<Vec<Cycle>> {
        let cycles = self.cycles();
        let mut best: Option<Vec<Cycle>> = None;
        let mut open = vec![(0, Vec::new())];
        while let Some((first, routing)) = open.pop() {
            for (index, cycle) in cycles.iter().enumerate().skip(first) {
                let larger = [&routing[..], std::slice::from_ref(cycle)].concat();
                if self.fits(&larger) {
                    open.push((index, larger));
                }
            }
            if self.value(&routing) > best.as_ref().and_then(|best| self.value(best)) {
                best = Some(routing);
            }
        }
        best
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
                let leaves = u == here || v == here && !self.one_way.contains(&edge);
                if leaves && !visited.contains(&(u + v - here)) {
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

fn count(items: &[usize], item: usize) -> u128 {
    items.iter().filter(|&&other| other == item).count() as u128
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
