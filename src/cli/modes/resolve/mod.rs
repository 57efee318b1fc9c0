//! `--resolve`: prints texts with characters in place of their descriptions.
//!
//! `settings` reads the options and takes each text in turn. `writer` prints the text or the records, and
//! words what is said of each description.

mod settings;
mod writer;

pub use settings::Resolve;
