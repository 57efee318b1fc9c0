//! `-t`: selects characters from a dictionary, and then searches running text for them.
//!
//! `options` reads grep's options for lines, `search` does the work, and `vocabulary` gathers the
//! characters for output that lists them.

mod options;
mod search;
mod vocabulary;

pub use search::TextSearch;
