//! Capacities from a column or a flag. No column is taken for one unless its name or the user says so.

use std::borrow::Cow;

use crate::files::read::fault::{Fault, Result};
use crate::files::read::listing::{Column, Links, is_named};
use crate::files::read::number;
use crate::files::read::settings::{Capacity, CapacityRule, Role, Rounding, Settings};
use crate::files::read::text::{counted, excerpt};
use crate::model::builder::MAX_CAPACITY;
use crate::model::names::all_digits;

/// The capacity of each link, and a sentence on where they come from.
pub(super) fn assign(
    links: &Links,
    role: Role,
    settings: &Settings,
) -> Result<(Vec<Capacity>, String)> {
    let (flag, rule) = match role {
        Role::Supply => (role.flag("capacity"), &settings.capacity),
        Role::Demand => (role.flag("capacity"), &settings.demand_capacity),
    };
    let uniform = |capacity, remark: &str| {
        Ok((
            vec![capacity; links.rows.len()],
            format!("every {role} has capacity {capacity}{remark}"),
        ))
    };
    let name = match rule {
        Some(CapacityRule::Uniform(capacity)) => return uniform(*capacity, ""),
        Some(CapacityRule::Column(name)) => name,
        None => links.capacity_column.unwrap_or("capacity"),
    };
    let mut columns: Vec<_> = links
        .columns
        .iter()
        .filter(|column| is_named(&column.name, name))
        .collect();
    if columns.iter().any(|column| column.name == name) && rule.is_some() {
        columns.retain(|column| column.name == name);
    }
    let others = other_columns(links, name);
    if columns.is_empty() {
        return match (rule, others) {
            _ if links.rows.is_empty() => uniform(Capacity::Finite(1), ""),
            (None, None) => uniform(Capacity::Finite(1), ""),
            (None, Some(others)) => uniform(
                Capacity::Finite(1),
                &format!("; not used: {others} ({flag} NAME takes one)"),
            ),
            (Some(_), others) => Err(Fault::new(format_args!(
                "{flag} names the column {name:?}, which the {role}s lack; their columns of numbers: {}",
                others.as_deref().unwrap_or("none")
            ))),
        };
    }
    let mut reader = CellReader {
        links,
        role,
        settings,
        flag: &flag,
        defaulted: 0,
        rounded: 0,
    };
    let capacities = reader.read(&columns)?;
    let name = excerpt(&columns[0].name);
    let zeros = capacities
        .iter()
        .filter(|&&capacity| capacity == Capacity::Finite(0))
        .count();
    if zeros > 0 && zeros == capacities.len() && !links.may_be_all_zero {
        let alternative = others.map_or(String::new(), |others| {
            format!(", or {flag} NAME with one of {others}")
        });
        return Err(Fault::new(format_args!(
            "every {role} has 0 in the column {name:?}: give {flag} NUMBER{alternative}"
        )));
    }
    let mut note = format!("{role} capacities are the column {name:?}");
    for (count, what) in [
        (reader.rounded, "rounded"),
        (reader.defaulted, "set by --default-capacity"),
        (zeros, "zero"),
    ] {
        if count > 0 {
            note += &format!(", {} {what}", counted(count, "value"));
        }
    }
    Ok((capacities, note))
}

/// The first few columns of numbers that are not called `name`.
fn other_columns(links: &Links, name: &str) -> Option<String> {
    let numeric = |column: &Column| {
        let first = column
            .cells
            .first()
            .map(|(_, value)| value)
            .or(column.default.as_ref());
        first.is_some_and(|value| number::is_numeric(value))
    };
    let candidates = links
        .columns
        .iter()
        .filter(|column| numeric(column) && !is_named(&column.name, name));
    let names: Vec<_> = candidates
        .take(8)
        .map(|column| format!("{:?}", excerpt(&column.name)))
        .collect();
    (!names.is_empty()).then(|| names.join(", "))
}

struct CellReader<'a> {
    links: &'a Links,
    role: Role,
    settings: &'a Settings,
    flag: &'a str,
    defaulted: usize,
    rounded: usize,
}

