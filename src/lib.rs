//! grep for the structure of Han characters.
//!
//! The command line is the interface, so the library has one item: [`run`]. Each module uses only
//! those listed before it; docs/architecture.md tells how they meet.

mod ordered;
mod stack;
mod system;

mod shared_with_build;
use shared_with_build::{eids, han_layout, index, need, profile, pronunciation, side_forms, table};

mod diagnostic;
mod han;

mod pattern;

mod dict;
mod query;

mod formula;
mod like;

mod picture;
mod resolve;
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
