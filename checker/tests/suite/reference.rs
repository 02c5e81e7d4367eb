//! docs/certificate-format.md, transcribed with no thought for speed: every cut is listed and every set of
//! ranges copied. `None` means that a rule is broken. The dual and its trees are in `reference_dual`.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::MAX;
use crate::graph::Graph;
use crate::reference_dual::floor;

pub struct Accepted {
    pub value: u128,
    pub bound: u128,
    /// The amount in J of each edge.
    pub join: Option<Vec<u128>>,
    pub multicut: Option<Vec<usize>>,
}

pub fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

pub fn number(value: &Value) -> Option<u128> {
    value
        .as_u64()
        .filter(|&number| number <= MAX)
        .map(u128::from)
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn all<T>(values: &Value, read: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    list(values).iter().map(read).collect()
}

pub fn distinct(values: &Value, read: impl Fn(&Value) -> Option<usize>) -> Option<Vec<usize>> {
    all(values, read).filter(|items| BTreeSet::from_iter(items).len() == items.len())
}

pub fn edge(graph: &Graph, value: &Value) -> Option<usize> {
    (number(value)? as usize)
        .checked_sub(1)
        .filter(|&edge| edge < graph.supply)
}

pub fn demand(graph: &Graph, value: &Value) -> Option<usize> {
    graph
        .demands()
        .get((number(value)? as usize).checked_sub(1)?)
        .copied()
}

pub fn check(graph: &Graph, certificate: &Value) -> Option<Accepted> {
    let sections = ["laminar", "flow", "multicut"];
    require(graph.is_plain() || sections.iter().all(|key| certificate.get(key).is_none()))?;
    let value = routed(graph, &certificate["cycles"], 1)?;
    let bound = floor(graph, &certificate["dual"], &graph.demands())?
        .try_into()
        .unwrap();
    require(
        value == number(&certificate["value"])? && bound <= number(&certificate["upper_bound"])?,
    )?;
    let mut accepted = Accepted {
        value,
        bound,
        join: None,
        multicut: None,
    };
    if let Some(section) = certificate.get("laminar") {
        accepted.join = Some(laminar(graph, section, value, bound)?);
    }
    if let Some(flow) = certificate.get("flow") {
        routed(
            graph,
            &flow["cycles"],
            number(&flow["scale"]).filter(|&scale| scale > 0)?,
        )?;
    }
    if let Some(section) = certificate.get("multicut") {
        let mut listed = distinct(&section["edges"], |number| edge(graph, number))?;
        listed.extend(distinct(&section["demands"], |number| {
            demand(graph, number)
        })?);
        let remains = |edge: usize| graph.edges[edge].1 > 0 && !listed.contains(&edge);
        let distance = distances(graph, |edge| {
            (edge < graph.supply && remains(edge)).then_some(0)
        });
        let mut open = graph
            .demands()
            .into_iter()
            .filter(|&id| remains(id))
            .map(|id| graph.edges[id].0);
        require(open.all(|[s, t]| distance[s][t].is_none()))?;
        let capacity: u128 = listed.iter().map(|&edge| graph.edges[edge].1).sum();
        require(accepted.join.is_none() || capacity <= 64 * value)?;
        accepted.multicut = Some(listed);
    }
    Some(accepted)
}

pub fn check_infeasible(graph: &Graph, certificate: &Value) -> Option<()> {
    let needed: u128 = graph
        .demands()
        .iter()
        .map(|&demand| graph.minimum(demand))
        .sum();
    let bound = floor(
        &graph.of_minimums(),
        &certificate["infeasible"],
        &graph.demands(),
    )?;
    require(bound < needed as i128)
}

fn routed(graph: &Graph, cycles: &Value, scale: u128) -> Option<u128> {
    let (valid, mut value) = (graph.cycles(), 0);
    let mut room: Vec<_> = graph
        .capacities()
        .iter()
        .map(|capacity| capacity * scale)
        .collect();
    let mut vertex_room = graph.vertex_capacities.clone();
    for cycle in list(cycles) {
        let path = all(&cycle["edges"], |number| edge(graph, number))?;
        let (edges, amount) = (
            [vec![demand(graph, &cycle["demand"])?], path].concat(),
            number(&cycle["amount"])?,
        );
        require(amount > 0 && valid.contains(&edges))?;
        for vertex in graph.walk(&edges) {
            if let Some(room) = vertex_room.get_mut(&vertex) {
                *room = room.checked_sub(amount)?;
            }
        }
        value += amount * graph.profit(edges[0]);
        for edge in edges {
            room[edge] = room[edge].checked_sub(amount)?;
        }
    }
    let is_met =
        |demand: usize| graph.edges[demand].1 * scale - room[demand] >= graph.minimum(demand);
    graph.demands().into_iter().all(is_met).then_some(value)
}

fn distances(graph: &Graph, length: impl Fn(usize) -> Option<u128>) -> Vec<Vec<Option<u128>>> {
    let vertices = 0..graph.vertices;
    let mut table: Vec<Vec<_>> = vertices
        .clone()
        .map(|u| vertices.clone().map(|v| (u == v).then_some(0)).collect())
        .collect();
    let least = |a: Option<u128>, b: Option<u128>| a.into_iter().chain(b).min();
    for (edge, &([u, v], _)) in graph.edges.iter().enumerate() {
        table[u][v] = least(table[u][v], length(edge));
        table[v][u] = table[u][v];
    }
    for via in vertices {
        let onward = table[via].clone();
        for row in &mut table {
            let Some(first) = row[via] else { continue };
            row.iter_mut()
                .zip(&onward)
                .for_each(|(cell, rest)| *cell = least(*cell, rest.map(|rest| first + rest)));
        }
    }
    table
}

/// The face of each dart, if the rotation is a drawing on the sphere.
pub fn faces(graph: &Graph, rotation: &[Vec<usize>]) -> Option<Vec<usize>> {
    let darts = 0..2 * graph.edges.len();
    let around = |vertex| {
        darts
            .clone()
            .filter(|dart| graph.edges[dart / 2].0[dart % 2] == vertex)
            .collect()
    };
    let mut expected: Vec<Vec<usize>> = (0..graph.vertices).map(around).collect();
    let mut found = rotation.to_vec();
    found.iter_mut().for_each(|list| list.sort_unstable());
    expected.sort();
    found.sort();
    require(expected == found)?;

    let after = |dart: usize| {
        rotation.iter().find_map(|list| {
            Some(list[(list.iter().position(|&at| at == dart ^ 1)? + 1) % list.len()])
        })
    };
    let orbit = |dart| std::iter::successors(Some(dart), |&dart| after(dart)).take(darts.len());
    let least: Vec<usize> = darts
        .clone()
        .map(|dart| orbit(dart).min().unwrap())
        .collect();
    let firsts = BTreeSet::from_iter(&least);
    let distance = distances(graph, |_| Some(0));
    let components = BTreeSet::from_iter(&distance).len();
    // No component can exceed 2, so the sum decides.
    require(graph.vertices + firsts.len() == graph.edges.len() + 2 * components)?;
    Some(
        least
            .iter()
            .map(|first| firsts.range::<&usize, _>(..first).count())
            .collect(),
    )
}

fn laminar(graph: &Graph, section: &Value, value: u128, bound: u128) -> Option<Vec<u128>> {
    let index = |value: &Value| number(value).map(|number| number as usize);
    let face_of = faces(
        graph,
        &all(&section["rotation"], |darts| all(darts, index))?,
    )?;
    let (sets, owner) = (
        all(&section["sets"], |set| all(set, index))?,
        all(&section["faces"], index)?,
    );
    require(
        sets.iter()
            .enumerate()
            .all(|(before, set)| set[0] <= before),
    )?;
    require(
        owner.len() == face_of.iter().max()? + 1 && owner.iter().all(|&set| set <= sets.len()),
    )?;
    let mut join = vec![0; graph.edges.len()];
    let listed = distinct(&section["join"], |pair| demand(graph, &pair[0]))?;
    for (demand, pair) in listed.into_iter().zip(list(&section["join"])) {
        join[demand] = number(&pair[1]).filter(|&amount| amount <= graph.edges[demand].1)?;
    }
    let (mut halves, mut chosen) = (vec![0; join.len()], vec![0; join.len()]);
    for (number, set) in (1..).zip(&sets) {
        let parent = |&set: &usize| Some(sets[set.checked_sub(1)?][0]);
        let holds = |dart: usize| {
            std::iter::successors(Some(owner[face_of[dart]]), parent).any(|set| set == number)
        };
        let cut =
            Vec::from_iter((0..join.len()).filter(|edge| holds(2 * edge) != holds(2 * edge + 1)));
        require(cut.iter().filter(|&&edge| edge >= graph.supply).count() == 1)?;
        for edge in cut {
            halves[edge] += set[1] as u128;
            chosen[edge] += set[2] as u128;
        }
    }
    for (edge, capacity) in graph.capacities().into_iter().enumerate() {
        let packs = if edge < graph.supply {
            halves[edge] <= 2 * capacity
        } else {
            halves[edge] == 2 * join[edge]
        };
        require(packs && chosen[edge] <= capacity)?;
    }
    let (size, chosen) = (
        join.iter().sum::<u128>(),
        sets.iter().map(|set| set[2] as u128).sum::<u128>(),
    );
    require(16 * size >= bound && 2 * chosen >= size && value >= chosen).map(|()| join)
}
