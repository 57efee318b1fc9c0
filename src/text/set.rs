//! A set of characters, and the search for the first of them in some bytes.

use std::ops::{Range, RangeInclusive};

use unicode_normalization::char::decompose_compatible;

use crate::eids::is_variation_selector;

/// The Kangxi radicals and the compatibility ideographs, which count as their unified ideographs.
const STAND_INS: [RangeInclusive<char>; 3] =
    ['\u{2F00}'..='\u{2FD5}', '\u{F900}'..='\u{FAD9}', '\u{2F800}'..='\u{2FA1D}'];
/// Every character from here on has three bytes or four.
const FIRST_MEMBER: char = '\u{800}';

pub struct CharacterSet {
    /// A bit for each code point, to the end of the first plane at least.
    pub(super) bits: Vec<u32>,
    pub(super) uses_vectors: bool,
}

impl CharacterSet {
    /// The character that this one counts as.
    pub fn unified(c: char) -> char {
        let mut unified = c;
        if STAND_INS.iter().any(|range| range.contains(&c)) {
            decompose_compatible(c, |decomposed| unified = decomposed);
        }
        unified
    }

    pub fn new(characters: impl IntoIterator<Item = char>) -> CharacterSet {
        #[cfg(target_arch = "x86_64")]
        let uses_vectors = is_x86_feature_detected!("avx2");
        #[cfg(not(target_arch = "x86_64"))]
        let uses_vectors = false;
        let mut set = CharacterSet { bits: vec![0; 0x1_0000 / 32], uses_vectors };
        characters
            .into_iter()
            .filter(|&c| c >= FIRST_MEMBER && CharacterSet::unified(c) == c)
            .for_each(|c| set.insert(c));
        for c in STAND_INS.into_iter().flatten() {
            if set.has(CharacterSet::unified(c).into()) {
                set.insert(c);
            }
        }
        set
    }

    fn insert(&mut self, c: char) {
        self.bits.resize(self.bits.len().max(c as usize / 32 + 1), 0);
        self.bits[c as usize / 32] |= 1 << (c as u32 % 32);
    }

    #[inline(always)]
    fn has(&self, code: u32) -> bool {
        self.bits.get(code as usize / 32).is_some_and(|word| word >> (code % 32) & 1 != 0)
    }

    /// The member that starts these bytes, or else how many of them to pass over.
    #[inline(always)]
    pub(super) fn step(&self, bytes: &[u8]) -> Result<u32, usize> {
        let low = |byte: u8| u32::from(byte & 0x3F);
        let (code, length) = match *bytes {
            [a @ 0xE0..=0xEF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..] => {
                (u32::from(a & 0xF) << 12 | low(b) << 6 | low(c), 3)
            }
            [a @ 0xF0..=0xF4, b @ 0x80..=0xBF, c @ 0x80..=0xBF, d @ 0x80..=0xBF, ..]
                if (a, b) >= (0xF0, 0x90) =>
            {
                (u32::from(a & 7) << 18 | low(b) << 12 | low(c) << 6 | low(d), 4)
            }
            _ => return Err(1),
        };
        if self.has(code) { Ok(code) } else { Err(length) }
    }

    /// Where the first member starts.
    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<usize> {
        let mut at = 0;
        #[cfg(target_arch = "x86_64")]
        if self.uses_vectors {
            // SAFETY: `uses_vectors` is true only if the CPU has AVX2.
            at = unsafe { super::x86::skip(self, text) };
        }
        while at < text.len() {
            match self.step(&text[at..]) {
                Ok(_) => return Some(at),
                Err(length) => at += length,
            }
        }
        None
    }

    /// Each member in the text, as its unified ideograph and its place. That includes its variation selector.
    pub fn occurrences<'t>(&'t self, text: &'t [u8]) -> impl Iterator<Item = (char, Range<usize>)> + 't {
        let mut end = 0;
        std::iter::from_fn(move || {
            let start = end + self.find(&text[end..])?;
            let c = char::from_u32(self.step(&text[start..]).ok()?)?;
            end = start + c.len_utf8();
            let next = text[end..text.len().min(end + 4)]
                .utf8_chunks()
                .next()
                .and_then(|run| run.valid().chars().next());
            end += next.filter(|&next| is_variation_selector(next)).map_or(0, char::len_utf8);
            Some((CharacterSet::unified(c), start..end))
        })
    }
}
