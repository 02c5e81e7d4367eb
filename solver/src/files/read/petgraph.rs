//! Instances from petgraph's graphs.

use petgraph::graph::{IndexType, NodeIndex, UnGraph};

use crate::model::builder::{BuildError, InstanceBuilder};
use crate::model::instance::Instance;

impl Instance {
    /// The instance with `graph` as its supply graph, and a demand for each `(end, end, capacity)`.
    /// `capacity` gives the capacity of a supply edge from its weight.
    ///
    /// All indices carry over: the `index()` of a [`VertexId`](crate::model::ids::VertexId) or an
    /// [`EdgeId`](crate::model::ids::EdgeId) is that of petgraph's node or edge, and the `index()` of a
    /// [`DemandId`](crate::model::ids::DemandId) is its position in `demands`. A vertex is named by its index.
    ///
    /// ```
    /// use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};
    /// use planar_edp::{Instance, Options, solve};
    ///
    /// let mut graph = UnGraph::new_undirected();
    /// let [bonn, mainz, trier] = ["Bonn", "Mainz", "Trier"].map(|city| graph.add_node(city));
    /// graph.extend_with_edges([(bonn, mainz, 3), (mainz, trier, 2)]);
    ///
    /// let instance = Instance::from_petgraph(&graph, |&tracks| tracks, [(bonn, trier, 5)])?;
    /// let solution = solve(&instance, &Options::default())?;
    /// assert_eq!(solution.value(), 2);
    ///
    /// let route = &solution.routes()[0];
    /// let cities = route.vertices(&instance).into_iter().map(|at| graph[NodeIndex::new(at.index())]);
    /// assert!(cities.eq(["Bonn", "Mainz", "Trier"]));
    /// assert!(route.edges.iter().map(|edge| graph[EdgeIndex::new(edge.index())]).eq([3, 2]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_petgraph<N, E, Ix: IndexType>(
        graph: &UnGraph<N, E, Ix>,
        mut capacity: impl FnMut(&E) -> u64,
        demands: impl IntoIterator<Item = (NodeIndex<Ix>, NodeIndex<Ix>, u64)>,
    ) -> Result<Self, BuildError> {
        let names: Vec<String> = (0..graph.node_count())
            .map(|index| index.to_string())
            .collect();
        let name = |node: NodeIndex<Ix>| {
            names
                .get(node.index())
                .ok_or(BuildError::UnknownNode(node.index()))
        };
        let mut builder = InstanceBuilder::new();
        for name in &names {
            builder.vertex(name)?;
        }
        for edge in graph.raw_edges() {
            builder.supply_edge(
                name(edge.source())?,
                name(edge.target())?,
                capacity(&edge.weight),
            )?;
        }
        for (s, t, capacity) in demands {
            builder.demand(name(s)?, name(t)?, capacity)?;
        }
        Ok(builder.build())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn indices_carry_over_past_isolated_nodes() {
        let graph = UnGraph::<(), u64>::from_edges([(4, 2, 7), (2, 2, 0), (2, 4, 1)]);
        let instance =
            Instance::from_petgraph(&graph, |&weight| weight, [(0.into(), 4.into(), 1)]).unwrap();
        let edges = instance
            .supply()
            .iter()
            .map(|edge| (edge.ends.map(|end| end.index()), edge.capacity));
        assert_eq!(
            edges.collect::<Vec<_>>(),
            [([4, 2], 7), ([2, 2], 0), ([2, 4], 1)]
        );
        let stray = Instance::from_petgraph(&graph, |_| 1, [(0.into(), 5.into(), 1)]);
        assert_eq!(stray, Err(BuildError::UnknownNode(5)));
    }
}
