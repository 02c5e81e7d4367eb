//! Four colours for a planar graph (Theorem 3), and the independent sets that follow from them.
//!
//! Vertices are coloured in smallest-last order, so each meets at most five coloured neighbours. If those use
//! up all four colours, Kempe chains are swapped: short ones first, with random swaps in between to escape the
//! configurations on which Kempe's argument fails. The last resort is a SAT solver on a ball around the
//! vertex, which grows until it succeeds. That is exact, and near-linear in practice, but it is not the
//! quadratic worst case of Robertson, Sanders, Seymour and Thomas.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use fastrand::Rng;
use petgraph::unionfind::UnionFind;
use typed_index_collections::TiVec;

use crate::model::error::SolveError;
use crate::model::lists::Lists;

pub(super) const COLOURS: usize = 4;
const UNCOLOURED: usize = COLOURS;

/// The first colour of the largest weight.
pub(super) fn heaviest(weights: [u64; COLOURS]) -> usize {
    (0..COLOURS)
        .rev()
        .max_by_key(|&colour| weights[colour])
        .unwrap_or(0)
}

/// Colours a planar multigraph, ignoring loops. An outerplanar one gets only three colours.
pub(super) fn four_colours<V>(
    vertices: usize,
    edges: &[[V; 2]],
) -> Result<TiVec<V, usize>, SolveError>
where
    V: Copy + Into<usize>,
{
    Ok(Painter::paint(vertices, edges)?
        .colours
        .into_iter()
        .map(usize::from)
        .collect())
}

/// A maximal independent set among the vertices of positive weight, with at least a quarter of the weight:
/// the heaviest colour class of each component, and whatever can be added to that.
pub(super) fn independent_set<V>(
    weights: &TiVec<V, u64>,
    edges: &[[V; 2]],
) -> Result<TiVec<V, bool>, SolveError>
where
    V: Copy + Into<usize>,
{
    let weights = &weights.raw;
    let weighty = |ends: &[usize; 2]| ends.iter().all(|&end| weights[end] > 0);
    let edges: Vec<[usize; 2]> = edges
        .iter()
        .map(|ends| ends.map(V::into))
        .filter(weighty)
        .collect();
    let painter = Painter::paint(weights.len(), &edges)?;
    let mut components = UnionFind::<usize>::new(weights.len());
    for &[a, b] in &edges {
        components.union(a, b);
    }
    let component = components.into_labeling();
    let mut candidates: Vec<usize> = (0..weights.len())
        .filter(|&vertex| weights[vertex] > 0)
        .collect();
    let mut classes = vec![[0; COLOURS]; weights.len()];
    for &vertex in &candidates {
        classes[component[vertex]][painter.colour(vertex)] += weights[vertex];
    }
    candidates.sort_by_cached_key(|&vertex| {
        (
            painter.colour(vertex) != heaviest(classes[component[vertex]]),
            std::cmp::Reverse(weights[vertex]),
        )
    });
    let mut chosen = vec![false; weights.len()];
    for vertex in candidates {
        chosen[vertex] = !painter.neighbours(vertex).any(|other| chosen[other]);
    }
    Ok(chosen.into())
}

/// A proper colouring of some of the vertices of a simple graph.
struct Painter {
    around: Lists<usize, u32>,
    colours: Vec<u8>,
    /// Marks the vertices of `reached`.
    marked: Vec<bool>,
    reached: Vec<usize>,
    rng: Rng,
}

impl Painter {
    fn new<V: Copy + Into<usize>>(vertices: usize, edges: &[[V; 2]]) -> Self {
        let proper = edges
            .iter()
            .map(|ends| ends.map(V::into))
            .filter(|[a, b]| a != b);
        let repeated = Lists::<usize, _>::grouped(
            vertices,
            proper.flat_map(|[a, b]| [(a, b as u32), (b, a as u32)]),
        );
        let mut around = Lists::default();
        let mut last_seen_from = vec![usize::MAX; vertices];
        for (vertex, list) in repeated.iter().enumerate() {
            let new = |&other: &u32| {
                std::mem::replace(&mut last_seen_from[other as usize], vertex) != vertex
            };
            around.push(list.iter().copied().filter(new));
        }
        let colours = vec![UNCOLOURED as u8; vertices];
        Self {
            around,
            colours,
            marked: vec![false; vertices],
            reached: Vec::new(),
            rng: Rng::with_seed(0),
        }
    }

