//! A set of characters, and the search for them in some bytes.

use std::ops::{Range, RangeInclusive};

use unicode_normalization::char::decompose_compatible;

use super::bitmap::{Bitmap, Decoded};
use crate::eids::is_variation_selector;

/// The Kangxi radicals and the compatibility ideographs, which count as their unified ideographs.
const STAND_INS: [RangeInclusive<char>; 3] =
    ['\u{2F00}'..='\u{2FD5}', '\u{F900}'..='\u{FAD9}', '\u{2F800}'..='\u{2FA1D}'];
/// Every character from here on has three bytes or four.
const FIRST_MEMBER: char = '\u{800}';
const MAX_CHAR_BYTES: usize = 4;

pub struct CharacterSet {
    bitmap: Bitmap,
    /// The search uses AVX2. This is true only if the CPU has it.
    uses_vectors: bool,
}

/// A member of the set, found in a text.
pub struct Occurrence {
    /// The unified ideograph that the member counts as.
    pub character: char,
    /// The member's bytes, with those of its variation selector.
    pub place: Range<usize>,
}

/// The character that this one counts as.
fn unified(c: char) -> char {
    let mut unified = c;
    if STAND_INS.iter().any(|range| range.contains(&c)) {
        decompose_compatible(c, |decomposed| unified = decomposed);
    }
    unified
}

impl CharacterSet {
    pub fn new(characters: impl IntoIterator<Item = char>) -> CharacterSet {
        let mut bitmap = Bitmap::new();
        for c in characters {
            if c >= FIRST_MEMBER && unified(c) == c {
                bitmap.insert(c);
            }
        }
        for stand_in in STAND_INS.into_iter().flatten() {
            if bitmap.has(unified(stand_in).into()) {
                bitmap.insert(stand_in);
            }
        }

        #[cfg(target_arch = "x86_64")]
        let uses_vectors = is_x86_feature_detected!("avx2");
        #[cfg(not(target_arch = "x86_64"))]
        let uses_vectors = false;
        CharacterSet { bitmap, uses_vectors }
    }

    /// The same set, searched for as on a CPU with no vector instructions.
    #[cfg(test)]
    pub(super) fn without_vectors(self) -> CharacterSet {
        CharacterSet { uses_vectors: false, ..self }
    }

    /// Where the first member starts.
    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<usize> {
        let mut place = 0;
        #[cfg(target_arch = "x86_64")]
        if self.uses_vectors {
            // SAFETY: `uses_vectors` is true only if the CPU has AVX2.
            place = unsafe { super::x86::skip(&self.bitmap, text) };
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
            Some(Occurrence { character: unified(member), place: start..end })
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
