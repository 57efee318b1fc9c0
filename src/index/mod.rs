//! The .bvec index, which tells a search what entries to parse. docs/index-format.md has its layout.
//!
//! A [`Builder`] records the features of each entry twice: exactly, in posting lists, and blurred,
//! in a 128-bit Bloom vector. [`Candidates`] takes a [`crate::need::Need`] through the lists, then
//! the `lambda` filter, then the `bdd` filter. It reads through an [`Index`], which checks every
//! block before use. `format` and `keys` are what writer and reader share.

mod bdd;
mod builder;
mod candidates;
mod entry_set;
mod format;
mod keys;
mod lambda;
mod lists;
mod popcount;
mod poster;
mod postings;
mod reader;
mod stamp;

pub use builder::{Builder, BuiltIndex};
pub use candidates::{Candidates, FilterCounts, Stages};
pub use keys::head_hash;
pub use reader::{Index, Source};
pub use stamp::Stamp;

#[cfg(test)]
mod tests;
