//! Decides a pattern or query once for each distinct part of a dictionary, without reading its text.
//!
//! A *formula* says something of one part that depends only on that part's own subtree, and on whether
//! it is a whole entry. So it stands for a set of the parts in an index's table. For example, the pattern `...⿰木?` is roughly
//!
//! ```text
//! Within(Shape(⿰, [Head(木), Everything]))
//! ```
//!
//! To solve it, we look up the parts with the head 木, follow their links to the ⿰ parts that have
//! them on the left, and then follow every link upward. The roots that we reach are the answer.
//!
//! What no formula can say is replaced by a formula that holds more often. So the translation of a
//! test is a [`Bound`], which is either exact or loose.
//!
//! - `kinds`, `descent` and `bound` define the types, and `cost` ranks formulas by the work they take.
//! - `build` has the constructors, which simplify as they go.
//! - `from_pattern` and `whole_query` translate tests into formulas, with the help of `from_query`,
//!   `from_sequence`, `from_need`, `relations` and `bracketings`.
//! - `solve` works out the sets. It leaves heads to `heads`, operators to `functors`, and whole queries to `solve_query`.
//! - `lanes` has what is no operation on sets: variables, sequences, and queries with no exact formula.
//! - `locate` finds where in an entry a test has matched, for `-o` and for colour.
//! - `limits` has the thresholds that tests can lower, and the error for too much work.

mod lanes;
mod locate;
mod predicate;
mod solve;
mod translate;

pub use locate::{Locator, LocatorBuilder};
pub use predicate::{Bound, Formulas};

#[cfg(test)]
mod tests;
