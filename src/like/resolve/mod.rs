//! `--resolve`: turns the descriptions in a text into their characters.
//!
//! | step | where |
//! |---|---|
//! | take a text a window at a time, and hand all of it on | `filter` |
//! | find where each description starts and ends | `finding/` |
//! | decide what becomes of each, with the editor's `replacements` | `resolver` |
//! | decide which character a `case` surely means, if any | `judge`, once for each different one by way of the `solver` |
//! | keep each `ruby` on its word | `ruby` |
//!
//! Only a tag may span lines, and each description has a greatest length. So an endless pipe needs little memory, and
//! the outcome doesn't depend on where the reads are cut.

mod case;
mod filter;
mod finding;
mod judge;
mod replacements;
mod resolution;
mod resolver;
mod ruby;
mod solver;

pub use case::Case;
pub use filter::{Occurrence, TextSink, filter};
pub use finding::extent::note_length;
pub use finding::found::Notations;
pub use finding::markup::reference_at;
pub use judge::{CandidatesFor, SolverOptions};
pub use replacements::Replacements;
pub use resolution::{Resolution, with_code_point};
pub use resolver::{Described, Resolver};
pub use solver::Solvers;

#[cfg(test)]
mod tests;
