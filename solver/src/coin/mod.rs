//! COIN-OR, which no stage trusts: what it returns is rounded and checked in integers before use.

pub(crate) mod clp;

// Naming the crate is what links the libraries that it builds.
#[cfg(feature = "vendored")]
use cbc_src as _;
