//! The report for a terminal: what each submission should mend, then the class's table, which so stays in view.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::or_unknown;
use crate::gradebook::{Gradebook, Mark, Row};
use crate::text::count;
use crate::verdict::Status;

/// Every case, with all its feedback.
pub fn full(book: &Gradebook, out: &mut dyn Write) -> io::Result<()> {
    for row in &book.rows {
        cases(
            row,
            row.marks
                .iter()
                .map(|mark| (mark, mark.feedback()))
                .collect(),
            out,
        )?;
    }
    table(book, out)
}

/// One example of each way in which a submission lost points.
pub fn brief(book: &Gradebook, out: &mut dyn Write) -> io::Result<()> {
    // A likely cause stands for all the rules that it breaks.
    fn kind<'a>(mark: &&'a Mark) -> (Status, Option<&'a str>) {
        (
            mark.verdict.status,
            mark.verdict.cause.as_deref().or(mark.verdict.broken),
        )
    }
    for row in &book.rows {
        let mut lost: Vec<_> = row.marks.iter().filter(|mark| !mark.passed()).collect();
        lost.sort_by_key(kind);
        let told = lost.chunk_by(|a, b| kind(a) == kind(b)).map(|alike| {
            let mut lines = alike[0].verdict.headline();
            if alike.len() > 1 {
                lines.push(format!(
                    "(and {} like it)",
                    count(alike.len() - 1, "more case")
                ));
            }
            (alike[0], lines)
        });
        cases(row, told.collect(), out)?;
    }
    table(book, out)
}

/// The class's table alone.
pub fn table(book: &Gradebook, out: &mut dyn Write) -> io::Result<()> {
    let maximum = book.suite.maximum();
    let mut lines = vec![["submission", "points", "percent", "cases"].map(str::to_owned)];
    lines.extend(book.rows.iter().map(|row| {
        let percent = row
            .total()
            .map(|total| format!("{:.2}", total.percent_of(maximum).to_f64()));
        let points = format!("{}/{maximum}", or_unknown(row.total()));
        [
            row.submission.name.to_string(),
            points,
            percent.unwrap_or_else(|| "?".to_owned()),
            row.summary(),
        ]
    }));
    columns(
        &lines,
        [Align::Left, Align::Right, Align::Right, Align::Left],
        out,
    )
}

fn cases(row: &Row, told: Vec<(&Mark, Vec<String>)>, out: &mut dyn Write) -> io::Result<()> {
    if told.is_empty() {
        return Ok(());
    }
    let mut lines = Vec::new();
    for (mark, feedback) in told {
        let mut cells = [
            format!("  {}", mark.case.name),
            format!("{}/{}", or_unknown(mark.points()), mark.case.points),
            mark.verdict.status.name().to_owned(),
        ];
        for line in feedback {
            let [name, points, status] = std::mem::take(&mut cells);
            lines.push([name, points, status, line]);
        }
    }
    writeln!(out, "{}", row.submission.name)?;
    columns(
        &lines,
        [Align::Left, Align::Right, Align::Left, Align::Left],
        out,
    )?;
    writeln!(out)
}

enum Align {
    Left,
    Right,
}

fn columns<const N: usize>(
    lines: &[[String; N]],
    aligns: [Align; N],
    out: &mut dyn Write,
) -> io::Result<()> {
    let widths: [usize; N] = std::array::from_fn(|column| {
        lines
            .iter()
            .map(|line| line[column].width())
            .max()
            .unwrap_or(0)
    });
    for line in lines {
        let cells = line
            .iter()
            .zip(widths)
            .zip(&aligns)
            .map(|((cell, width), align)| {
                let padding = " ".repeat(width - cell.width());
                match align {
                    Align::Left => format!("{cell}{padding}  "),
                    Align::Right => format!("{padding}{cell}  "),
                }
            });
        writeln!(out, "{}", cells.collect::<String>().trim_end())?;
    }
    Ok(())
}
