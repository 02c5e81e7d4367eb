//! Random sections of certificates. Most are valid, so that a small change lands near the edge of a rule.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::graph::{Cycle, Graph};
use crate::{reference, reference_dual};

pub fn cycles(graph: &Graph, cycles: &[Cycle]) -> Value {
    let edges = |cycle: &Cycle| Vec::from_iter(cycle[1..].iter().map(|edge| edge + 1));
    let entry = |cycle: &Cycle| json!({"demand": cycle[0] - graph.supply + 1, "edges": edges(cycle), "amount": 1});
    cycles.iter().map(entry).collect()
}

fn some_of(rng: &mut Rng, items: impl IntoIterator<Item = usize>, one_in: usize) -> Vec<usize> {
    let mut chosen: Vec<_> = items
        .into_iter()
        .filter(|_| rng.usize(..one_in) == 0)
        .collect();
    rng.shuffle(&mut chosen);
    chosen
}

pub fn dual(rng: &mut Rng, graph: &Graph, demands: &[usize], groups: usize) -> Value {
    let (scale, sparsity) = (rng.u64(1..20), rng.usize(1..4));
    let lengthened = some_of(rng, 1..=graph.supply, sparsity);
    let lengths = Vec::from_iter(
        lengthened
            .into_iter()
            .map(|edge| [edge as u64, rng.u64(..=scale / 2 + 1)]),
    );
    let (mut odd_cuts, mut listed) = (Vec::new(), Vec::new());
    for _ in 0..rng.usize(..4) {
        let inside = some_of(rng, 0..graph.vertices, graph.vertices / 2 + 1);
        let edges = (0..graph.supply).chain(demands.iter().copied());
        let cut = edges.filter(|&edge| graph.crosses(edge, |end| inside.contains(&end)));
        if cut.map(|edge| graph.edges[edge].1).sum::<u128>() % 2 == 1 {
            let names = Vec::from_iter(inside.iter().map(usize::to_string));
            odd_cuts.push(json!({"vertices": names, "weight": rng.u64(..3)}));
        }
    }
    for _ in 0..rng.usize(..=groups) {
        let members = some_of(rng, graph.demands(), 2);
        let own = dual(rng, graph, &members, 0);
        let limit = reference_dual::floor(graph, &own, &members).unwrap();
        let numbers = Vec::from_iter(members.iter().map(|demand| demand - graph.supply + 1));
        listed.push(
            json!({"demands": numbers, "limit": limit, "weight": rng.u64(..=scale), "dual": own}),
        );
    }
    json!({"scale": scale, "lengths": lengths, "odd_cuts": odd_cuts, "groups": listed})
}

/// Gives a dual and those of its groups the keys of version 2.
pub fn extend(rng: &mut Rng, graph: &Graph, dual: &mut Value, demands: &[usize]) {
    for group in dual["groups"].as_array_mut().unwrap() {
        let members =
            reference::all(&group["demands"], |number| reference::demand(graph, number)).unwrap();
        extend(rng, graph, &mut group["dual"], &members);
        group["limit"] = json!(
            reference_dual::floor(graph, &group["dual"], &members)
                .unwrap()
                .max(0)
        );
    }
    // So that the grain is often above 1.
    if rng.bool() {
        (dual["lengths"], dual["odd_cuts"]) = (json!([]), json!([]));
    }
    dual["vertex_lengths"] = vertex_lengths(rng, graph);
    dual["bonuses"] = pairs(rng, demand_numbers(graph, demands));
    let mut trees = Vec::new();
    let mut rest = some_of(rng, demands.iter().copied(), 1);
    for _ in 0..rng.usize(..3) {
        let members = rest.split_off(rng.usize(..=rest.len() / 2));
        trees.push(tree(rng, graph, &members));
    }
    dual["trees"] = json!(trees);
}

fn demand_numbers(graph: &Graph, demands: &[usize]) -> Vec<usize> {
    demands
        .iter()
        .map(|demand| demand - graph.supply + 1)
        .collect()
}

