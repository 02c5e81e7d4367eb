//! G as a search sees it: the supply edges of positive capacity, with the blocks apart.

use crate::fast::blocks::Blocks;
use crate::fast::graph::{Direction, Lists, Network, Node, TOO_LONG};
use crate::fast::incidence::Incidence;
use crate::fast::lengths::Metric;
use crate::index::{Dart, Demand, SupplyEdge, Table, Vertex};
use crate::instance::Instance;
use crate::number::clamp;

pub struct Supply {
    /// The darts that leave each node, allowed or not, with the nodes that they enter.
    darts: Lists<Node, (Node, Dart)>,
    is_one_way: Table<SupplyEdge, bool>,
    pub original: Table<Node, Vertex>,
    pub ends: Table<Demand, [Node; 2]>,
}

impl Supply {
    pub fn new(instance: &Instance, incidence: &Incidence) -> Self {
        let blocks = Blocks::new(instance.names.len(), incidence);
        let mut darts = Vec::new();
        for edge in instance.usable_edges() {
            let [first, second] = blocks.ends(instance.supply[edge].ends);
            darts.push((first, (second, Dart::forward(edge))));
            darts.push((second, (first, Dart::forward(edge).reversed())));
        }
        Self {
            darts: Lists::new(blocks.original.len(), &darts),
            is_one_way: instance
                .supply
                .values()
                .map(|link| link.is_one_way)
                .collect(),
            ends: instance
                .demands
                .values()
                .map(|link| blocks.ends(link.ends))
                .collect(),
            original: blocks.original,
        }
    }
}

/// G under some lengths, none of which is negative.
pub struct Measured<'a> {
    pub supply: &'a Supply,
    pub metric: &'a Metric<'a>,
}

impl Measured<'_> {
    fn length(&self, dart: Dart, head: Node) -> u64 {
        if self.supply.is_one_way[dart.edge()] && !dart.is_forward() {
            return TOO_LONG;
        }
        clamp(self.metric.dart(dart, self.supply.original[head])).min(TOO_LONG)
    }
}

impl Network for Measured<'_> {
    fn arcs(&self, node: Node, direction: Direction) -> impl ExactSizeIterator<Item = (Node, u64)> {
        self.supply
            .darts
            .of(node)
            .iter()
            .map(move |&(other, dart)| match direction {
                Direction::Forward => (other, self.length(dart, other)),
                Direction::Backward => (other, self.length(dart.reversed(), node)),
            })
    }
}
