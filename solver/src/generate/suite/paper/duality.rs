//! Going between G+H and its dual, and the cycle condition in a graph as given. Edges keep their numbers.

use crate::graph::plane::{Plane, embed};
use crate::model::ids::Link;
use crate::model::instance::Instance;
use crate::model::lists::Lists;
use crate::paper::{Fractional, nonnegative};

/// The ends of an edge, counted from 0.
pub(super) type Pair = [usize; 2];

/// The graph with capacities 1, and its vertices named from 1.
pub(super) fn graph(vertices: usize, supply: &[Pair], demands: &[Pair]) -> Instance {
    let unit = |&[a, b]: &Pair| (a, b, 1);
    Instance::numbered(vertices, supply.iter().map(unit), demands.iter().map(unit))
}

pub(super) fn drawing(planar: &Instance) -> Plane {
    embed(planar).expect("a case's graph is planar")
}

pub(super) fn dual(instance: &Instance, plane: &Plane) -> Instance {
    let sides = |edge| plane.embedding.sides(edge).map(usize::from);
    let ends: Vec<_> = (0..instance.supply.len() + instance.demands.len())
        .map(sides)
        .collect();
    let (supply, demands) = ends.split_at(instance.supply.len());
    graph(plane.face_count(), supply, demands)
}

/// An embedded graph whose dual is a given one.
pub(super) struct Primal {
    pub instance: Instance,
    pub plane: Plane,
    /// The face that each vertex of the dual stands for.
    pub faces: Vec<usize>,
}

pub(super) fn primal(connected: &Instance) -> Primal {
    let given = drawing(connected);
    let mut rotation = Lists::default();
    for boundary in given.embedding.boundaries.iter() {
        rotation.push(boundary.iter().copied());
    }
    let plane = given.with_rotation(rotation);
    let around = given.embedding.rotation.iter();
    let faces = around
        .map(|darts| plane.embedding.face[darts[0]].index())
        .collect();
    Primal {
        instance: dual(connected, &given),
        plane,
        faces,
    }
}

/// The edges of a cycle on which x exceeds the number of supply edges.
pub(super) fn violated_cycle(graph: &Instance, x: &Fractional) -> Option<Vec<Link>> {
    let mut scaled = graph.clone();
    scaled
        .supply
        .iter_mut()
        .for_each(|edge| edge.capacity = x.unit);
    let amounts = x.x.iter().map(|&value| value as u64).collect();
    let cycle = nonnegative::negative_cycle(&scaled, &amounts)?;
    Some(cycle.steps.into_iter().map(|(_, link)| link).collect())
}

/// The x that is 1 on every demand.
pub(super) fn all_ones(graph: &Instance) -> Fractional {
    Fractional {
        unit: 1,
        x: vec![1; graph.demands.len()].into(),
    }
}

/// The edges of G+H that have exactly one side in the set of faces, the supply edges first.
pub(super) fn cut(plane: &Plane, faces: &[usize]) -> Vec<usize> {
    let mut holds = vec![false; plane.face_count()];
    faces.iter().for_each(|&face| holds[face] = true);
    let leaves = |&edge: &usize| {
        let [left, right] = plane.embedding.sides(edge);
        holds[left.index()] != holds[right.index()]
    };
    (0..plane.embedding.face.len() / 2).filter(leaves).collect()
}
