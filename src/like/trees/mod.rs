//! Characters opened down to their strokes, which is the form in which a description and an entry are compared.

mod bounds;
mod described_tree;
mod facts;
mod splits;
mod stroke_tree;

pub use described_tree::{Alternative, DescribedTree};
pub use facts::BuiltInFacts;
pub use splits::{Fallback, PartOpener, SplitLeaves, Splits, arrangement_of, is_root};
pub use stroke_tree::{END_OF_WRITING, PartRole, ROOT, StrokeNode, StrokeTree};
