//! `-t`: selects characters from a dictionary, and then searches running text for phrases of them.
//!
//! | step | where |
//! |---|---|
//! | read the options, and run the steps below | `options`, `search` |
//! | turn the patterns into phrases | `compile`, with a `chooser` for each structure, and `repeat_marks` |
//! | search each text | `library` |
//! | list the different matches | `vocabulary` |
//!
//! `passed_over` serves a search for what a font lacks.

mod chooser;
mod compile;
mod library;
mod options;
mod passed_over;
mod repeat_marks;
mod search;
mod vocabulary;

pub use search::TextSearch;
