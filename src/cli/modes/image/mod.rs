//! `--image`: prints the characters that are nearest to each picture.
//!
//! `subjects` finds the pictures, `search` reads them on every core, and `answers` prints what was found.

mod answers;
mod search;
mod subjects;

pub use search::ImageSearch;
