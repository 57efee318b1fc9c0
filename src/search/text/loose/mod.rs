//! `--loose`: finds matches that punctuation, markup or line breaks interrupt.
//!
//! `markup` knows what may come between two characters. `reader` gives the attempts the rest of the text, and `matcher`
//! turns what they find into lines.

mod markup;
mod matcher;
mod reader;

pub use markup::{is_passed_over_in_phrase, without_asides};
pub use matcher::LooseMatcher;
