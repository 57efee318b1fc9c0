//! Which parts a description may take as one, and which only look alike.
//!
//! A *class* is all the shapes that one part takes in different places, such as 水 and 氵. It is named by
//! one of them, its *leader*. Classes are narrower than the folds of `-i`: a simplified part is not in the
//! class of its traditional one.

use std::iter::once;

use super::pairs::{value_of, values_of};
use crate::model::han_tables::layout::class_filter_bit;

// dicts/compile/resemblance.rs writes these tables:
// - `LEADER_OF_FORM` pairs each form with the leader of its class. Leaders are not keys.
// - `FORMS_OF_LEADER` has the same pairs the other way round.
// - `CLASS_FILTER` has a bit set for each key of `LEADER_OF_FORM`.
// - `SHAPE_SHIFTERS` lists the leaders whose forms differ in their strokes.
// - `LOOK_ALIKES` pairs each leader with those that resemble it, and says how they do.
include!(concat!(env!("OUT_DIR"), "/resemblance.rs"));

/// How one part resembles another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resemblance {
    /// The other is how this part is written beside something, as 月 is for 肉.
    Side,
    /// They are one part, as two regions or typefaces draw it.
    Drawn,
    /// They differ only in a detail of shape, for which Unicode gives no second code point, as 歲 and 歳 do.
    Unifiable,
    /// They are two spellings of one character, such as its simplified and traditional ones.
    Variant,
    /// They are different parts that are easily confused.
    Alike,
}

/// The leader of a character's class. Most characters are alone in their class, and lead it.
#[inline]
pub fn class_of(c: char) -> char {
    // One bit rules out most characters, which saves them the binary search.
    let (word, mask) = class_filter_bit(c);
    if CLASS_FILTER[word] & mask == 0 {
        return c;
    }
    value_of(&LEADER_OF_FORM, c).unwrap_or(c)
}

/// All the members of a class, with its leader first.
pub fn forms_of(class: char) -> impl Iterator<Item = char> {
    once(class).chain(values_of(&FORMS_OF_LEADER, class))
}

/// Whether the forms of this class differ in their strokes, as 水 and 氵 do.
pub fn shifts_shape(class: char) -> bool {
    SHAPE_SHIFTERS.contains(&class)
}

/// The other classes that someone who names this one may have seen.
pub fn look_alikes(class: char) -> impl Iterator<Item = (char, Resemblance)> {
    values_of(LOOK_ALIKES, class)
}
