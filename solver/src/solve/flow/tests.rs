use super::*;
use crate::generate::Family;
use crate::model::testing::{optimum, random_instance};

/// The flow's value, the bound on the LP, and the value of the routing.
fn bracket(instance: &Instance, amounts: Amounts) -> (f64, f64, u64) {
    let (solution, bound) = solve(instance, &Options::default(), amounts).unwrap();
    let Certificate { flow, dual, .. } = &solution.certificate;
    assert!(dual.odd_cuts.is_empty() && dual.groups.is_empty());
    let flow = flow.as_ref().unwrap();
    assert!(amounts == Amounts::Fractional || flow.scale == 2);
    (flow.value(), bound.approximate(), solution.value())
}

#[test]
fn the_bracket_is_tight_and_lies_above_the_optimum() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let instance = random_instance(&mut rng, 7, 11, 5, 2);
        let (flow, bound, routed) = bracket(&instance, Amounts::Fractional);
        let best = optimum(&instance);
        assert!(routed <= best && best as f64 <= flow + 1e-4, "{instance:?}");
        assert!(
            flow <= bound + 1e-9 && bound <= flow + 1e-4,
            "{flow} to {bound} in {instance:?}"
        );
    }
}

#[test]
fn the_constructions_have_their_linear_optima() {
    for size in 2..=9 {
        for (family, optimum) in [
            (Family::Wall, size as f64 / 2.0),
            (Family::K4Chain, 2.0 * size as f64),
        ] {
            let (flow, bound, _) = bracket(&family.instance(size, 1), Amounts::Fractional);
            assert!(
                optimum - 1e-4 < flow && bound < optimum + 1e-4,
                "{family} {size}: {flow} to {bound}"
            );
        }
    }
}

#[test]
fn long_planar_demands_get_an_exact_flow_on_few_paths() {
    for seed in 1..=3 {
        let instance = Family::Lakes.instance(4000, seed);
        let (solution, bound) = solve(&instance, &Options::default(), Amounts::Fractional).unwrap();
        let flow = solution.certificate.flow.unwrap();
        assert!(
            (bound.approximate() - flow.value()).abs() < 1e-5,
            "{} to {bound:?}",
            flow.value()
        );
        assert!(flow.cycles.len() < 4 * instance.demands.len());
    }
}

#[test]
fn a_poor_flow_gives_way_to_the_exact_optimum() {
    let instance = Family::K4Chain.instance(5, 1);
    let (_, bound) = solve(&instance, &Options::default(), Amounts::Fractional).unwrap();
    let (plane, nothing) = (
        plane::embed(&instance).unwrap(),
        Flow {
            scale: 1,
            cycles: Vec::new(),
        },
    );
    let quartered = quarter(&instance, &plane, &nothing, bound, &Control::default())
        .unwrap()
        .unwrap();
    routing::validate(&instance, &quartered.half_integral.cycles, 2).unwrap();
    assert!(quartered.half_integral.value() >= 5.0, "the LP is 10");
}

#[test]
fn halves_reach_half_of_the_lp_and_the_routing() {
    let mut rng = fastrand::Rng::with_seed(2);
    let small = (0..150).map(|_| random_instance(&mut rng, 8, 12, 5, 3));
    let meshes = [Family::Grid, Family::Cubic, Family::Weighted, Family::Lakes]
        .map(|family| family.instance(150, 1));
    for instance in small
        .chain(meshes)
        .filter(|instance| plane::embed(instance).is_some())
    {
        let (flow, bound, routed) = bracket(&instance, Amounts::HalfIntegral);
        assert!(
            2.0 * flow >= bound - 1e-4 && flow <= bound + 1e-9 && flow >= routed as f64,
            "{instance:?}"
        );
    }
}

#[test]
fn halves_need_planarity() {
    let outcome = solve(
        &Family::Wall.instance(4, 1),
        &Options::default(),
        Amounts::HalfIntegral,
    );
    assert!(matches!(outcome, Err(SolveError::NotPlanar(_))));
}
