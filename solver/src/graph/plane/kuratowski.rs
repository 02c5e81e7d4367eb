//! A subdivision of K5 or K3,3 in a graph that is not planar, from O(log n) planarity tests.
//!
//! 1. Number the vertices breadth first, and contract the first k of them to one vertex, the *hub*. That is
//!    a minor, and it is planar for large k. Bisection finds a k at which it is not, though it becomes
//!    planar once the hub x swallows the next vertex y.
//! 2. In a drawing of that planar minor, keep only the faces at the hub. What goes is the inside of cycles
//!    that the connected rest meets from one side, and it would fit back into any drawing of the rest. So
//!    the graph stays non-planar, and without x and y it is a cactus.
//! 3. No drawing of the cactus then keeps the neighbours of x together. The reason is one cycle on which the
//!    branches to x and to y alternate, or one cycle or vertex with three branches that lead to both. So
//!    xy, a spanning forest of the cactus and at most seven more edges are not planar. Deleting the other
//!    edges in a bounded number of groups a round finds them, as half of the groups go in each round.
//! 4. Expand the hub to its tree. The graph has a bounded number of paths between vertices of degree 3 or
//!    more. Deleting all that can go leaves a minimal non-planar graph, which by Kuratowski's theorem is a
//!    subdivision of K5 or K3,3.

use petgraph::unionfind::UnionFind;
use typed_index_collections::TiVec;

use super::{Dart, Embedding, Ends, incidence, is_planar};
use crate::model::ids::VertexId;
use crate::model::lists::Lists;

/// The nine or ten paths of a subdivision in a multigraph that is not planar. A path lists the darts by
/// which it leaves its vertices.
pub(super) fn subdivision(vertices: usize, edges: &[Ends]) -> Lists<usize, Dart> {
    let (ranked, parent_edge) = breadth_first(vertices, edges);
    let (last_in_hub, kept) = bisect(vertices, &ranked);

    let minor: Vec<Ends> = ranked
        .iter()
        .map(|&ends| contract(ends, last_in_hub))
        .collect();
    let mut is_fixed = vec![false; edges.len()];
    let mut cactus = UnionFind::new(vertices);
    for &edge in &kept {
        let [a, b] = minor[edge].map(VertexId::index);
        is_fixed[edge] = a.min(b) > 1 && cactus.union(a, b);
    }
    is_fixed[parent_edge[last_in_hub + 1].expect("y is a neighbour of the hub")] = true;
    let mut kept = thin(vertices, &minor, kept, |edge| is_fixed[edge]);

    kept.extend(parent_edge[..=last_in_hub].iter().flatten());
    chains(vertices, edges, &thin(vertices, edges, kept, |_| false))
}

/// The edges with their ends renumbered breadth first, and for each new number the edge that reached it.
fn breadth_first(vertices: usize, edges: &[Ends]) -> (Vec<Ends>, Vec<Option<usize>>) {
    let incidence = incidence(vertices, edges);
    let mut rank: TiVec<VertexId, Option<VertexId>> = vec![None; vertices].into();
    let mut order: Vec<(VertexId, Option<usize>)> = Vec::with_capacity(vertices);
    let mut roots = (0..vertices).map(VertexId::from);
    for next in 0..vertices {
        if next == order.len() {
            let root = roots
                .find(|&root| rank[root].is_none())
                .expect("a vertex is left");
            rank[root] = Some(next.into());
            order.push((root, None));
        }
        for dart in &incidence[order[next].0] {
            let neighbour = dart.twin().vertex(edges);
            if rank[neighbour].is_none() {
                rank[neighbour] = Some(order.len().into());
                order.push((neighbour, Some(dart.edge())));
            }
        }
    }
    let ranked = edges
        .iter()
        .map(|ends| ends.map(|end| rank[end].expect("every vertex is reached")));
    (
        ranked.collect(),
        order.into_iter().map(|(_, edge)| edge).collect(),
    )
}

/// An edge of the minor in which the vertices up to `last_in_hub` are vertex 0.
fn contract(ends: Ends, last_in_hub: usize) -> Ends {
    ends.map(|end| end.index().saturating_sub(last_in_hub).into())
}

