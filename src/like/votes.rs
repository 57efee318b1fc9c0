//! A byte of votes for each entry of a dictionary. Every pass over them is written so that it
//! compiles to vector instructions.

use std::rc::Rc;

use crate::profile::Profile;

const LANES: usize = 16;
const BLOCK: usize = 8 * LANES;

/// For each byte, its bits spread over eight bytes.
static SPREAD: [u64; 256] = {
    let (mut spread, mut byte) = ([0; 256], 1);
    while byte < 256 {
        spread[byte] = spread[byte >> 1] << 8 | byte as u64 & 1;
        byte += 1;
    }
    spread
};

/// A bit for each entry of a block. Neighbours are in different bytes, so one mask tests [`LANES`] of them.
type Bits = [u8; LANES];

/// The entries that have some part.
pub enum Holders {
    Few(Vec<u32>),
    /// With how many they are.
    Many(Vec<Bits>, usize),
}

impl Holders {
    /// From the usual bitmap, in words of a block each.
    pub fn many(words: impl Iterator<Item = u128>, count: usize) -> Holders {
        let sliced = |word: u128| {
            let spread = |pair: [u8; 2]| {
                u128::from(SPREAD[usize::from(pair[1])]) << 64 | u128::from(SPREAD[usize::from(pair[0])])
            };
            let bytes = word.to_le_bytes();
            bytes.as_chunks().0.iter().rev().fold(0, |bits, &pair| bits << 1 | spread(pair)).to_le_bytes()
        };
        Holders::Many(words.map(sliced).collect(), count)
    }

    pub fn count(&self) -> usize {
        match self {
            Holders::Few(entries) => entries.len(),
            Holders::Many(_, count) => *count,
        }
    }
}

#[derive(Default)]
pub struct Votes {
    votes: Vec<u8>,
    /// Those who have had the current vote.
    served: Vec<Bits>,
    /// By block, its highest vote.
    peaks: Vec<u8>,
}

impl Votes {
    pub fn start(&mut self, entries: usize) {
        self.votes.clear();
        self.votes.resize(entries.next_multiple_of(BLOCK), 0);
    }

    /// Each entry that is among any of these gets the vote, once.
    #[inline(never)]
    pub fn cast(&mut self, holders: &[Rc<Holders>], weight: u8) {
        match holders.iter().map(Rc::as_ref).collect::<Vec<_>>()[..] {
            [Holders::Many(bits, _)] => add(&mut self.votes, bits, weight),
            [Holders::Few(entries)] => entries.iter().for_each(|&entry| self.votes[entry as usize] += weight),
            ref several => {
                self.served.clear();
                self.served.resize(self.votes.len() / BLOCK, [0; LANES]);
                let served = self.served.as_flattened_mut();
                for holders in several {
                    match holders {
                        Holders::Many(bits, _) => {
                            served.iter_mut().zip(bits.as_flattened()).for_each(|(byte, more)| *byte |= more)
                        }
                        Holders::Few(entries) => {
                            entries.iter().map(|&entry| entry as usize).for_each(|entry| {
                                served[entry / BLOCK * LANES + entry % LANES] |= 1 << (entry / LANES % 8);
                            })
                        }
                    }
                }
                add(&mut self.votes, &self.served, weight);
            }
        }
    }

    /// Those that have any vote get up to `most` more for having so many strokes, and what `prior`
    /// makes of their commonness.
    #[inline(never)]
    pub fn favour(
        &mut self,
        profile: Profile<'_>,
        (fewest, largest): (u8, u8),
        most: u8,
        prior: impl Fn(u8) -> u8,
    ) {
        for ((votes, &ink), &commonness) in self.votes.iter_mut().zip(profile.inks).zip(profile.commonness) {
            let off = (fewest.saturating_sub(ink) | ink.saturating_sub(largest)).min(most / 4);
            let gain = most.wrapping_sub(off << 2).wrapping_add(prior(commonness));
            *votes = votes.saturating_add(gain & u8::from(*votes != 0).wrapping_neg());
        }
    }

    pub fn get_mut(&mut self, entry: usize) -> &mut u8 {
        &mut self.votes[entry]
    }

    pub fn mask(&mut self, masks: &[u8]) {
        self.votes.iter_mut().zip(masks).for_each(|(votes, mask)| *votes &= mask);
    }

    /// At most `length` entries with votes, those with the most first.
    #[inline(never)]
    pub fn leaders(&mut self, length: usize) -> Vec<u32> {
        let blocks = self.votes.as_chunks::<BLOCK>().0;
        self.peaks.clear();
        self.peaks.extend(blocks.iter().map(|block| block.iter().fold(0, |peak, &votes| peak.max(votes))));
        // If so many blocks reach a vote, at least so many entries do.
        let floor = floor_for(length, self.peaks.iter().copied());
        let mut leaders: Vec<u64> = Vec::new();
        for (place, block) in blocks.iter().enumerate().filter(|&(place, _)| self.peaks[place] >= floor) {
            let flags = block.map(|votes| u8::from(votes >= floor));
            for (start, eight) in (0..).step_by(8).zip(flags.as_chunks().0) {
                let mut flags = u64::from_le_bytes(*eight);
                while flags != 0 {
                    let lane = start + flags.trailing_zeros() as usize / 8;
                    leaders.push(u64::from(!block[lane]) << 32 | (place * BLOCK + lane) as u64);
                    flags &= flags - 1;
                }
            }
        }
        if leaders.len() > length {
            leaders.select_nth_unstable(length);
            leaders.truncate(length);
        }
        leaders.sort_unstable();
        leaders.into_iter().map(|key| key as u32).collect()
    }
}

#[inline(never)]
fn add(votes: &mut [u8], bits: &[Bits], weight: u8) {
    for (block, bits) in votes.as_chunks_mut::<BLOCK>().0.iter_mut().zip(bits) {
        for (row, votes) in block.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let gains = bits.map(|bits| if bits & 1 << row != 0 { weight } else { 0 });
            *votes = std::array::from_fn(|lane| votes[lane].wrapping_add(gains[lane]));
        }
    }
}

/// The highest vote that so many of these reach, or else 1.
fn floor_for(wanted: usize, votes: impl Iterator<Item = u8>) -> u8 {
    let (mut counts, mut reached) = ([0; 256], 0);
    votes.for_each(|votes| counts[usize::from(votes)] += 1);
    let is_enough = |votes: &u8| {
        reached += counts[usize::from(*votes)];
        reached >= wanted
    };
    (1..=u8::MAX).rev().find(is_enough).unwrap_or(1)
}
