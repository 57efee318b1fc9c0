//! Conditions on an entry's head, by what is known of the character.
//!
//! A head is usually one character, but in a word list it is a word. Each condition says how it takes those.

use std::ops::RangeInclusive;

use super::sets::NamedSet;
use super::strokes::{StrokeCounting, is_han};
use crate::eids::{Text, base_characters};

#[derive(Clone, Debug)]
pub enum Condition {
    /// The head is one of these sorted characters, with or without a variation selector. A word never is.
    OneOf(Vec<char>),
    /// The head's stroke count is in this range. A word's count is the sum over its characters.
    Strokes(StrokeCounting, RangeInclusive<u32>),
    /// The head is in a standard set. A word is if all its Han characters are, whatever kana or letters
    /// it has besides.
    InNamedSet(NamedSet),
    /// Like [`Condition::InNamedSet`], but the set is these sorted characters.
    InSet(Vec<char>),
}

impl Condition {
    #[inline]
    pub fn accepts(&self, head: Text<'_>) -> bool {
        if let Text::Char(c) = head {
            return self.accepts_character(c);
        }

        match self {
            Condition::OneOf(_) => head.base_character().is_some_and(|c| self.accepts_character(c)),
            Condition::Strokes(counting, range) => is_within(counting.strokes_of_head(head), range),
            Condition::InNamedSet(_) | Condition::InSet(_) => self.set_covers_word(&head.to_str()),
        }
    }

    #[inline]
    fn accepts_character(&self, c: char) -> bool {
        match self {
            Condition::OneOf(characters) | Condition::InSet(characters) => {
                characters.binary_search(&c).is_ok()
            }
            Condition::Strokes(counting, range) => is_within(counting.strokes(c), range),
            Condition::InNamedSet(set) => set.contains(c),
        }
    }

    /// Whether the word has a character in this condition's set, and has no Han character outside it.
    fn set_covers_word(&self, word: &str) -> bool {
        let mut has_member = false;
        for c in base_characters(word) {
            if self.accepts_character(c) {
                has_member = true;
            } else if is_han(c) {
                return false;
            }
        }
        has_member
    }

    /// All the heads that the condition accepts, give or take variation selectors, if it can list them.
    /// A set can't, since it accepts words too.
    pub fn listed(&self) -> Option<&[char]> {
        match self {
            Condition::OneOf(characters) => Some(characters),
            Condition::Strokes(..) | Condition::InNamedSet(_) | Condition::InSet(_) => None,
        }
    }
}

/// Whether a stroke count is known and is in the range.
#[inline]
fn is_within(strokes: Option<u32>, range: &RangeInclusive<u32>) -> bool {
    strokes.is_some_and(|count| range.contains(&count))
}
