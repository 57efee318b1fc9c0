//! Collects the codes that a subtable has glyphs for, as Unicode characters.

use std::ops::Range;

use bitvec::prelude::*;
use encoding_rs::Encoding;

const CODE_POINTS: usize = char::MAX as usize + 1;
/// The codes of the encodings other than Unicode have one or two bytes.
const LEGACY_CODES: usize = 1 << 16;

/// A set of characters, with a bit for each code point. It may end anywhere after its last character,
/// since most fonts use a small part of Unicode and each fresh page of memory is slow to touch.
pub type Coverage = BitVec<u64, Lsb0>;

/// A set grows by so many code points at a time, which is one plane.
const GROWTH_STEP: usize = 1 << 16;

/// Makes the set long enough to hold the code points below `end`.
#[inline]
pub fn make_room(covered: &mut Coverage, end: usize) {
    if covered.len() < end {
        covered.resize(end.next_multiple_of(GROWTH_STEP), false);
    }
}

pub(super) struct CodeCollector {
    covered: Coverage,
    /// The encoding of the codes, or `None` if they are Unicode's.
    encoding: Option<&'static Encoding>,
    /// The number of glyphs in the font.
    glyph_count: usize,
}

impl CodeCollector {
    pub fn new(encoding: Option<&'static Encoding>, glyph_count: usize) -> Self {
        CodeCollector { covered: Coverage::new(), encoding, glyph_count }
    }

    pub fn glyph_count(&self) -> usize {
        self.glyph_count
    }

    /// Adds the code, if the font has its glyph. Glyph 0 is the sign for a missing character.
    pub fn add_mapping(&mut self, code: usize, glyph: usize) {
        if (1..self.glyph_count).contains(&glyph) {
            self.add_codes(code..code + 1);
        }
    }

    /// Adds codes that are known to have glyphs. Those that stand for no character are ignored.
    pub fn add_codes(&mut self, codes: Range<usize>) {
        if let Some(encoding) = self.encoding {
            for code in codes.start..codes.end.min(LEGACY_CODES) {
                if let Some(c) = to_unicode(code as u16, encoding) {
                    self.add_code_point(c as usize);
                }
            }
        } else if codes.len() == 1 && codes.start < CODE_POINTS {
            // Most formats add one code at a time, which needs no slice.
            self.add_code_point(codes.start);
        } else {
            let end = codes.end.min(CODE_POINTS);
            let start = codes.start.min(end);
            make_room(&mut self.covered, end);
            self.covered[start..end].fill(true);
        }
    }

    #[inline]
    fn add_code_point(&mut self, code: usize) {
        make_room(&mut self.covered, code + 1);
        self.covered.set(code, true);
    }

    pub fn finish(self) -> Coverage {
        self.covered
    }
}

/// The character that a code of one or two bytes stands for, if it stands for exactly one.
fn to_unicode(code: u16, encoding: &'static Encoding) -> Option<char> {
    let both_bytes = code.to_be_bytes();
    let bytes = if code < 256 { &both_bytes[1..] } else { &both_bytes[..] };
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    text.chars().next().filter(|c| c.len_utf8() == text.len())
}
