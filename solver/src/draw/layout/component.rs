//! The connected pieces of a graph without its loops and parallel edges: what a layout works on.

use rustc_hash::FxHashSet;
use typed_index_collections::TiVec;

use crate::graph::plane::{Dart, Embedding, Ends, unordered};
use crate::model::ids::VertexId;
use crate::model::lists::Lists;

/// A connected simple graph, with its vertices numbered breadth first.
pub(super) struct Component {
    /// The instance's vertex for each of its own.
    pub members: TiVec<VertexId, VertexId>,
    pub edges: Vec<Ends>,
    /// The darts at each vertex, in the order that they have in the whole graph.
    pub rotation: Lists<VertexId, Dart>,
}

impl Component {
    /// The components of a multigraph. Of parallel edges the first remains.
    pub fn split(edges: &[Ends], rotation: &Lists<VertexId, Dart>) -> Vec<Self> {
        let mut pairs = FxHashSet::default();
        let remains: Vec<bool> = edges
            .iter()
            .map(|&[a, b]| a != b && pairs.insert(unordered([a, b])))
            .collect();
        let mut local_vertex: TiVec<VertexId, Option<VertexId>> = vec![None; rotation.len()].into();
        let mut local_twin: Vec<Option<Dart>> = vec![None; edges.len()];
        let mut components = Vec::new();
        for root in (0..rotation.len()).map(VertexId::from) {
            if local_vertex[root].is_some() {
                continue;
            }
            let mut part = Self {
                members: TiVec::new(),
                edges: Vec::new(),
                rotation: Lists::default(),
            };
            local_vertex[root] = Some(part.members.push_and_get_key(root));
            while part.rotation.len() < part.len() {
                let here = VertexId::from(part.rotation.len());
                let darts = rotation[part.members[here]]
                    .iter()
                    .filter(|dart| remains[dart.edge()]);
                part.rotation.push(darts.map(|dart| {
                    local_twin[dart.edge()].unwrap_or_else(|| {
                        let far = dart.twin().vertex(edges);
                        let there = *local_vertex[far]
                            .get_or_insert_with(|| part.members.push_and_get_key(far));
                        let [near, twin] = Dart::pair(part.edges.len());
                        part.edges.push([here, there]);
                        local_twin[dart.edge()] = Some(twin);
                        near
                    })
                }));
            }
            components.push(part);
        }
        components
    }

    /// Makes the rotation a planar one, and says whether there is one.
    pub fn embed(&mut self) -> bool {
        Embedding::find(self.len(), &self.edges)
            .map(|found| self.rotation = found.rotation)
            .is_some()
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// The vertex that a dart leads to.
    pub fn head(&self, dart: Dart) -> VertexId {
        dart.twin().vertex(&self.edges)
    }
}
