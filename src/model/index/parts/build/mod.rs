//! Makes a table of parts. The `interner` fills a `draft` from a text, and `derived` and `common` work out its other sections.

mod common;
mod derived;
mod draft;
mod interner;

pub use common::MIN_COMMON_OCCURRENCES;
pub use derived::build_sections;
pub use interner::Interner;
