use sha2::{Digest, Sha256};

use super::*;
use crate::graph::plane::embed;
use crate::model::testing::optimum;

#[test]
fn the_generator_matches_the_reference_stream() {
    let mut random = Random::new(1_234_567);
    assert_eq!(
        [random.next(), random.next()],
        [6_457_827_717_110_365_317, 3_203_168_211_198_807_973]
    );
}

/// Benchmarks and graded suites name instances by recipe, so these bytes must never change.
#[test]
fn files_keep_their_bytes() {
    let pinned = [
        (Family::Grid, 900, "f47072b89373ac77"),
        (Family::Delaunay, 900, "8328778f2c3a920d"),
        (Family::Cubic, 900, "7129a5b669647c31"),
        (Family::Weighted, 900, "5d58468508eab946"),
        (Family::Lakes, 900, "b4c18b7c3fe632fa"),
        (Family::Mesh, 900, "33cdeacd7e4c8663"),
        (Family::DelaunayPairs, 900, "75409968278a8548"),
        (Family::VertexCover, 30, "5cba2d177b1a1d99"),
        (Family::Wall, 9, "4465b54bf305bca4"),
        (Family::K4Chain, 9, "8af07621758bd644"),
    ];
    let actual = pinned.map(|(family, size, _)| {
        let mut file = Vec::new();
        family.instance(size, 7).write_edp(&mut file).unwrap();
        Sha256::digest(file)[..8]
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect::<String>()
    });
    assert_eq!(actual, pinned.map(|(.., digest)| digest));
}

#[test]
fn the_smallest_sizes_give_valid_files() {
    for &family in Family::value_variants() {
        let sizes = family.sizes().0;
        for (seed, size) in (0..).zip(sizes.clone().take(12)) {
            let (instance, mut file) = (family.instance(size, seed), Vec::new());
            instance.write_edp(&mut file).unwrap();
            assert_eq!(
                Instance::from_edp(&file).unwrap().digest(),
                instance.digest()
            );
            assert!(instance.vertex_count() > 0);
            assert!(
                !instance
                    .supply()
                    .iter()
                    .chain(instance.demands())
                    .any(|edge| edge.is_loop())
            );
        }
        let size = sizes.start() - 1;
        assert_eq!(
            Recipe::new(family, size, 1).build(),
            Err(RecipeError::Size {
                family,
                size,
                sizes
            })
        );
    }
}

#[test]
fn options_set_the_share_the_pairs_and_the_capacities() {
    let plain = Recipe {
        share: Some(0.6),
        ..Recipe::new(Family::Grid, 2500, 1)
    };
    let unit = plain.build().unwrap();
    assert_eq!(unit.supply.len() + unit.demands.len(), 4900);
    assert!((2800..3080).contains(&unit.demands.len()));

    let unlimited = Some(DemandCapacity::Unlimited);
    let heavy = Recipe {
        capacity: Some(3),
        demand_capacity: unlimited,
        ..plain
    }
    .build()
    .unwrap();
    assert!(
        heavy
            .supply
            .iter()
            .map(|edge| edge.ends)
            .eq(unit.supply.iter().map(|edge| edge.ends))
    );
    let capacities = heavy.supply.iter().map(|edge| edge.capacity);
    assert_eq!(
        (capacities.clone().min(), capacities.clone().max()),
        (Some(1), Some(3))
    );
    let total: u64 = capacities.sum();
    assert!(
        heavy
            .demands
            .iter()
            .all(|demand| demand.unlimited && demand.capacity == total)
    );

    let paired = Recipe {
        pairs: Some(17),
        ..Recipe::new(Family::Mesh, 100, 1)
    }
    .build()
    .unwrap();
    assert_eq!((paired.supply.len(), paired.demands.len()), (180, 17));
}

#[test]
fn far_pairs_keep_the_graph_of_each_family() {
    use Family::{Cubic, Delaunay, Grid, Lakes, Weighted};
    for family in [Grid, Delaunay, Cubic, Weighted, Lakes] {
        let usual = family.instance(400, 3);
        let recipe = Recipe {
            pairs: Some(300),
            ..Recipe::new(family, 400, 3)
        };
        let far = recipe.build().unwrap();
        let absorbed = usize::from(family != Lakes) * usual.demands.len();
        assert_eq!(far.supply.len(), usual.supply.len() + absorbed);
        assert_eq!((far.demands.len(), &far.positions), (300, &usual.positions));
        assert!(far.demands.iter().all(|pair| !pair.is_loop()));
    }
}