impl CellReader<'_> {
    /// Several columns can share a name, such as those that networkx writes for whole and for real values.
    fn read(&mut self, columns: &[&Column]) -> Result<Vec<Capacity>> {
        let (links, role) = (self.links, self.role);
        let fault = |row: usize, cause: String| {
            let [u, v] = links.rows[row].ends.each_ref().map(|end| excerpt(end));
            Fault::at(
                links.rows[row].line,
                format_args!("the {role} from {u:?} to {v:?} {cause}"),
            )
        };
        let mut cells = vec![None; links.rows.len()];
        for (row, value) in columns.iter().flat_map(|column| &column.cells) {
            if let Some(earlier) = cells[*row]
                .replace(value)
                .filter(|&earlier| earlier != value)
            {
                return Err(fault(
                    *row,
                    format!(
                        "has two capacities, {} and {}",
                        excerpt(earlier),
                        excerpt(value)
                    ),
                ));
            }
        }
        let default = columns.iter().find_map(|column| column.default.as_ref());
        let capacity = |(row, cell): (usize, Option<&String>)| match (
            cell.or(default),
            self.settings.default_capacity,
        ) {
            (Some(text), _) => self.value(text).map_err(|cause| {
                fault(
                    row,
                    format!("has the capacity {:?}, {cause}", excerpt(text)),
                )
            }),
            (None, Some(capacity)) => {
                self.defaulted += 1;
                Ok(Capacity::Finite(capacity))
            }
            (None, None) => {
                let (name, flag) = (excerpt(&columns[0].name), self.flag);
                Err(fault(
                    row,
                    format!(
                        "has no {name:?}: give --default-capacity NUMBER, or {flag} NUMBER for all"
                    ),
                ))
            }
        };
        cells.into_iter().enumerate().map(capacity).collect()
    }

    fn value(&mut self, text: &str) -> std::result::Result<Capacity, &'static str> {
        if ["inf", "infinity", "unlimited", "∞"]
            .iter()
            .any(|word| text.eq_ignore_ascii_case(word))
        {
            return Ok(Capacity::Unlimited);
        }
        let plain = plain_decimal(text, self.links.separator).ok_or(
            "in which the mark may group thousands or start a fraction: write the number without it",
        )?;
        // Every whole number up to the limit is exact as a double.
        let value = number::real(&plain).ok_or("which is not a number")?;
        if value < 0.0 {
            return Err("which is negative");
        }
        let whole = match self.settings.round {
            _ if value.is_infinite() || value.fract() == 0.0 => value,
            None => {
                return Err("which is not whole: give --round down, --round nearest or --round up");
            }
            Some(Rounding::Down) => value.floor(),
            Some(Rounding::Nearest) => value.round(),
            Some(Rounding::Up) => value.ceil(),
        };
        self.rounded += usize::from(whole != value);
        if whole > MAX_CAPACITY as f64 {
            return Err("which is above the limit of 10^12: use a larger unit");
        }
        Ok(Capacity::Finite(whole as u64))
    }
}

/// A number with no marks between thousands and with a decimal point, or `None` if it has two readings.
/// Cells are separated by semicolons where the decimal mark is a comma, and by commas where it is a point.
fn plain_decimal(text: &str, separator: Option<char>) -> Option<Cow<'_, str>> {
    if all_digits(text) {
        return Some(text.into());
    }
    for mark in [',', '.', ' ', '\u{a0}', '\u{202f}', '\'', '’'] {
        let (whole, fraction) = text
            .split_once(|c| c != mark && matches!(c, '.' | ','))
            .unwrap_or((text, ""));
        let groups: Vec<&str> = whole.split(mark).collect();
        let grouped = groups.len() > 1
            && groups.iter().all(|group| all_digits(group))
            && (1..=3).contains(&groups[0].len())
            && !whole.starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3);
        if grouped {
            let lone = groups.len() == 2 && fraction.is_empty();
            return match (mark, separator) {
                ('.', Some(';')) if lone => None,
                ('.', _) if lone => Some(text.into()),
                (',', _) if lone && separator != Some(',') => None,
                _ => Some(format!("{}.{fraction}", groups.concat()).into()),
            };
        }
    }
    Some(text.replace(',', ".").into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_read_only_where_they_have_one_meaning() {
        let cases = [
            ("1,000", ',', Some(1000.0)),
            ("1,000", ';', None),
            ("1,000", '\t', None),
            ("1.000", ',', Some(1.0)),
            ("1.000", ';', None),
            ("1.000,0", ';', Some(1000.0)),
            ("1.000.000", ';', Some(1e6)),
            ("12\u{a0}000", ';', Some(12000.0)),
            ("0,125", ';', Some(0.125)),
            ("2,5E+03", ';', Some(2500.0)),
        ];
        for (text, separator, value) in cases {
            assert_eq!(
                plain_decimal(text, Some(separator)).map(|plain| plain.parse().unwrap()),
                value,
                "{text}"
            );
        }
    }
}