    fn paint<V: Copy + Into<usize>>(vertices: usize, edges: &[[V; 2]]) -> Result<Self, SolveError> {
        let mut painter = Self::new(vertices, edges);
        for vertex in painter.removal_order().into_iter().rev() {
            if !(painter.take_free_colour(vertex)
                || painter.by_chains(vertex)
                || painter.by_sat(vertex))
            {
                return Err(SolveError::Bug(
                    "a graph that should be planar has no 4-colouring".to_owned(),
                ));
            }
        }
        Ok(painter)
    }

    fn colour(&self, vertex: usize) -> usize {
        usize::from(self.colours[vertex])
    }

    fn neighbours(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.around[vertex].iter().map(|&other| other as usize)
    }

    /// Removes a vertex of the least degree, again and again.
    fn removal_order(&self) -> Vec<usize> {
        let mut degrees: Vec<Option<usize>> =
            self.around.iter().map(|list| Some(list.len())).collect();
        let mut buckets =
            vec![Vec::new(); 1 + self.around.iter().map(<[u32]>::len).max().unwrap_or(0)];
        self.around
            .iter()
            .enumerate()
            .for_each(|(vertex, list)| buckets[list.len()].push(vertex));
        let (mut order, mut least) = (Vec::with_capacity(degrees.len()), 0);
        while order.len() < degrees.len() {
            let Some(vertex) = buckets[least].pop() else {
                least += 1;
                continue;
            };
            if degrees[vertex].take().is_some() {
                order.push(vertex);
                for other in self.neighbours(vertex) {
                    if let Some(degree) = &mut degrees[other] {
                        *degree -= 1;
                        buckets[*degree].push(other);
                        least = least.min(*degree);
                    }
                }
            }
        }
        order
    }

    fn take_free_colour(&mut self, vertex: usize) -> bool {
        let used = self
            .neighbours(vertex)
            .fold(0u8, |used, other| used | 1 << self.colours[other]);
        self.colours[vertex] = used.trailing_ones().min(UNCOLOURED as u32) as u8;
        self.colour(vertex) != UNCOLOURED
    }

    fn by_chains(&mut self, vertex: usize) -> bool {
        let mut by_colour: [Vec<usize>; COLOURS] = Default::default();
        let ring: Vec<usize> = self
            .neighbours(vertex)
            .filter(|&other| self.colour(other) != UNCOLOURED)
            .collect();
        // The limit on a chain doubles every few attempts, and ends above the size of the graph.
        let attempts = 4 * (self.around.items().len().ilog2() + 8);
        for limit in (0..attempts).map(|attempt| 32u64 << (attempt / 4)) {
            by_colour.iter_mut().for_each(Vec::clear);
            ring.iter()
                .for_each(|&other| by_colour[self.colour(other)].push(other));
            for (from, to) in (0..COLOURS).flat_map(|from| (0..COLOURS).map(move |to| (from, to))) {
                if from != to
                    && self.swap_chains(&by_colour[from], [from, to], &by_colour[to], limit)
                {
                    return self.take_free_colour(vertex);
                }
            }
            let start = ring[self.rng.u32(..ring.len() as u32) as usize];
            let other = (self.colour(start) + usize::from(self.rng.u8(1..4))) % COLOURS;
            self.swap_chains(&[start], [self.colour(start), other], &[], limit);
        }
        self.take_free_colour(vertex)
    }

    /// Swaps two colours on the chains through `starts`, unless they meet `fixed` or have over `limit` darts.
    fn swap_chains(
        &mut self,
        starts: &[usize],
        pair: [usize; 2],
        fixed: &[usize],
        limit: u64,
    ) -> bool {
        let mut darts = 0;
        let whole = self.search(
            starts,
            |colour| pair.contains(&colour),
            |vertex, degree| {
                darts += degree as u64;
                darts <= limit && !fixed.contains(&vertex)
            },
        );
        if whole {
            self.reached
                .iter()
                .for_each(|&vertex| self.colours[vertex] ^= (pair[0] ^ pair[1]) as u8);
        }
        whole
    }