#[test]
fn impossible_options_are_refused() {
    let recipe = Recipe {
        pairs: Some(3),
        ..Recipe::new(Family::Wall, 10, 1)
    };
    assert_eq!(
        recipe.build(),
        Err(RecipeError::Inapplicable {
            family: Family::Wall,
            option: "--pairs"
        })
    );
    let recipe = Recipe {
        capacity: Some(1_000_000_000_000),
        ..Recipe::new(Family::Grid, 20_000, 1)
    };
    assert_eq!(recipe.build(), Err(RecipeError::TotalCapacity));
}

#[test]
fn the_planar_families_are_planar() {
    use Family::*;
    for family in [Grid, Delaunay, Cubic, Weighted, Lakes, K4Chain, VertexCover] {
        for (seed, size) in (0..).zip([36, 50, 99, 400, 2000]) {
            assert!(
                embed(&family.instance(size, seed)).is_some(),
                "{family} of size {size}"
            );
        }
    }
    assert!(embed(&Wall.instance(4, 1)).is_none());
}

#[test]
fn a_cubic_graph_has_no_degree_above_three() {
    let instance = Family::Cubic.instance(500, 1);
    let mut degrees = vec![0; instance.vertex_count()];
    instance
        .supply()
        .iter()
        .chain(instance.demands())
        .flat_map(|edge| edge.ends)
        .for_each(|end| degrees[end.index()] += 1);
    assert_eq!(degrees.iter().max(), Some(&3));
}

#[test]
fn the_k4_chain_and_the_wall_have_their_optima() {
    for size in 2..=5 {
        assert_eq!(optimum(&Family::K4Chain.instance(size, 1)), size as u64);
        assert_eq!(optimum(&Family::Wall.instance(size, 1)), 1);
    }
}

/// Whether no cycle has more of the `chosen` demands than supply edges, by trying every cycle.
fn is_nonnegative(instance: &Instance, chosen: &[usize]) -> bool {
    let supply = instance.supply().iter().map(|edge| (edge.ends, 1));
    let demands = chosen
        .iter()
        .map(|&demand| (instance.demands()[demand].ends, -1));
    let mut around = vec![Vec::new(); instance.vertex_count()];
    for ([a, b], weight) in supply.chain(demands) {
        around[a.index()].push((b.index(), weight));
        around[b.index()].push((a.index(), weight));
    }
    // Demands are added one at a time, so only cycles through the last one are new.
    let [start, goal] = instance.demands()[chosen[chosen.len() - 1]]
        .ends
        .map(|end| end.index());
    let mut paths = vec![(start, 1u64 << start, 0)];
    while let Some((tip, visited, length)) = paths.pop() {
        for &(next, weight) in around[tip]
            .iter()
            .filter(|&&(next, _)| visited >> next & 1 == 0)
        {
            if next != goal {
                paths.push((next, visited | 1 << next, length + weight));
            } else if tip != start && length + weight < 1 {
                return false;
            }
        }
    }
    true
}

/// The optimum of NonNegativeCycles, by branch and bound.
fn most_nonnegative(instance: &Instance) -> usize {
    let (mut best, mut open) = (0, vec![(Vec::new(), 0)]);
    while let Some((chosen, next)) = open.pop() {
        best = chosen.len().max(best);
        if chosen.len() + instance.demands.len() - next > best {
            let extended = [&chosen[..], &[next]].concat();
            open.push((chosen, next + 1));
            open.extend(is_nonnegative(instance, &extended).then_some((extended, next + 1)));
        }
    }
    best
}

#[test]
fn the_star_in_k4_allows_one_demand() {
    assert_eq!(most_nonnegative(&Family::K4Star.instance(4, 1)), 1);
}

#[test]
fn the_reduction_has_the_optimum_four_times_the_edges_less_the_least_cover() {
    let graphs: [(&[[usize; 2]], usize); 5] = [
        (&[[0, 1]], 1),
        (&[[0, 1], [1, 2]], 1),
        (&[[0, 1], [2, 3]], 2),
        (&[[0, 1], [1, 2], [2, 0]], 2),
        (&[[3, 0], [3, 1], [3, 2]], 1),
    ];
    for (edges, least_cover) in graphs {
        let points = vec![[0, 0], [6, 0], [3, 5], [3, 2]];
        let instance = constructions::vertex_cover(&Sketch {
            points,
            supply: edges.to_vec(),
            demands: Vec::new(),
        });
        assert_eq!(
            most_nonnegative(&instance),
            4 * edges.len() - least_cover,
            "{edges:?}"
        );
    }
}
