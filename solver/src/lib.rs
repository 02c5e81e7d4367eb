//! A certified solver for maximum edge-disjoint paths.

mod auto;
mod bound;
#[doc(hidden)]
pub mod cli;
mod coin;
mod control;
mod draw;
mod export;
mod flow;
mod generate;
mod improve;
mod model;
mod multicut;
mod options;
mod paper;
mod parts;
mod plane;
mod read;
mod relaxation;
mod search;
mod solution;
mod solve;
#[cfg(test)]
mod testing;
mod write;

pub use control::Progress;
pub use model::builder::{BuildError, InstanceBuilder};
pub use model::ids::{DemandId, EdgeId, VertexId};
pub use model::instance::{Edge, Instance};
pub use model::routing::Route;
pub use options::{Algorithm, Options};
pub use read::edp::{EdpError, EdpErrorKind};
#[cfg(fuzzing)]
pub use read::fuzz::read_anything;
pub use solution::{Solution, SolveError};
pub use solve::solve;
