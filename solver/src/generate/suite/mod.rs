//! Ready suites for `edp-grade`: a `routing` task, or the steps of the `paper`'s algorithm.

pub(crate) mod folder;
pub(crate) mod paper;
pub(crate) mod routing;
