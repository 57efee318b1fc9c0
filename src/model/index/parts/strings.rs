//! How the heads and functors of more than one character are stored.
//!
//! Most of them are spelt out in the dictionary, so the index only points there. The rest, such as
//! those written with escapes, are copied into the index. One range of offsets serves for both: it
//! counts through the dictionary's text, and then on through the copies.

use super::row::{FIRST_STRING, SymbolId};
use crate::model::eids::Text;

/// In the file, a span is its start above this many bits of length.
const LENGTH_BITS: u32 = 25;

/// Where a string is. Spans are ordered by their starts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct StoredString {
    pub start: usize,
    pub length: usize,
}

impl StoredString {
    #[inline]
    pub fn from_bytes(bytes: [u8; 8]) -> StoredString {
        let stored = u64::from_le_bytes(bytes);
        StoredString {
            start: (stored >> LENGTH_BITS) as usize,
            length: (stored % (1 << LENGTH_BITS)) as usize,
        }
    }

    #[inline]
    pub fn to_bytes(self) -> [u8; 8] {
        let stored = ((self.start as u64) << LENGTH_BITS) | self.length as u64;
        stored.to_le_bytes()
    }

    #[inline]
    pub fn end(self) -> usize {
        self.start + self.length
    }
}

/// The strings of a table that is being built.
pub struct StringPool<'t> {
    /// The dictionary's text. A string that is a slice of it is not copied.
    text: &'t [u8],
    /// Each string's span, by its number.
    pub spans: Vec<StoredString>,
    /// The bytes of the strings that are not in the text.
    pub copies: Vec<u8>,
}

impl<'t> StringPool<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        StringPool { text, spans: Vec::new(), copies: Vec::new() }
    }

    pub fn get(&self, number: u32) -> &[u8] {
        let span = self.spans[number as usize];
        match span.start.checked_sub(self.text.len()) {
            Some(start_in_copies) => &self.copies[start_in_copies..][..span.length],
            None => &self.text[span.start..][..span.length],
        }
    }

    /// The character or the string that a symbol stands for.
    #[inline]
    pub fn text_of(&self, symbol: SymbolId) -> Text<'_> {
        match char::from_u32(symbol) {
            Some(c) => Text::Char(c),
            None => Text::Long(self.get(symbol - FIRST_STRING)),
        }
    }

    /// Gives a new string the next number.
    pub fn push(&mut self, string: &[u8]) {
        let is_in_text = self.text.as_ptr_range().contains(&string.as_ptr());
        let start = if is_in_text {
            string.as_ptr().addr() - self.text.as_ptr().addr()
        } else {
            let start = self.text.len() + self.copies.len();
            self.copies.extend_from_slice(string);
            start
        };
        self.spans.push(StoredString { start, length: string.len() });
    }
}
