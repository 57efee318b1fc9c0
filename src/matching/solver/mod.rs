//! Decides a pattern or query once for each distinct part of a dictionary, without reading its text.
//!
//! A *predicate* says something of one part that depends only on that part's own subtree, and on whether
//! it is a whole entry. So it stands for a set of the parts in an index's table. For example, the pattern `...⿰木?` is roughly
//!
//! ```text
//! Within(Shape(⿰, [Head(木), Everything]))
//! ```
//!
//! To solve it, we look up the parts with the head 木, follow their links to the ⿰ parts that have
//! them on the left, and then follow every link upward. The roots that we reach are the answer.
//!
//! What no predicate can say is replaced by a predicate that holds more often. So the translation of a
//! test is a [`Bound`], which is either exact or loose.
//!
//! - `predicate` has the types, `translate` makes them from tests, and `solve` works out their sets.
//! - `lanes` has what is no operation on sets: variables, sequences, and queries with no exact predicate.
//! - `locate` finds where in an entry a test has matched, for `-o` and for colour.
//!
//! A relation such as `日 left of 月` becomes a predicate about the smallest part that has both. The tree matcher and the
//! query evaluator are the definition of a match, and all of this is tested against them.

mod lanes;
mod locate;
mod predicate;
mod solve;
mod translate;

pub use locate::{Locator, LocatorBuilder};
pub use predicate::{Bound, Predicates};

#[cfg(test)]
mod tests;
