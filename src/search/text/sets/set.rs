//! A set of characters, and the search for them in some bytes.

use super::bitmap::{Bitmap, Decoded};
#[cfg(target_arch = "aarch64")]
use super::neon as vectors;
#[cfg(target_arch = "x86_64")]
use super::x86 as vectors;

/// Every character from here on has three bytes or four.
const FIRST_MEMBER: char = '\u{800}';

pub struct CharacterSet {
    bitmap: Bitmap,
    /// The search uses AVX2 or NEON. This is true only if the CPU has that.
    uses_vectors: bool,
}

impl CharacterSet {
    /// Returns `None` if any of the characters has under three bytes.
    pub fn new(characters: &[char]) -> Option<CharacterSet> {
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        let uses_vectors = vectors::is_available();
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let uses_vectors = false;

        let mut bitmap = Bitmap::new();
        for &character in characters {
            if character < FIRST_MEMBER {
                return None;
            }
            bitmap.insert(character);
        }
        Some(CharacterSet { bitmap, uses_vectors })
    }

    /// The same set, searched for as on a CPU with no vector instructions.
    #[cfg(test)]
    pub fn without_vectors(self) -> CharacterSet {
        CharacterSet { uses_vectors: false, ..self }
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
                Decoded::Member => return Some(place),
                Decoded::Other(length) => place += length,
            }
        }
        None
    }
}
