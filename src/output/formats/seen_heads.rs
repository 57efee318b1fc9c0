//! A set of heads, for the output that prints or counts each head only once.

use foldhash::HashSet;

use crate::model::eids::Text;

const BITS_PER_WORD: usize = u64::BITS as usize;

/// The bitmap grows by a multiple of this many words. Heads mostly come in rising order, so it would
/// otherwise be resized for every word.
const GROWTH_STEP_WORDS: usize = 64;

/// The heads that have been seen.
///
/// A head of one character takes a bit, since hashing it would cost more than finding it did.
#[derive(Default)]
pub struct SeenHeads {
    /// A bit for each code point, as far as the highest that has been seen.
    bitmap: Vec<u64>,
    /// The indices of the words of `bitmap` that are not zero, so that a batch can clear them quickly.
    /// All of Unicode takes 17,408 words, so an index fits in 16 bits.
    used_words: Vec<u16>,
    /// The heads of more than one character.
    long_heads: HashSet<Box<[u8]>>,
}

impl SeenHeads {
    /// Adds `head`, and returns whether it is new.
    #[inline(always)]
    pub fn insert(&mut self, head: Text<'_>) -> bool {
        match head {
            Text::Char(c) => self.insert_char(c),
            Text::Long(bytes) => self.insert_long(bytes),
        }
    }

    #[inline(always)]
    fn insert_char(&mut self, c: char) -> bool {
        let index = c as usize / BITS_PER_WORD;
        let bit = 1 << (c as usize % BITS_PER_WORD);
        if index >= self.bitmap.len() {
            self.bitmap.resize((index + 1).next_multiple_of(GROWTH_STEP_WORDS), 0);
        }

        let word = &mut self.bitmap[index];
        if *word == 0 {
            self.used_words.push(index as u16);
        }
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }

    #[inline(never)]
    fn insert_long(&mut self, head: &[u8]) -> bool {
        // Looking first saves an allocation for a head that is repeated.
        if self.long_heads.contains(head) {
            return false;
        }
        self.long_heads.insert(head.into())
    }

    pub fn clear(&mut self) {
        for index in self.used_words.drain(..) {
            self.bitmap[usize::from(index)] = 0;
        }
        self.long_heads.clear();
    }
}
