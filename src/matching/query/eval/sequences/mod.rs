//! Matches a query's sequences against rows, columns and words.
//!
//! `cuts` reads the parts of a row, and `threads` keeps track of the states that they lead to. Those
//! belong to an `automaton` whose states are `terms`, and whose transitions are their `derivatives`.

mod automaton;
mod cuts;
mod derivatives;
mod terms;
mod threads;

pub use automaton::Automaton;
pub use cuts::{Cut, CutMatcher, Rows, STEPS_PER_PART};
pub use terms::Signature;
pub use threads::Threaded;
