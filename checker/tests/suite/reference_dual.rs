//! The sections "Dual" and "Trees" of docs/certificate-format.md, transcribed with no thought for
//! speed. `None` means that a rule is broken. The tests' numbers stay far below 2^126.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::MAX;
use crate::graph::Graph;
use crate::reference::{demand, distinct, edge, list, number, require};

fn signed(value: &Value) -> Option<i128> {
    Some(number(value)? as i128)
}

fn capacity(graph: &Graph, edge: usize) -> i128 {
    graph.edges[edge].1 as i128
}

fn vertex(graph: &Graph, name: &Value) -> Option<usize> {
    name.as_str()?
        .parse()
        .ok()
        .filter(|&vertex| vertex < graph.vertices)
}

fn one_of(graph: &Graph, demands: &[usize], value: &Value) -> Option<usize> {
    demand(graph, value).filter(|demand| demands.contains(demand))
}

/// The index of a number from 1 to `count`.
fn numbered(count: usize, value: &Value) -> Option<usize> {
    (number(value)? as usize)
        .checked_sub(1)
        .filter(|&index| index < count)
}

/// Overwrites the entries that a list of tuples names, with the tuples' items at `column`.
fn assign(
    table: &mut [i128],
    tuples: &Value,
    column: usize,
    key: impl Fn(&Value) -> Option<usize>,
) -> Option<()> {
    for (index, tuple) in distinct(tuples, |tuple| key(&tuple[0]))?
        .into_iter()
        .zip(list(tuples))
    {
        table[index] = signed(&tuple[column])?;
    }
    Some(())
}

/// A number for each edge, supply or demand, and for each vertex.
#[derive(Clone)]
struct Lengths {
    edges: Vec<i128>,
    vertices: Vec<i128>,
}

impl Lengths {
    fn zero(graph: &Graph) -> Self {
        Self {
            edges: vec![0; graph.edges.len()],
            vertices: vec![0; graph.vertices],
        }
    }

    /// Takes the lengths, vertex lengths and bonuses that a dual or a case lists.
    fn read(&mut self, graph: &Graph, object: &Value, demands: &[usize]) -> Option<()> {
        let has_capacity = |vertex: &usize| graph.vertex_capacities.contains_key(vertex);
        assign(&mut self.edges, &object["lengths"], 1, |key| {
            edge(graph, key)
        })?;
        assign(&mut self.edges, &object["bonuses"], 1, |key| {
            one_of(graph, demands, key)
        })?;
        assign(&mut self.vertices, &object["vertex_lengths"], 1, |key| {
            vertex(graph, key).filter(has_capacity)
        })
    }

    /// Adds what `read` took, and returns its terms of the formula.
    fn add(&mut self, graph: &Graph, numbers: &Self) -> i128 {
        let mut total = 0;
        for (edge, &number) in numbers.edges.iter().enumerate() {
            if edge < graph.supply {
                self.edges[edge] += number;
                total += capacity(graph, edge) * number;
            } else {
                self.edges[edge] -= number;
                total -= graph.minimum(edge) as i128 * number;
            }
        }
        for (&vertex, &capacity) in &graph.vertex_capacities {
            self.vertices[vertex] += numbers.vertices[vertex];
            total += capacity as i128 * numbers.vertices[vertex];
        }
        total
    }

    /// u(d)·z(d), by Bellman and Ford. `price` is what the demand pays for each dart.
    fn gain(
        &self,
        graph: &Graph,
        scale: i128,
        demand: usize,
        price: impl Fn(usize) -> i128,
    ) -> Option<i128> {
        let ends = |dart: usize| [dart, dart ^ 1].map(|dart| graph.edges[dart / 2].0[dart % 2]);
        let length =
            |dart: usize| self.edges[dart / 2] + self.vertices[ends(dart)[1]] + price(dart);
        let lengths = Vec::from_iter((0..2 * graph.supply).map(length));
        require(lengths.iter().all(|&length| length >= 0))?;
        let [source, target] = graph.edges[demand].0;
        let mut distance = vec![None; graph.vertices];
        distance[source] = Some(self.vertices[source]);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (dart, length) in lengths.iter().enumerate() {
                let [tail, head] = ends(dart);
                let is_allowed = dart % 2 == 0 || !graph.one_way.contains(&(dart / 2));
                if let Some(so_far) = distance[tail]
                    && is_allowed
                    && capacity(graph, dart / 2) > 0
                    && distance[head].is_none_or(|known| so_far + length < known)
                {
                    distance[head] = Some(so_far + length);
                    has_changed = true;
                }
            }
        }
        let reward = scale * graph.profit(demand) as i128 - self.edges[demand];
        Some(
            capacity(graph, demand)
                * distance[target].map_or(0, |distance| 0.max(reward - distance)),
        )
    }
}

