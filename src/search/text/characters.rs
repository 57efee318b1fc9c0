//! Reads the characters of a text that may have stray bytes. A variation selector goes with its character.

use crate::model::eids::{first_char, is_continuation};
use crate::model::ids::is_variation_selector;

/// What a description that stands for no sure character is read as. Like the next, it is no character in Unicode.
pub const UNRESOLVED: char = '\u{FFFF}';
/// What a byte that is not UTF-8 is read as.
const STRAY_BYTE: char = '\u{FFFE}';

#[derive(Clone, Copy)]
pub struct Character {
    pub base: char,
    pub selector: Option<char>,
    /// The bytes that the two take.
    pub length: usize,
}

/// No variation sequence starts with a letter or a kana, so a run of those is always just the one substring.
#[inline]
pub fn takes_selector(c: char) -> bool {
    !c.is_ascii() && !matches!(c, 'ぁ'..='ヿ')
}

/// The character that the bytes start with. There must be at least one byte.
#[inline(always)]
pub fn first_character(bytes: &[u8]) -> Character {
    let Some(base) = first_char(bytes) else {
        return Character { base: STRAY_BYTE, selector: None, length: 1 };
    };
    let length = base.len_utf8();
    match selector_at(&bytes[length..]) {
        Some(selector) if takes_selector(base) => {
            Character { base, selector: Some(selector), length: length + selector.len_utf8() }
        }
        _ => Character { base, selector: None, length },
    }
}

#[inline(always)]
fn selector_at(bytes: &[u8]) -> Option<char> {
    match bytes {
        [0xEF | 0xF3, ..] => first_char(bytes).filter(|&c| is_variation_selector(c)),
        _ => None,
    }
}

/// Goes back from a place over at least so many characters, but not past `floor`.
#[inline]
pub fn back_from(text: &[u8], mut place: usize, mut characters: usize, floor: usize) -> usize {
    while characters > 0 && place > floor {
        place -= 1;
        let starts_character = !is_continuation(text[place]) && selector_at(&text[place..]).is_none();
        characters -= usize::from(starts_character);
    }
    place
}

/// The characters of a text, in order.
pub fn characters_of(mut text: &[u8]) -> impl Iterator<Item = Character> {
    std::iter::from_fn(move || {
        let character = (!text.is_empty()).then(|| first_character(text))?;
        text = &text[character.length..];
        Some(character)
    })
}
