//! A byte of votes for each entry of a dictionary.
//!
//! Every pass over the votes is written so that it compiles to vector instructions, which is why the loops
//! have masks where a branch would be plainer.

use std::array;
use std::sync::Arc;

use super::entry_set::{BLOCK_ENTRIES, BitBlock, EntrySet, LANES};
use crate::profile::Profile;

/// The votes for having as many strokes as were described.
pub const STROKE_COUNT_VOTES: u8 = 48;
/// How many of those votes are lost for each stroke too many or too few. None are left at twelve.
const VOTES_LOST_PER_STROKE: u8 = 4;

/// The numbers of strokes that the described character may have, with both ends included.
#[derive(Clone, Copy)]
pub struct StrokeLimits {
    pub fewest: u8,
    pub most: u8,
}

/// The votes of one search. The buffers are kept for the next.
#[derive(Clone, Default)]
pub struct Votes {
    /// The votes of each entry, padded with zeros to whole blocks.
    by_entry: Vec<u8>,
    /// A bitmap in which the union of several sets is made.
    union: Vec<BitBlock>,
    /// The most votes that any entry of each block has.
    block_peaks: Vec<u8>,
}

impl Votes {
    /// Gives each of so many entries no votes.
    pub fn reset(&mut self, entries: usize) {
        self.by_entry.clear();
        self.by_entry.resize(entries.next_multiple_of(BLOCK_ENTRIES), 0);
    }

    /// Gives `amount` votes, once, to each entry that is in any of the sets. The caller must keep the sum of
    /// all amounts within a byte.
    #[inline(never)]
    pub fn add_to_members(&mut self, sets: &[Arc<EntrySet>], amount: u8) {
        if let [only] = sets {
            match only.as_ref() {
                EntrySet::Dense { blocks, .. } => add_by_bitmap(&mut self.by_entry, blocks, amount),
                EntrySet::Sparse(entries) => {
                    for &entry in entries {
                        self.by_entry[entry as usize] += amount;
                    }
                }
            }
            return;
        }

        self.union.clear();
        self.union.resize(self.by_entry.len() / BLOCK_ENTRIES, [0; LANES]);
        for set in sets {
            set.add_to(&mut self.union);
        }
        add_by_bitmap(&mut self.by_entry, &self.union, amount);
    }

    /// Gives more votes to each entry that already has some. It gets up to [`STROKE_COUNT_VOTES`], by how
    /// near its strokes are to the limits, and as many as `bonus` returns for its commonness.
    #[inline(never)]
    pub fn add_for_profile(&mut self, profile: Profile<'_>, limits: StrokeLimits, bonus: impl Fn(u8) -> u8) {
        let columns = profile.strokes.iter().zip(profile.commonness);
        for (votes, (&strokes, &commonness)) in self.by_entry.iter_mut().zip(columns) {
            // At least one of these two is zero, so OR gives the other.
            let too_few = limits.fewest.saturating_sub(strokes);
            let too_many = strokes.saturating_sub(limits.most);
            let error = (too_few | too_many).min(STROKE_COUNT_VOTES / VOTES_LOST_PER_STROKE);

            // Nothing here can wrap. Saying so keeps overflow checks out of the loop in every build.
            let for_strokes = STROKE_COUNT_VOTES.wrapping_sub(error.wrapping_mul(VOTES_LOST_PER_STROKE));
            let gain = for_strokes.wrapping_add(bonus(commonness));

            let all_ones_if_voted_for = u8::from(*votes != 0).wrapping_neg();
            *votes = votes.saturating_add(gain & all_ones_if_voted_for);
        }
    }

    pub fn get_mut(&mut self, entry: usize) -> &mut u8 {
        &mut self.by_entry[entry]
    }

    /// ANDs each entry's votes with its mask. Entries past the end of the masks keep their votes.
    pub fn apply_masks(&mut self, masks: &[u8]) {
        for (votes, mask) in self.by_entry.iter_mut().zip(masks) {
            *votes &= mask;
        }
    }

