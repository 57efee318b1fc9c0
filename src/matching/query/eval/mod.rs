//! Finds the parts of an entry that a query denotes.
//!
//! The `evaluator` keeps each set of parts as one flag for each node (see `flags`), and computes it
//! in a pass or two over the tree. It has help with three things:
//!
//! - `relations` has the passes for operators such as `contains` and `left of`.
//! - `cuts` matches sequences against rows, columns and words. It runs an `automaton` whose states
//!   are `terms`, and whose transitions are their `derivatives`.
//! - `classes` finds which parts are equal, so that a variable is tried once for each class.
//!
//! A `budget` limits the work that all of these may do for one entry.

mod automaton;
mod budget;
mod classes;
mod cuts;
mod derivatives;
mod evaluator;
mod flags;
mod relations;
mod terms;

pub use automaton::{Automaton, State};
pub use evaluator::Evaluator;
pub use terms::Signature;
