//! The arc-flow integer program of an instance, for a general MIP solver.
//!
//! ```text
//! maximise    Σ_d y(d)
//! subject to  outflow(d, v) − inflow(d, v) = y(d) at the first end of d, −y(d) at its second, 0 elsewhere
//!             Σ_d forward(d, e) + backward(d, e) ≤ u(e)
//!             0 ≤ y(d) ≤ u(d),  0 ≤ forward(d, e), backward(d, e) ≤ min(u(d), u(e)),  all whole
//! ```
//!
//! An integral flow splits into paths and circulations, so the optimum is that of the instance. Arcs that no simple
//! path of a demand can use for a plain reason are left out: loops, edges without capacity, other components, and
//! arcs into its first end or out of its second. The model has demands × edges variables, so it is streamed.

mod lp;
mod mps;
#[cfg(test)]
mod tests;

use std::fmt;
use std::io::{self, Write};

use petgraph::unionfind::UnionFind;

use crate::model::ids::{DemandId, EdgeId, VertexId};
use crate::model::instance::Instance;
use crate::model::lists::Lists;

/// A file format of MIP solvers. The descriptions are the command's help.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Free MPS; it minimises the negated value, as not every reader can maximise
    Mps,
    /// The LP format of CPLEX; it maximises the value
    Lp,
}

/// Whether the variables are whole numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Domain {
    Integer,
    Continuous,
}

#[derive(Clone, Copy, Debug)]
enum Variable {
    /// y(d).
    Routed(DemandId),
    /// The flow of a demand over an edge, away from the end numbered `tail`.
    Arc {
        demand: DemandId,
        edge: EdgeId,
        tail: usize,
    },
    /// Fixed to 0. It stands in when there is no demand, because readers refuse a model without variables.
    Placeholder,
}

impl fmt::Display for Variable {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Routed(demand) => write!(formatter, "y{}", demand.index() + 1),
            Self::Arc { demand, edge, tail } => {
                write!(
                    formatter,
                    "{}{}_{}",
                    ["f", "b"][tail],
                    demand.index() + 1,
                    edge.index() + 1
                )
            }
            Self::Placeholder => formatter.write_str("y0"),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Row {
    /// Outflow minus inflow, with y(d) as an arc from the demand's second end back to its first, is 0.
    Balance(DemandId, VertexId),
    /// The load is at most the capacity.
    Capacity(EdgeId),
}

impl fmt::Display for Row {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Balance(demand, vertex) => {
                write!(formatter, "n{}_{}", demand.index() + 1, vertex.index() + 1)
            }
            Self::Capacity(edge) => write!(formatter, "c{}", edge.index() + 1),
        }
    }
}

/// The program, as lists for each component of the usable supply edges. A component is named by one of its vertices.
pub(crate) struct Model<'a> {
    instance: &'a Instance,
    domain: Domain,
    component: Vec<VertexId>,
    vertices: Lists<VertexId, VertexId>,
    edges: Lists<VertexId, EdgeId>,
    /// The demands that need arcs: those with capacity and two ends in the component.
    commodities: Lists<VertexId, DemandId>,
}

impl<'a> Model<'a> {
    /// Prepares the model in linear time and space.
    pub fn new(instance: &'a Instance, domain: Domain) -> Self {
        let count = instance.vertex_count();
        let usable = instance
            .supply
            .iter_enumerated()
            .filter(|(_, edge)| edge.capacity > 0 && !edge.is_loop());
        let mut connected = UnionFind::new(count);
        for (_, edge) in usable.clone() {
            connected.union(edge.ends[0].index(), edge.ends[1].index());
        }
        let component: Vec<VertexId> = connected
            .into_labeling()
            .into_iter()
            .map(VertexId::from)
            .collect();
        let of = |vertex: VertexId| component[vertex.index()];
        let commodities = instance.demands.iter_enumerated().filter(|(_, demand)| {
            demand.capacity > 0 && !demand.is_loop() && of(demand.ends[0]) == of(demand.ends[1])
        });
        Self {
            instance,
            domain,
            vertices: Lists::grouped(
                count,
                (0..count).map(|vertex| (component[vertex], vertex.into())),
            ),
            edges: Lists::grouped(count, usable.map(|(id, edge)| (of(edge.ends[0]), id))),
            commodities: Lists::grouped(
                count,
                commodities.map(|(id, demand)| (of(demand.ends[0]), id)),
            ),
            component,
        }
    }

    /// An upper estimate of the number of variables, in linear time.
    pub fn size(&self) -> u64 {
        let blocks = self.edges.iter().zip(self.commodities.iter());
        let arcs: u64 = blocks
            .map(|(edges, demands)| 2 * edges.len() as u64 * demands.len() as u64)
            .sum();
        arcs + self.instance.demands.len() as u64
    }

    /// Writes the model.
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::with_capacity(1 << 16, out);
        match format {
            Format::Mps => mps::write(self, &mut out)?,
            Format::Lp => lp::write(self, &mut out)?,
        }
        out.flush()
    }

    fn component_of(&self, ends: [VertexId; 2]) -> VertexId {
        self.component[ends[0].index()]
    }

    /// Whether the demand has balance rows.
    fn is_commodity(&self, demand: DemandId) -> bool {
        self.commodities[self.component_of(self.instance.demands[demand].ends)]
            .binary_search(&demand)
            .is_ok()
    }

    /// The variables that the objective sums.
    fn objective(&self) -> impl Iterator<Item = Variable> {
        let placeholder = self
            .instance
            .demands
            .is_empty()
            .then_some(Variable::Placeholder);
        self.instance
            .demands
            .keys()
            .map(Variable::Routed)
            .chain(placeholder)
    }

    fn variables(&self) -> impl Iterator<Item = Variable> {
        self.objective()
            .chain(self.commodities.items().iter().flat_map(move |&demand| {
                let edges = &self.edges[self.component_of(self.instance.demands[demand].ends)];
                edges.iter().flat_map(move |&edge| self.arcs(demand, edge))
            }))
    }

    /// The one or two directions in which a demand may use an edge of its component.
    fn arcs(&self, demand: DemandId, edge: EdgeId) -> impl Iterator<Item = Variable> {
        let [source, sink] = self.instance.demands[demand].ends;
        let ends = self.instance.supply[edge].ends;
        let tails = (0..2).filter(move |&tail| ends[tail] != sink && ends[1 - tail] != source);
        tails.map(move |tail| Variable::Arc { demand, edge, tail })
    }

    fn upper_bound(&self, variable: Variable) -> u64 {
        let Instance {
            supply, demands, ..
        } = self.instance;
        match variable {
            Variable::Routed(demand) if demands[demand].is_loop() || self.is_commodity(demand) => {
                demands[demand].capacity
            }
            Variable::Arc { demand, edge, .. } => {
                demands[demand].capacity.min(supply[edge].capacity)
            }
            Variable::Routed(_) | Variable::Placeholder => 0,
        }
    }

    fn rows(&self) -> impl Iterator<Item = Row> {
        let balances = self.commodities.items().iter().flat_map(|&demand| {
            let vertices = &self.vertices[self.component_of(self.instance.demands[demand].ends)];
            vertices
                .iter()
                .map(move |&vertex| Row::Balance(demand, vertex))
        });
        let contested = self
            .edges
            .iter()
            .zip(self.commodities.iter())
            .filter(|(_, demands)| !demands.is_empty());
        balances.chain(
            contested
                .flat_map(|(edges, _)| edges)
                .map(|&edge| Row::Capacity(edge)),
        )
    }
}
