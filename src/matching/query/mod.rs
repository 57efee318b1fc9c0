//! The readable query language (`-Q`) and parts lists (`-p`).
//!
//! A query denotes a set of an entry's parts, and the entry matches if that set has a member. For
//! example, `木 left of Part` is each 木 that has something to its right. A query goes through
//! these steps:
//!
//! 1. `syntax` reads its text into a syntax tree. For a parts list, `parts` makes that tree.
//! 2. `compile` looks up its `names`, some of which come from the user's `library`. It turns the
//!    tree into a [`Query`], the graph of operations that `program` defines.
//! 3. `schedule` checks the operations and puts them in order.
//! 4. `requirements` says what an entry must have to match, so that an index can skip the others.
//! 5. A [`Runner`], from `eval`, finds the parts of an entry that the query denotes. An [`Evaluator`] is
//!    the runner for parsed trees.
//!
//! [`ParsedQuery`] is the way in: it runs the first three steps. `lines` takes a query apart for `-t`.

mod compile;
mod error;
mod eval;
mod library;
mod lines;
mod names;
mod operators;
mod parsed;
mod parts;
mod program;
mod requirements;
mod schedule;
mod syntax;

pub use compile::Focus;
pub use error::QueryError;
pub use eval::{
    Branches, Class, ClassKey, ClassNumbers, Cut, CutMatcher, Entry, Evaluator, Lanes, Pass, Rows, Runner,
    STEPS_PER_PART, Signature, Spacing, Threaded, Word, WorkBudget, intersect,
};
pub use library::Library;
pub use lines::{Alternative, LineWord, WordState};
pub use operators::{FunctorSet, WORD_LINK, across, along};
pub use parsed::ParsedQuery;
pub use program::{Op, OpId, Query};
pub use syntax::{Operator, Ordinal, Relation, Repeat, StrokeRange};

#[cfg(test)]
pub mod tests;