fn crossing(graph: &Graph, names: &Value, demands: &[usize]) -> Option<Vec<usize>> {
    let inside = distinct(names, |name| vertex(graph, name))?;
    let edges = (0..graph.supply).chain(demands.iter().copied());
    Some(
        edges
            .filter(|&edge| graph.crosses(edge, |end| inside.contains(&end)))
            .collect(),
    )
}

pub fn floor(graph: &Graph, dual: &Value, demands: &[usize]) -> Option<i128> {
    Some(scaled_bound(graph, dual, demands)?.div_euclid(signed(&dual["scale"])?))
}

/// scale · B.
pub fn scaled_bound(graph: &Graph, dual: &Value, demands: &[usize]) -> Option<i128> {
    let scale = signed(&dual["scale"]).filter(|&scale| scale > 0)?;
    require(
        demands
            .iter()
            .all(|&demand| scale * graph.profit(demand) as i128 <= MAX.into()),
    )?;
    let (mut numbers, mut lengths) = (Lengths::zero(graph), Lengths::zero(graph));
    numbers.read(graph, dual, demands)?;
    let mut total = lengths.add(graph, &numbers);
    let mut all_numbers = [numbers.edges, numbers.vertices].concat();
    for cut in list(&dual["odd_cuts"]) {
        let (edges, weight) = (
            crossing(graph, &cut["vertices"], demands)?,
            signed(&cut["weight"])?,
        );
        let across: i128 = edges.iter().map(|&edge| capacity(graph, edge)).sum();
        require(across % 2 == 1)?;
        edges.iter().for_each(|&edge| lengths.edges[edge] += weight);
        total += weight * (across - 1);
        all_numbers.push(weight);
    }
    for group in list(&dual["groups"]) {
        let members = distinct(&group["demands"], |number| demand(graph, number))?;
        let (limit, weight) = (signed(&group["limit"])?, signed(&group["weight"])?);
        require(floor(graph, &group["dual"], &members)? <= limit)?;
        for demand in members {
            lengths.edges[demand] += graph.profit(demand) as i128 * weight;
        }
        total += weight * limit;
        all_numbers.push(weight);
    }
    let grain = all_numbers.into_iter().fold(scale, gcd);
    let mut in_no_tree = BTreeSet::from_iter(demands.iter().copied());
    for tree in list(&dual["trees"]) {
        let members = distinct(&tree["demands"], |number| demand(graph, number))?;
        require(members.iter().all(|demand| in_no_tree.remove(demand)))?;
        let largest = largest_case(graph, tree, &members, scale, &lengths)?;
        total += largest - largest.rem_euclid(grain);
    }
    for demand in in_no_tree {
        total += lengths.gain(graph, scale, demand, |_| 0)?;
    }
    Some(total)
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

pub struct Variable {
    /// Supply edges or demands.
    members: Vec<usize>,
    /// `None` for a bundle.
    darts: Option<Vec<usize>>,
    pub range: [i128; 2],
}

impl Variable {
    fn bundles(&self, edge: usize) -> bool {
        self.darts.is_none() && self.members.contains(&edge)
    }
}

pub fn variables(graph: &Graph, tree: &Value, demands: &[usize]) -> Option<Vec<Variable>> {
    let mut variables: Vec<Variable> = Vec::new();
    for variable in list(&tree["variables"]) {
        let mut members = distinct(&variable["edges"], |number| edge(graph, number))?;
        members.extend(distinct(&variable["demands"], |number| {
            one_of(graph, demands, number)
        })?);
        let low = members
            .iter()
            .map(|&edge| graph.minimum(edge) as i128)
            .sum();
        let high = members.iter().map(|&edge| capacity(graph, edge)).sum();
        let (darts, range) = if let Some(darts) = variable.get("darts") {
            let darts = distinct(darts, |dart| {
                Some(number(dart)? as usize).filter(|&dart| dart < 2 * graph.supply)
            })?;
            let tails =
                BTreeSet::from_iter(darts.iter().map(|dart| graph.edges[dart / 2].0[dart % 2]));
            (Some(darts), [0, high * tails.len() as i128])
        } else {
            require(
                !members
                    .iter()
                    .any(|&edge| variables.iter().any(|other| other.bundles(edge))),
            )?;
            (None, [low, high])
        };
        variables.push(Variable {
            members,
            darts,
            range,
        });
    }
    Some(variables)
}

fn largest_case(
    graph: &Graph,
    tree: &Value,
    demands: &[usize],
    scale: i128,
    dual: &Lengths,
) -> Option<i128> {
    let variables = variables(graph, tree, demands)?;
    let cuts: Vec<_> = list(&tree["cuts"])
        .iter()
        .map(|names| crossing(graph, names, demands))
        .collect::<Option<_>>()?;
    let mut stack = vec![Vec::from_iter(
        variables.iter().map(|variable| variable.range),
    )];
    let mut numbers = Lengths::zero(graph);
    let mut weights = vec![0; cuts.len()];
    let (mut up, mut down) = (vec![0; variables.len()], vec![0; variables.len()]);
    let mut largest = None;
    for case in list(&tree["cases"]) {
        let mut ranges = stack.pop()?;
        for split in list(&case["splits"]) {
            let (y, k) = (numbered(variables.len(), &split[0])?, signed(&split[1])?);
            require(ranges[y][0] <= k && k < ranges[y][1])?;
            let mut copy = ranges.clone();
            copy[y][0] = k + 1;
            stack.push(copy);
            ranges[y][1] = k;
        }
        numbers.read(graph, case, demands)?;
        assign(&mut weights, &case["weights"], 1, |key| {
            numbered(cuts.len(), key)
        })?;
        assign(&mut up, &case["prices"], 1, |key| {
            numbered(variables.len(), key)
        })?;
        assign(&mut down, &case["prices"], 2, |key| {
            numbered(variables.len(), key)
        })?;

        let mut lengths = dual.clone();
        let mut total = lengths.add(graph, &numbers);
        for (edges, weight) in cuts.iter().zip(&weights) {
            let mut h = 0;
            for (variable, range) in variables.iter().zip(&ranges) {
                if edges.iter().any(|&edge| variable.bundles(edge)) {
                    h += range[1];
                }
            }
            for &edge in edges {
                if !variables.iter().any(|variable| variable.bundles(edge)) {
                    h += capacity(graph, edge);
                }
                lengths.edges[edge] += weight;
            }
            total += weight * (h / 2 * 2);
        }
        for (y, variable) in variables.iter().enumerate() {
            total += up[y] * ranges[y][1] - down[y] * ranges[y][0];
            for edge in (0..graph.edges.len()).filter(|&edge| variable.bundles(edge)) {
                lengths.edges[edge] += up[y] - down[y];
            }
        }
        require(
            lengths.edges[..graph.supply]
                .iter()
                .all(|&length| length >= 0),
        )?;
        for &demand in demands {
            let price = |dart| {
                let holds = |&y: &usize| {
                    let Variable { members, darts, .. } = &variables[y];
                    members.contains(&demand)
                        && darts.as_ref().is_some_and(|darts| darts.contains(&dart))
                };
                (0..variables.len())
                    .filter(holds)
                    .map(|y| up[y] - down[y])
                    .sum()
            };
            total += lengths.gain(graph, scale, demand, price)?;
        }
        largest = largest.max(Some(total));
    }
    require(stack.is_empty())?;
    largest
}
