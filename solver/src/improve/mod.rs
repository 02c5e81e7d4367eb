//! Finding good whole routings.

mod greedy;

pub(crate) use greedy::greedy;
