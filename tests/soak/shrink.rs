//! Makes a failing case small enough to read: any simpler case that fails in the same way takes its place.

use std::time::{Duration, Instant};

use crate::case::{Case, Failure};

/// A case that hangs costs a whole time-out for each try, so shrinking ends after this long.
const PATIENCE: Duration = Duration::from_secs(180);

/// The simplest case found that fails as `case` does, with its failure.
pub fn shrink(
    mut case: Case,
    mut failure: Failure,
    mut judge: impl FnMut(&Case) -> Result<(), Failure>,
) -> (Case, Failure) {
    let started = Instant::now();
    loop {
        let same = |simpler: Case| {
            let found = judge(&simpler)
                .err()
                .filter(|found| found.what == failure.what)?;
            Some((simpler, found))
        };
        let found = simplifications(&case)
            .take_while(|_| started.elapsed() < PATIENCE)
            .find_map(same);
        let Some(simpler) = found else {
            return (case, failure);
        };
        (case, failure) = simpler;
    }
}

/// Cases one step simpler, the boldest first.
fn simplifications(case: &Case) -> impl Iterator<Item = Case> {
    let count = case.edges.len();
    let changed = |change: &dyn Fn(&mut Case)| {
        let mut simpler = case.clone();
        change(&mut simpler);
        simpler
    };
    let lengths = std::iter::successors(Some(count.div_ceil(2)), |length| Some(length / 2));
    let runs = lengths
        .take_while(|&length| length > 0)
        .flat_map(move |length| {
            (0..count)
                .step_by(length)
                .map(move |at| at..count.min(at + length))
        });
    let deletions = runs.map(move |run| changed(&|case| drop(case.edges.drain(run.clone()))));
    let contractions = (0..count).map(move |at| changed(&|case| contract(case, at)));
    let reductions = (0..count).flat_map(move |at| {
        let old = case.edges[at].capacity;
        let smaller = [1, old.unwrap_or(4) / 1000, old.unwrap_or(4) / 2].into_iter();
        let smaller = smaller.filter(move |&new| new > 0 && old.is_none_or(|old| new < old));
        smaller.map(move |new| changed(&|case| case.edges[at].capacity = Some(new)))
    });
    let plainer = case
        .odd_names
        .then(|| changed(&|case| case.odd_names = false));
    let unlimited = case.vertex_capacities.keys().map(move |vertex| {
        changed(&|case| {
            case.vertex_capacities.remove(vertex);
        })
    });
    let ordinary = (0..count).filter(|&at| !case.edges[at].is_plain());
    let ordinary = ordinary.map(move |at| {
        changed(&|case| {
            let edge = &mut case.edges[at];
            (edge.one_way, edge.profit, edge.minimum) = (false, 1, 0);
        })
    });
    plainer
        .into_iter()
        .chain(deletions)
        .chain(contractions)
        .chain(unlimited)
        .chain(ordinary)
        .chain(reductions)
}

fn contract(case: &mut Case, at: usize) {
    let [kept, merged] = case.edges.remove(at).ends;
    for edge in &mut case.edges {
        edge.ends = edge.ends.map(|end| if end == merged { kept } else { end });
    }
    // The format has no unlimited loops.
    case.edges
        .retain(|edge| edge.capacity.is_some() || edge.ends[0] != edge.ends[1]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_planted_fault_shrinks_to_its_cause() {
        let judge = |case: &Case| match case.edges.iter().any(|edge| edge.capacity > Some(1000)) {
            true => Err(Failure::new("a large capacity", case.edges.len())),
            false => Ok(()),
        };
        let case = (0..)
            .map(crate::shapes::draw)
            .find(|case| case.edges.len() > 50 && judge(case).is_err());
        let case = case.unwrap();
        let (small, failure) = shrink(case.clone(), judge(&case).unwrap_err(), judge);
        assert_eq!((small.edges.len(), failure.detail.as_str()), (1, "1"));
        assert!(small.edges[0].capacity <= Some(2001));
    }
}
