//! Chooses the outer face of a drawing, and the face in which each block hangs from its cut vertex.
//!
//! A walk round a face falls apart, at its repeated vertices, into faces of single blocks. Cut the cyclic
//! order of each block's darts at a vertex open, anywhere, and join the pieces: the result is planar again,
//! and the faces that were cut open become one. Cutting at the largest faces gives pendant parts most room.

use std::cmp::Reverse;

use petgraph::unionfind::UnionFind;
use typed_index_collections::TiVec;

use super::component::Component;
use crate::graph::plane::{Dart, Embedding, Face};
use crate::model::ids::VertexId;
use crate::model::lists::Lists;

/// Embeddings of a planar component, each with an outer face, from the most promising on.
pub(super) fn candidates(graph: &Component) -> impl Iterator<Item = (Embedding, Face)> {
    let cycles = block_faces(graph);
    let mut blocks = UnionFind::new(graph.edges.len());
    for pair in cycles.iter().flat_map(|cycle| cycle.windows(2)) {
        blocks.union(pair[0].edge(), pair[1].edge());
    }
    let block = blocks.into_labeling();
    let mut by_size: Vec<usize> = (0..cycles.len()).collect();
    by_size.sort_by_key(|&cycle| Reverse(cycles[cycle].len()));
    let largest = cycles[by_size[0]].len();
    by_size.retain(|&cycle| 2 * cycles[cycle].len() > largest);

    by_size.into_iter().map(move |outer| {
        let mut room: TiVec<Dart, usize> = vec![0; 2 * graph.edges.len()].into();
        for (number, cycle) in cycles.iter().enumerate() {
            cycle.iter().for_each(|&dart| {
                room[dart] = if number == outer {
                    usize::MAX
                } else {
                    cycle.len()
                }
            });
        }
        let mut rotation = Lists::default();
        for around in graph.rotation.iter() {
            let mut darts = around.to_vec();
            darts.sort_by_key(|dart| block[dart.edge()]);
            for piece in darts.chunk_by_mut(|a, b| block[a.edge()] == block[b.edge()]) {
                let roomiest = (0..piece.len()).max_by_key(|&at| room[piece[at]]);
                piece.rotate_left(roomiest.unwrap_or(0));
            }
            rotation.push(darts);
        }
        let embedding = Embedding::trace(rotation);
        let face = embedding.face[cycles[outer][0]];
        (embedding, face)
    })
}

/// The faces of the blocks, each taken alone.
fn block_faces(graph: &Component) -> Lists<usize, Dart> {
    let mut cycles = Lists::default();
    let mut open: Vec<Dart> = Vec::new();
    let mut left_at: TiVec<VertexId, Option<usize>> = vec![None; graph.len()].into();
    for &dart in Embedding::trace(graph.rotation.clone()).boundaries.items() {
        left_at[dart.vertex(&graph.edges)] = Some(open.len());
        open.push(dart);
        if let Some(start) = left_at[graph.head(dart)] {
            cycles.push(
                open.drain(start..)
                    .inspect(|dart| left_at[dart.vertex(&graph.edges)] = None),
            );
        }
    }
    cycles
}
