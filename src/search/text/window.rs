//! The part of a text that is in memory.

use std::ops::Range;

use memchr::{memchr, memrchr};

/// Some whole lines of a text. A *place* counts from the start of the window, and an *offset* from
/// the start of the text, so only offsets can be kept from one window to the next.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    pub bytes: &'a [u8],
    /// The offset of the window's first byte.
    pub start: u64,
}

impl Window<'_> {
    /// An offset before the window gives the window's start.
    pub fn place_of(self, offset: u64) -> usize {
        offset.saturating_sub(self.start) as usize
    }

    pub fn offset_of(self, place: usize) -> u64 {
        self.start + place as u64
    }

    /// The rest of the line from `start`, with its line feed.
    pub fn line_from(self, start: usize) -> Range<usize> {
        match memchr(b'\n', &self.bytes[start..]) {
            Some(length) => start..start + length + 1,
            None => start..self.bytes.len(),
        }
    }

    /// Goes back so many lines from the one that begins at `start`, but not past `floor`.
    pub fn back_from(self, mut start: usize, lines: u64, floor: usize) -> usize {
        for _ in 0..lines {
            if start <= floor {
                break;
            }
            let earlier_break = memrchr(b'\n', &self.bytes[floor..start - 1]);
            start = earlier_break.map_or(floor, |place| floor + place + 1);
        }
        start
    }
}
