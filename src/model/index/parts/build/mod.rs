//! TODO

mod common;
mod derived;
mod draft;
mod interner;

pub use common::MIN_COMMON_OCCURRENCES;
pub use derived::build_sections;
pub use interner::Interner;
