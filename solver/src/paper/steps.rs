//! Single steps on a given input, for the assignment in which students implement them. All capacities are 1.

use typed_index_collections::TiVec;

use super::family::Family;
use super::graph::Graph;
use super::planar_dual::PlanarDual;
use super::simple_cuts::SimpleCuts;
use super::{Fractional, cut_packing, half_integral, rounding};
use crate::graph::plane::Plane;
use crate::model::control::Control;
use crate::model::error::SolveError;
use crate::model::ids::DemandId;
use crate::model::instance::Instance;
use crate::model::routing::Route;

/// A family written out: the vertices or faces of each set, with a set of weight 1 listed twice.
pub(crate) type Sets = Vec<Vec<usize>>;

/// Theorem 4 in the dual of the instance: J, for a feasible x.
pub(crate) fn join(
    instance: &Instance,
    plane: &Plane,
    x: &Fractional,
) -> Result<Vec<DemandId>, SolveError> {
    let amounts = rounding::in_general(&PlanarDual::new(instance, plane), x)?.amounts;
    Ok(amounts
        .keys()
        .filter(|&demand| amounts[demand] > 0)
        .collect())
}

/// Theorem 5 in the graph as given, whose demands meet the cycle condition.
pub(crate) fn packing(graph: &Instance) -> Result<Sets, SolveError> {
    Ok(written(&pack(&Graph::given(graph))?))
}

/// Theorem 5 in the dual of the instance, with the cuts made simple.
pub(crate) fn simple_packing(instance: &Instance, plane: &Plane) -> Result<Sets, SolveError> {
    let dual = PlanarDual::new(instance, plane);
    Ok(written(&SimpleCuts::new(&dual, pack(&dual.graph)?)?.family))
}

/// Lemma 6, for laminar sets of faces with one demand in each cut and no edge in three: the chosen cuts as routes.
pub(crate) fn disjoint(
    instance: &Instance,
    plane: &Plane,
    sets: &Sets,
) -> Result<Vec<Route>, SolveError> {
    let dual = PlanarDual::new(instance, plane);
    let mut largest_first: Vec<_> = sets.iter().collect();
    largest_first.sort_by_key(|set| std::cmp::Reverse(set.len()));
    let mut family = Family::empty(dual.graph.nodes);
    for faces in largest_first {
        let set = family.add(family.innermost.raw[faces[0]], 1);
        faces
            .iter()
            .for_each(|&face| family.innermost.raw[face] = Some(set));
    }
    let cuts = SimpleCuts::new(&dual, family)?;
    let halves = cuts
        .family
        .halves
        .iter()
        .map(|&halves| halves as u64)
        .collect();
    let chosen = cut_packing::disjoint(&dual, &cuts, &halves)?.copies;
    Ok(cuts.routes(&dual.graph, &chosen))
}

fn pack(graph: &Graph) -> Result<Family, SolveError> {
    let all: TiVec<DemandId, u64> = vec![1; graph.demand_count()].into();
    Ok(half_integral::pack(graph, 1, &all, &Control::default())?.expect("nothing stops it"))
}

fn written(family: &Family) -> Sets {
    let mut members: TiVec<_, Vec<usize>> = family.halves.iter().map(|_| Vec::new()).collect();
    for (node, &innermost) in family.innermost.iter().enumerate() {
        for set in std::iter::successors(innermost, |&set| family.parents[set]) {
            members[set].push(node);
        }
    }
    let weighed = members.into_iter().zip(&family.halves);
    weighed
        .flat_map(|(set, &halves)| vec![set; halves as usize])
        .collect()
}
