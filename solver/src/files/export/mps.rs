//! The model in free MPS format, column by column.

use std::io::{self, Write};

use super::{Domain, Model, Row, Variable};

pub(super) fn write(model: &Model, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "* Edge-disjoint paths of {}", model.instance.digest())?;
    writeln!(out, "* The objective is minus the amount routed.")?;
    // Without the word FREE, CBC takes some short lines for fixed columns.
    writeln!(out, "NAME edp FREE\nROWS\n N value")?;
    for row in model.rows() {
        writeln!(
            out,
            " {} {row}",
            if matches!(row, Row::Balance(..)) {
                'E'
            } else {
                'L'
            }
        )?;
    }
    writeln!(out, "COLUMNS")?;
    let marker = |kind| match model.domain {
        Domain::Integer => format!(" whole 'MARKER' '{kind}'\n"),
        Domain::Continuous => String::new(),
    };
    out.write_all(marker("INTORG").as_bytes())?;
    for variable in model.variables() {
        write_column(model, variable, out)?;
    }
    out.write_all(marker("INTEND").as_bytes())?;
    writeln!(out, "RHS")?;
    for row in model.rows() {
        if let Row::Capacity(edge) = row {
            writeln!(out, " rhs {row} {}", model.instance.supply[edge].capacity)?;
        }
    }
    writeln!(out, "BOUNDS")?;
    for variable in model.variables() {
        writeln!(out, " UP bound {variable} {}", model.upper_bound(variable))?;
    }
    writeln!(out, "ENDATA")
}

fn write_column(model: &Model, variable: Variable, out: &mut impl Write) -> io::Result<()> {
    let (demand, [from, to]) = match variable {
        Variable::Arc { demand, edge, tail } => {
            writeln!(out, " {variable} {} 1", Row::Capacity(edge))?;
            let ends = model.instance.supply[edge].ends;
            (demand, [ends[tail], ends[1 - tail]])
        }
        Variable::Routed(demand) if model.is_commodity(demand) => {
            writeln!(out, " {variable} value -1")?;
            let [source, sink] = model.instance.demands[demand].ends;
            (demand, [sink, source])
        }
        Variable::Routed(_) | Variable::Placeholder => {
            return writeln!(out, " {variable} value -1");
        }
    };
    writeln!(
        out,
        " {variable} {} 1 {} -1",
        Row::Balance(demand, from),
        Row::Balance(demand, to)
    )
}
