//! The gradebook as CSV: a row for each submission, a column for each case. An unjudged mark is an empty cell.

use std::io::{self, Write};

use crate::gradebook::{Gradebook, Mark};

pub fn write(book: &Gradebook, out: &mut dyn Write) -> io::Result<()> {
    let cases: Vec<_> = book
        .suite
        .cases
        .iter()
        .map(|case| text(&case.name))
        .collect();
    writeln!(
        out,
        "submission,total,maximum,percent,{},summary",
        cases.join(",")
    )?;
    let maximum = book.suite.maximum();
    for row in &book.rows {
        let totals = [
            row.total(),
            Some(maximum),
            row.total().map(|total| total.percent_of(maximum)),
        ];
        let numbers = totals.into_iter().chain(row.marks.iter().map(Mark::points));
        let cells: Vec<_> = numbers
            .map(|points| points.map(|points| points.to_string()).unwrap_or_default())
            .collect();
        writeln!(
            out,
            "{},{},{}",
            text(&row.submission.name),
            cells.join(","),
            text(&row.summary())
        )?;
    }
    Ok(())
}

/// A cell that no spreadsheet takes for a formula, even one that splits cells at semicolons.
fn text(line: &str) -> String {
    let is_formula = |part: &str| {
        part.trim_start_matches([' ', '"'])
            .trim_start()
            .starts_with(['=', '+', '-', '@'])
    };
    let parts = line.split(';').map(|part| {
        if is_formula(part) {
            format!("'{part}")
        } else {
            part.to_owned()
        }
    });
    let cell = parts.collect::<Vec<_>>().join(";");
    if cell.contains([',', ';', '"']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}

#[cfg(test)]
mod tests {
    use super::text;

    #[test]
    fn text_stays_text() {
        assert_eq!(text("Anne-Marie"), "Anne-Marie");
        assert_eq!(text("O\"Neil, Pat"), "\"O\"\"Neil, Pat\"");
        for formula in ["=1+1", "+1", "-1", "@SUM(A1)", " =1"] {
            assert_eq!(text(formula), format!("'{formula}"));
        }
        assert_eq!(text("a;=1"), "\"a;'=1\"");
    }
}
