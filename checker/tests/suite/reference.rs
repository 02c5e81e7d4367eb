//! docs/certificate-format.md, transcribed with no thought for speed: every cut is listed and every distance
//! comes from Floyd and Warshall. `None` means that a rule is broken.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::MAX;
use crate::graph::Graph;

pub struct Accepted {
    pub value: u128,
    pub bound: u128,
    /// The amount in J of each edge.
    pub join: Option<Vec<u128>>,
    pub multicut: Option<Vec<usize>>,
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

fn number(value: &Value) -> Option<u128> {
    value
        .as_u64()
        .filter(|&number| number <= MAX)
        .map(u128::from)
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn all<T>(values: &Value, read: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    list(values).iter().map(read).collect()
}

fn distinct(values: &Value, read: impl Fn(&Value) -> Option<usize>) -> Option<Vec<usize>> {
    all(values, read).filter(|items| BTreeSet::from_iter(items).len() == items.len())
}

fn edge(graph: &Graph, value: &Value) -> Option<usize> {
    (number(value)? as usize)
        .checked_sub(1)
        .filter(|&edge| edge < graph.supply)
}

fn demand(graph: &Graph, value: &Value) -> Option<usize> {
    graph
        .demands()
        .get((number(value)? as usize).checked_sub(1)?)
        .copied()
}

pub fn check(graph: &Graph, certificate: &Value) -> Option<Accepted> {
    let value = routed(graph, &certificate["cycles"], 1)?;
    let bound = floor(graph, &certificate["dual"], &graph.demands())?;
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

fn routed(graph: &Graph, cycles: &Value, scale: u128) -> Option<u128> {
    let (valid, mut value) = (graph.cycles(), 0);
    let mut room: Vec<_> = graph
        .capacities()
        .iter()
        .map(|capacity| capacity * scale)
        .collect();
    for cycle in list(cycles) {
        let path = all(&cycle["edges"], |number| edge(graph, number))?;
        let (edges, amount) = (
            [vec![demand(graph, &cycle["demand"])?], path].concat(),
            number(&cycle["amount"])?,
        );
        require(amount > 0 && valid.contains(&edges))?;
        for edge in edges {
            room[edge] = room[edge].checked_sub(amount)?;
        }
        value += amount;
    }
    Some(value)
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

pub fn floor(graph: &Graph, dual: &Value, demands: &[usize]) -> Option<u128> {
    scaled_bound(graph, dual, demands)?.checked_div(number(&dual["scale"])?)
}

/// scale · B.
pub fn scaled_bound(graph: &Graph, dual: &Value, demands: &[usize]) -> Option<u128> {
    let (mut length, mut total) = (vec![0; graph.edges.len()], 0);
    let lengthened = distinct(&dual["lengths"], |pair| edge(graph, &pair[0]))?;
    for (edge, pair) in lengthened.into_iter().zip(list(&dual["lengths"])) {
        length[edge] = number(&pair[1])?;
        total += graph.edges[edge].1 * length[edge];
    }
    for cut in list(&dual["odd_cuts"]) {
        let vertex = |name: &Value| {
            name.as_str()?
                .parse()
                .ok()
                .filter(|&vertex| vertex < graph.vertices)
        };
        let (inside, weight) = (distinct(&cut["vertices"], vertex)?, number(&cut["weight"])?);
        let mut capacity = 0;
        for edge in (0..graph.supply).chain(demands.iter().copied()) {
            if graph.crosses(edge, |end| inside.contains(&end)) {
                capacity += graph.edges[edge].1;
                length[edge] += weight;
            }
        }
        require(capacity % 2 == 1)?;
        total += weight * (capacity - 1);
    }
    for group in list(&dual["groups"]) {
        let members = distinct(&group["demands"], |number| demand(graph, number))?;
        let (limit, weight) = (number(&group["limit"])?, number(&group["weight"])?);
        require(floor(graph, &group["dual"], &members)? <= limit)?;
        members
            .into_iter()
            .for_each(|demand| length[demand] += weight);
        total += weight * limit;
    }
    let distance = distances(graph, |id| {
        (id < graph.supply && graph.edges[id].1 > 0).then_some(length[id])
    });
    for &demand in demands {
        let (([s, t], capacity), scale) = (graph.edges[demand], number(&dual["scale"])?);
        total += distance[s][t].map_or(0, |distance| {
            capacity * scale.saturating_sub(length[demand] + distance)
        });
    }
    Some(total)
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
