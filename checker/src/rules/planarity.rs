//! Planarity of G+H: a rotation system whose faces satisfy Euler's formula in each component.
//!
//! Edge e has the darts 2e and 2e + 1, at its first and second end.

use crate::fault::{Fault, refuse};
use crate::graph::components;
use crate::instance::{Instance, Vertex};
use crate::read::certificate::Number;

/// The face of each dart, and the number of faces.
pub(super) fn faces(instance: &Instance, rotation: &[Vec<Number>]) -> Result<(Vec<usize>, usize), Fault> {
    let vertex_of: Vec<Vertex> = instance.edges.iter().flat_map(|edge| edge.ends).collect();
    let next = successors(instance, &vertex_of, rotation)?;
    let component = components(instance.names.len(), instance.edges.iter().map(|edge| edge.ends));

    const UNTRACED: usize = usize::MAX;
    let (mut face_of, mut first_darts) = (vec![UNTRACED; next.len()], Vec::new());
    for first in 0..next.len() {
        let mut dart = first;
        if face_of[dart] == UNTRACED {
            while face_of[dart] == UNTRACED {
                face_of[dart] = first_darts.len();
                dart = next[dart ^ 1];
            }
            first_darts.push(first);
        }
    }

    let mut euler = vec![0i64; component.len()];
    let mut count =
        |vertex: Vertex, sign| euler[component[vertex]] = euler[component[vertex]].saturating_add(sign);
    (0..component.len()).for_each(|vertex| count(vertex, 1));
    instance.edges.iter().for_each(|edge| count(edge.ends[0], -1));
    first_darts.iter().for_each(|&dart| count(vertex_of[dart], 1));
    if let Some(&vertex) = component.iter().find(|&&vertex| euler[vertex] != 2) {
        let (name, found) = (instance.describe_vertex(vertex), euler[vertex]);
        refuse!(Planarity, "in the component of {name}, vertices − edges + faces is {found}, not 2");
    }
    Ok((face_of, first_darts.len()))
}

/// The dart that follows each dart round its vertex: a permutation with one cycle for each vertex.
fn successors(
    instance: &Instance,
    vertex_of: &[Vertex],
    rotation: &[Vec<Number>],
) -> Result<Vec<usize>, Fault> {
    let name = |vertex| instance.describe_vertex(vertex);
    let (mut next, mut has_list) = (vec![None; vertex_of.len()], vec![false; instance.names.len()]);
    for (list, numbers) in (1usize..).zip(rotation) {
        let darts: Option<Vec<_>> = numbers.iter().map(|number| number.below(next.len())).collect();
        let Some(darts @ &[first, ..]) = darts.as_deref() else {
            refuse!(
                Rotation,
                "rotation list {list} is empty, or has a dart that is not below {}",
                next.len()
            );
        };
        let vertex = vertex_of[first];
        if std::mem::replace(&mut has_list[vertex], true) {
            refuse!(Rotation, "rotation list {list} is the second one for {}", name(vertex));
        }
        for (&dart, &following) in darts.iter().zip(darts.iter().cycle().skip(1)) {
            if vertex_of[dart] != vertex {
                refuse!(Rotation, "dart {dart} is at {}, not at {}", name(vertex_of[dart]), name(vertex));
            } else if next[dart].replace(following).is_some() {
                refuse!(Rotation, "dart {dart} appears twice in the rotation of {}", name(vertex));
            }
        }
    }
    if let Some(dart) = next.iter().position(Option::is_none) {
        refuse!(Rotation, "dart {dart} is missing from the rotation of {}", name(vertex_of[dart]));
    }
    Ok(next.into_iter().flatten().collect())
}