/// Steps 1 and 2: the last vertex of the hub x, and the edges that remain outside it. Step 2 applies after
/// every planar test, which makes the later ones cheaper.
fn bisect(vertices: usize, ranked: &[Ends]) -> (usize, Vec<usize>) {
    let leaves_hub =
        |edge: usize, last_in_hub: usize| ranked[edge].iter().any(|end| end.index() > last_in_hub);
    let mut kept: Vec<usize> = (0..ranked.len())
        .filter(|&edge| ranked[edge][0] != ranked[edge][1])
        .collect();
    let (mut non_planar, mut planar) = (0, vertices - 1);
    while planar - non_planar > 1 {
        let middle = non_planar.midpoint(planar);
        let (outer, inner): (Vec<usize>, Vec<usize>) =
            kept.iter().partition(|&&edge| leaves_hub(edge, middle));
        let minor: Vec<Ends> = outer
            .iter()
            .map(|&edge| contract(ranked[edge], middle))
            .collect();
        let Some(embedding) = Embedding::find(vertices - middle, &minor) else {
            (non_planar, kept) = (middle, outer);
            continue;
        };
        let mut is_at_hub = vec![false; embedding.boundaries.len()];
        for &dart in &embedding.rotation[VertexId::from(0)] {
            is_at_hub[embedding.face[dart].index()] = true;
        }
        let is_exposed = |&edge: &usize| {
            embedding
                .sides(edge)
                .iter()
                .any(|face| is_at_hub[face.index()])
        };
        (planar, kept) = (middle, inner);
        kept.extend((0..outer.len()).filter(is_exposed).map(|edge| outer[edge]));
    }
    (non_planar, kept)
}

/// Deletes chains from the non-planar subgraph `kept` until each one left is needed or has only fixed edges.
fn thin(
    vertices: usize,
    edges: &[Ends],
    mut kept: Vec<usize>,
    is_fixed: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let mut groups = 2;
    loop {
        let chains = chains(vertices, edges, &kept);
        let (branch_count, kernel) = kernel(vertices, edges, &chains);
        let candidates: Vec<usize> = (0..chains.len())
            .filter(|&chain| !chains[chain].iter().all(|dart| is_fixed(dart.edge())))
            .collect();
        let group_size = candidates.len().div_ceil(groups).max(1);
        let mut is_present = vec![true; chains.len()];
        let mut needed_groups = 0;
        for group in candidates.chunks(group_size) {
            group.iter().for_each(|&chain| is_present[chain] = false);
            let rest: Vec<Ends> = (0..kernel.len())
                .filter(|&at| is_present[at])
                .map(|at| kernel[at])
                .collect();
            if is_planar(branch_count, &rest) {
                group.iter().for_each(|&chain| is_present[chain] = true);
                needed_groups += 1;
            }
        }
        let present = (0..chains.len()).filter(|&chain| is_present[chain]);
        kept = present
            .flat_map(|chain| &chains[chain])
            .map(|dart| dart.edge())
            .collect();
        if group_size == 1 {
            return kept;
        }
        groups = groups.max(2 * needed_groups);
    }
}

/// The graph that has an edge for each chain, on the chains' ends alone, with its number of vertices.
fn kernel(vertices: usize, edges: &[Ends], chains: &Lists<usize, Dart>) -> (usize, Vec<Ends>) {
    let mut number: TiVec<VertexId, Option<VertexId>> = vec![None; vertices].into();
    let mut count = 0;
    let mut renumber = |dart: Dart| {
        *number[dart.vertex(edges)].get_or_insert_with(|| {
            count += 1;
            (count - 1).into()
        })
    };
    let kernel = chains
        .iter()
        .map(|darts| [darts[0], darts[darts.len() - 1].twin()].map(&mut renumber))
        .collect();
    (count, kernel)
}

/// The paths between vertices of degree 3 or more in the subgraph `kept`, once its dangling trees are gone.
fn chains(vertices: usize, edges: &[Ends], kept: &[usize]) -> Lists<usize, Dart> {
    let darts = kept.iter().flat_map(|&edge| Dart::pair(edge));
    let incidence = Lists::grouped(
        vertices,
        darts.clone().map(|dart| (dart.vertex(edges), dart)),
    );
    let mut degree: TiVec<VertexId, usize> = incidence.iter().map(<[Dart]>::len).collect();
    let mut is_used = vec![false; edges.len()];
    let leave = |at: VertexId, is_used: &mut [bool]| {
        let dart = *incidence[at].iter().find(|dart| !is_used[dart.edge()])?;
        is_used[dart.edge()] = true;
        Some(dart)
    };
    for mut leaf in (0..vertices).map(VertexId::from) {
        while degree[leaf] == 1 {
            degree[leaf] = 0;
            leaf = leave(leaf, &mut is_used)
                .expect("a leaf has an edge")
                .twin()
                .vertex(edges);
            degree[leaf] -= 1;
        }
    }
    let mut chains = Lists::default();
    for first in darts.filter(|dart| degree[dart.vertex(edges)] > 2) {
        if !std::mem::replace(&mut is_used[first.edge()], true) {
            chains.push(std::iter::successors(Some(first), |dart| {
                let at = dart.twin().vertex(edges);
                if degree[at] == 2 {
                    leave(at, &mut is_used)
                } else {
                    None
                }
            }));
        }
    }
    chains
}
