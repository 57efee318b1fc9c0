//! Characters from the blocks that few texts use, which a search for a substring can watch for at little cost.
//!
//! Those blocks have the radicals, the compatibility ideographs, the variation selectors and all that is beyond the first
//! plane. Nearly every phrase can be spelt with one of them, and nearly no text does so.

use crate::model::eids::first_char;
use crate::model::ids::is_variation_selector;

#[derive(Default)]
pub struct UnusualCharacters {
    pub members: Vec<char>,
    /// Every variation selector is sought too.
    pub has_selectors: bool,
}

pub fn is_unusual(c: char) -> bool {
    let mut bytes = [0; 4];
    c.encode_utf8(&mut bytes);
    starts_unusual(bytes[0], bytes[1])
}

/// This takes in U+2E80 to U+2FFF, U+F000 to U+FEFF, and U+10000 up. It has no branch, so many places are tested at once.
#[inline(always)]
pub fn starts_unusual(first: u8, second: u8) -> bool {
    (first >= 0xF0) | ((first == 0xEF) & (second < 0xBC)) | ((first == 0xE2) & (second >= 0xBA))
}

impl UnusualCharacters {
    pub fn is_empty(&self) -> bool {
        self.members.is_empty() && !self.has_selectors
    }

    /// Where the first of them starts. Only the first few places of the text are tried.
    pub fn find(&self, text: &[u8], places: usize) -> Option<usize> {
        let nearby = &text[..text.len().min(places + 1)];
        // This test has no branch, and is much quicker than finding where.
        let has_any =
            || nearby.iter().zip(&nearby[1..]).fold(false, |any, (&a, &b)| any | starts_unusual(a, b));
        if self.is_empty() || !has_any() {
            return None;
        }
        let is_sought = |c| self.members.contains(&c) || (self.has_selectors && is_variation_selector(c));
        let pairs = nearby.windows(2).enumerate();
        let mut candidates =
            pairs.filter(|(_, pair)| starts_unusual(pair[0], pair[1])).map(|(place, _)| place);
        candidates.find(|&place| first_char(&text[place..]).is_some_and(is_sought))
    }
}