/// Some of the keys, each with a small number.
fn pairs(rng: &mut Rng, keys: impl IntoIterator<Item = usize>) -> Value {
    let keys = some_of(rng, keys, 3);
    keys.into_iter()
        .map(|key| json!([key, rng.u8(..5)]))
        .collect()
}

fn vertex_lengths(rng: &mut Rng, graph: &Graph) -> Value {
    let vertices = some_of(rng, graph.vertex_capacities.keys().copied(), 3);
    vertices
        .iter()
        .map(|vertex| json!([vertex.to_string(), rng.u8(..5)]))
        .collect()
}

/// A valid tree with a few cases.
fn tree(rng: &mut Rng, graph: &Graph, demands: &[usize]) -> Value {
    let numbers = demand_numbers(graph, demands);
    let mut variables = Vec::new();
    for bundle in some_of(rng, 1..=graph.supply, 2).chunks(rng.usize(1..3)) {
        variables.push(json!({"edges": bundle}));
    }
    for bundle in some_of(rng, numbers.clone(), 2).chunks(rng.usize(1..3)) {
        variables.push(json!({"demands": bundle}));
    }
    for _ in 0..rng.usize(..3) {
        let darts = some_of(rng, 0..2 * graph.supply, 3);
        variables.push(json!({"demands": some_of(rng, numbers.clone(), 2), "darts": darts}));
    }
    let mut cuts = Vec::new();
    for _ in 0..rng.usize(..3) {
        cuts.push(Vec::from_iter(
            some_of(rng, 0..graph.vertices, 2)
                .iter()
                .map(usize::to_string),
        ));
    }
    let mut tree = json!({"demands": numbers, "variables": variables, "cuts": cuts, "cases": []});

    let start = reference_dual::variables(graph, &tree, demands).unwrap();
    let mut stack = vec![Vec::from_iter(start.iter().map(|variable| variable.range))];
    let (mut cases, mut splits_left) = (Vec::new(), rng.usize(..5));
    while let Some(mut ranges) = stack.pop() {
        let mut splits = Vec::new();
        for variable in some_of(rng, 0..ranges.len(), 3) {
            let [low, high] = ranges[variable];
            if low < high && splits_left > 0 {
                let k = rng.i128(low..high);
                stack.push(ranges.clone());
                stack.last_mut().unwrap()[variable][0] = k + 1;
                ranges[variable][1] = k;
                splits.push(json!([variable + 1, k]));
                splits_left -= 1;
            }
        }
        let mut prices = Vec::new();
        for variable in some_of(rng, 0..ranges.len(), 2) {
            // Only on demands can down be above up at no risk of a negative length.
            let up = rng.usize(..4);
            let is_free = variables[variable]
                .as_object()
                .unwrap()
                .keys()
                .eq(["demands"]);
            prices.push([variable + 1, up, rng.usize(..=if is_free { 5 } else { up })]);
        }
        cases.push(json!({
            "splits": splits,
            "lengths": pairs(rng, 1..=graph.supply),
            "vertex_lengths": vertex_lengths(rng, graph),
            "bonuses": pairs(rng, numbers.clone()),
            "weights": pairs(rng, 1..=cuts.len()),
            "prices": prices,
        }));
    }
    tree["cases"] = json!(cases);
    tree
}

/// Takes `amount` from the room of each edge, if all have it.
fn take(room: &mut [u128], edges: &[usize], amount: u128) -> bool {
    let fits = edges
        .iter()
        .all(|&edge| room[edge] >= amount * edges.iter().filter(|&&e| e == edge).count() as u128);
    edges
        .iter()
        .filter(|_| fits)
        .for_each(|&edge| room[edge] -= amount);
    fits
}

