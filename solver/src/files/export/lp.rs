//! The model in the LP format of CPLEX, row by row.

use std::io::{self, Write};

use super::{Domain, Model, Row, Variable};
use crate::model::ids::{EdgeId, VertexId};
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

    write!(
        out,
        "\\ Edge-disjoint paths of {}\nMaximize\n value:",
        instance.digest()
    )?;
    write_terms(model.objective().map(|variable| ("+ ", variable)), out)?;
    writeln!(out, "\nSubject To")?;
    for row in model.rows() {
        write!(out, " {row}:")?;
        match row {
            Row::Balance(demand, vertex) => {
                let sign = |leaves: bool| if leaves { "+ " } else { "- " };
                let arcs = incident[vertex].iter().flat_map(|&edge| model.arcs(demand, edge)).map(|arc| {
                    let leaves = matches!(arc, Variable::Arc { edge, tail, .. } if instance.supply[edge].ends[tail] == vertex);
                    (sign(leaves), arc)
                });
                let [source, sink] = instance.demands[demand].ends;
                let is_terminal = vertex == source || vertex == sink;
                write_terms(
                    arcs.chain(
                        is_terminal.then(|| (sign(vertex == sink), Variable::Routed(demand))),
                    ),
                    out,
                )?;
                writeln!(out, " = 0")?;
            }
            Row::Capacity(edge) => {
                let demands = &model.commodities[model.component_of(instance.supply[edge].ends)];
                let arcs = demands.iter().flat_map(|&demand| model.arcs(demand, edge));
                write_terms(arcs.map(|arc| ("+ ", arc)), out)?;
                writeln!(out, " <= {}", instance.supply[edge].capacity)?;
            }
        }
    }
    writeln!(out, "Bounds")?;
    for variable in model.variables() {
        writeln!(out, " 0 <= {variable} <= {}", model.upper_bound(variable))?;
    }
    if model.domain == Domain::Integer {
        writeln!(out, "Generals")?;
        write_terms(model.variables().map(|variable| ("", variable)), out)?;
        writeln!(out)?;
    }
    writeln!(out, "End")
}

fn write_terms(
    terms: impl Iterator<Item = (&'static str, Variable)>,
    out: &mut impl Write,
) -> io::Result<()> {
    for (position, (sign, variable)) in terms.enumerate() {
        let gap = if position > 0 && position % TERMS_PER_LINE == 0 {
            "\n  "
        } else {
            " "
        };
        write!(out, "{gap}{sign}{variable}")?;
    }
    Ok(())
}
