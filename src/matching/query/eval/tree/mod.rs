//! Runs a query on a parsed tree, for one binding of its variables at a time.
//!
//! The `evaluator` gives the tree to the runner, and `walks` has the passes over its nodes.

mod evaluator;
mod walks;

pub use evaluator::Evaluator;
