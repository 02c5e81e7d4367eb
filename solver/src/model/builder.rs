//! Assembles an instance, and refuses whatever docs/instance-format.md does not allow.

use thiserror::Error;

use super::ids::{DemandId, EdgeId, VertexId};
use super::instance::{Edge, Instance};
use super::names::NameIndex;

/// The largest capacity.
pub(crate) const MAX_CAPACITY: u64 = 1_000_000_000_000;
/// The largest sum of all capacities other than `inf`.
pub(crate) const MAX_TOTAL: u64 = 1 << 53;
/// The most supply edges and demands together. It keeps darts, faces and all other derived indices in 32
/// bits.
pub(crate) const MAX_EDGES: usize = 1 << 29;

/// Why something cannot be part of an instance.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The name holds LF, CR or U+0000.
    #[error("the name {0:?} holds a line break or the character U+0000")]
    UnwritableName(String),
    /// The earlier name and the new one are spellings of one number.
    #[error(
        "the names {0} and {1} are the same number, so it is unclear whether they are one vertex"
    )]
    AmbiguousNames(String, String),
    /// The position of this vertex is infinite or NaN.
    #[error("the position of {0:?} is not finite")]
    Position(String),
    /// A capacity is above 10^12.
    #[error("the capacity {0} is above the limit of 10^12")]
    Capacity(u64),
    /// The capacities sum to more than 2^53.
    #[error("the capacities sum to more than 2^53")]
    TotalCapacity,
    /// An unlimited demand joins this vertex to itself.
    #[error("a demand from {0:?} to itself cannot have the capacity inf")]
    UnlimitedLoop(String),
    /// A demand refers to this node index, which the graph lacks.
    #[error("a demand ends at node {0}, which the graph lacks")]
    UnknownNode(usize),
    /// There are too many edges or vertices.
    #[error("an instance has at most 2^29 supply edges and demands together, and 2^30 vertices")]
    TooLarge,
}

/// Builds an [`Instance`] from named vertices. A vertex exists from its first mention.
///
/// ```
/// use planar_edp::InstanceBuilder;
///
/// let mut builder = InstanceBuilder::new();
/// builder.supply_edge("Bonn", "Köln", 2)?;
/// builder.supply_edge("Köln", "Essen", 1)?;
/// builder.demand("Bonn", "Essen", 1)?;
/// let open_ended = builder.unlimited_demand("Bonn", "Köln")?;
/// let instance = builder.build();
/// assert_eq!(instance.demands()[open_ended.index()].capacity, 3);
/// # Ok::<(), planar_edp::BuildError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct InstanceBuilder {
    instance: Instance,
    index: NameIndex,
    total: u64,
}

impl InstanceBuilder {
    /// A builder with no vertices.
    pub fn new() -> Self {
        Self::default()
    }

    /// The vertex with this name, which is added if it is new.
    pub fn vertex(&mut self, name: &str) -> Result<VertexId, BuildError> {
        if let Some(vertex) = self.index.get(name) {
            let known = self.instance.name(vertex);
            return if known == name {
                Ok(vertex)
            } else {
                Err(BuildError::AmbiguousNames(
                    known.to_owned(),
                    name.to_owned(),
                ))
            };
        }
        if name.contains(['\n', '\r', '\0']) {
            return Err(BuildError::UnwritableName(name.to_owned()));
        }
        if self.instance.vertex_count() == 2 * MAX_EDGES {
            return Err(BuildError::TooLarge);
        }
        let vertex = self.instance.names.push_and_get_key(name.into());
        self.instance.positions.push(None);
        self.index.insert(name, vertex);
        Ok(vertex)
    }

    /// Says where to draw a vertex, in place of any earlier position.
    pub fn position(&mut self, name: &str, x: f64, y: f64) -> Result<VertexId, BuildError> {
        if !(x.is_finite() && y.is_finite()) {
            return Err(BuildError::Position(name.to_owned()));
        }
        self.set_position(name, Some([x, y]))
    }

    /// Adds a supply edge, with a capacity up to 10^12.
    pub fn supply_edge(&mut self, u: &str, v: &str, capacity: u64) -> Result<EdgeId, BuildError> {
        let edge = self.admit([u, v], capacity)?;
        Ok(self.instance.supply.push_and_get_key(edge))
    }

    /// Adds a demand for at most `capacity` paths, which is up to 10^12.
    pub fn demand(&mut self, s: &str, t: &str, capacity: u64) -> Result<DemandId, BuildError> {
        let edge = self.admit([s, t], capacity)?;
        Ok(self.instance.demands.push_and_get_key(edge))
    }

    /// Adds a demand for as many paths as fit, between two different vertices.
    pub fn unlimited_demand(&mut self, s: &str, t: &str) -> Result<DemandId, BuildError> {
        if s == t {
            return Err(BuildError::UnlimitedLoop(s.to_owned()));
        }
        let edge = self.admit([s, t], 0)?;
        Ok(self.instance.demands.push_and_get_key(Edge {
            unlimited: true,
            ..edge
        }))
    }

    /// The finished instance.
    pub fn build(mut self) -> Instance {
        let supply = self.instance.supply.iter().map(|edge| edge.capacity).sum();
        for demand in self
            .instance
            .demands
            .iter_mut()
            .filter(|demand| demand.unlimited)
        {
            demand.capacity = supply;
        }
        self.instance
    }

    /// Sets a finite position, or clears it.
    pub(crate) fn set_position(
        &mut self,
        name: &str,
        at: Option<[f64; 2]>,
    ) -> Result<VertexId, BuildError> {
        let vertex = self.vertex(name)?;
        self.instance.positions[vertex] = at;
        Ok(vertex)
    }

    /// Counts a new edge of either kind against the limits.
    fn admit(&mut self, [u, v]: [&str; 2], capacity: u64) -> Result<Edge, BuildError> {
        if capacity > MAX_CAPACITY {
            return Err(BuildError::Capacity(capacity));
        }
        if self.total + capacity > MAX_TOTAL {
            return Err(BuildError::TotalCapacity);
        }
        if self.instance.supply.len() + self.instance.demands.len() == MAX_EDGES {
            return Err(BuildError::TooLarge);
        }
        let ends = [self.vertex(u)?, self.vertex(v)?];
        self.total += capacity;
        Ok(Edge {
            ends,
            capacity,
            unlimited: false,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refuses_what_a_file_could_not_hold() {
        let mut builder = InstanceBuilder::new();
        for name in ["a\nb", "a\r", "\0"] {
            assert_eq!(
                builder.vertex(name),
                Err(BuildError::UnwritableName(name.into()))
            );
        }
        assert_eq!(
            builder.position("a", f64::NAN, 0.0),
            Err(BuildError::Position("a".into()))
        );
        assert_eq!(
            builder.demand("a", "b", u64::MAX),
            Err(BuildError::Capacity(u64::MAX))
        );
        assert_eq!(builder.build(), Instance::default());
    }

    #[test]
    fn capacities_sum_to_the_limit_and_no_further() {
        let mut builder = InstanceBuilder::new();
        for _ in 0..MAX_TOTAL / MAX_CAPACITY {
            builder.supply_edge("a", "b", MAX_CAPACITY).unwrap();
        }
        builder.demand("a", "b", MAX_TOTAL % MAX_CAPACITY).unwrap();
        builder.unlimited_demand("a", "b").unwrap();
        assert_eq!(builder.demand("a", "b", 1), Err(BuildError::TotalCapacity));
    }
}