    /// Fills `reached` breadth-first through some colours. Gives up at a vertex for which `go_on` is false.
    fn search(
        &mut self,
        starts: &[usize],
        through: impl Fn(usize) -> bool,
        mut go_on: impl FnMut(usize, usize) -> bool,
    ) -> bool {
        self.reached
            .drain(..)
            .for_each(|vertex| self.marked[vertex] = false);
        self.reached.extend(starts);
        starts.iter().for_each(|&start| self.marked[start] = true);
        let mut next = 0;
        while let Some(&vertex) = self.reached.get(next) {
            next += 1;
            if !go_on(vertex, self.around[vertex].len()) {
                return false;
            }
            for other in self.around[vertex].iter().map(|&other| other as usize) {
                if through(self.colour(other)) && !std::mem::replace(&mut self.marked[other], true)
                {
                    self.reached.push(other);
                }
            }
        }
        true
    }

    /// Recolours ever larger balls around the vertex. Fails only if its whole component cannot be coloured.
    fn by_sat(&mut self, vertex: usize) -> bool {
        let mut size = 8;
        loop {
            let mut inner = 0..size;
            let whole = self.search(
                &[vertex],
                |colour| colour != UNCOLOURED,
                |_, _| inner.next().is_some(),
            );
            match self.recolour_reached() {
                false if !whole => size *= 4,
                coloured => return coloured,
            }
        }
    }

    fn recolour_reached(&mut self) -> bool {
        let mut solver = BasicSolver::default();
        self.reached.sort_unstable();
        let mut literal = |_| Lit::new(solver.new_var_default(), true);
        let has: Vec<[Lit; COLOURS]> = self
            .reached
            .iter()
            .map(|_| std::array::from_fn(&mut literal))
            .collect();
        let mut clauses: Vec<Vec<Lit>> = has.iter().map(|own| own.to_vec()).collect();
        for (&vertex, own) in self.reached.iter().zip(&has) {
            for other in self.neighbours(vertex) {
                match self.reached.binary_search(&other) {
                    Ok(position) if other < vertex => {
                        clauses.extend(
                            own.iter()
                                .zip(has[position])
                                .map(|(&own, theirs)| vec![!own, !theirs]),
                        );
                    }
                    Ok(_) => {}
                    Err(_) => {
                        clauses.extend(own.get(self.colour(other)).map(|&taken| vec![!taken]))
                    }
                }
            }
        }
        let solved = clauses
            .iter_mut()
            .all(|clause| solver.add_clause_reuse(clause))
            && solver.solve_limited(&[]) == lbool::TRUE;
        for (&vertex, own) in self.reached.iter().zip(&has).filter(|_| solved) {
            self.colours[vertex] = own
                .iter()
                .take_while(|&&lit| solver.value_lit(lit) != lbool::TRUE)
                .count() as u8;
        }
        solved
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::Family;
    use crate::graph::plane::all_edges;

    fn assert_proper(painter: &Painter) {
        for vertex in 0..painter.colours.len() {
            assert!(painter.colour(vertex) < COLOURS);
            assert!(
                painter
                    .neighbours(vertex)
                    .all(|other| painter.colour(other) != painter.colour(vertex))
            );
        }
    }

    #[test]
    fn colours_triangulations() {
        for seed in 0..4 {
            let instance = Family::Delaunay.instance(5000, seed);
            assert_proper(&Painter::paint(instance.vertex_count(), &all_edges(&instance)).unwrap());
        }
    }

    #[test]
    fn the_last_resort_colours_a_triangulation_alone() {
        let instance = Family::Delaunay.instance(300, 1);
        let mut painter = Painter::new(instance.vertex_count(), &all_edges(&instance));
        let mut stuck = 0;
        for vertex in 0..instance.vertex_count() {
            if !painter.take_free_colour(vertex) {
                stuck += 1;
                assert!(painter.by_sat(vertex));
            }
        }
        assert!(stuck > 10);
        assert_proper(&painter);
    }

    #[test]
    fn never_uses_a_fifth_colour() {
        let k5: Vec<[usize; 2]> = (0..5).flat_map(|a| (0..a).map(move |b| [a, b])).collect();
        assert!(matches!(four_colours(5, &k5), Err(SolveError::Bug(_))));
    }
}
