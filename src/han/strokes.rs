//! Stroke counts, which depend on whose forms are counted: 海 has ten strokes in China and nine in Japan.

use crate::model::eids::{Text, base_characters};
use crate::model::han_tables::layout::slot;

// Each of these tables has a byte for each slot. It is 0 where the count is unknown.
static UNIHAN_STROKES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/strokes.bin"));
static JAPANESE_STROKES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/japanese_strokes.bin"));

/// Whose forms of the characters are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum StrokeCounting {
    #[default]
    Unihan,
    /// Japan's counts where they differ, and Unihan's elsewhere.
    Japanese,
}

impl StrokeCounting {
    /// The number of strokes in a character, if it is known.
    #[inline]
    pub fn strokes(self, c: char) -> Option<u32> {
        let table = match self {
            StrokeCounting::Unihan => UNIHAN_STROKES,
            StrokeCounting::Japanese => JAPANESE_STROKES,
        };
        match table[slot(c)] {
            0 => None,
            count => Some(count.into()),
        }
    }

    /// The number of strokes in an entry's head. For a word it is the sum over its characters, which must
    /// all be known.
    #[inline]
    pub fn strokes_of_head(self, head: Text<'_>) -> Option<u32> {
        match head {
            Text::Char(c) => self.strokes(c),
            Text::Long(_) => self.strokes_of_word(&head.to_str()),
        }
    }

    fn strokes_of_word(self, word: &str) -> Option<u32> {
        let mut total = 0;
        for c in base_characters(word) {
            total += self.strokes(c)?;
        }
        (total > 0).then_some(total)
    }
}

/// Whether this is a Han character, a radical or a stroke. Those are the characters that have stroke counts.
#[inline]
pub fn is_han(c: char) -> bool {
    StrokeCounting::Unihan.strokes(c).is_some()
}
