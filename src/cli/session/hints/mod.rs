//! What to suggest to a person whose search found nothing.
//!
//! `folding` finds out whether `-i` would have helped, and `plain_text` whether `-t` was meant.
//! `quotes` notices a command that was quoted for another shell.

mod folding;
mod plain_text;
mod quotes;

pub use folding::FoldingHint;
pub use plain_text::PlainTextHint;
pub use quotes::{ADVICE_ON_QUOTES, has_single_quotes};
