//! A grid with four rectangular holes, and demands across the holes.
//!
//! The demands of a lake are chords between points of its shore. Their spans along the shore are nested or
//! disjoint, so they can all be drawn in the hole and G+H is planar.

use super::random::Random;
use super::{Sketch, meshes};

/// The probability that an edge away from the shores is missing.
const EROSION: f64 = 0.15;
/// The probability that a chord has one chord beneath it, rather than two side by side.
const NESTING: f64 = 0.8;
/// The fewest steps along the shore that a chord spans.
const SHORTEST_SPAN: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Terrain {
    Land,
    Shore,
    Water,
}

/// The instance on a grid of about `size` vertices, at least 6 by 6.
pub(super) fn lakes(size: usize, random: &mut Random) -> Sketch {
    let mut sketch = meshes::grid(size);
    let side = meshes::side(size);
    let quadrant = side / 2;
    let mut terrain = vec![Terrain::Land; side * side];
    for corner in [[0, 0], [0, quadrant], [quadrant, 0], [quadrant, quadrant]] {
        let mut margin = || random.within(quadrant / 8..=quadrant / 5);
        let [top, left] = corner.map(|start| start + margin());
        let [bottom, right] = corner.map(|start| start + quadrant - 1 - margin());
        for row in top + 1..bottom {
            terrain[row * side..][left + 1..right].fill(Terrain::Water);
        }
        let shore: Vec<usize> = ((left..right).map(|column| top * side + column))
            .chain((top..bottom).map(|row| row * side + right))
            .chain(
                (left + 1..=right)
                    .rev()
                    .map(|column| bottom * side + column),
            )
            .chain((top + 1..=bottom).rev().map(|row| row * side + left))
            .collect();
        for &vertex in &shore {
            terrain[vertex] = Terrain::Shore;
        }
        add_chords(&shore, &mut sketch.demands, random);
    }
    sketch
        .supply
        .retain(|ends| match ends.map(|end| terrain[end]) {
            [Terrain::Water, _] | [_, Terrain::Water] => false,
            [Terrain::Shore, Terrain::Shore] => true,
            _ => !random.chance(EROSION),
        });
    sketch
}

fn add_chords(shore: &[usize], demands: &mut Vec<[usize; 2]>, random: &mut Random) {
    let mut spans = vec![(0, shore.len() - 1)];
    while let Some((first, last)) = spans.pop() {
        if last - first < SHORTEST_SPAN {
            continue;
        }
        demands.push([shore[first], shore[last]]);
        if random.chance(NESTING) {
            spans.push((first + random.within(0..=2), last - random.within(1..=2)));
        } else {
            let middle = random.within(first + 1..=last - 1);
            spans.extend([(first, middle), (middle, last)]);
        }
    }
}
