//! Operations on bitmaps that are plain slices of 64-bit words.
//!
//! The lowest bit comes first, so id 70 is bit 6 of word 1. That is also the layout of a
//! `BitVec<u64, Lsb0>`, whose raw slice can be given to these functions.
//!
//! Prefer bitvec. These are for the loops over whole sets, where it takes a third more instructions to set
//! a bit, ten times as many to list the members, and sixty times as many for a union. This folder would
//! also make it a dependency of the build script.

use std::ops::Range;

pub const WORD_BITS: u32 = u64::BITS;

/// [`count`] passes over this many empty words at once. They are a cache line.
const WORDS_PER_GROUP: usize = 8;

/// Which word holds the bit for `id`.
#[inline(always)]
pub fn word_index(id: u32) -> usize {
    (id / WORD_BITS) as usize
}

/// The bit for `id` within its word.
#[inline(always)]
pub fn bit(id: u32) -> u64 {
    1 << (id % WORD_BITS)
}

/// How many words it takes to hold the ids below `end`.
#[inline]
pub fn words_for(end: u32) -> usize {
    end.div_ceil(WORD_BITS) as usize
}

/// Whether the bit for `id` is set. Bits past the end count as clear.
#[inline(always)]
pub fn contains(words: &[u64], id: u32) -> bool {
    words.get(word_index(id)).is_some_and(|word| word >> (id % WORD_BITS) & 1 != 0)
}

/// Sets the bit for `id`, which must lie within the words.
#[inline(always)]
pub fn insert(words: &mut [u64], id: u32) {
    words[word_index(id)] |= bit(id);
}

/// Sets every bit that is set in `others`, as far as both reach.
#[inline]
pub fn insert_all(words: &mut [u64], others: &[u64]) {
    for (word, other) in words.iter_mut().zip(others) {
        *word |= other;
    }
}

/// Clears the bits from `end` on, in a bitmap that has [`words_for`] that many ids.
#[inline]
pub fn clear_tail(words: &mut [u64], end: u32) {
    if let Some(last) = words.get_mut(word_index(end)) {
        *last &= bit(end) - 1;
    }
}

/// How many bits are set.
#[inline]
pub fn count(words: &[u64]) -> usize {
    let mut total = 0;
    for group in words.chunks(WORDS_PER_GROUP) {
        // Most sets are sparse, and this test is much quicker than counting.
        let any_bits = group.iter().fold(0, |bits, word| bits | word);
        if any_bits != 0 {
            total += group.iter().map(|word| word.count_ones() as usize).sum::<usize>();
        }
    }
    total
}

/// The bitmap of some ids, which are in rising order.
pub fn from_sorted(ids: &[u32]) -> Vec<u64> {
    let Some(&highest) = ids.last() else {
        return Vec::new();
    };
    let mut words = vec![0; word_index(highest) + 1];
    for &id in ids {
        insert(&mut words, id);
    }
    words
}

/// The bitmap of a range of ids, whose start is not past its end.
pub fn from_range(ids: &Range<u32>) -> Vec<u64> {
    let mut words = vec![u64::MAX; words_for(ids.end)];

    let first_word = word_index(ids.start);
    words[..first_word].fill(0);
    if let Some(first) = words.get_mut(first_word) {
        *first <<= ids.start % WORD_BITS;
    }

    clear_tail(&mut words, ids.end);
    words
}
