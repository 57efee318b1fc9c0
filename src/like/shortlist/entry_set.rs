//! A set of a dictionary's entries, such as those that have 木, laid out so that it is quick to vote for.
//!
//! A small set is a list. A large one is a bitmap in blocks of 256 entries, whose bits are transposed: entry
//! `n` of a block is bit `n / 32` of byte `n % 32`. Each 32 neighbouring entries are then the same bit of
//! 32 bytes, so one vector instruction tests them all.

use std::ops::Range;

use crate::model::index::{IdSet, PartId};

/// The number of bytes that one vector instruction works on.
pub const LANES: usize = 32;
/// The number of entries in a block of a bitmap.
pub const BLOCK_ENTRIES: usize = ROWS * LANES;
/// The number of vectors of entries in a block, which is the number of bits in a byte.
pub const ROWS: usize = 8;

/// A set is a bitmap if it has over one in so many entries. A list would be smaller up to one in 32, but each
/// listed entry takes as long to vote for as a hundred or so in a bitmap.
const ENTRIES_PER_LISTED_ENTRY: usize = 128;
/// Roughly the bytes that it takes to keep a set, apart from its entries.
const OVERHEAD_BYTES: usize = 64;

/// For each byte, a word whose eight bytes are that byte's eight bits.
static SPREAD_BITS: [u64; 256] = {
    let mut spread = [0; 256];
    let mut byte = 1;
    while byte < 256 {
        spread[byte] = (spread[byte >> 1] << 8) | (byte as u64 & 1);
        byte += 1;
    }
    spread
};

/// One transposed block of a bitmap.
pub type BitBlock = [u8; LANES];

pub enum EntrySet {
    /// The numbers of the entries.
    Sparse(Vec<u32>),
    Dense {
        blocks: Vec<BitBlock>,
        count: usize,
    },
}

impl EntrySet {
    /// Makes the set of the entries that have these roots. `all_roots` are those of the whole dictionary.
    pub fn from_roots(roots: &IdSet, all_roots: Range<PartId>) -> EntrySet {
        let first_root = all_roots.start;
        if roots.len() <= all_roots.len() / ENTRIES_PER_LISTED_ENTRY {
            return EntrySet::Sparse(roots.iter().map(|root| root - first_root).collect());
        }

        let words = roots.to_words();
        let block_at = |block: usize| {
            let start = first_root as usize + block * BLOCK_ENTRIES;
            transpose(|row| word_at_bit(&words, start + row * LANES) as u32)
        };
        let blocks = (0..all_roots.len().div_ceil(BLOCK_ENTRIES)).map(block_at).collect();
        EntrySet::Dense { blocks, count: roots.len() }
    }

    pub fn count(&self) -> usize {
        match self {
            EntrySet::Sparse(entries) => entries.len(),
            EntrySet::Dense { count, .. } => *count,
        }
    }

    /// The entries, if they are kept as a list.
    pub fn as_list(&self) -> Option<&[u32]> {
        match self {
            EntrySet::Sparse(entries) => Some(entries),
            EntrySet::Dense { .. } => None,
        }
    }

    /// Roughly the memory that the set takes.
    pub fn size_in_bytes(&self) -> usize {
        let of_entries = match self {
            EntrySet::Sparse(entries) => size_of_val(entries.as_slice()),
            EntrySet::Dense { blocks, .. } => size_of_val(blocks.as_slice()),
        };
        OVERHEAD_BYTES + of_entries
    }

    /// Sets the bits of these entries in a bitmap of the whole dictionary.
    #[inline(always)]
    pub fn add_to(&self, bitmap: &mut [BitBlock]) {
        match self {
            EntrySet::Dense { blocks, .. } => {
                for (byte, own_byte) in bitmap.as_flattened_mut().iter_mut().zip(blocks.as_flattened()) {
                    *byte |= own_byte;
                }
            }
            EntrySet::Sparse(entries) => {
                for &entry in entries {
                    insert(bitmap, entry);
                }
            }
        }
    }
}

/// Sets an entry's bit in a bitmap of the whole dictionary. Returns whether it was clear.
#[inline(always)]
pub fn insert(bitmap: &mut [BitBlock], entry: u32) -> bool {
    let entry = entry as usize;
    let byte = &mut bitmap[entry / BLOCK_ENTRIES][entry % LANES];
    let bit = 1 << (entry % BLOCK_ENTRIES / LANES);
    let was_clear = *byte & bit == 0;
    *byte |= bit;
    was_clear
}

/// The 64 bits of a plain bitmap that start at any bit. Those past its end are zero.
#[inline]
fn word_at_bit(words: &[u64], start: usize) -> u64 {
    let word = |index: usize| words.get(index).copied().unwrap_or(0);
    let two_words = join_words(word(start / 64 + 1), word(start / 64));
    (two_words >> (start % 64)) as u64
}

#[inline]
fn join_words(high: u64, low: u64) -> u128 {
    (u128::from(high) << 64) | u128::from(low)
}

/// Makes a block from the plain bits of each of its rows.
#[inline]
fn transpose(bits_of_row: impl Fn(usize) -> u32) -> BitBlock {
    // Each row becomes one bit of every byte.
    let mut words = [0; LANES / 8];
    for row in 0..ROWS {
        for (word, byte) in words.iter_mut().zip(bits_of_row(row).to_le_bytes()) {
            *word |= SPREAD_BITS[usize::from(byte)] << row;
        }
    }

    let mut block = [0; LANES];
    for (bytes, word) in block.as_chunks_mut().0.iter_mut().zip(words) {
        *bytes = word.to_le_bytes();
    }
    block
}
