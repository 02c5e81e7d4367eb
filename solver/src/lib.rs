//! A certified solver for maximum edge-disjoint paths.
//!
//! Start with [`solve`]. The default feature `cli` adds the `edp` command; a program that only links the
//! library can leave it out.

// The lower layers also hold what only the commands call.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// The layers, from the top. Each imports only from those below it.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

#[cfg(feature = "cli")]
mod draw;

mod explain;

#[cfg(feature = "cli")]
mod generate;

mod files;

mod solve;

mod route;

mod bound;

mod paper;

mod coin;

mod graph;

mod model;

#[cfg(fuzzing)]
pub use files::fuzz::read_anything;
pub use files::read::edp_error::{EdpError, EdpErrorKind};
pub use model::builder::{BuildError, InstanceBuilder};
pub use model::control::Progress;
pub use model::error::{Infeasibility, SolveError};
pub use model::ids::{DemandId, EdgeId, VertexId};
pub use model::instance::{Edge, Instance};
pub use model::routing::Route;
pub use solve::options::{Algorithm, CertificateFormat, Options};
pub use solve::solution::Solution;
pub use solve::solve;
