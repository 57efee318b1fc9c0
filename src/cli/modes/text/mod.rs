//! `-t`: selects characters from a dictionary, and then searches running text for them.
//!
//! `options` reads grep's options for lines, `chooser` selects the characters, `search` looks for them,
//! and `vocabulary` gathers those found for output that lists them.

mod chooser;
mod options;
mod search;
mod vocabulary;

pub use search::TextSearch;
