//! An embedding with all demands in one face of G, where an arbitrary one has them in several.
//!
//! The ends of the demands can lie on one face exactly if G stays planar with an apex joined to them all. The
//! apex sees them in their order around that face, and the demands are drawn there as chords. If G has
//! cut vertices or separating pairs the order is not unique, and only one is tried.

use super::planar_dual::PlanarDual;
use crate::graph::plane::{self, Dart, Embedding, Plane};
use crate::model::ids::VertexId;
use crate::model::instance::Instance;
use crate::model::lists::Lists;

/// Looks for such an embedding, unless `plane` is one already.
pub(crate) fn redraw(instance: &Instance, plane: &Plane) -> Option<Plane> {
    if PlanarDual::new(instance, plane).has_one_face() {
        return None;
    }
    embed(instance, plane)
}

/// Looks for such an embedding of an instance that `plane` embeds in some way.
pub(super) fn embed(instance: &Instance, plane: &Plane) -> Option<Plane> {
    let (vertices, supply) = (instance.vertex_count(), instance.supply.len());
    let edges = plane::all_edges(instance);
    let demand_darts = (2 * supply..2 * edges.len()).map(Dart::from);
    let chords: Lists<VertexId, Dart> = Lists::grouped(
        vertices,
        demand_darts.map(|dart| (dart.vertex(&edges), dart)),
    );
    let apex = VertexId::from(vertices);
    let spokes = instance
        .names
        .keys()
        .filter(|&vertex| !chords[vertex].is_empty())
        .map(|vertex| [vertex, apex]);
    let cone: Vec<_> = edges[..supply].iter().copied().chain(spokes).collect();
    let around = Embedding::find(vertices + 1, &cone)?.rotation;
    let mut position = vec![0; vertices];
    for (place, dart) in around[apex].iter().enumerate() {
        position[dart.twin().vertex(&cone).index()] = place;
    }

    let mut rotation = Lists::default();
    for vertex in instance.names.keys() {
        let mut fan = chords[vertex].to_vec();
        // Parallel chords lie in opposite orders at their two ends.
        fan.sort_unstable_by_key(|dart| {
            let (here, there) = (
                position[vertex.index()],
                position[dart.twin().vertex(&edges).index()],
            );
            (
                there < here,
                there,
                if there < here {
                    !dart.index()
                } else {
                    dart.index()
                },
            )
        });
        let darts = around[vertex]
            .chunks(1)
            .flat_map(|dart| if dart[0].edge() < supply { dart } else { &fan });
        rotation.push(darts.copied());
    }
    // By Euler's formula, a rotation with crossing chords has fewer faces.
    Some(plane.with_rotation(rotation)).filter(|redrawn| redrawn.face_count() == plane.face_count())
}
