//! The iterator over a set of ids.

use std::ops::Range;

use crate::model::bitmap::WORD_BITS;

/// Yields the ids in a range, a list or a bitmap.
///
/// It has fields for all three, of which two are empty. So stepping through a word of a bitmap
/// never has to ask which one is in use.
#[derive(Clone)]
pub struct Members<'a> {
    range: Range<u32>,
    list: &'a [u32],
    words: &'a [u64],
    /// The index in `words` of the next word to load.
    next_word: u32,
    /// The bits of the last word loaded that have not been yielded yet.
    pending_bits: u64,
}

impl<'a> Members<'a> {
    /// Yields the ids of a list in the order that they have there, which need not be rising.
    #[inline]
    pub fn of_list(list: &'a [u32]) -> Self {
        Members { range: 0..0, list, words: &[], next_word: 0, pending_bits: 0 }
    }

    #[inline]
    pub fn of_range(range: Range<u32>) -> Self {
        Members { range, ..Members::of_list(&[]) }
    }

    #[inline]
    pub fn of_bitmap(words: &'a [u64]) -> Self {
        Members { words, ..Members::of_list(&[]) }
    }

    /// Yields the ids in a run of a bitmap's words.
    pub fn of_words(bitmap: &'a [u64], run: Range<usize>) -> Self {
        Members { next_word: run.start as u32, ..Members::of_bitmap(&bitmap[..run.end]) }
    }

    /// Replaces `block` with the next `count` ids, or with all that are left. That is far quicker than taking
    /// them one by one.
    pub fn next_block(&mut self, count: usize, block: &mut Vec<u32>) {
        block.clear();
        if !self.words.is_empty() {
            // The state of a local copy can stay in registers.
            let mut bitmap = Members { range: 0..0, list: &[], ..*self };
            block.extend(bitmap.by_ref().take(count));
            *self = bitmap;
        } else if !self.list.is_empty() {
            let (taken, rest) = self.list.split_at(count.min(self.list.len()));
            block.extend_from_slice(taken);
            self.list = rest;
        } else {
            let end = self.range.start + count.min(self.range.len()) as u32;
            block.extend(self.range.start..end);
            self.range.start = end;
        }
    }
}

impl Iterator for Members<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        while self.pending_bits == 0 {
            let Some(&word) = self.words.get(self.next_word as usize) else {
                return self.list.split_off_first().copied().or_else(|| self.range.next());
            };
            self.pending_bits = word;
            self.next_word += 1;
        }

        // Take the lowest bit that is set, and clear it.
        let bit = self.pending_bits.trailing_zeros();
        self.pending_bits &= self.pending_bits - 1;
        Some((self.next_word - 1) * WORD_BITS + bit)
    }
}
