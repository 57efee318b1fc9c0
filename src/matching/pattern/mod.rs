//! EIDS patterns, such as `...⿰木?`.
//!
//! `parse` reads a pattern's text as an EIDS tree, and `compile` turns that tree into a [`Pattern`]:
//! a flat list of `steps`, each with an optional head and a [`Rule`]. Three files then interpret it:
//!
//! - `matcher` tests a tree against it.
//! - `marks` finds the parts of a match that are to be shown.
//! - `requirements` says what an entry must have to be worth testing.
//!
//! All three match on `Rule` with no default arm, so none of them can be forgotten when a rule is added.
//!
//! The tests on a single node are in `head` and `regex`. Queries use those too. `phrase` cuts a
//! pattern of `-t` into its trees.

mod compile;
mod context;
mod head;
mod marks;
mod matcher;
mod operands;
mod parse;
mod phrase;
mod regex;
mod regex_source;
mod requirements;
mod steps;

pub use context::Context;
pub use head::HeadTest;
pub use marks::MAX_REMATCHES;
pub use matcher::{Matcher, MemoCounts};
pub use operands::permutations;
pub use phrase::{PhraseItem, read_phrase};
pub use regex::Regex;
pub use steps::{Pattern, Rule, StepId};

#[cfg(test)]
mod tests;
