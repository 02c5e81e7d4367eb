//! Planarity of G+H: a rotation system whose faces satisfy Euler's formula in each component.
//! Edge e has the darts 2e and 2e + 1, at its first and second end.

use crate::{Instance, Result, Vertex, graph::components, read::certificate::Number, refuse};

const UNSET: usize = usize::MAX;

/// The face of each dart, and the number of faces.
pub fn faces(instance: &Instance, rotation: &[Vec<Number>]) -> Result<(Vec<usize>, usize)> {
    let vertex_of: Vec<Vertex> = instance.ends().flatten().collect();
    let next = successors(instance, &vertex_of, rotation)?;
    let (mut face_of, mut corners) = (vec![UNSET; next.len()], Vec::new());
    for mut dart in 0..next.len() {
        let face = corners.len();
        corners.extend((face_of[dart] == UNSET).then_some(vertex_of[dart]));
        while face_of[dart] == UNSET {
            face_of[dart] = face;
            dart = next[dart ^ 1];
        }
    }

    let part = components(instance.names.len(), instance.ends());
    let mut euler = vec![0i64; part.len()];
    let mut count =
        |vertex: Vertex, sign| euler[part[vertex]] = euler[part[vertex]].saturating_add(sign);
    (0..part.len()).for_each(|vertex| count(vertex, 1));
    instance.ends().for_each(|[end, _]| count(end, -1));
    corners.iter().for_each(|&corner| count(corner, 1));
    if let Some(&vertex) = part.iter().find(|&&vertex| euler[vertex] != 2) {
        let (name, found) = (instance.show([vertex]), euler[vertex]);
        refuse!(
            Planarity,
            "in the component of vertex {name}, vertices − edges + faces is {found}, not 2"
        );
    }
    Ok((face_of, corners.len()))
}

/// The dart that follows each dart round its vertex: a permutation with one cycle for each vertex.
fn successors(
    instance: &Instance,
    vertex_of: &[Vertex],
    rotation: &[Vec<Number>],
) -> Result<Vec<usize>> {
    let name = |dart: usize| format!("vertex {}", instance.show([vertex_of[dart]]));
    let (mut next, lists, vertices) = (
        vec![UNSET; vertex_of.len()],
        rotation.len(),
        instance.names.len(),
    );
    for (list, numbers) in (1usize..).zip(rotation) {
        let darts: Option<Vec<_>> = numbers
            .iter()
            .map(|number| number.below(next.len()))
            .collect();
        let Some(darts @ &[first, ..]) = darts.as_deref() else {
            refuse!(
                Rotation,
                "rotation list {list} is empty, or has a dart of {} or more",
                next.len()
            );
        };
        for (&dart, &following) in darts.iter().zip(darts.iter().cycle().skip(1)) {
            if vertex_of[dart] != vertex_of[first] {
                refuse!(
                    Rotation,
                    "dart {dart} is at {}, but in the list of {}",
                    name(dart),
                    name(first)
                );
            } else if std::mem::replace(&mut next[dart], following) != UNSET {
                refuse!(
                    Rotation,
                    "dart {dart} appears twice in the rotation of {}",
                    name(dart)
                );
            }
        }
    }
    match next.iter().position(|&following| following == UNSET) {
        Some(dart) => refuse!(
            Rotation,
            "dart {dart} is missing from the rotation of {}",
            name(dart)
        ),
        None if lists != vertices => {
            refuse!(Rotation, "there are {lists} lists for {vertices} vertices")
        }
        None => Ok(next),
    }
}
