//! An order of elimination by nested dissection, and the neighbours that each vertex has when its turn comes.
//!
//! The order is from `feral-metis`. METIS itself keeps its random state in a global, so that two parts ordered at
//! once would not repeat.

use feral_metis::{CscPattern, metis_order};
use typed_index_collections::TiVec;

use super::{FrontId, Rank};
use crate::model::ids::VertexId;
use crate::model::instance::Instance;
use crate::model::lists::Lists;

/// A chain may hold this many arcs that the elimination does not need, for each vertex that joins it.
const PADDING: usize = 12;

pub(super) struct Elimination {
    /// Each subtree of the elimination tree is a run, which ends with its root.
    pub order: TiVec<Rank, VertexId>,
    pub ranks: TiVec<VertexId, Rank>,
    /// The later neighbours in the filled graph, in order. The first is the parent.
    pub later: TiVec<Rank, Vec<Rank>>,
    pub triangles: u64,
}

impl Elimination {
    /// `None` if the filled graph has more than `most_triangles`.
    pub fn new(instance: &Instance, most_triangles: u64) -> Option<Self> {
        let neighbours = neighbours(instance);
        let order = dissect(&neighbours)?;
        let rank = positions(&order);

        let mut later: TiVec<VertexId, Vec<VertexId>> = vec![Vec::new(); order.len()].into();
        let mut triangles = 0;
        for &vertex in &order {
            let mut own = std::mem::take(&mut later[vertex]);
            own.extend(&neighbours[vertex]);
            own.retain(|&other| rank[other] > rank[vertex]);
            own.sort_by_key(|&other| rank[other]);
            own.dedup();
            triangles += (own.len() as u64).pow(2) / 2;
            if triangles > most_triangles {
                return None;
            }
            if let Some(&parent) = own.first() {
                later[parent].extend(&own[1..]);
            }
            later[vertex] = own;
        }
        let order = postorder(order, &later);
        let ranks = positions(&order);
        let ranked = |&vertex: &VertexId| later[vertex].iter().map(|&up| ranks[up]).collect();
        Some(Self {
            later: order.iter().map(ranked).collect(),
            order: order.into(),
            ranks,
            triangles,
        })
    }

    /// Divides the ranks into runs in which each vertex is a child of the next, and has nearly its neighbours.
    pub fn chains(&self) -> Lists<FrontId, Rank> {
        let mut chains = Lists::default();
        let mut first = 0;
        for (rank, later) in self.later.iter_enumerated() {
            let end = rank.index() + 1;
            let continues = later.first().is_some_and(|&parent| {
                let missing = self.later[parent].len() + 1 - later.len();
                parent.index() == end && (end - first) * missing <= PADDING
            });
            if !continues {
                chains.push((first..end).map(Rank::from));
                first = end;
            }
        }
        chains
    }
}

fn positions(order: &[VertexId]) -> TiVec<VertexId, Rank> {
    let mut ranks: TiVec<VertexId, Rank> = vec![Rank::default(); order.len()].into();
    for (position, &vertex) in order.iter().enumerate() {
        ranks[vertex] = position.into();
    }
    ranks
}

/// Each vertex's neighbours, in order and once each, whatever the directions.
fn neighbours(instance: &Instance) -> TiVec<VertexId, Vec<VertexId>> {
    let mut lists: TiVec<VertexId, Vec<VertexId>> =
        vec![Vec::new(); instance.vertex_count()].into();
    for edge in &instance.supply {
        if edge.capacity > 0 && !edge.is_loop() {
            let [a, b] = edge.ends;
            lists[a].push(b);
            lists[b].push(a);
        }
    }
    for list in &mut lists {
        list.sort_unstable();
        list.dedup();
    }
    lists
}

/// `None` if the graph is too large for the library's indices.
fn dissect(neighbours: &TiVec<VertexId, Vec<VertexId>>) -> Option<Vec<VertexId>> {
    let (mut starts, mut heads) = (vec![0], Vec::new());
    for list in neighbours {
        heads.extend(list.iter().map(|head| head.index() as i32));
        starts.push(i32::try_from(heads.len()).ok()?);
    }
    let pattern = CscPattern::new(neighbours.len(), &starts, &heads)?;
    let order = metis_order(&pattern).ok()?;
    Some(order.iter().map(|&at| (at as usize).into()).collect())
}

/// The same elimination, subtree by subtree. The child with the most neighbours comes right before its parent.
fn postorder(mut order: Vec<VertexId>, later: &TiVec<VertexId, Vec<VertexId>>) -> Vec<VertexId> {
    order.sort_by_key(|&vertex| later[vertex].len());
    let families = order
        .iter()
        .filter_map(|&vertex| Some((*later[vertex].first()?, vertex)));
    let children: Lists<VertexId, VertexId> = Lists::grouped(order.len(), families);
    let mut stack = order;
    stack.retain(|&vertex| later[vertex].is_empty());
    let mut reversed = Vec::with_capacity(later.len());
    while let Some(vertex) = stack.pop() {
        reversed.push(vertex);
        stack.extend(&children[vertex]);
    }
    reversed.reverse();
    reversed
}
