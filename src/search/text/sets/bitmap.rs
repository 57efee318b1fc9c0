//! A bit for each code point, and the test of UTF-8 against it, a character at a time.

use crate::model::bitmap::{self, WORD_BITS};

/// The words for the Basic Multilingual Plane, which are always there.
pub const FIRST_PLANE_WORDS: usize = 0x1_0000 / WORD_BITS as usize;

/// What is at the start of some bytes.
pub enum Decoded {
    Member,
    /// Something else, which takes so many bytes.
    Other(usize),
}

/// Only characters of three or four bytes can be members, which spares the test of all others.
pub struct Bitmap {
    words: Vec<u64>,
}

impl Bitmap {
    pub fn new() -> Bitmap {
        Bitmap { words: vec![0; FIRST_PLANE_WORDS] }
    }

    pub fn insert(&mut self, c: char) {
        let needed_words = bitmap::word_index(c.into()) + 1;
        self.words.resize(needed_words.max(self.words.len()), 0);
        bitmap::insert(&mut self.words, c.into());
    }

    #[inline(always)]
    fn has(&self, code: u32) -> bool {
        bitmap::contains(&self.words, code)
    }

    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    #[inline(always)]
    pub fn first_plane(&self) -> &[u64; FIRST_PLANE_WORDS] {
        self.words.first_chunk().expect("the words never shrink")
    }

    /// Decodes the first character. Invalid bytes and short characters are passed a byte at a time.
    #[inline(always)]
    pub fn step(&self, bytes: &[u8]) -> Decoded {
        let payload = |byte: u8| u32::from(byte & 0x3F);
        match *bytes {
            [lead @ 0xE0..=0xEF, second @ 0x80..=0xBF, third @ 0x80..=0xBF, ..] => {
                let code = u32::from(lead & 0x0F) << 12 | payload(second) << 6 | payload(third);
                self.classify(code, 3)
            }
            // This would be an overlong form of a character of the first plane.
            [0xF0, ..=0x8F, ..] => Decoded::Other(1),
            [lead @ 0xF0..=0xF4, second @ 0x80..=0xBF, third @ 0x80..=0xBF, fourth @ 0x80..=0xBF, ..] => {
                let high = u32::from(lead & 0x07) << 18 | payload(second) << 12;
                self.classify(high | payload(third) << 6 | payload(fourth), 4)
            }
            _ => Decoded::Other(1),
        }
    }

    #[inline(always)]
    fn classify(&self, code: u32, length: usize) -> Decoded {
        if self.has(code) { Decoded::Member } else { Decoded::Other(length) }
    }
}
