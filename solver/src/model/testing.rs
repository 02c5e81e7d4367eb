//! Small random instances, and their optima by brute force.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::model::ids::{DemandId, EdgeId, VertexId};
use crate::model::instance::Instance;

/// K4 with a perfect matching as its demands: the LP is 2 and the optimum is 1.
pub(crate) fn k4() -> Instance {
    Instance::numbered(
        4,
        [(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 0, 1)],
        [(0, 2, 1), (1, 3, 1)],
    )
}

/// A multigraph of at most these sizes, which need not be planar or connected.
/// It may have loops, and now and then an edge of capacity 0.
pub(crate) fn random_instance(
    rng: &mut Rng,
    vertices: usize,
    supply: usize,
    demands: usize,
    capacity: u64,
) -> Instance {
    let vertices = rng.usize(vertices.div_ceil(2)..=vertices);
    let mut edges = |most: usize| -> Vec<_> {
        (0..rng.usize(most / 2..=most))
            .map(|_| {
                let (a, b) = (rng.usize(..vertices), rng.usize(..vertices));
                let b = if a == b { rng.usize(..vertices) } else { b };
                (
                    a,
                    b,
                    if rng.u8(..16) == 0 {
                        0
                    } else {
                        rng.u64(1..=capacity)
                    },
                )
            })
            .collect()
    };
    Instance::numbered(vertices, edges(supply), edges(demands))
}

/// Every simple path of a demand over supply edges of positive capacity.
pub(crate) fn simple_paths(instance: &Instance, demand: DemandId) -> Vec<Vec<EdgeId>> {
    let [source, target] = instance.demands[demand].ends;
    let mut paths = Vec::new();
    let mut open: Vec<(Vec<VertexId>, Vec<EdgeId>)> = vec![(vec![source], Vec::new())];
    while let Some((vertices, edges)) = open.pop() {
        let at = vertices[vertices.len() - 1];
        if at == target {
            paths.push(edges);
            continue;
        }
        for (id, edge) in instance.supply.iter_enumerated() {
            if edge.capacity > 0 && edge.ends.contains(&at) && !vertices.contains(&edge.other(at)) {
                open.push((
                    [&vertices[..], &[edge.other(at)]].concat(),
                    [&edges[..], &[id]].concat(),
                ));
            }
        }
    }
    paths
}

/// The largest value of a routing, by trying all of them. Capacities must be small.
pub(crate) fn optimum(instance: &Instance) -> u64 {
    let mut best = FxHashMap::from_iter([(
        instance.supply.iter().map(|edge| edge.capacity).collect(),
        0,
    )]);
    for (demand, pair) in instance.demands.iter_enumerated() {
        let paths = simple_paths(instance, demand);
        for _ in 0..pair.capacity {
            let before: Vec<(Vec<u64>, u64)> = best
                .iter()
                .map(|(room, &n)| (Vec::clone(room), n))
                .collect();
            for (room, value) in before {
                for path in paths
                    .iter()
                    .filter(|path| path.iter().all(|edge| room[edge.index()] > 0))
                {
                    let mut room = room.clone();
                    path.iter().for_each(|edge| room[edge.index()] -= 1);
                    let known = best.entry(room).or_insert(0);
                    *known = (value + 1).max(*known);
                }
            }
        }
    }
    best.into_values().max().unwrap_or(0)
}
