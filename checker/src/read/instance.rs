//! The .edp format of docs/instance-format.md.

use std::collections::HashMap;

use super::text::{decode, each_line, is_digits, name_key, take_word, unsigned, whole};
use crate::fault::{Fault, Refusal, Rule, quote, refuse};
use crate::instance::{Edge, Instance, Vertex};
use crate::limits::Limits;
use crate::number::{MAX_NUMBER, sum, total};

impl Instance {
    /// Reads an .edp file. A refusal is never the claimant's fault: its verdict is `Unjudged`.
    pub fn read(bytes: &[u8], limits: Limits) -> Result<Self, Refusal> {
        read(bytes, limits).map_err(|fault| match fault.rule {
            Rule::Syntax => Fault { rule: Rule::BadInstance, ..fault }.into(),
            _ => fault.into(),
        })
    }
}

#[derive(Default)]
struct Reader {
    names: Vec<String>,
    vertices: HashMap<String, Vertex>,
    supply: Vec<Edge>,
    demands: Vec<Edge>,
    /// The names of `v` lines, with their lines. They make no vertices, so they are entered last.
    placed: Vec<(usize, String)>,
    /// The counts of the `p` line.
    declared: Option<[u64; 3]>,
}

fn read(bytes: &[u8], limits: Limits) -> Result<Instance, Fault> {
    let text = decode(bytes, limits)?;
    limits.allow(text.lines().count(), 20_000_000, "lines")?;
    let mut reader = Reader::default();
    each_line(&text, &['c', 'C', '#', '%'], limits, |number, line| reader.line(number, line))?;
    let vertex_count = reader.names.len();
    for (line, name) in std::mem::take(&mut reader.placed) {
        reader.vertex(&name).map_err(|fault| fault.at(line))?;
    }

    let Reader { mut names, mut vertices, supply: mut edges, mut demands, declared, .. } = reader;
    let found @ [name_count, sizes @ ..] =
        [names.len(), edges.len(), demands.len()].map(|count| count as u64);
    match declared {
        None if vertex_count == 0 => refuse!(Syntax, "the file has no p, e or d line"),
        Some(counts) if name_count > counts[0] || sizes != counts[1..] => {
            refuse!(Syntax, "the p line gives {counts:?} names, supply edges and demands, not {found:?}")
        }
        _ => names.truncate(vertex_count),
    }
    vertices.retain(|_, vertex| *vertex < vertex_count);

    let capacities = sum(edges.iter().chain(&demands).map(|edge| edge.capacity));
    if capacities > total(MAX_NUMBER) {
        refuse!(Syntax, "the capacities sum to {capacities}, which is more than 2^53");
    }
    let (supply_count, all_supply) = (edges.len(), edges.iter().map(|edge| edge.capacity).sum());
    demands.iter_mut().filter(|demand| demand.unlimited).for_each(|demand| demand.capacity = all_supply);
    edges.append(&mut demands);
    Ok(Instance { names, vertices, edges, supply_count, limits })
}

impl Reader {
    fn line(&mut self, number: usize, line: &str) -> Result<(), Fault> {
        let (mut words, mut rest) = (Vec::new(), line.trim_start());
        // A sixth word is one too many for any tag.
        while !rest.is_empty() && words.len() < 6 {
            words.push(take_word(&mut rest, |text| text.starts_with(char::is_whitespace))?);
            rest = rest.trim_start();
        }
        match words.iter().map(AsRef::as_ref).collect::<Vec<&str>>()[..] {
            [] => {}
            [tag @ ("e" | "E" | "d" | "D"), u, v] => self.edge(tag, [u, v], "1")?,
            [tag @ ("e" | "E" | "d" | "D"), u, v, capacity] => self.edge(tag, [u, v], capacity)?,
            ["e" | "E" | "d" | "D", ..] => refuse!(Syntax, "expected two ends, and a capacity at most"),
            ["v" | "V", name, x, y] if is_coordinate(x) && is_coordinate(y) => {
                self.placed.push((number, name.to_owned()));
            }
            ["v" | "V", ..] => refuse!(Syntax, "expected `v NAME X Y`, with numbers for X and Y"),
            ["p" | "P", format, n, m, k] if format.eq_ignore_ascii_case("edp") && self.declared.is_none() => {
                let [Some(n @ 0..=MAX_NUMBER), Some(m), Some(k)] = [n, m, k].map(whole) else {
                    refuse!(Syntax, "the counts of the p line must be whole numbers up to 2^53");
                };
                self.declared = Some([n, m, k]);
            }
            ["p" | "P", ..] => refuse!(Syntax, "expected `p edp N M K`, once at most"),
            [tag, ..] => refuse!(Syntax, "a line starts with e, d, v, p or c, not {}", quote(tag)),
        }
        Ok(())
    }

    fn edge(&mut self, tag: &str, [u, v]: [&str; 2], capacity: &str) -> Result<(), Fault> {
        let is_demand = tag.eq_ignore_ascii_case("d");
        let unlimited = capacity.eq_ignore_ascii_case("inf");
        let capacity = match whole(capacity) {
            Some(capacity @ 0..=1_000_000_000_000) => capacity,
            _ if unlimited && is_demand && u != v => 0,
            _ if unlimited => refuse!(Syntax, "only a demand between two different vertices may be inf"),
            _ => refuse!(Syntax, "the capacity {} is not a whole number up to 10^12", quote(capacity)),
        };
        let edge = Edge { ends: [self.vertex(u)?, self.vertex(v)?], capacity, unlimited };
        if is_demand { &mut self.demands } else { &mut self.supply }.push(edge);
        Ok(())
    }

    fn vertex(&mut self, name: &str) -> Result<Vertex, Fault> {
        let vertex = *self.vertices.entry(name_key(name)).or_insert(self.names.len());
        match self.names.get(vertex) {
            None => self.names.push(name.to_owned()),
            Some(known) if known == name => {}
            Some(known) => refuse!(Syntax, "the names {} and {} are one number", quote(known), quote(name)),
        }
        Ok(vertex)
    }
}

fn is_coordinate(word: &str) -> bool {
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    is_digits(&unsigned(mantissa).replacen('.', "", 1)) && is_digits(unsigned(exponent))
}
