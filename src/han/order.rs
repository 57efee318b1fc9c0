//! The orders that results can be sorted in. Equal ranks are in order of their heads.

use std::str::FromStr;

use super::facts::{Counting, commonness};
use crate::eids::{Text, base_characters};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortKey {
    Common,
    Strokes,
    CodePoint,
}

impl SortKey {
    pub const NAMES: [&str; 3] = ["common", "strokes", "codepoint"];
}

impl FromStr for SortKey {
    type Err = String;

    fn from_str(name: &str) -> Result<SortKey, String> {
        let known = SortKey::NAMES.iter().position(|known| *known == name);
        known
            .map(|place| [SortKey::Common, SortKey::Strokes, SortKey::CodePoint][place])
            .ok_or_else(|| format!("use one of {}", SortKey::NAMES.join(", ")))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order {
    pub key: SortKey,
    pub counting: Counting,
}

/// A rank is a byte of rarity above this many bits of strokes.
const STROKE_BITS: u32 = 23;
/// What has no known count comes after what has.
const UNCOUNTED: u32 = (1 << STROKE_BITS) - 1;

impl Order {
    /// The lowest comes first, and what has no head last of all.
    #[inline]
    pub fn rank(self, head: Option<Text<'_>>) -> u32 {
        let Some(head) = head else { return u32::MAX };
        let strokes =
            || self.counting.strokes_of_head(head).map_or(UNCOUNTED, |count| count.min(UNCOUNTED - 1));
        match self.key {
            SortKey::CodePoint => 0,
            SortKey::Strokes => strokes(),
            SortKey::Common => {
                u32::from(!head.as_char().map_or_else(|| commonness_of_word(head), commonness)) << STROKE_BITS
                    | strokes()
            }
        }
    }

    /// For single characters, two bytes that order them as their ranks do. The second is below 128.
    #[inline(always)]
    pub fn short_rank(self, c: char) -> [u8; 2] {
        let strokes = self.counting.strokes(c).map_or(127, |count| count as u8);
        match self.key {
            SortKey::CodePoint => [0, 0],
            SortKey::Strokes => [0, strokes],
            SortKey::Common => [!commonness(c), strokes],
        }
    }
}

/// That of its rarest Han character.
fn commonness_of_word(word: Text<'_>) -> u8 {
    let is_han = |c: &char| Counting::Unihan.strokes(*c).is_some();
    base_characters(&word.to_str()).filter(is_han).map(commonness).min().unwrap_or(0)
}
