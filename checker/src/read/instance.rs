//! The .edp format of docs/instance-format.md. Nothing is allocated from the counts that it declares.

use std::collections::HashMap;

use super::text::{decode, each_line, is_digits, name_key, split_word, unsigned, whole};
use crate::{
    Edge, Instance, Limits, MAX_NUMBER, Refusal, Result, Vertex, quote, refuse, sum, total,
};

impl Instance {
    /// Reads an .edp file. A refusal is never the claimant's fault: its verdict is `Unjudged`.
    pub fn read(bytes: &[u8], limits: Limits) -> Result<Self> {
        Reader::default()
            .read(bytes, limits)
            .map_err(Refusal::excused)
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
    declared: Option<[u64; 3]>,
}

impl Reader {
    fn read(mut self, bytes: &[u8], limits: Limits) -> Result<Instance> {
        let text = decode(bytes, limits)?;
        limits.allow(text.lines().count(), 20_000_000, "lines")?;
        each_line(&text, limits, |number, line| self.line(number, line))?;
        let vertex_count = self.names.len();
        for (line, name) in std::mem::take(&mut self.placed) {
            self.vertex(&name).map_err(|refusal| refusal.at(line))?;
        }
        let Self {
            mut names,
            mut vertices,
            supply: mut edges,
            mut demands,
            declared,
            ..
        } = self;
        let found = [names.len(), edges.len(), demands.len()].map(|count| count as u64);
        let capacities = sum(edges.iter().chain(&demands).map(|edge| edge.capacity));
        if let Some(counts) =
            declared.filter(|counts| found[0] > counts[0] || found[1..] != counts[1..])
        {
            refuse!(
                Syntax,
                "there are {found:?} names, edges and demands, but the p line says {counts:?}"
            );
        } else if declared.is_none() && vertex_count == 0 {
            refuse!(Syntax, "the file has no p, e or d line");
        } else if capacities > total(MAX_NUMBER) {
            refuse!(
                Syntax,
                "the capacities sum to {capacities}, which is more than 2^53"
            );
        }
        names.truncate(vertex_count);
        vertices.retain(|_, vertex| *vertex < vertex_count);
        let (supply_count, all_supply) =
            (edges.len(), edges.iter().map(|edge| edge.capacity).sum());
        demands
            .iter_mut()
            .filter(|edge| edge.written_as_inf)
            .for_each(|edge| edge.capacity = all_supply);
        edges.append(&mut demands);
        Ok(Instance {
            names,
            vertices,
            demands: supply_count..edges.len(),
            edges,
            limits,
        })
    }

    fn line(&mut self, number: usize, line: &str) -> Result {
        let (mut words, mut rest) = (Vec::new(), line);
        // A comment has no words, and a sixth word is one too many for any tag.
        while !line.starts_with(['c', 'C', '#', '%']) && !rest.is_empty() && words.len() < 6 {
            let (word, after) = split_word(rest, |text| text.starts_with(char::is_whitespace))?;
            words.push(word);
            rest = after.trim_start();
        }
        match words.iter().map(AsRef::as_ref).collect::<Vec<&str>>()[..] {
            [] => {}
            [tag @ ("e" | "E" | "d" | "D"), u, v] => self.edge(tag, [u, v], "1")?,
            [tag @ ("e" | "E" | "d" | "D"), u, v, capacity] => self.edge(tag, [u, v], capacity)?,
            ["e" | "E" | "d" | "D", ..] => {
                refuse!(Syntax, "expected two ends, and a capacity at most")
            }
            ["v" | "V", name, x, y] if is_real(x) && is_real(y) => {
                self.placed.push((number, name.into()))
            }
            ["v" | "V", ..] => refuse!(Syntax, "expected `v NAME X Y`, with numbers for X and Y"),
            ["p" | "P", kind, n, m, k]
                if kind.eq_ignore_ascii_case("edp") && self.declared.is_none() =>
            {
                let [Some(n @ 0..=MAX_NUMBER), Some(m), Some(k)] = [n, m, k].map(whole) else {
                    refuse!(
                        Syntax,
                        "the counts of the p line must be whole numbers up to 2^53"
                    );
                };
                self.declared = Some([n, m, k]);
            }
            ["p" | "P", ..] => refuse!(Syntax, "expected `p edp N M K`, once at most"),
            [tag, ..] => refuse!(
                Syntax,
                "a line starts with e, d, v, p or c, not {}",
                quote(tag)
            ),
        }
        Ok(())
    }

    fn edge(&mut self, tag: &str, [u, v]: [&str; 2], capacity: &str) -> Result {
        let (is_demand, is_inf) = (
            tag.eq_ignore_ascii_case("d"),
            capacity.eq_ignore_ascii_case("inf"),
        );
        let capacity = match whole(capacity) {
            Some(capacity @ 0..=1_000_000_000_000) => capacity,
            _ if is_inf && is_demand && u != v => 0,
            _ if is_inf => refuse!(
                Syntax,
                "only a demand between two different vertices may be inf"
            ),
            _ => refuse!(
                Syntax,
                "the capacity {} is not a whole number up to 10^12",
                quote(capacity)
            ),
        };
        let edge = Edge {
            ends: [self.vertex(u)?, self.vertex(v)?],
            capacity,
            written_as_inf: is_inf,
        };
        if is_demand {
            &mut self.demands
        } else {
            &mut self.supply
        }
        .push(edge);
        Ok(())
    }

    fn vertex(&mut self, name: &str) -> Result<Vertex> {
        let vertex = *self
            .vertices
            .entry(name_key(name).into_owned())
            .or_insert(self.names.len());
        match self.names.get(vertex) {
            None => self.names.push(name.to_owned()),
            Some(known) if known == name => {}
            Some(known) => refuse!(
                Syntax,
                "{} is ambiguous beside {}",
                quote(name),
                quote(known)
            ),
        }
        Ok(vertex)
    }
}

fn is_real(word: &str) -> bool {
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    is_digits(&unsigned(mantissa).replacen('.', "", 1)) && is_digits(unsigned(exponent))
}
