//! Conditions on an entry's head, by what is known of the character.

use std::ops::RangeInclusive;

use super::facts::{Counting, NamedSet};
use crate::eids::{Text, base_characters};

#[derive(Clone, Debug)]
pub enum Condition {
    /// The head is one of these characters, which are in order.
    OneOf(Vec<char>),
    Strokes(Counting, RangeInclusive<u32>),
    InNamedSet(NamedSet),
    /// As a named set, but with these characters, which are in order.
    InSet(Vec<char>),
}

impl Condition {
    /// A word is in a set if all its Han characters are, whatever kana or letters it has besides.
    #[inline]
    pub fn accepts(&self, head: Text<'_>) -> bool {
        match (self, head) {
            (Condition::Strokes(counting, range), _) => {
                counting.strokes_of_head(head).is_some_and(|count| range.contains(&count))
            }
            (_, Text::Char(c)) => self.has(c),
            (Condition::OneOf(_), Text::Long(_)) => head.base_character().is_some_and(|c| self.has(c)),
            (Condition::InNamedSet(_) | Condition::InSet(_), Text::Long(_)) => {
                let (word, is_han) = (head.to_str(), |c| Counting::Unihan.strokes(c).is_some());
                base_characters(&word).any(|c| self.has(c))
                    && base_characters(&word).all(|c| self.has(c) || !is_han(c))
            }
        }
    }

    #[inline]
    fn has(&self, c: char) -> bool {
        match self {
            Condition::OneOf(characters) | Condition::InSet(characters) => {
                characters.binary_search(&c).is_ok()
            }
            Condition::InNamedSet(set) => set.contains(c),
            Condition::Strokes(..) => self.accepts(Text::Char(c)),
        }
    }

    /// The only heads that it accepts, give or take variation selectors, if it has a list of them.
    pub fn listed(&self) -> Option<&[char]> {
        match self {
            Condition::OneOf(characters) => Some(characters),
            Condition::Strokes(..) | Condition::InNamedSet(_) | Condition::InSet(_) => None,
        }
    }
}
