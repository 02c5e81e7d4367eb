//! Pairs that are drawn from a whole graph, and so mostly lie far apart.

use super::random::Random;
use super::{MAX_VERTICES, RecipeError};
use crate::model::certificate::MAX_NUMBER;
use crate::model::ids::VertexId;
use crate::model::instance::{Edge, Instance};

/// Pairs of different members of `ends`, of which there are at least two.
pub(super) fn draw<T: Copy>(ends: &[T], count: usize, random: &mut Random) -> Vec<[T; 2]> {
    let pair = |_| {
        let first = random.within(0..=ends.len() - 1);
        let second = (first + random.within(1..=ends.len() - 1)) % ends.len();
        [ends[first], ends[second]]
    };
    (0..count).map(pair).collect()
}

/// The network with `count` random unit demands in place of its own. Their ends all have a supply edge.
pub(crate) fn with_random_pairs(
    mut instance: Instance,
    count: usize,
    seed: u64,
) -> Result<Instance, RecipeError> {
    if count > MAX_VERTICES {
        return Err(RecipeError::Pairs(count));
    }
    let mut ends: Vec<VertexId> = instance.supply.iter().flat_map(|edge| edge.ends).collect();
    ends.sort_unstable();
    ends.dedup();
    if ends.len() < 2 {
        return Err(RecipeError::NoPair);
    }
    let supply = instance.supply.iter().map(|edge| u128::from(edge.capacity));
    if supply.sum::<u128>() + count as u128 > MAX_NUMBER.into() {
        return Err(RecipeError::TotalCapacity);
    }
    let pairs = draw(&ends, count, &mut Random::new(seed));
    instance.demands = pairs.into_iter().map(|ends| Edge::new(ends, 1)).collect();
    instance.set_terms(std::iter::empty());
    Ok(instance)
}

/// Makes each demand a supply edge of its capacity.
pub(crate) fn demands_as_supply(instance: &mut Instance) -> Result<(), RecipeError> {
    if let Some(position) = instance.demands().iter().position(|pair| pair.unlimited) {
        return Err(RecipeError::UnlimitedSupply(position + 1));
    }
    instance
        .supply
        .extend(std::mem::take(&mut instance.demands));
    instance.set_terms(std::iter::empty());
    Ok(())
}
