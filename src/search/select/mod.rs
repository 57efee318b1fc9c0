//! Which entries a search selects. A `selector` holds the patterns and queries, and a `tester` applies it to parsed entries.

mod anchors;
mod options;
mod selector;
mod tester;

pub use options::SearchOptions;
#[cfg(test)]
pub use options::Tuning;
pub use selector::{Selector, Test};
pub use tester::{Screening, Tester};
