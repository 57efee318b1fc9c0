//! The phrases of a note's prose that are understood, and tests for which of them comes next.

use super::wrapping::{CLOSING_QUOTES, COMMAS, OPENING_QUOTES, split_at_close};
use crate::like::description::{Arrangement, Component};
use crate::model::ids::Side;

/// The ways to say "in place of", between the removed part and its replacement.
pub const IN_PLACE_OF: [&str; 6] = ["に代えて", "にかえて", "に替えて", "に換えて", "に変えて", "の代わりに"];
/// The ways to say "is removed", after the removed part.
pub const IS_REMOVED: [&str; 5] = ["を除いたもの", "を取ったもの", "を除く", "なし", "がない"];
/// The ways to say that a part is there twice.
pub const TWO_OF: [&str; 4] = ["二つの", "２つの", "2つの", "ふたつの"];
/// The words that may join one change of a character to the next.
const CONJUNCTIONS: [&str; 8] = ["かつ", "さらに", "また", "および", "そして", "を", "と", "で"];

/// Where prose puts a further part.
#[derive(Clone, Copy)]
pub enum Place {
    /// The part comes after the whole, in this arrangement.
    After(Arrangement),
    Before(Arrangement),
    /// The part goes between the two sides of the whole.
    Between,
}

const PLACES: [(&str, Place); 7] = [
    ("の間に", Place::Between),
    ("の中に", Place::After(Arrangement::ANY_ENCLOSURE)),
    ("の上に", Place::Before(Arrangement::Column)),
    ("の下に", Place::After(Arrangement::Column)),
    ("の左に", Place::Before(Arrangement::Row)),
    ("の右に", Place::After(Arrangement::Row)),
    ("の右上に", Place::After(Arrangement::Enclosure('⿺'))),
];

impl Place {
    /// The place that the text starts by giving, and the bytes that give it. A part must follow, in quotes or
    /// as one last character: in の下に突き出る, 突 is no part.
    pub fn at(text: &str) -> Option<(Place, usize)> {
        let &(phrase, place) = PLACES.iter().find(|(phrase, _)| text.starts_with(phrase))?;
        let mut following = text[phrase.len()..].chars();
        let first = following.next()?;
        let is_last_character = first.is_alphabetic() && !following.next().is_some_and(char::is_alphanumeric);
        (OPENING_QUOTES.contains(&first) || is_last_character).then_some((place, phrase.len()))
    }

    pub fn join(self, whole: Component, part: Component) -> Component {
        match (self, &whole) {
            (Place::After(arrangement), _) => Component::Joined(arrangement, vec![whole, part]),
            (Place::Before(arrangement), _) => Component::Joined(arrangement, vec![part, whole]),
            // Only a character is copied. Copies of anything that nests would double at each level.
            (Place::Between, Component::Character(_)) => {
                let left = Component::SideOf(Side::Left, Box::new(whole.clone()));
                let right = Component::SideOf(Side::Right, Box::new(whole));
                Component::Joined(Arrangement::Row, vec![left, part, right])
            }
            (Place::Between, _) => Component::Joined(Arrangement::Unspecified, vec![whole, part]),
        }
    }
}

/// If the text goes on to a further change, as `、「B」に代えて「C」` does, returns the bytes before its quote.
pub fn further_change_at(text: &str) -> Option<usize> {
    let is_pause = |c: char| COMMAS.contains(&c) || c.is_whitespace();
    let mut rest = text.trim_start_matches(is_pause);
    while let Some(after) = CONJUNCTIONS.iter().find_map(|word| rest.strip_prefix(word)) {
        rest = after.trim_start_matches(is_pause);
    }

    let after = after_quotation(rest)?;
    let is_change = IN_PLACE_OF.iter().chain(&IS_REMOVED).any(|verb| after.starts_with(verb));
    is_change.then_some(text.len() - rest.len())
}

/// Whether the text starts with one more of a list of quoted parts, such as 「目」 in `「木」、「目」、「心」`.
pub fn starts_with_listed_part(text: &str) -> bool {
    after_quotation(text.trim_start()).is_some_and(|after| after.is_empty() || after.starts_with(COMMAS))
}

/// What follows the quotation that the text starts with.
fn after_quotation(text: &str) -> Option<&str> {
    let (_, after) = split_at_close(text.strip_prefix(OPENING_QUOTES)?, &OPENING_QUOTES, &CLOSING_QUOTES);
    Some(after)
}
