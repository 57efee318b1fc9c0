//! The orders that results can be sorted in.
//!
//! An order gives each head a number, its *rank*. Lower ranks come first, and entries with equal ranks are
//! in order of their heads.

use std::str::FromStr;

use super::commonness::{commonness, commonness_of_head};
use super::strokes::{StrokeCounting, is_han};
use super::words::WordGloss;
use crate::model::eids::Text;
use crate::model::index::Subtree;

/// A rank by commonness has three fields. From the top they are a tier, a byte of rarity and a stroke
/// count. No tier has all its bits set, so every rank is below [`HEADLESS_RANK`].
const TIER_BITS: u32 = 3;
const STROKE_BITS: u32 = u32::BITS - TIER_BITS - u8::BITS;
/// What is added to the tier of a head that is no single character. It is more than any [`EntryKind`].
const WORD_TIERS: u32 = 3;
/// What stands for an unknown stroke count in a rank. It sorts after every known count.
const UNKNOWN_STROKES: u32 = (1 << STROKE_BITS) - 1;
/// What stands for an unknown stroke count in a short rank. No character has so many strokes.
const SHORT_UNKNOWN_STROKES: u8 = 127;
/// The rank of an entry with no head, which comes last of all.
const HEADLESS_RANK: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortKey {
    /// Characters come before words. The best known come first, and then those with the fewest strokes.
    Common,
    Strokes,
    CodePoint,
    /// The most frequent first. A head alone doesn't tell that, so whatever sorts must count the results.
    Count,
}

impl SortKey {
    const ALL: [SortKey; 4] = [SortKey::Common, SortKey::Strokes, SortKey::CodePoint, SortKey::Count];
    /// The name of each key, in the order of [`SortKey::ALL`].
    pub const NAMES: [&str; 4] = ["common", "strokes", "codepoint", "count"];
}

impl FromStr for SortKey {
    type Err = String;

    fn from_str(name: &str) -> Result<SortKey, String> {
        match SortKey::NAMES.iter().position(|&known| known == name) {
            Some(place) => Ok(SortKey::ALL[place]),
            None => Err(format!("use one of {}", SortKey::NAMES.join(", "))),
        }
    }
}

/// What an entry says of how common it is, besides its head. These are in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    /// It is not from a word list.
    Plain,
    /// EDICT marks it as common.
    CommonWord,
    OtherWord,
}

impl EntryKind {
    pub fn of(entry: Subtree<'_>) -> EntryKind {
        match WordGloss::of(entry) {
            None => EntryKind::Plain,
            Some(word) if word.is_common() => EntryKind::CommonWord,
            Some(_) => EntryKind::OtherWord,
        }
    }
}

/// What to sort by, and whose stroke counts to use for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order {
    pub key: SortKey,
    pub counting: StrokeCounting,
}

impl Order {
    /// The rank of an entry of which only the head is known.
    #[inline]
    pub fn rank(self, head: Option<Text<'_>>) -> u32 {
        self.rank_as(head, EntryKind::Plain)
    }

    /// The rank of an entry of this kind, with this head.
    #[inline]
    pub fn rank_as(self, head: Option<Text<'_>>, kind: EntryKind) -> u32 {
        let Some(head) = head else {
            return HEADLESS_RANK;
        };

        match self.key {
            // With all the ranks equal, the heads themselves decide.
            SortKey::CodePoint | SortKey::Count => 0,
            SortKey::Strokes => self.stroke_rank(head),
            SortKey::Common => self.common_rank(head, kind),
        }
    }

    #[inline]
    fn common_rank(self, head: Text<'_>, kind: EntryKind) -> u32 {
        // A word of one Han character stays among the characters, but a word of one kana doesn't.
        let is_character = head.base_character().is_some_and(|c| kind == EntryKind::Plain || is_han(c));
        let tier = match kind {
            _ if is_character => kind as u32,
            EntryKind::CommonWord => WORD_TIERS,
            EntryKind::Plain | EntryKind::OtherWord => WORD_TIERS + 1,
        };
        let rarity = u32::from(u8::MAX - commonness_of_head(head));
        (tier << (u8::BITS + STROKE_BITS)) | (rarity << STROKE_BITS) | self.stroke_rank(head)
    }

    /// The head's stroke count, made to fit in [`STROKE_BITS`].
    #[inline]
    fn stroke_rank(self, head: Text<'_>) -> u32 {
        match self.counting.strokes_of_head(head) {
            Some(count) => count.min(UNKNOWN_STROKES - 1),
            None => UNKNOWN_STROKES,
        }
    }

    /// Two bytes that order single characters as their ranks do. The second byte is below 128.
    #[inline(always)]
    pub fn short_rank(self, c: char) -> [u8; 2] {
        let strokes = self.counting.strokes(c).map_or(SHORT_UNKNOWN_STROKES, |count| count as u8);
        match self.key {
            SortKey::CodePoint | SortKey::Count => [0, 0],
            SortKey::Strokes => [0, strokes],
            SortKey::Common => [u8::MAX - commonness(c), strokes],
        }
    }
}
