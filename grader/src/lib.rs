//! A grader for programs that route edge-disjoint paths.
