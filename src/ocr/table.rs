//! The vector of every character, and the comparison of one more with them all.
//!
//! The file starts with a number of runs of code points, and then the first and the length of each, in 32 bits and
//! little-endian. Those are the rows' characters. The rows follow in blocks, which are laid out for vector instructions:
//! a byte has two dimensions of a row, and is beside the same two of the block's other rows.

use super::network::{DIMENSIONS, Vector};
use crate::support::system::with_widest_vectors;

pub const ROWS_IN_BLOCK: usize = 32;
/// Each dimension has a level from 0 to 15, of which this stands for zero.
pub const MIDDLE_LEVEL: f32 = 7.5;
/// The length of every row, in levels. It leaves few dimensions too large for their four bits.
pub const ROW_LENGTH: f32 = 23.5;
/// The other vector is given this length, so that the product of the two just fits 16 bits.
const QUERY_LENGTH: f32 = 1300.0;

pub type Block = [[u8; ROWS_IN_BLOCK]; DIMENSIONS / 2];

/// The cosine of two vectors, in units that make [`SAME`] stand for 1.
pub type Score = i16;
pub const SAME: f32 = ROW_LENGTH * QUERY_LENGTH;

pub struct Table<'a> {
    /// The first code point and the length of each run.
    runs: Vec<(u32, u32)>,
    blocks: &'a [Block],
}

impl<'a> Table<'a> {
    pub fn built_in() -> Table<'static> {
        Table::new(include_bytes!("../../dicts/ocr-table.bin"))
    }

    pub fn new(mut bytes: &'a [u8]) -> Table<'a> {
        let mut number =
            || u32::from_le_bytes(bytes.split_off(..4).expect("the table is whole").as_chunks().0[0]);
        let runs = (0..number()).map(|_| (number(), number())).collect();
        let (pairs, _) = bytes.as_chunks();
        Table { runs, blocks: pairs.as_chunks().0 }
    }

    pub fn character(&self, mut row: usize) -> char {
        for &(first, length) in &self.runs {
            if row < length as usize {
                return char::from_u32(first + row as u32).expect("a run is of characters");
            }
            row -= length as usize;
        }
        unreachable!("there is a score only for a row of the table")
    }

    /// The score of each row.
    pub fn scores(&self, vector: &Vector) -> Vec<Score> {
        let query = vector.map(|value| (value * QUERY_LENGTH) as i16);
        let total: i32 = query.iter().map(|&value| i32::from(value)).sum();
        // A sum may wrap round on its way, but it ends in range.
        let start = (-MIDDLE_LEVEL * total as f32) as i32 as Score;

        let mut scores = vec![[start; ROWS_IN_BLOCK]; self.blocks.len()];
        with_widest_vectors(
            #[inline(always)]
            || {
                for (sums, block) in scores.iter_mut().zip(self.blocks) {
                    *sums = add_products(*sums, block, &query);
                }
            },
        );
        let mut scores = scores.into_flattened();
        scores.truncate(self.runs.iter().map(|&(_, length)| length as usize).sum());
        scores
    }
}

#[inline(always)]
fn add_products(
    mut sums: [Score; ROWS_IN_BLOCK],
    block: &Block,
    query: &[i16; DIMENSIONS],
) -> [Score; ROWS_IN_BLOCK] {
    for pair in 0..DIMENSIONS / 2 {
        for row in 0..ROWS_IN_BLOCK {
            let levels = i16::from(block[pair][row]);
            let low = (levels & 0xF).wrapping_mul(query[2 * pair]);
            let high = (levels >> 4).wrapping_mul(query[2 * pair + 1]);
            sums[row] = sums[row].wrapping_add(low).wrapping_add(high);
        }
    }
    sums
}
