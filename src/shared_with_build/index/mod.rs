//! The .bvec index. docs/index-format.md has its layout.
//!
//! The `builder` stores each distinct part of a dictionary once, in the table of `parts`. An
//! [`Index`] checks every block before use, and gives that table, or for version 1 the `postings`.
//! Either leads to sets of entries. Those that must still be parsed can first go through the
//! `filters`, with their Bloom `vectors`. `format` and `keys` are what writer and reader share.

mod bitmap;
mod builder;
mod filters;
mod format;
mod id_set;
mod keys;
mod members;
mod parts;
mod postings;
mod reader;
mod stamp;
mod vectors;

pub use builder::BuiltIndex;
pub use filters::{FilterCounts, Filters, Stages};
pub use id_set::{Gathering, IdSet};
pub use keys::head_hash;
pub use members::Members;
pub use parts::{
    LineSpeller, LinkFilter, OperatorId, Part, PartChecker, PartId, PartTexts, Parts, Row, Speller, Subtree,
};
pub use reader::{Index, Provenance};
pub use stamp::Stamp;

#[cfg(test)]
pub mod tests;
