//! TODO

mod bracketings;
mod from_need;
mod from_pattern;
mod from_query;
mod from_sequence;
mod relations;
mod whole_query;

pub use relations::Spacing;
