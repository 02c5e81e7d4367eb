//! COIN-OR, which no stage trusts: what it returns is rounded and checked in integers before use.

pub(crate) mod clp;
