//! grep for the structure of Han characters.
//!
//! The command line is the interface, so the library has one item: [`run`]. Each module uses only
//! those listed before it; docs/architecture.md tells how they meet.

mod ordered;
mod stack;

mod eids;

mod diagnostic;
mod han;
mod need;

mod index;
mod pattern;

mod dict;
mod query;

mod formula;
mod like;

mod search;
mod text;

mod output;

mod cli;

#[cfg(fuzzing)]
#[path = "../tests/fuzz/harness.rs"]
pub mod fuzzing;
#[cfg(test)]
mod testing;

pub use cli::run;