pub fn flow(rng: &mut Rng, graph: &Graph) -> Value {
    let (scale, all) = (rng.u128(1..4), graph.cycles());
    let mut room = Vec::from_iter(graph.capacities().iter().map(|capacity| capacity * scale));
    let drawn = (0..5).filter_map(|_| rng.choice(&all).cloned());
    json!({"scale": scale, "cycles": cycles(graph, &Vec::from_iter(drawn.filter(|cycle| take(&mut room, cycle, 1))))})
}

pub fn multicut(rng: &mut Rng, graph: &Graph) -> Value {
    let mut listed = Vec::new();
    for cycle in graph.cycles() {
        if cycle
            .iter()
            .all(|edge| graph.edges[*edge].1 > 0 && !listed.contains(edge))
        {
            listed.push(cycle[rng.usize(..cycle.len())]);
        }
    }
    let (edges, demands): (Vec<usize>, Vec<usize>) = listed
        .iter()
        .map(|id| id + 1)
        .partition(|&n| n <= graph.supply);
    json!({"edges": edges, "demands": Vec::from_iter(demands.iter().map(|number| number - graph.supply))})
}

pub fn rotation(rng: &mut Rng, graph: &Graph) -> Vec<Vec<usize>> {
    let darts = |vertex| {
        (0..2 * graph.edges.len()).filter(move |dart| graph.edges[dart / 2].0[dart % 2] == vertex)
    };
    let mut lists =
        Vec::from_iter((0..graph.vertices).map(|vertex| some_of(rng, darts(vertex), 1)));
    rng.shuffle(&mut lists);
    lists
}

/// A family of random sets of faces, packed greedily, if a random rotation happens to be planar.
pub fn laminar(rng: &mut Rng, graph: &Graph) -> Option<Value> {
    let drawing = |_| {
        Some(rotation(rng, graph)).and_then(|lists| Some((reference::faces(graph, &lists)?, lists)))
    };
    let (face_of, rotation) = (0..30).find_map(drawing)?;
    let faces = face_of.iter().max()? + 1;
    let cut = |set: u32| {
        let holds = |dart: usize| set >> face_of[dart] & 1;
        Vec::from_iter((0..graph.edges.len()).filter(|edge| holds(2 * edge) != holds(2 * edge + 1)))
    };
    let demands = |set| Vec::from_iter(cut(set).into_iter().filter(|&edge| edge >= graph.supply));
    let mut family: Vec<u32> = Vec::new();
    for set in (0..40).map(|_| rng.u32(..1 << faces)) {
        let nests = family
            .iter()
            .all(|&other| [0, set, other].contains(&(set & other)));
        if nests && family.len() < 9 && demands(set).len() == 1 {
            family.push(set);
        }
    }
    family.sort_by_key(|set| set.count_zeros());
    let smallest = |before: usize, part: u32| {
        (0..before)
            .rfind(|&at| family[at] & part == part)
            .map_or(0, |at| at + 1)
    };
    let mut sets = Vec::from_iter((0..family.len()).map(|at| [smallest(at, family[at]), 0, 0]));
    let (mut room, mut join) = (graph.capacities(), std::collections::BTreeMap::new());
    let mut room_in_halves = Vec::from_iter(room.iter().map(|capacity| 2 * capacity));
    for _ in 0..3 * family.len() {
        let [a, b] = [0; 2].map(|_| rng.usize(..family.len()));
        let both = [cut(family[a]), cut(family[b])].concat();
        if demands(family[a]) == demands(family[b]) && take(&mut room_in_halves, &both, 1) {
            sets[a][1] += 1;
            sets[b][1] += 1;
            *join
                .entry(demands(family[a])[0] - graph.supply + 1)
                .or_insert(0) += 1;
        }
        sets[a][2] += usize::from(take(&mut room, &cut(family[a]), 1));
    }
    let owners = Vec::from_iter((0..faces).map(|face| smallest(family.len(), 1 << face)));
    Some(json!({"rotation": rotation, "join": Vec::from_iter(join), "sets": sets, "faces": owners}))
}
