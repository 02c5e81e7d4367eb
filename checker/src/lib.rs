//! An independent checker for edge-disjoint paths and their certificates.
