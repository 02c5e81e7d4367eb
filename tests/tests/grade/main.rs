//! `edp-grade`, as teachers and contest systems use it. Every script here ends by itself within two minutes.

mod class;
mod course;
mod fairness;
mod judges;
mod packages;
mod processes;
mod reports;
mod steps;
mod suites;
