//! Conditions on an entry's head, by what is known of the character.
//!
//! A head is usually one character, but in a word list it is a word. Each condition says how it takes those.
//! An entry of a word list has a reading and a meaning of its own, even if its head is one character.

use std::ops::RangeInclusive;

use super::gloss::{characters_meaning, characters_read_as, characters_read_in};
use super::radical::Radical;
use super::sets::NamedSet;
use super::strokes::{StrokeCounting, is_han};
use super::words::{WordGloss, WordReading, romaji_as_kana};
use crate::model::eids::{Text, base_characters};
use crate::model::han_tables::layout::{Language, words_of_meaning};
use crate::model::index::Subtree;

#[derive(Clone, Debug)]
pub enum Condition {
    /// The head is one of these sorted characters, with or without a variation selector. An entry of a
    /// word list must have the reading instead.
    Reading { characters: Vec<char>, of_word: Box<WordReading> },
    /// Likewise, but an entry of a word list must have all these words in its meaning.
    Meaning { characters: Vec<char>, words: Vec<String> },
    /// The head's stroke count is in this range. A word's count is the sum over its characters.
    Strokes(StrokeCounting, RangeInclusive<u32>),
    /// The head is one character, with one of these radicals.
    Radical(Vec<Radical>),
    /// The head is in a standard set. A word is if all its Han characters are, whatever kana or letters
    /// it has besides.
    InNamedSet(NamedSet),
    /// Like [`Condition::InNamedSet`], but the set is these sorted characters.
    InSet(Vec<char>),
}

impl Condition {
    /// Some spellings, such as `you`, are both romaji and a reading in another language. A character is
    /// then found by the other language's, unless the user `prefers_japanese`.
    pub fn reading(text: &str, prefers_japanese: bool) -> Condition {
        let mut characters = characters_read_as(text);
        if characters.is_empty() || prefers_japanese {
            let by_romaji = characters_with_romaji(text);
            if !by_romaji.is_empty() {
                characters = by_romaji;
            }
        }
        Condition::Reading { characters, of_word: Box::new(WordReading::new(text)) }
    }

    /// Returns `None` if the text has no words.
    pub fn meaning(text: &str) -> Option<Condition> {
        Some(Condition::Meaning {
            characters: characters_meaning(text)?,
            words: words_of_meaning(text).collect(),
        })
    }

    /// Whether an entry of any dictionary meets the condition. One with no head never does.
    #[inline]
    pub fn accepts_entry(&self, entry: Subtree<'_>) -> bool {
        match self {
            Condition::Reading { of_word, .. } => {
                if let Some(word) = WordGloss::of(entry) {
                    return of_word.is_reading_of(&word);
                }
            }
            Condition::Meaning { words, .. } => {
                if let Some(word) = WordGloss::of(entry) {
                    return word.means(words);
                }
            }
            Condition::Strokes(..)
            | Condition::Radical(_)
            | Condition::InNamedSet(_)
            | Condition::InSet(_) => {}
        }
        entry.head().is_some_and(|head| self.accepts(head))
    }

    /// Whether an entry with this head meets the condition, given that it is not from a word list.
    #[inline]
    pub fn accepts(&self, head: Text<'_>) -> bool {
        if let Text::Char(c) = head {
            return self.accepts_character(c);
        }

        match self {
            Condition::Reading { .. } | Condition::Meaning { .. } | Condition::Radical(_) => {
                head.base_character().is_some_and(|c| self.accepts_character(c))
            }
            Condition::Strokes(counting, range) => is_within(counting.strokes_of_head(head), range),
            Condition::InNamedSet(_) | Condition::InSet(_) => self.set_covers_word(&head.to_str()),
        }
    }

    #[inline]
    fn accepts_character(&self, c: char) -> bool {
        match self {
            Condition::Reading { characters, .. }
            | Condition::Meaning { characters, .. }
            | Condition::InSet(characters) => characters.binary_search(&c).is_ok(),
            Condition::Strokes(counting, range) => is_within(counting.strokes(c), range),
            Condition::Radical(radicals) => Radical::of(c).is_some_and(|radical| radicals.contains(&radical)),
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

    /// All the heads that [`Condition::accepts`] takes, give or take variation selectors, if they can be
    /// listed. A set's can't, since it accepts words too.
    pub fn listed(&self) -> Option<&[char]> {
        match self {
            Condition::Reading { characters, .. } | Condition::Meaning { characters, .. } => Some(characters),
            Condition::Strokes(..)
            | Condition::Radical(_)
            | Condition::InNamedSet(_)
            | Condition::InSet(_) => None,
        }
    }
}

/// The characters that have a Japanese reading which is spelt so, in order of code point.
fn characters_with_romaji(romaji: &str) -> Vec<char> {
    let mut characters = Vec::new();
    for kana in romaji_as_kana(romaji) {
        characters.extend(characters_read_in(&kana, &[Language::Japanese]));
    }
    characters.sort_unstable();
    characters.dedup();
    characters
}

/// Whether a stroke count is known and is in the range.
#[inline]
fn is_within(strokes: Option<u32>, range: &RangeInclusive<u32>) -> bool {
    strokes.is_some_and(|count| range.contains(&count))
}
