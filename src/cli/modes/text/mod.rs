//! `-t`: selects characters from a dictionary, and then searches running text for them.
//!
//! `options` reads grep's options for lines, `chooser` selects the characters, `search` looks for them,
//! and `vocabulary` gathers those found for output that lists them. `passed_over` serves a search for what a font lacks.

mod chooser;
mod options;
mod passed_over;
mod search;
mod vocabulary;

pub use search::TextSearch;
