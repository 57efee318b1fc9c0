//! `--resolve`: turns the descriptions in a text into their characters.
//!
//! | step | where |
//! |---|---|
//! | find where each description starts and ends | `finder`, with `extent` for IDSes and formulas, and `notes` |
//! | hand on the text and the descriptions, a window at a time | `filter` |
//! | decide which character a description surely means, if any | `judge` |
//! | do that once for each different one, on several threads | `solver` |
//!
//! No description spans lines, and each has a greatest length. So an endless pipe needs little memory, and
//! the outcome doesn't depend on where the reads are cut.

mod extent;
mod filter;
mod finder;
mod found;
mod judge;
mod notes;
mod resolution;
mod solver;

pub use extent::note_length;
pub use filter::{Occurrence, TextSink, filter};
pub use found::{Notation, Notations};
pub use judge::{CandidatesFor, SolverOptions};
pub use resolution::{Resolution, with_code_point};
pub use solver::{Described, Solver, Solvers};

#[cfg(test)]
mod tests;
