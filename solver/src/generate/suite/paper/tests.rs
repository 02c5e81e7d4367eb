//! The cases defeat the shortcuts that need the solver to try, and survive being written and read.

use super::case::{Case, Task};
use super::cases::{PLANS, examples};
use super::duality::{all_ones, dual, violated_cycle};
use super::model::optimum;
use crate::generate::random::Random;
use crate::model::instance::Instance;
use crate::paper::{Fractional, total};

/// The cases of a plan for several seeds, without making those of other plans that share no name with it.
fn made(task: &str, name: &str) -> Vec<Case> {
    let plans = PLANS.iter().filter(|plan| plan.name == name);
    let cases =
        plans.flat_map(|plan| (0..5).map(|seed| (plan.make)(&mut Random::new(seed)).unwrap()));
    let cases: Vec<_> = cases.filter(|case| case.task.title().1 == task).collect();
    assert_eq!(cases.len(), 5);
    cases
}

fn given(case: &Case) -> &Fractional {
    match &case.task {
        Task::Rounding(x) => x,
        _ => unreachable!(),
    }
}

fn is_short(size: usize, x: &Fractional) -> bool {
    16 * size as u128 * u128::from(x.unit) < total(&x.x)
}

fn leaves(dual: &Instance) -> usize {
    let mut degrees = vec![0; dual.vertex_count()];
    for end in dual.demands.iter().flat_map(|demand| demand.ends) {
        degrees[end.index()] += 1;
    }
    degrees.iter().filter(|&&degree| degree == 1).count()
}

#[test]
fn a_demand_at_every_leaf_is_too_few_for_the_path_and_the_spider() {
    for name in ["path", "spider"] {
        for case in made("rounding", name) {
            assert!(is_short(leaves(&case.graph), given(&case)));
        }
        for case in made("certificate", name) {
            let Task::Certificate(plane) = &case.task else {
                unreachable!()
            };
            let dual = dual(&case.graph, plane);
            assert!(is_short(leaves(&dual), &optimum(&dual).unwrap()));
        }
    }
}

#[test]
fn greedy_in_the_order_of_the_file_or_of_x_is_too_few_for_the_hub() {
    for case in made("rounding", "hub") {
        let x = given(&case);
        assert!(x.x.is_sorted_by(|a, b| a >= b));
        let mut taken = all_ones(&case.graph);
        taken.x.iter_mut().for_each(|value| *value = 0);
        for demand in x.x.keys() {
            taken.x[demand] = 1;
            taken.x[demand] = violated_cycle(&case.graph, &taken).is_none().into();
        }
        assert!(is_short(total(&taken.x) as usize, x));
    }
}

#[test]
fn a_case_reads_as_it_was_written() {
    for case in examples().unwrap() {
        let read: Case = case.to_string().parse().unwrap();
        assert_eq!(read.to_string(), case.to_string());
        assert_eq!(read.model_answer().unwrap(), case.model_answer().unwrap());
    }
}

#[test]
fn a_spoilt_case_is_answered_or_refused_and_is_never_a_bug() {
    let random = &mut Random::new(4);
    let mut answered = 0;
    for case in examples().unwrap() {
        let text = case.to_string();
        let digits: Vec<_> = text
            .match_indices(char::is_numeric)
            .map(|(at, _)| at)
            .collect();
        for _ in 0..200 {
            let mut text = text.clone();
            for _ in 0..random.within(1..=2) {
                let at = digits[random.within(0..=digits.len() - 1)];
                text.replace_range(at..=at, &random.below(7).to_string());
            }
            if let Ok(case) = text.parse::<Case>() {
                assert!(case.model_answer().is_ok(), "{text}");
                answered += 1;
            }
        }
    }
    assert!(answered > 100, "{answered}");
}
