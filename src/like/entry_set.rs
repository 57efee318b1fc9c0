//! A set of a dictionary's entries, such as those that have 木, laid out so that it is quick to vote for.
//!
//! A small set is a list. A large one is a bitmap in blocks of 128 entries, whose bits are transposed: entry
//! `n` of a block is bit `n / 16` of byte `n % 16`. Sixteen neighbouring entries are then the same bit of
//! sixteen bytes, so one vector instruction tests them all.

use std::ops::Range;

use crate::index::{IdSet, PartId};

/// The number of bytes that one vector instruction works on.
pub const LANES: usize = 16;
/// The number of entries in a block of a bitmap.
pub const BLOCK_ENTRIES: usize = 8 * LANES;

/// A listed entry takes this many bits, so a list is the smaller layout for up to one entry in so many.
const BITS_PER_LISTED_ENTRY: usize = u32::BITS as usize;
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

/// Whether `count` of a dictionary's entries are enough to be kept as a bitmap.
pub fn is_dense(count: usize, all_entries: usize) -> bool {
    count > all_entries / BITS_PER_LISTED_ENTRY
}

impl EntrySet {
    /// Makes the set of the entries that have these roots. `all_roots` are those of the whole dictionary.
    pub fn from_roots(roots: &IdSet, all_roots: Range<PartId>) -> EntrySet {
        let first_root = all_roots.start;
        if !is_dense(roots.len(), all_roots.len()) {
            return EntrySet::Sparse(roots.iter().map(|root| root - first_root).collect());
        }

        let words = roots.to_words();
        let block_at = |block: usize| {
            let start = first_root as usize + block * BLOCK_ENTRIES;
            let low = word_at_bit(&words, start);
            let high = word_at_bit(&words, start + 64);
            transpose(join_words(high, low))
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

    /// Roughly the memory that the set takes, in a dictionary of so many entries.
    pub fn size_in_bytes(&self, all_entries: usize) -> usize {
        let as_list = size_of::<u32>() * self.count();
        let as_bitmap = all_entries / 8;
        OVERHEAD_BYTES + as_list.min(as_bitmap)
    }

    /// Sets the bits of these entries in a bitmap of the whole dictionary.
    #[inline]
    pub fn add_to(&self, bitmap: &mut [BitBlock]) {
        let bytes = bitmap.as_flattened_mut();
        match self {
            EntrySet::Dense { blocks, .. } => {
                for (byte, own_byte) in bytes.iter_mut().zip(blocks.as_flattened()) {
                    *byte |= own_byte;
                }
            }
            EntrySet::Sparse(entries) => {
                for &entry in entries {
                    let entry = entry as usize;
                    let byte = entry / BLOCK_ENTRIES * LANES + entry % LANES;
                    let bit = entry % BLOCK_ENTRIES / LANES;
                    bytes[byte] |= 1 << bit;
                }
            }
        }
    }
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

/// Turns 128 bits of a plain bitmap into a block.
#[inline]
fn transpose(plain: u128) -> BitBlock {
    let bytes = plain.to_le_bytes();
    let (rows, _) = bytes.as_chunks::<2>();

    // Each row of sixteen bits becomes one bit of every byte. The last goes in first, to end up highest.
    let mut block = 0;
    for &[low, high] in rows.iter().rev() {
        let spread = join_words(SPREAD_BITS[usize::from(high)], SPREAD_BITS[usize::from(low)]);
        block = (block << 1) | spread;
    }
    block.to_le_bytes()
}
