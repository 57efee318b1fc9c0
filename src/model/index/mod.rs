//! The .bvec index, which lets a search find its entries without parsing the dictionary.
//! docs/maintainers/index-format.md has the layout of the file.
//!
//! [`BuiltIndex`] makes an index. It stores each distinct subtree of the dictionary once, in the table of `parts`.
//! [`Index`] opens one and hands out that table, which leads to `sets` of entries. Entries that must still be
//! parsed can first go through the filters in `bloom`, which test their `vectors`.
//!
//! Every read goes through `file`, which checks each block before its first use.

mod bloom;
mod builder;
mod file;
mod keys;
mod offsets;
mod parts;
mod reader;
mod sets;
mod vectors;

pub use bloom::{FilterCounts, FilterStages, Filters};
pub use builder::BuiltIndex;
pub use file::Stamp;
pub use keys::head_hash;
pub use offsets::Offsets;
pub use parts::{
    LinePieces, LineSpeller, LinkFilter, NodeNumber, OperatorId, Part, PartChecker, PartId, PartTexts, Parts,
    Row, Speller, Subtree,
};
pub use reader::{Index, Provenance};
pub use sets::{IdSet, IdSetBuilder, Members};

#[cfg(test)]
pub mod tests;
