//! The planar dual (G+H)* as an instance.

use super::{Face, Plane};
use crate::model::builder::{MAX_CAPACITY, MAX_TOTAL};
use crate::model::instance::{Edge, Instance};

impl Plane {
    /// The dual of the instance that was embedded. Its vertex i is face i, named `f1`, `f2` and so on.
    /// Supply edges and demands keep their kinds, numbers and capacities.
    ///
    /// A bridge becomes a loop, which may not be `inf`. Such a demand gets the capacity that `inf` stands
    /// for, cut down to the limits of the format. No amount of it can be routed in the instance or chosen in
    /// the dual, so the number changes neither optimum.
    pub fn dual_instance(&self, instance: &Instance) -> Instance {
        let across = |edge: &Edge, faces: [Face; 2]| Edge {
            ends: faces.map(|face| face.index().into()),
            ..*edge
        };
        let supply = instance
            .supply
            .iter_enumerated()
            .map(|(id, edge)| across(edge, self.supply_faces(id)));
        let demands = instance
            .demands
            .iter_enumerated()
            .map(|(id, edge)| across(edge, self.demand_faces(id)));
        let mut dual = Instance::nameless(self.face_count(), supply.collect(), demands.collect());
        dual.names = (1..=self.face_count())
            .map(|number| format!("f{number}").into())
            .collect();
        let finite = dual
            .supply
            .iter()
            .chain(&dual.demands)
            .filter(|edge| !edge.unlimited);
        let mut room = MAX_TOTAL.saturating_sub(finite.map(|edge| edge.capacity).sum());
        for demand in dual
            .demands
            .iter_mut()
            .filter(|demand| demand.unlimited && demand.is_loop())
        {
            demand.unlimited = false;
            demand.capacity = demand.capacity.min(MAX_CAPACITY).min(room);
            room -= demand.capacity;
        }
        dual
    }
}
