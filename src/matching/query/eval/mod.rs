//! Finds the parts of an entry that a query denotes.
//!
//! The `runner` keeps each set of parts as a `word` of flags for each node. Each flag is a *lane*, as in
//! SIMD, and stands for one way to bind the variables. So `$x left of $x` is one AND at each row: of the
//! lanes of the parts in its left child, and those of the parts in its right. The runner has this help:
//!
//! - `passes` says what operators such as `contains` and `left of` mean, as ways along `branches`.
//! - `sequences` matches rows, columns and words.
//! - `classes` says which parts are equal, and `bindings` hands out the lanes to those classes.
//! - A `budget` limits the work for one entry.
//!
//! How the nodes are stored is left to an [`Entry`]. `tree` has the one for a parsed tree, whose word
//! is a single flag. The solver has one for an entry in the table of parts, with 64 or 256.

mod bindings;
mod branches;
mod budget;
mod classes;
mod passes;
mod runner;
mod sequences;
mod tree;
mod word;

pub use branches::Branches;
pub use budget::WorkBudget;
pub use classes::{Class, ClassKey, ClassNumbers};
pub use passes::{Pass, Spacing};
pub use runner::{Entry, Runner};
pub use sequences::{Automaton, Cut, CutMatcher, Rows, STEPS_PER_PART, Signature, Threaded};
pub use tree::Evaluator;
pub use word::{Lanes, Word, intersect};
