//! Finding good whole routings, and making them better. Nothing here needs planarity or an LP solver.

mod crossover;
mod greedy;
mod guided;
mod lanes;
mod negotiate;
mod quest;
mod race;
mod regions;
mod shorten;
mod stretch;
#[cfg(test)]
mod tests;
mod untangle;

pub(crate) use crossover::crossover;
pub(crate) use greedy::{fill, fill_within, greedy};
pub(crate) use guided::{follow, reroute_far};
pub(crate) use quest::{Manner, Quest};
pub(crate) use regions::reroute;
pub(crate) use shorten::shorten;
pub(crate) use untangle::untangle;
