//! Finding good whole routings, and making them better. Nothing here needs planarity or an LP solver.

mod crossover;
mod greedy;
mod negotiate;
mod regions;
mod shorten;
#[cfg(test)]
mod tests;
mod untangle;

pub(crate) use crossover::crossover;
pub(crate) use greedy::{fill, greedy};
pub(crate) use negotiate::Quest;
pub(crate) use regions::reroute;
pub(crate) use shorten::shorten;
pub(crate) use untangle::untangle;
