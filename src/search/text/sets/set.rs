//! A set of characters, and the search for them in some bytes.

use std::ops::Range;

use super::bitmap::{Bitmap, Decoded};
#[cfg(target_arch = "aarch64")]
use super::neon as vectors;
#[cfg(target_arch = "x86_64")]
use super::x86 as vectors;
use crate::han::StandIn;
use crate::model::ids::is_variation_selector;

/// Every character from here on has three bytes or four.
const FIRST_MEMBER: char = '\u{800}';
const MAX_CHAR_BYTES: usize = 4;

pub struct CharacterSet {
    bitmap: Bitmap,
    /// The members that count as other characters, in order.
    aliases: Vec<StandIn>,
    /// The search uses AVX2 or NEON. This is true only if the CPU has that.
    uses_vectors: bool,
}

/// A member of the set, found in a text.
pub struct Occurrence {
    pub character: char,
    /// The member's bytes, with those of its variation selector.
    pub place: Range<usize>,
}

impl CharacterSet {
    pub fn new(characters: impl IntoIterator<Item = char>) -> CharacterSet {
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        let uses_vectors = vectors::is_available();
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let uses_vectors = false;

        let mut set = CharacterSet { bitmap: Bitmap::new(), aliases: Vec::new(), uses_vectors };
        for character in characters {
            set.insert(character);
        }
        set
    }

    pub fn has(&self, character: char) -> bool {
        self.bitmap.has(character.into())
    }

    pub fn insert(&mut self, character: char) {
        if character >= FIRST_MEMBER {
            self.bitmap.insert(character);
        }
    }

    /// Adds a stand-in that is to be listed as its unified ideograph.
    pub fn insert_as_unified(&mut self, stand_in: StandIn) {
        self.insert(stand_in.character);
        let place = self.aliases.partition_point(|alias| alias.character < stand_in.character);
        self.aliases.insert(place, stand_in);
    }

    /// The same set, searched for as on a CPU with no vector instructions.
    #[cfg(test)]
    pub fn without_vectors(self) -> CharacterSet {
        CharacterSet { uses_vectors: false, ..self }
    }

    /// The character that a member counts as.
    pub fn counted_as(&self, member: char) -> char {
        match self.aliases.binary_search_by_key(&member, |alias| alias.character) {
            Ok(place) => self.aliases[place].unified,
            Err(_) => member,
        }
    }

    /// Where the first member starts.
    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<usize> {
        let mut place = 0;
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        if self.uses_vectors {
            // SAFETY: `uses_vectors` is true only if the CPU has the instructions.
            place = unsafe { vectors::skip(&self.bitmap, text) };
        }
        while place < text.len() {
            match self.bitmap.step(&text[place..]) {
                Decoded::Member(_) => return Some(place),
                Decoded::Other(length) => place += length,
            }
        }
        None
    }

    pub fn occurrences<'t>(&'t self, text: &'t [u8]) -> impl Iterator<Item = Occurrence> + 't {
        let mut end = 0;
        std::iter::from_fn(move || {
            let start = end + self.find(&text[end..])?;
            let Decoded::Member(code) = self.bitmap.step(&text[start..]) else { return None };
            let member = char::from_u32(code)?;
            end = start + member.len_utf8();
            end += selector_length(&text[end..]);
            Some(Occurrence { character: member, place: start..end })
        })
    }
}

/// The length of the variation selector that starts these bytes, or 0.
fn selector_length(bytes: &[u8]) -> usize {
    let start = &bytes[..bytes.len().min(MAX_CHAR_BYTES)];
    let first = start.utf8_chunks().next().and_then(|run| run.valid().chars().next());
    match first {
        Some(c) if is_variation_selector(c) => c.len_utf8(),
        _ => 0,
    }
}