    /// Returns at most `length` entries that have votes: those with the most first, and equals in order.
    #[inline(never)]
    pub fn leaders(&mut self, length: usize) -> Vec<u32> {
        let (blocks, _) = self.by_entry.as_chunks::<BLOCK_ENTRIES>();
        self.block_peaks.clear();
        self.block_peaks.extend(blocks.iter().map(peak_of));

        // If `length` blocks reach some number of votes, so do that many entries, and no others can lead.
        let threshold = highest_reached_by(length, &self.block_peaks);
        let mut keys = Vec::new();
        for (index, (block, &peak)) in blocks.iter().zip(&self.block_peaks).enumerate() {
            if peak >= threshold {
                collect_keys(block, index * BLOCK_ENTRIES, threshold, &mut keys);
            }
        }

        if keys.len() > length {
            keys.select_nth_unstable(length);
            keys.truncate(length);
        }
        keys.sort_unstable();
        keys.into_iter().map(LeaderKey::entry).collect()
    }
}

/// An entry and its votes in one word, which sorts by falling votes and then by entry.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct LeaderKey(u64);

impl LeaderKey {
    #[inline]
    fn new(entry: usize, votes: u8) -> LeaderKey {
        LeaderKey((u64::from(u8::MAX - votes) << u32::BITS) | entry as u64)
    }

    #[inline]
    fn entry(self) -> u32 {
        self.0 as u32
    }
}

#[inline]
fn peak_of(block: &[u8; BLOCK_ENTRIES]) -> u8 {
    block.iter().fold(0, |peak, &votes| peak.max(votes))
}

/// Appends a key for each entry of a block that has at least `threshold` votes.
#[inline]
fn collect_keys(block: &[u8; BLOCK_ENTRIES], first_entry: usize, threshold: u8, keys: &mut Vec<LeaderKey>) {
    // Few entries pass. So all are compared at once, and the results are read eight to a word.
    let passes = block.map(|votes| u8::from(votes >= threshold));
    let (words, _) = passes.as_chunks::<8>();
    for (word_index, &word) in words.iter().enumerate() {
        let mut remaining = u64::from_le_bytes(word);
        while remaining != 0 {
            let offset = word_index * 8 + remaining.trailing_zeros() as usize / 8;
            keys.push(LeaderKey::new(first_entry + offset, block[offset]));
            // This clears the lowest bit that is set.
            remaining &= remaining - 1;
        }
    }
}

/// Gives `amount` votes to each entry whose bit is set.
#[inline(never)]
fn add_by_bitmap(votes: &mut [u8], bitmap: &[BitBlock], amount: u8) {
    let (blocks, _) = votes.as_chunks_mut::<BLOCK_ENTRIES>();
    for (block, bytes) in blocks.iter_mut().zip(bitmap) {
        let (rows, _) = block.as_chunks_mut::<LANES>();
        // Each row's bit is shifted to the top, where one vector comparison finds it with no mask.
        let mut shifted = *bytes;
        for row in rows.iter_mut().rev() {
            let gains = shifted.map(|byte| if byte.cast_signed() < 0 { amount } else { 0 });
            *row = array::from_fn(|lane| row[lane].wrapping_add(gains[lane]));
            shifted = shifted.map(|byte| byte << 1);
        }
    }
}

/// The highest number of votes that at least `wanted` of the peaks reach, or 1 if too few have any.
fn highest_reached_by(wanted: usize, peaks: &[u8]) -> u8 {
    let mut histogram = [0; 256];
    for &peak in peaks {
        histogram[usize::from(peak)] += 1;
    }

    let mut reached = 0;
    for votes in (1..=u8::MAX).rev() {
        reached += histogram[usize::from(votes)];
        if reached >= wanted {
            return votes;
        }
    }
    1
}
