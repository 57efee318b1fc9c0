//! How well known each character is. dicts/compile/commonness.rs says how that is scored.

use super::strokes::is_han;
use crate::model::eids::{Text, base_characters};
use crate::model::han_tables::layout::slot;

/// A byte for each slot. It is 0 for a character of which nothing is known.
static COMMONNESS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/commonness.bin"));

/// A score that is higher for a character that more readers know.
#[inline]
pub fn commonness(c: char) -> u8 {
    COMMONNESS[slot(c)]
}

/// The score of an entry's head. A word is only as common as its rarest Han character.
#[inline]
pub fn commonness_of_head(head: Text<'_>) -> u8 {
    match head.as_char() {
        Some(c) => commonness(c),
        None => commonness_of_word(&head.to_str()),
    }
}

fn commonness_of_word(word: &str) -> u8 {
    let han_characters = base_characters(word).filter(|&c| is_han(c));
    han_characters.map(commonness).min().unwrap_or(0)
}
