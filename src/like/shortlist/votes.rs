//! A byte of votes for each entry of a dictionary.
//!
//! Every pass over the votes is written so that it compiles to vector instructions, which is why the loops
//! have masks where a branch would be plainer.

use std::sync::Arc;

use super::entry_set::{BLOCK_ENTRIES, BitBlock, EntrySet, LANES, ROWS, insert};
use crate::model::profile::Profile;
use crate::support::system::with_widest_vectors;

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

/// The votes of a block of entries, as rows of one vector each.
type VoteBlock = [[u8; LANES]; ROWS];

/// The votes of one search. The buffers are kept for the next.
#[derive(Clone, Default)]
pub struct Votes {
    /// The votes of each entry, padded with zeros to whole blocks.
    by_entry: Vec<u8>,
    /// A bitmap in which the union of several sets is made.
    union: Vec<BitBlock>,
    /// For each block, the most votes that each lane has in any of its rows.
    lane_peaks: Vec<[u8; LANES]>,
}

impl Votes {
    /// Gives each of so many entries no votes.
    pub fn reset(&mut self, entries: usize) {
        self.by_entry.clear();
        self.by_entry.resize(entries.next_multiple_of(BLOCK_ENTRIES), 0);
    }

    /// Gives `amount` votes, once, to each entry that is in any of the sets. The caller must keep the sum of
    /// all amounts within a byte.
    pub fn add_to_members(&mut self, sets: &[Arc<EntrySet>], amount: u8) {
        if let [only] = sets
            && let EntrySet::Dense { blocks, .. } = only.as_ref()
        {
            return with_widest_vectors(
                #[inline(always)]
                || add_by_bitmap(&mut self.by_entry, blocks, amount),
            );
        }

        self.union.clear();
        self.union.resize(self.by_entry.len() / BLOCK_ENTRIES, [0; LANES]);
        if sets.iter().all(|set| set.as_list().is_some()) {
            for &entry in sets.iter().filter_map(|set| set.as_list()).flatten() {
                let is_new = insert(&mut self.union, entry);
                self.by_entry[entry as usize] += amount * u8::from(is_new);
            }
            return;
        }

        with_widest_vectors(
            #[inline(always)]
            || {
                for set in sets {
                    set.add_to(&mut self.union);
                }
                add_by_bitmap(&mut self.by_entry, &self.union, amount);
            },
        );
    }

    /// Gives more votes to each entry that already has some. It gets up to [`STROKE_COUNT_VOTES`], by how
    /// near its strokes are to the limits, and as many as `bonus` returns for its commonness.
    pub fn add_for_profile(&mut self, profile: Profile<'_>, limits: StrokeLimits, bonus: impl Fn(u8) -> u8) {
        with_widest_vectors(
            #[inline(always)]
            || add_by_profile(&mut self.by_entry, profile, limits, bonus),
        );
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
    pub fn leaders(&mut self, length: usize) -> Vec<u32> {
        let (rows, _) = self.by_entry.as_chunks();
        let (blocks, _) = rows.as_chunks();
        self.lane_peaks.resize(blocks.len(), [0; LANES]);

        let mut keys = with_widest_vectors(
            #[inline(always)]
            || {
                find_peaks(blocks, &mut self.lane_peaks);
                // If `length` lanes reach some number of votes, so do that many entries, and no others can lead.
                let threshold = highest_reached_by(length, &self.lane_peaks);
                keys_that_reach(threshold, blocks, &self.lane_peaks)
            },
        );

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

/// Gives `amount` votes to each entry whose bit is set.
#[inline(always)]
fn add_by_bitmap(votes: &mut [u8], bitmap: &[BitBlock], amount: u8) {
    let (rows, _) = votes.as_chunks_mut::<LANES>();
    let (blocks, _) = rows.as_chunks_mut::<ROWS>();
    for (block, bytes) in blocks.iter_mut().zip(bitmap) {
        // Each row's bit is shifted to the top, where one vector comparison finds it with no mask.
        let mut shifted = *bytes;
        for row in block.iter_mut().rev() {
            for lane in 0..LANES {
                let gain = if shifted[lane].cast_signed() < 0 { amount } else { 0 };
                row[lane] = row[lane].wrapping_add(gain);
                shifted[lane] <<= 1;
            }
        }
    }
}

#[inline(always)]
fn add_by_profile(
    all_votes: &mut [u8],
    profile: Profile<'_>,
    limits: StrokeLimits,
    bonus: impl Fn(u8) -> u8,
) {
    let columns = profile.strokes.iter().zip(profile.commonness);
    for (votes, (&strokes, &commonness)) in all_votes.iter_mut().zip(columns) {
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

#[inline(always)]
fn find_peaks(blocks: &[VoteBlock], lane_peaks: &mut [[u8; LANES]]) {
    for (block, stored) in blocks.iter().zip(lane_peaks) {
        let mut peaks = [0; LANES];
        for row in block {
            for lane in 0..LANES {
                peaks[lane] = peaks[lane].max(row[lane]);
            }
        }
        *stored = peaks;
    }
}

/// The highest number of votes that at least `wanted` of the peaks reach, or 1 if too few have any.
#[inline(always)]
fn highest_reached_by(wanted: usize, lane_peaks: &[[u8; LANES]]) -> u8 {
    // This is a binary search, which settles one bit at a time.
    let mut highest = 0;
    for bit in (0..u8::BITS).rev() {
        let higher = highest | (1 << bit);
        if count_that_reach(higher, lane_peaks) >= wanted {
            highest = higher;
        }
    }
    highest.max(1)
}

#[inline(always)]
fn count_that_reach(threshold: u8, lane_peaks: &[[u8; LANES]]) -> usize {
    /// So many peaks are counted in a byte, which makes for the widest vectors.
    const RUN_LENGTH: usize = 128;

    let mut total = 0;
    for run in lane_peaks.as_flattened().chunks(RUN_LENGTH) {
        let count = run.iter().fold(0u8, |count, &peak| count.wrapping_add(u8::from(peak >= threshold)));
        total += usize::from(count);
    }
    total
}

/// Makes a key for each entry that has at least `threshold` votes.
#[inline(always)]
fn keys_that_reach(threshold: u8, blocks: &[VoteBlock], lane_peaks: &[[u8; LANES]]) -> Vec<LeaderKey> {
    let mut keys = Vec::new();
    for (index, (block, peaks)) in blocks.iter().zip(lane_peaks).enumerate() {
        let mut lanes = bits_that_reach(threshold, peaks);
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            for (row, votes) in block.iter().enumerate() {
                if votes[lane] >= threshold {
                    keys.push(LeaderKey::new(index * BLOCK_ENTRIES + row * LANES + lane, votes[lane]));
                }
            }
            // This clears the lowest bit that is set.
            lanes &= lanes - 1;
        }
    }
    keys
}

/// A bit for each lane that has at least `threshold` votes.
#[inline(always)]
fn bits_that_reach(threshold: u8, peaks: &[u8; LANES]) -> u32 {
    let mut bits = 0;
    for (lane, &peak) in peaks.iter().enumerate() {
        bits |= u32::from(peak >= threshold) << lane;
    }
    bits
}
