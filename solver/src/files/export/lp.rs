//! The model in the LP format of CPLEX, row by row.

use std::fmt;
use std::io::{self, Write};

use super::{Domain, Model, Row, Variable};
use crate::model::ids::{DemandId, EdgeId, VertexId};
use crate::model::lists::Lists;

/// Keeps lines under the 255 characters that the strictest readers allow.
const TERMS_PER_LINE: usize = 8;

pub(super) fn write(model: &Model, out: &mut impl Write) -> io::Result<()> {
    let instance = model.instance;
    let ends = model
        .edges
        .items()
        .iter()
        .flat_map(|&edge| instance.supply[edge].ends.map(|end| (end, edge)));
    let incident: Lists<VertexId, EdgeId> = Lists::grouped(instance.vertex_count(), ends);
    let sources = instance
        .demands
        .iter_enumerated()
        .map(|(id, demand)| (demand.ends[0], id));
    let starting: Lists<VertexId, DemandId> = Lists::grouped(instance.vertex_count(), sources);

    write!(
        out,
        "\\ Edge-disjoint paths of {}\nMaximize\n value:",
        instance.digest()
    )?;
    let profit = |variable| (model.profit(variable) as i64, variable);
    write_terms(model.objective().map(profit).map(Term::from), out)?;
    writeln!(out, "\nSubject To")?;
    for row in model.rows() {
        let (terms, sense) = match row {
            Row::Balance(demand, vertex) => {
                (balance(model, demand, vertex, &incident[vertex]), "=")
            }
            Row::Capacity(edge) => {
                let arcs = model.arcs_of_all(edge).map(|arc| (1, arc));
                (arcs.collect(), "<=")
            }
            Row::Visits(vertex) => {
                let arcs = incident[vertex]
                    .iter()
                    .flat_map(|&edge| model.arcs_of_all(edge));
                let entering = arcs.filter(|&arc| !leaves(model, arc, vertex));
                let own = starting[vertex]
                    .iter()
                    .map(|&demand| Variable::Routed(demand));
                (
                    entering.chain(own).map(|variable| (1, variable)).collect(),
                    "<=",
                )
            }
            Row::Minimum(demand) => (vec![(1, Variable::Routed(demand))], ">="),
        };
        // Readers refuse a row without a variable.
        let filler = model
            .objective()
            .take(usize::from(terms.is_empty()))
            .map(|variable| (0, variable));
        write!(out, " {row}:")?;
        write_terms(filler.chain(terms).map(Term::from), out)?;
        writeln!(out, " {sense} {}", model.right_hand_side(row))?;
    }
    writeln!(out, "Bounds")?;
    for variable in model.variables() {
        writeln!(out, " 0 <= {variable} <= {}", model.upper_bound(variable))?;
    }
    if model.domain == Domain::Integer {
        writeln!(out, "Generals")?;
        write_terms(model.variables(), out)?;
        writeln!(out)?;
    }
    writeln!(out, "End")
}

/// The terms of a demand's balance at a vertex with these edges.
fn balance(
    model: &Model,
    demand: DemandId,
    vertex: VertexId,
    edges: &[EdgeId],
) -> Vec<(i64, Variable)> {
    let sign = |leaves: bool| if leaves { 1 } else { -1 };
    let arcs = edges.iter().flat_map(|&edge| model.arcs(demand, edge));
    let mut terms: Vec<_> = arcs
        .map(|arc| (sign(leaves(model, arc, vertex)), arc))
        .collect();
    let [source, sink] = model.instance.demands[demand].ends;
    if vertex == source || vertex == sink {
        terms.push((sign(vertex == sink), Variable::Routed(demand)));
    }
    terms
}

fn leaves(model: &Model, arc: Variable, vertex: VertexId) -> bool {
    matches!(arc, Variable::Arc { edge, tail, .. } if model.instance.supply[edge].ends[tail] == vertex)
}

/// A coefficient and its variable.
struct Term(i64, Variable);

impl From<(i64, Variable)> for Term {
    fn from((coefficient, variable): (i64, Variable)) -> Self {
        Self(coefficient, variable)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self(1, variable) => write!(formatter, "+ {variable}"),
            Self(-1, variable) => write!(formatter, "- {variable}"),
            Self(coefficient, variable) => write!(formatter, "+ {coefficient} {variable}"),
        }
    }
}

fn write_terms(
    terms: impl Iterator<Item = impl fmt::Display>,
    out: &mut impl Write,
) -> io::Result<()> {
    for (position, term) in terms.enumerate() {
        let gap = if position > 0 && position % TERMS_PER_LINE == 0 {
            "\n  "
        } else {
            " "
        };
        write!(out, "{gap}{term}")?;
    }
    Ok(())
}
