//! JUnit XML, to the schema of Ant's reports: a test suite for each submission.
//!
//! Anything short of full points is a `failure`; a fault of the judge is an `error`.

use std::io::{self, Write};

use super::or_unknown;
use crate::gradebook::{Gradebook, Mark};
use crate::text::Markup;
use crate::verdict::Status;

pub fn write(book: &Gradebook, out: &mut dyn Write) -> io::Result<()> {
    // The schema forbids a time zone.
    let timestamp = humantime::format_rfc3339_seconds(book.started)
        .to_string()
        .replace('Z', "");
    let title = Markup(&book.suite.title);
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>"
    )?;
    for (id, row) in book.rows.iter().enumerate() {
        let name = Markup(&row.submission.name);
        let (tests, errors) = (row.marks.len(), row.count(Status::Unjudged));
        let failures = tests - errors - row.count(Status::Passed);
        writeln!(
            out,
            r#"  <testsuite id="{id}" package="{title}" name="{name}" tests="{tests}" failures="{failures}" errors="{errors}"
      time="{:.3}" timestamp="{timestamp}" hostname="localhost">
    <properties>
      <property name="total" value="{}"/>
      <property name="maximum" value="{}"/>
    </properties>"#,
            row.time().as_secs_f64(),
            or_unknown(row.total()),
            book.suite.maximum(),
        )?;
        row.marks
            .iter()
            .try_for_each(|mark| test_case(&name, mark, out))?;
        writeln!(out, "    <system-out/>\n    <system-err/>\n  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

fn test_case(submission: &Markup, mark: &Mark, out: &mut dyn Write) -> io::Result<()> {
    let (name, time) = (
        Markup(&mark.case.name),
        mark.time.unwrap_or_default().as_secs_f64(),
    );
    write!(
        out,
        r#"    <testcase classname="{submission}" name="{name}" time="{time:.3}""#
    )?;
    let element = match mark.verdict.status {
        Status::Passed => return writeln!(out, "/>"),
        Status::Unjudged => "error",
        _ => "failure",
    };
    writeln!(
        out,
        ">\n      <{element} type=\"{}\" message=\"{}\">{} of {} points\n{}</{element}>\n    </testcase>",
        mark.verdict.status.name(),
        Markup(&mark.verdict.message),
        or_unknown(mark.points()),
        mark.case.points,
        Markup(&mark.feedback().join("\n")),
    )
}
