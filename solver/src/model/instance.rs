//! An instance: the supply graph G and the demand graph H on one set of named vertices.

use std::fmt::Write;

use sha2::{Digest, Sha256};
use typed_index_collections::TiVec;

use super::ids::{DemandId, EdgeId, Link, VertexId};
use super::lists::Lists;

/// A supply edge or a demand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// The first and the second end, which may be equal.
    pub ends: [VertexId; 2],
    /// The capacity u. For an unlimited demand it is the sum of all supply capacities.
    pub capacity: u64,
    /// Whether this is a demand of capacity `inf`.
    pub unlimited: bool,
}

impl Edge {
    /// An edge of finite capacity.
    pub(crate) fn new(ends: [VertexId; 2], capacity: u64) -> Self {
        Self {
            ends,
            capacity,
            unlimited: false,
        }
    }

    /// Whether both ends are one vertex.
    pub fn is_loop(&self) -> bool {
        self.ends[0] == self.ends[1]
    }

    /// The end opposite to `end`.
    #[inline]
    pub(crate) fn other(&self, end: VertexId) -> VertexId {
        self.ends[usize::from(self.ends[0] == end)]
    }
}

/// A valid instance of the edge-disjoint paths problem.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Instance {
    /// Includes vertices that have a position but no edge, which a certificate must not name.
    pub(crate) names: TiVec<VertexId, Box<str>>,
    pub(crate) positions: TiVec<VertexId, Option<[f64; 2]>>,
    pub(crate) supply: TiVec<EdgeId, Edge>,
    pub(crate) demands: TiVec<DemandId, Edge>,
}

impl Instance {
    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.names.len()
    }

    /// The name of one of this instance's vertices.
    pub fn name(&self, vertex: VertexId) -> &str {
        &self.names[vertex]
    }

    /// The supply edges, at the positions that [`EdgeId::index`] gives.
    pub fn supply(&self) -> &[Edge] {
        &self.supply.raw
    }

    /// The demands, at the positions that [`DemandId::index`] gives.
    pub fn demands(&self) -> &[Edge] {
        &self.demands.raw
    }

    /// The name by which certificates refer to this instance: `sha256:` and the digest of its canonical text.
    pub fn digest(&self) -> String {
        let mut hasher = Sha256::new();
        let mut line = String::new();
        for (tag, edges) in [('e', self.supply()), ('d', self.demands())] {
            for edge in edges {
                line.clear();
                line.push(tag);
                for end in edge.ends {
                    line.push_str(" \"");
                    for piece in self.name(end).split_inclusive('"') {
                        line.push_str(piece);
                        line.push_str(if piece.ends_with('"') { "\"" } else { "" });
                    }
                    line.push('"');
                }
                if edge.unlimited {
                    line.push_str(" inf\n");
                } else {
                    writeln!(line, " {}", edge.capacity).expect("a string accepts text");
                }
                hasher.update(&line);
            }
        }
        let hex: String = hasher
            .finalize()
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect();
        format!("sha256:{hex}")
    }

    /// Makes every demand `inf`. One with equal ends cannot be, and gets capacity 0.
    pub(crate) fn lift_demand_limits(&mut self) {
        let total = self.supply.iter().map(|edge| edge.capacity).sum();
        for demand in &mut self.demands {
            demand.unlimited = !demand.is_loop();
            demand.capacity = if demand.unlimited { total } else { 0 };
        }
    }

    /// The edges of G+H.
    pub(crate) fn links(&self) -> impl Iterator<Item = (Link, &Edge)> + Clone {
        self.supply
            .iter()
            .chain(&self.demands)
            .enumerate()
            .map(|(position, edge)| (position.into(), edge))
    }

    /// The number of edges of G+H.
    pub(crate) fn link_count(&self) -> usize {
        self.supply.len() + self.demands.len()
    }

    /// One edge of G+H.
    #[inline]
    pub(crate) fn link(&self, link: Link) -> &Edge {
        self.supply()
            .get(link.index())
            .unwrap_or_else(|| &self.demands()[link.index() - self.supply.len()])
    }

    /// A demand as an edge of G+H.
    #[inline]
    pub(crate) fn demand_link(&self, demand: DemandId) -> Link {
        (self.supply.len() + demand.index()).into()
    }

    /// The demand that an edge of G+H is, unless it is a supply edge.
    #[inline]
    pub(crate) fn as_demand(&self, link: Link) -> Option<DemandId> {
        link.index()
            .checked_sub(self.supply.len())
            .map(DemandId::from)
    }

    /// The capacity of each edge of G+H.
    pub(crate) fn capacities(&self) -> TiVec<Link, u64> {
        self.links().map(|(_, edge)| edge.capacity).collect()
    }

    /// The edges of G+H at each vertex, with their other ends. Loops and edges of capacity 0 are left out.
    pub(crate) fn incidence(&self) -> Lists<VertexId, (VertexId, Link)> {
        let darts = self
            .links()
            .filter(|(_, edge)| edge.capacity > 0 && !edge.is_loop())
            .flat_map(|(link, edge)| {
                let [a, b] = edge.ends;
                [(a, (b, link)), (b, (a, link))]
            });
        Lists::grouped(self.vertex_count(), darts)
    }

    /// A piece of another instance, whose vertices need no names.
    pub(crate) fn nameless(
        vertices: usize,
        supply: TiVec<EdgeId, Edge>,
        demands: TiVec<DemandId, Edge>,
    ) -> Self {
        Self {
            names: vec![Box::default(); vertices].into(),
            positions: vec![None; vertices].into(),
            supply,
            demands,
        }
    }

    /// An instance on vertices named from 1, given as `(end, end, capacity)` with ends counted from 0.
    /// The caller keeps to the limits on capacities.
    pub(crate) fn numbered(
        vertices: usize,
        supply: impl IntoIterator<Item = (usize, usize, u64)>,
        demands: impl IntoIterator<Item = (usize, usize, u64)>,
    ) -> Self {
        let edge =
            |(a, b, capacity): (usize, usize, u64)| Edge::new([a.into(), b.into()], capacity);
        Self {
            names: (1..=vertices)
                .map(|number| number.to_string().into())
                .collect(),
            positions: vec![None; vertices].into(),
            supply: supply.into_iter().map(edge).collect(),
            demands: demands.into_iter().map(edge).collect(),
        }
    }
}
