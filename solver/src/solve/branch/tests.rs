//! The search alone, from an empty LP, against brute force.

use fastrand::Rng;

use super::Search;
use crate::bound::cases::{Problem, Snapshot};
use crate::generate::Family;
use crate::graph::parts::Parts;
use crate::model::control::Control;
use crate::model::routing;
use crate::model::testing::{extend, optimum, random_instance};
use crate::solve;
use crate::solve::options::{CertificateFormat, Options};

#[test]
fn every_bound_on_the_way_is_true_and_the_last_is_the_optimum() {
    let (control, mut splits) = (Control::default(), 0);
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let capacity = rng.u64(1..=2);
        let mut instance = if seed % 5 == 0 {
            Family::Wall.instance(4, 1)
        } else {
            random_instance(&mut rng, 8, 12, 6, capacity)
        };
        if seed % 2 == 1 {
            instance = extend(&mut rng, instance);
        }
        for part in Parts::new(&instance)
            .parts
            .iter()
            .filter(|part| !part.instance.has_minimums())
        {
            let (problem, best) = (Problem::whole(part), optimum(&part.instance));
            let first = Snapshot::first(&problem, [], []);
            let mut search = Search::new(problem, first, &[], seed);
            while search.is_open() {
                search.step(u64::MAX, &control);
                assert!(search.bound().unwrap().floor() >= best, "seed {seed}");
            }
            let routes = search.take_routes().unwrap_or_default();
            routing::validate(&part.instance, &routes, 1).unwrap();
            let value = routing::profit(&part.instance, &routes);
            assert_eq!(
                (value, search.bound().unwrap().floor()),
                (best, best),
                "seed {seed}"
            );
            splits += usize::from(search.has_split());
        }
    }
    assert!(splits > 0);
}

#[test]
fn a_wall_routes_one_pair_which_takes_cases_to_prove() {
    for size in 3..=4 {
        let solution = solve(&Family::Wall.instance(size, 1), &Options::default()).unwrap();
        assert_eq!((solution.value(), solution.bound()), (1, 1));
    }
    let options = Options {
        certificate_format: CertificateFormat::Version1,
        ..Options::default()
    };
    let solution = solve(&Family::Wall.instance(4, 1), &options).unwrap();
    assert_eq!(
        (solution.value(), &solution.certificate.format[..]),
        (1, "edp-certificate/1")
    );
}
