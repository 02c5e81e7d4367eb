//! Lines that start with the length of their path. A line that is only `0` or `-1` is a pair with no path.

use super::reading::{Context, Reading};
use crate::files::read::answer::{Answer, Path};
use crate::files::read::fault::{Fault, Result};
use crate::files::read::number;

/// Lengths count vertices or edges, whichever more lines agree with.
pub(super) fn read(context: &Context, lines: &Answer) -> Result<Reading> {
    let is_unrouted = |path: &Path| matches!(&path.names[..], [only] if ["0", "-1"].contains(&only.trim_end_matches(':')));
    let measure = |path| Ok((length(path)?, path));
    let measured: Vec<_> = lines
        .paths
        .iter()
        .filter(|path| !is_unrouted(path))
        .map(measure)
        .collect::<Result<_>>()?;
    let agreeing = |extra: u64| {
        measured
            .iter()
            .filter(|(length, path)| length + extra == path.names.len() as u64)
            .count()
    };
    let (unit, extra) = if agreeing(1) >= agreeing(2) {
        ("vertices", 1)
    } else {
        ("edges", 2)
    };

    // A lone 0 on the first line is a pair with no path too, and no claim.
    let mut reading = Reading::new(
        format!("paths after their numbers of {unit}"),
        lines.claim.filter(|&claim| claim > 0),
    );
    for (length, path) in measured {
        if length + extra != path.names.len() as u64 {
            let found = (path.names.len() as u64).saturating_sub(extra);
            reading.object(
                path.line,
                format_args!("the number of {unit} is given as {length}, but the path has {found}"),
            );
        }
        if path.names.len() > 1 {
            reading.add(
                context,
                Path {
                    names: path.names[1..].to_vec(),
                    ..*path
                },
                None,
                1,
            );
        }
    }
    Ok(reading)
}

fn length(path: &Path) -> Result<u64> {
    number::whole(path.names[0].trim_end_matches(':'))
        .ok_or_else(|| Fault::at(path.line, "the line does not start with a length"))
}
