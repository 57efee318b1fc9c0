//! `-t`: selects characters from a dictionary, and then searches running text for them.
//!
//! `options` reads grep's options for lines, `chooser` selects the characters, and `search` looks for them.
//! `passed_over` serves a search for what a font lacks.

mod chooser;
mod options;
mod passed_over;
mod search;

pub use search::TextSearch;
