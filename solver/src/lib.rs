//! A certified solver for maximum edge-disjoint paths.

#[doc(hidden)]
pub mod cli;
mod coin;
mod control;
mod generate;
mod model;
mod options;
mod plane;
mod read;
mod solution;
mod write;

pub use control::Progress;
pub use model::builder::{BuildError, InstanceBuilder};
pub use model::ids::{DemandId, EdgeId, VertexId};
pub use model::instance::{Edge, Instance};
pub use model::routing::Route;
pub use options::{Algorithm, Options};
pub use read::edp::{EdpError, EdpErrorKind};
pub use solution::{Solution, SolveError};
