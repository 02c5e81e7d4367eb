//! Small random instances, as text, and their optima by trying every routing.

use std::collections::HashMap;

use fastrand::Rng;

#[derive(Clone, Copy)]
struct Edge {
    ends: [usize; 2],
    capacity: u8,
    one_way: bool,
}

#[derive(Clone, Copy)]
struct Demand {
    ends: [usize; 2],
    capacity: u8,
    profit: u64,
    minimum: u8,
}

pub struct Puzzle {
    limits: Vec<Option<u8>>,
    edges: Vec<Edge>,
    demands: Vec<Demand>,
}

/// What is left of each edge's capacity, and then of each vertex's.
type Room = Vec<u8>;

impl Puzzle {
    /// A ring of 5 to 12 vertices with a few chords, so that paths get in each other's way. Chains, parallel edges
    /// and repeated pairs are common. An `extended` one has one-way edges, vertex capacities, profits and minimums.
    pub fn ring(seed: u64, extended: bool) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (size, most) = (rng.usize(5..=12), rng.u8(1..=2));
        let pair = |rng: &mut Rng| {
            let first = rng.usize(..size);
            [first, (first + rng.usize(1..size)) % size]
        };
        let mut ends: Vec<_> = (0..size).map(|at| [at, (at + 1) % size]).collect();
        ends.extend((0..rng.usize(1..=size / 2)).map(|_| pair(&mut rng)));
        let edge = |ends| Edge {
            ends,
            capacity: rng.u8(1..=most),
            one_way: extended && rng.u8(..4) == 0,
        };
        let edges = ends.into_iter().map(edge).collect();
        let demand = |_| Demand {
            ends: pair(&mut rng),
            capacity: rng.u8(1..=most),
            profit: if extended { rng.u64(3..=6) } else { 1 },
            minimum: u8::from(extended && rng.u8(..5) == 0),
        };
        let demands = (0..size / 2 + 2).map(demand).collect();
        let limit = |_| (extended && rng.u8(..4) == 0).then(|| rng.u8(1..=3));
        Self {
            limits: (0..size).map(limit).collect(),
            edges,
            demands,
        }
    }

    /// Four pairs of which any two cross in an edge, which takes cases to prove. Some pairs are repeated backwards,
    /// and some edges are doubled or become chains, so that the proof must be carried back from a simpler graph.
    pub fn wall(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let crossing = |a: usize, b: usize| 8 + 2 * (4 * a.min(b) + a.max(b));
        let (mut ends, mut pairs) = (Vec::new(), Vec::new());
        for line in 0..4 {
            let mut at = line;
            for other in (0..4).filter(|&other| other != line) {
                let entry = crossing(line, other);
                ends.push([at, entry]);
                ends.extend((line < other).then_some([entry, entry + 1]));
                at = entry + 1;
            }
            ends.push([at, 4 + line]);
            pairs.push([line, 4 + line]);
            pairs.extend(rng.bool().then_some([4 + line, line]));
        }
        let (mut edges, mut size) = (Vec::new(), crossing(3, 3));
        for [u, v] in ends {
            let pieces = match rng.u8(..16) {
                0 => vec![([u, v], 1), ([v, u], 1)],
                1..4 => vec![([size, u], rng.u8(1..=2)), ([size, v], 1)],
                _ => vec![([u, v], 1)],
            };
            size += 1;
            edges.extend(pieces.into_iter().map(|(ends, capacity)| Edge {
                ends,
                capacity,
                one_way: false,
            }));
        }
        let demand = |ends| Demand {
            ends,
            capacity: 1,
            profit: 1,
            minimum: 0,
        };
        Self {
            limits: vec![None; size],
            edges,
            demands: pairs.into_iter().map(demand).collect(),
        }
    }

    pub fn edp(&self) -> String {
        let edges = self.edges.iter().map(|edge| {
            let (tag, [u, v]) = (if edge.one_way { 'a' } else { 'e' }, edge.ends);
            format!("{tag} {u} {v} {}\n", edge.capacity)
        });
        let demands = self.demands.iter().map(|demand| {
            let Demand {
                ends: [s, t],
                capacity,
                profit,
                minimum,
            } = demand;
            format!("d {s} {t} {capacity} profit={profit} min={minimum}\n")
        });
        let limits = self.limits.iter().enumerate();
        let limits = limits.filter_map(|(name, &limit)| Some(format!("n {name} {}\n", limit?)));
        edges.chain(demands).chain(limits).collect()
    }

    /// `None` if no routing meets the minimums.
    pub fn optimum(&self) -> Option<u64> {
        let edges = self.edges.iter().map(|edge| edge.capacity);
        let room = edges.chain(self.limits.iter().map(|limit| limit.unwrap_or(0)));
        let mut best: HashMap<Room, u64> = HashMap::from([(room.collect(), 0)]);
        for demand in &self.demands {
            let paths = self.paths(demand.ends);
            for unit in 0..demand.capacity {
                let before = best.clone();
                if unit < demand.minimum {
                    best.clear();
                }
                for (room, value) in before {
                    let fits = |path: &&Vec<usize>| path.iter().all(|&used| room[used] > 0);
                    for path in paths.iter().filter(fits) {
                        let mut rest = room.clone();
                        path.iter().for_each(|&used| rest[used] -= 1);
                        let known = best.entry(rest).or_default();
                        *known = (value + demand.profit).max(*known);
                    }
                }
            }
        }
        best.into_values().max()
    }

    /// Each simple path, as the places in a `Room` that it draws on.
    fn paths(&self, [source, target]: [usize; 2]) -> Vec<Vec<usize>> {
        let (mut paths, mut open) = (Vec::new(), vec![(vec![source], Vec::new())]);
        while let Some((vertices, mut used)) = open.pop() {
            let at = vertices[vertices.len() - 1];
            used.extend(self.limits[at].map(|_| self.edges.len() + at));
            if at == target {
                paths.push(used);
                continue;
            }
            for (number, edge) in self.edges.iter().enumerate() {
                let [u, v] = edge.ends;
                for [tail, head] in [[u, v], [v, u]] {
                    if tail == at && (tail == u || !edge.one_way) && !vertices.contains(&head) {
                        open.push((
                            [&vertices[..], &[head]].concat(),
                            [&used[..], &[number]].concat(),
                        ));
                    }
                }
            }
        }
        paths
    }
}
