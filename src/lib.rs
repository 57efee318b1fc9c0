//! grep for the structure of Han characters.
//!
//! The command line is the interface, so the library has one item: [`run`]. Each module uses only
//! those listed before it; docs/maintainers/architecture.md tells how they meet.

mod support;

mod model;

mod han;

mod input;

mod font;

mod ocr;

mod matching;

mod like;
mod picture;
mod search;

mod output;

mod cli;

#[cfg(fuzzing)]
#[path = "../tests/fuzz/harness.rs"]
pub mod fuzzing;
#[cfg(test)]
mod testing;
#[cfg(training)]
#[path = "../training/mod.rs"]
pub mod training;

pub use cli::run;
