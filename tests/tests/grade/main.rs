//! `edp-grade`, as teachers and contest systems use it. Every script here ends by itself within two minutes.

mod class;
mod course;
mod judges;
mod processes;
mod reports;
mod suites;
