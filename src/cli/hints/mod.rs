//! What to suggest to a person whose search found nothing.
//!
//! `folding` finds out whether `-i` would have helped, and `plain_text` whether `-t` was meant.

mod folding;
mod plain_text;

pub use folding::FoldingHint;
pub use plain_text::PlainTextHint;
