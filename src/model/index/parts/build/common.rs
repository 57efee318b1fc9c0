//! Chooses the *common* parts, and works out a bitmap of the ancestors of each.
//!
//! A part such as 口 is inside a large share of all the others. Following every link above it would
//! take long, so the index stores the answer.

use std::cmp::Reverse;

use super::draft::DraftTable;
use crate::model::index::parts::row::PartId;

/// A common part occurs at least once for every so many parts in the table. Its bitmap is then
/// smaller than the links that it saves following.
const COMMON_SHARE: usize = 32;

/// A common part also occurs at least this often. Fewer links than this are quick to follow, so a
/// small dictionary is spared the bitmaps.
pub const MIN_COMMON_OCCURRENCES: usize = 1000;

/// The bitmaps are worked out together, with one bit of a word for each common part.
const MAX_COMMON_PARTS: usize = u64::BITS as usize;

/// The side of a [`BitSquare`].
const SQUARE_SIDE: usize = u64::BITS as usize;

/// A square matrix of bits, with a word for each row.
type BitSquare = [u64; SQUARE_SIDE];

/// The inner parts that occur most often, in order of their ids.
pub fn choose_common_parts(table: &DraftTable<'_>, min_occurrences: usize) -> Vec<PartId> {
    let occurrences = count_occurrences(table);
    let threshold = (table.len() / COMMON_SHARE).max(min_occurrences) as u32;

    let inner_parts = 0..table.inner_count as PartId;
    let mut common: Vec<PartId> = inner_parts.filter(|&id| occurrences[id as usize] >= threshold).collect();
    common.sort_by_key(|&id| Reverse(occurrences[id as usize]));
    common.truncate(MAX_COMMON_PARTS);
    common.sort_unstable();
    common
}

/// For each inner part, how many times it is written in the dictionary.
fn count_occurrences(table: &DraftTable<'_>) -> Vec<u32> {
    let mut occurrences = vec![0u32; table.inner_count];
    // Parents have higher ids than their children, so a part's count is complete when it is reached.
    for id in (0..table.len()).rev() {
        // A root is past the end of the counts, and occurs once.
        let parent_count = occurrences.get(id).copied().unwrap_or(1);
        for &child in table.row(id).children() {
            let count = &mut occurrences[child as usize];
            *count = count.saturating_add(parent_count);
        }
    }
    occurrences
}

/// For each common part in turn, a bitmap of that part and all its ancestors.
pub fn ancestor_bitmaps(table: &DraftTable<'_>, common: &[PartId]) -> Vec<u8> {
    if common.is_empty() {
        return Vec::new();
    }

    // For each inner part, a bit for each common part that it is or has inside it.
    let mut common_inside = vec![0u64; table.inner_count];
    for (number, &id) in common.iter().enumerate() {
        common_inside[id as usize] = 1 << number;
    }

    let words_per_bitmap = table.len().div_ceil(SQUARE_SIDE);
    let mut bitmaps = vec![[0; 8]; words_per_bitmap * common.len()];
    for word_index in 0..words_per_bitmap {
        // The square has a row for each of 64 parts. Transposed, it has one for each common part,
        // which is a word of that part's bitmap.
        let mut square = next_square(table, word_index * SQUARE_SIDE, &mut common_inside);
        transpose(&mut square);
        for (number, word) in square[..common.len()].iter().enumerate() {
            bitmaps[number * words_per_bitmap + word_index] = word.to_le_bytes();
        }
    }
    bitmaps.into_flattened()
}

/// Works out which common parts are inside each of the 64 parts from `first_id` on.
///
/// `common_inside` must be complete for the parts before those, and is filled in for them too.
#[inline]
fn next_square(table: &DraftTable<'_>, first_id: usize, common_inside: &mut [u64]) -> BitSquare {
    let mut square = [0; SQUARE_SIDE];
    for (square_row, id) in square.iter_mut().zip(first_id..table.len()) {
        let mut bits = 0;
        for &child in table.row(id).children() {
            bits |= common_inside[child as usize];
        }
        // Only an inner part can be common itself, or be needed later as a child.
        if let Some(own_bits) = common_inside.get_mut(id) {
            bits |= *own_bits;
            *own_bits = bits;
        }
        *square_row = bits;
    }
    square
}

/// Flips a square of bits about its diagonal, by swapping ever smaller blocks across it.
fn transpose(square: &mut BitSquare) {
    // In each round, this has the low `size` bits of every `2 * size`.
    let mut low_halves = u64::MAX;
    for size in [32, 16, 8, 4, 2, 1] {
        low_halves ^= low_halves << size;
        for rows in square.chunks_exact_mut(2 * size) {
            let (upper_rows, lower_rows) = rows.split_at_mut(size);
            for (upper, lower) in upper_rows.iter_mut().zip(lower_rows) {
                // Flipping the bits that differ swaps the upper row's high halves with the lower
                // row's low halves.
                let differing = ((*upper >> size) ^ *lower) & low_halves;
                *upper ^= differing << size;
                *lower ^= differing;
            }
        }
    }
}
