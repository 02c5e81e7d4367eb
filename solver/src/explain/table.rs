//! A table of supply edges or demands, as CSV, JSON or GeoJSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::model::ids::VertexId;
use crate::model::instance::Instance;

/// The form of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableFormat {
    /// Comma-separated values, in UTF-8 with a byte-order mark.
    Csv,
    /// A feature for each row. The positions must be longitudes and latitudes.
    GeoJson,
    /// An object with the names of the `columns`, and the `data` as a list for each row.
    Json,
}

impl TableFormat {
    /// Says why the instance can have no table in this form, if it cannot.
    pub(crate) fn admits(self, instance: &Instance) -> Result<(), String> {
        if self != Self::GeoJson {
            return Ok(());
        }
        let placed = instance.positions.iter_enumerated();
        let mut placed = placed.filter_map(|(id, at)| Some((id, (*at)?))).peekable();
        if placed.peek().is_none() {
            return Err("GeoJSON needs positions, and the instance has none".to_owned());
        }
        match placed.find(|(_, [x, y])| !(x.abs() <= 180.0 && y.abs() <= 90.0)) {
            None => Ok(()),
            Some((vertex, [x, y])) => Err(format!(
                "GeoJSON needs longitudes and latitudes, but {:?} is at {x} {y}",
                instance.name(vertex)
            )),
        }
    }
}

/// A row. Every row of a table has the same columns.
pub(super) struct Record {
    /// A cell is text, a number or null.
    pub cells: Vec<(&'static str, Value)>,
    /// Its shape on a map: some lines, or one point.
    pub lines: Vec<Vec<VertexId>>,
}

/// Writes `records`. `header` names the columns of a table without rows.
pub(super) fn write(
    instance: &Instance,
    format: TableFormat,
    header: &[&str],
    records: impl Iterator<Item = Record>,
    out: impl Write,
) -> io::Result<()> {
    let refused = |cause| io::Error::new(io::ErrorKind::InvalidInput, cause);
    format.admits(instance).map_err(refused)?;
    let mut out = io::BufWriter::new(out);
    match format {
        TableFormat::Csv => csv(header, records, &mut out)?,
        TableFormat::Json => lists(header, records, &mut out)?,
        TableFormat::GeoJson => geojson(instance, header, records, &mut out)?,
    }
    out.flush()
}

fn csv(
    header: &[&str],
    records: impl Iterator<Item = Record>,
    mut out: impl Write,
) -> io::Result<()> {
    write!(out, "\u{feff}{}\r\n", header.join(","))?;
    for record in records {
        let cells = chosen(header, &record).map(|(_, cell)| match cell {
            Value::Null => String::new(),
            Value::String(text) => {
                let guard = if is_altered(text) { "'" } else { "" };
                format!("\"{guard}{}\"", text.replace('"', "\"\""))
            }
            number => number.to_string(),
        });
        write!(out, "{}\r\n", cells.collect::<Vec<_>>().join(","))?;
    }
    Ok(())
}

fn lists(
    header: &[&str],
    records: impl Iterator<Item = Record>,
    mut out: impl Write,
) -> io::Result<()> {
    write!(out, r#"{{"columns":{},"data":["#, json!(header))?;
    for (number, record) in records.enumerate() {
        let comma = if number == 0 { "" } else { "," };
        let cells: Vec<&Value> = chosen(header, &record).map(|(_, cell)| cell).collect();
        writeln!(out, "{comma}")?;
        serde_json::to_writer(&mut out, &cells)?;
    }
    writeln!(out, "\n]}}")
}

fn chosen<'a>(
    header: &'a [&str],
    record: &'a Record,
) -> impl Iterator<Item = &'a (&'static str, Value)> {
    (record.cells.iter()).filter(|(column, _)| header.contains(column))
}

/// Whether a spreadsheet might run a text as a formula, or show it as another number, a date or a truth value.
/// Only such a text gets an apostrophe, since that keeps it from being joined to the user's own table.
fn is_altered(text: &str) -> bool {
    const MONTHS: [&str; 12] = [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
    ];
    /// Spreadsheets show longer numbers with an exponent.
    const DIGITS: usize = 11;
    let lower = text.to_lowercase();
    let is_plain_number = text.len() <= DIGITS
        && text
            .parse::<u64>()
            .is_ok_and(|number| number.to_string() == text);
    let word = lower.split(|letter: char| !letter.is_alphabetic()).next();
    let is_month = |word: &str| word.len() >= 3 && MONTHS.iter().any(|name| name.starts_with(word));
    let is_date = word.is_some_and(is_month) && text.contains(char::is_numeric);
    let is_word = text.starts_with(char::is_alphabetic) && lower != "true" && lower != "false";
    !(text.is_empty() || is_plain_number || (is_word && !is_date))
}

fn geojson(
    instance: &Instance,
    header: &[&str],
    records: impl Iterator<Item = Record>,
    mut out: impl Write,
) -> io::Result<()> {
    write!(out, r#"{{"type":"FeatureCollection","features":["#)?;
    for (number, record) in records.enumerate() {
        let comma = if number == 0 { "" } else { "," };
        let geometry = geometry(instance, &record.lines);
        write!(
            out,
            "{comma}\n{{\"type\":\"Feature\",\"geometry\":{geometry},\"properties\":"
        )?;
        let properties = chosen(header, &record).map(|(column, cell)| (column, cell));
        serde::Serializer::collect_map(&mut serde_json::Serializer::new(&mut out), properties)?;
        write!(out, "}}")?;
    }
    writeln!(out, "\n]}}")
}

/// Vertices without a position are left out, and so is a line of which only one vertex has one.
fn geometry(instance: &Instance, lines: &[Vec<VertexId>]) -> Value {
    let points = |line: &Vec<VertexId>| -> Vec<[f64; 2]> {
        line.iter()
            .filter_map(|&at| instance.positions[at])
            .collect()
    };
    if let [line] = lines
        && let [vertex] = line[..]
        && let Some(point) = instance.positions[vertex]
    {
        return json!({"type": "Point", "coordinates": point});
    }
    let drawn: Vec<_> = lines
        .iter()
        .map(points)
        .filter(|line| line.len() > 1)
        .collect();
    match drawn.is_empty() {
        true => Value::Null,
        false => json!({"type": "MultiLineString", "coordinates": drawn}),
    }
}

#[cfg(test)]
mod tests {
    use super::is_altered;

    #[test]
    fn only_what_a_spreadsheet_would_alter_is_guarded() {
        let altered = [
            "=1+1",
            "+1",
            "-x",
            "@x",
            "\t=x",
            "007",
            "1E5",
            "1.50",
            "3-4",
            "SEPT2",
            "Mar 1",
            "True",
            "#N/A",
            "'a",
            "123456789012",
        ];
        assert!(altered.into_iter().all(is_altered));
        let kept = [
            "",
            "0",
            "17",
            "L17",
            "Köln",
            "Marburg2",
            "May",
            "Essen_Berlin",
        ];
        assert!(!kept.into_iter().any(is_altered));
    }
}
