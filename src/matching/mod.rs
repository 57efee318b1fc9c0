//! TODO

pub mod pattern;
pub mod query;
pub mod solver;
