//! Each trap is tried on a student's greedy program, with and without the mistake that it is set for.

use std::collections::{BTreeMap, VecDeque};

use super::*;
use crate::model::ids::VertexId;
use crate::model::testing::optimum;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mistake {
    None,
    CountsFromZero,
    FollowsListedDirection,
    CountsEachDirectionApart,
    UsesUpVertices,
    MergesParallelEdges,
    MergesRepeatedPairs,
    StopsAtFirstFailure,
    PrintsUnroutedPairs,
    IgnoresCapacities,
    TakesNearestPairFirst,
}

type Room = BTreeMap<[VertexId; 2], u64>;

fn shortest_path(room: &Room, [source, sink]: [VertexId; 2]) -> Option<Vec<VertexId>> {
    let (mut seen, mut paths) = (vec![source], VecDeque::from([vec![source]]));
    while let Some(path) = paths.pop_front() {
        let tip = path[path.len() - 1];
        if tip == sink {
            return Some(path);
        }
        for (&[tail, head], &left) in room {
            if tail == tip && left > 0 && !seen.contains(&head) {
                seen.push(head);
                paths.push_back([&path[..], &[head]].concat());
            }
        }
    }
    None
}

/// Gives each pair in turn its shortest paths.
fn student(instance: &Instance, mistake: Mistake) -> Vec<Vec<VertexId>> {
    let read = |capacity| {
        if mistake == Mistake::IgnoresCapacities {
            1
        } else {
            capacity
        }
    };
    let mut room = Room::new();
    for edge in instance.supply() {
        let [a, b] = edge.ends;
        for arc in
            [[a, b], [b, a]]
                .into_iter()
                .take(if mistake == Mistake::FollowsListedDirection {
                    1
                } else {
                    2
                })
        {
            let left = room.entry(arc).or_default();
            *left = read(edge.capacity)
                + if mistake == Mistake::MergesParallelEdges {
                    0
                } else {
                    *left
                };
        }
    }
    let units =
        |demand: &crate::model::instance::Edge| vec![demand.ends; read(demand.capacity) as usize];
    let mut pairs: Vec<_> = instance.demands().iter().flat_map(units).collect();
    match mistake {
        Mistake::MergesRepeatedPairs => pairs.dedup(),
        Mistake::TakesNearestPairFirst => {
            pairs.sort_by_key(|&pair| shortest_path(&room, pair).map(|path| path.len()))
        }
        _ => {}
    }
    let mut answer = Vec::new();
    for pair in pairs {
        match (shortest_path(&room, pair), mistake) {
            (Some(path), _) => {
                for (&[a, b], left) in &mut room {
                    let opposite = mistake != Mistake::CountsEachDirectionApart;
                    *left -= u64::from(
                        path.windows(2)
                            .any(|step| step == [a, b] || (opposite && step == [b, a])),
                    );
                }
                room.retain(|[_, head], _| {
                    mistake != Mistake::UsesUpVertices || !path.contains(head)
                });
                answer.push(path);
            }
            (None, Mistake::StopsAtFirstFailure) => break,
            (None, Mistake::PrintsUnroutedPairs) => answer.push(pair.to_vec()),
            (None, _) => {}
        }
    }
    if mistake == Mistake::CountsFromZero {
        answer
            .iter_mut()
            .flatten()
            .for_each(|vertex| *vertex = (vertex.index() + 1).into());
    }
    answer
}

/// Whether the answer is feasible and optimal.
fn earns_points(instance: &Instance, answer: &[Vec<VertexId>]) -> bool {
    let fits = |edges: &[crate::model::instance::Edge], uses: Vec<[VertexId; 2]>| {
        uses.iter().all(|&[a, b]| {
            let same = |ends: &[VertexId; 2]| *ends == [a, b] || *ends == [b, a];
            let room: u64 = edges
                .iter()
                .filter(|edge| same(&edge.ends))
                .map(|edge| edge.capacity)
                .sum();
            uses.iter().filter(|ends| same(ends)).count() as u64 <= room
        })
    };
    let steps = answer
        .iter()
        .flat_map(|path| path.windows(2))
        .map(|step| [step[0], step[1]]);
    fits(instance.supply(), steps.collect())
        && fits(
            instance.demands(),
            answer
                .iter()
                .map(|path| [path[0], path[path.len() - 1]])
                .collect(),
        )
        && answer.len() as u64 == optimum(instance)
}

fn passes(trap: &str, mistake: Mistake) -> bool {
    let instance = TRAPS
        .iter()
        .find(|candidate| candidate.name == trap)
        .unwrap()
        .case()
        .instance;
    earns_points(&instance, &student(&instance, mistake))
}

#[test]
fn each_trap_catches_its_mistake_and_spares_a_program_without_it() {
    for (trap, mistake) in [
        ("one-pair", Mistake::CountsFromZero),
        ("undirected", Mistake::FollowsListedDirection),
        ("opposite-direction", Mistake::CountsEachDirectionApart),
        ("shared-vertex", Mistake::UsesUpVertices),
        ("parallel-edges", Mistake::MergesParallelEdges),
        ("repeated-pairs", Mistake::MergesRepeatedPairs),
        ("several-components", Mistake::StopsAtFirstFailure),
        ("several-components", Mistake::PrintsUnroutedPairs),
        ("capacities", Mistake::IgnoresCapacities),
    ] {
        assert!(passes(trap, Mistake::None), "{trap} is too hard");
        assert!(!passes(trap, mistake), "{trap} lets {mistake:?} through");
    }
}

#[test]
fn greedy_falls_short_in_either_order() {
    for trap in ["greedy-order", "detour"] {
        assert!(
            !passes(trap, Mistake::None) && !passes(trap, Mistake::TakesNearestPairFirst),
            "{trap}"
        );
    }
}

#[test]
fn a_written_case_is_the_instance_of_its_certificate() {
    for case in cases(Preset::Best, Seeds::new(1, None), 2500) {
        assert_eq!(
            Instance::from_edp(case.text().as_bytes()).unwrap().digest(),
            case.instance.digest()
        );
    }
}

#[test]
fn a_course_on_approximation_has_only_fully_planar_cases() {
    for case in cases(Preset::Approximation, Seeds::new(2, None), 2500) {
        assert!(embed(&case.instance).is_some(), "{}", case.name);
    }
}

#[test]
fn the_first_pair_of_the_comb_is_the_nearest_and_takes_an_edge_for_each_other() {
    let comb = shapes::comb(&mut Random::new(3)).graph();
    assert!(comb.demands.len() > 33);
    let mut lengths = comb.demands.keys().map(|demand| {
        let alone = comb.with_demands(&[demand]);
        let routes = crate::route::greedy(&alone, Vec::new(), &Default::default());
        routes[0].edges.len()
    });
    let first = lengths.next().unwrap();
    assert!(first + 1 == comb.demands.len() && lengths.all(|length| length > first));
}
