//! Instances with known optima, from the paper of Huang, Mari, Mathieu, Schewior and Vygen.

use std::cmp::Ordering;

use super::{Point, Sketch};
use crate::model::instance::Instance;

/// Copies of K4, each a 4-cycle with its diagonals as demands, and each sharing one vertex with the next.
///
/// A path along one diagonal separates the ends of the other, so a copy routes 1; halves on all four paths give 2.
/// No simple path leaves its copy, so these add up.
pub(super) fn k4_chain(copies: usize) -> Sketch {
    let mut chain = Sketch::default();
    let mut left = chain.vertex([0, 0]);
    for x in (0..copies as i64).map(|copy| 6 * copy) {
        let [top, right, middle] =
            [[x + 3, 5], [x + 6, 0], [x + 3, 2]].map(|point| chain.vertex(point));
        chain
            .supply
            .extend([[left, top], [top, right], [right, middle], [middle, left]]);
        chain.demands.extend([[left, right], [top, middle]]);
        left = right;
    }
    chain
}

/// A triangle with a demand from its centre to each corner. Any two demands close a negative cycle with one
/// supply edge, so NonNegativeCycles takes one of them and its LP half of each.
pub(super) fn k4_star() -> Sketch {
    Sketch {
        points: vec![[3, 2], [0, 0], [3, 5], [6, 0]],
        supply: vec![[1, 2], [2, 3], [3, 1]],
        demands: vec![[0, 1], [0, 2], [0, 3]],
    }
}

/// A brick wall after Garg, Vazirani and Yannakakis. The pairs run from left to right in lanes, and neighbours swap
/// lanes over a shared edge until their order is reversed.
///
/// The terminals alternate around the outer face and no degree exceeds 3, so any two paths share an edge. Halves
/// along the lanes route `pairs`/2. No flow is larger: the sources, or for an odd number all terminals, hang in twos
/// from single edges.
pub(super) fn wall(pairs: usize) -> Sketch {
    let mut wall = Sketch::default();
    let (width, depth) = (4 * pairs as i64, 2 * pairs as i64);
    let lanes = 0..pairs - pairs % 2;
    let mut sources: Vec<usize> = lanes
        .clone()
        .map(|lane| wall.vertex([-2, 2 * lane as i64]))
        .collect();
    let mut tips = sources.clone();
    let mut sinks = Vec::new();
    // With an odd number of pairs, the last lane has no neighbour at either end. Its two terminals share a stem.
    let stem = (pairs % 2 == 1).then(|| {
        let places = [[0, 0], [0, 2], [-2, 4], [2, 4]];
        let [top, foot, source, sink] =
            places.map(|[x, y]| wall.vertex([width / 2 + x, depth + y]));
        wall.supply
            .extend([[source, foot], [sink, foot], [foot, top]]);
        sources.push(source);
        sinks.push(sink);
        top
    });
    tips.extend(stem);
    for round in 0..pairs {
        for lane in (round % 2..pairs - 1).step_by(2) {
            let [entry, exit] =
                [0, 2].map(|step| wall.vertex([4 * round as i64 + step, 2 * lane as i64 + 1]));
            wall.supply
                .extend([[tips[lane], entry], [tips[lane + 1], entry], [entry, exit]]);
            tips[lane..=lane + 1].fill(exit);
        }
    }
    wall.supply.extend(stem.map(|top| [tips[pairs - 1], top]));
    for lane in lanes.rev() {
        let sink = wall.vertex([width, 2 * lane as i64]);
        wall.supply.push([tips[lane], sink]);
        sinks.push(sink);
    }
    wall.demands = sources
        .into_iter()
        .zip(sinks)
        .map(<[usize; 2]>::from)
        .collect();
    wall
}

/// The NonNegativeCycles instance whose optimum is 4|E| − τ, for a graph drawn without crossings that has |E|
/// edges and a least vertex cover of τ vertices.
///
/// A vertex of degree d becomes a path of 2d blue vertices with red ones between them, and a hub with a demand to
/// each. An edge becomes two supply edges between blue vertices, attached in the order of the drawing.
pub(super) fn vertex_cover(graph: &Sketch) -> Instance {
    let mut around = vec![Vec::new(); graph.points.len()];
    for (edge, &[a, b]) in graph.supply.iter().enumerate() {
        let [dx, dy] = [0, 1].map(|axis| graph.points[b][axis] - graph.points[a][axis]);
        around[a].push(([dx, dy], edge, 0));
        around[b].push(([-dx, -dy], edge, 1));
    }
    let (mut names, mut supply, mut demands) = (Vec::new(), Vec::new(), Vec::new());
    let mut first_blue = vec![[0; 2]; graph.supply.len()];
    for (number, edges) in (1..)
        .zip(&mut around)
        .filter(|(_, edges)| !edges.is_empty())
    {
        let hub = names.len();
        let path = hub + 1..hub + 4 * edges.len();
        names.push(format!("z{number}").into());
        names.extend(
            (0..path.len())
                .map(|at| format!("{}{number}_{}", ["b", "r"][at % 2], at / 2 + 1).into()),
        );
        supply.extend(path.clone().skip(1).map(|vertex| (vertex - 1, vertex, 1)));
        demands.extend(path.clone().map(|vertex| (hub, vertex, 1)));
        edges.sort_by(|a, b| by_angle(a.0, b.0));
        for (&(_, edge, end), blue) in edges.iter().zip(path.step_by(4)) {
            first_blue[edge][end] = blue;
        }
    }
    // Seen from its two ends, a pair of parallel edges comes in opposite orders.
    supply.extend(
        first_blue
            .into_iter()
            .flat_map(|[a, b]| [(a, b + 2, 1), (a + 2, b, 1)]),
    );
    let mut instance = Instance::numbered(names.len(), supply, demands);
    instance.names = names.into();
    instance
}

/// Orders directions counterclockwise, exactly.
fn by_angle(a: Point, b: Point) -> Ordering {
    let is_lower = |[x, y]: Point| (y, x) < (0, 0);
    is_lower(a)
        .cmp(&is_lower(b))
        .then((a[1] * b[0]).cmp(&(a[0] * b[1])))
}
