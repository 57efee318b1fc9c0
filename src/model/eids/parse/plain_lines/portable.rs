//! The proof's instructions a bit at a time. It is too slow to use, but it lets the tests check the
//! proof on any CPU, and check the vector instructions against it.

use super::instructions::{BLOCK_BYTES, BlockWindow, Instructions};
use super::proof;
use super::run::PlainRun;

pub fn plain_run(text: &[u8]) -> PlainRun {
    proof::plain_run(Portable, text)
}

#[derive(Clone, Copy)]
struct Portable;

impl Instructions for Portable {
    fn equal(self, window: &BlockWindow, ahead: usize, value: u8) -> u64 {
        let bytes = &window[ahead..ahead + BLOCK_BYTES];
        mask_of(bytes.iter().map(|&byte| byte == value))
    }

    fn greater(self, window: &BlockWindow, ahead: usize, value: u8) -> u64 {
        let bytes = &window[ahead..ahead + BLOCK_BYTES];
        mask_of(bytes.iter().map(|&byte| byte as i8 > value as i8))
    }

    fn running_parity(self, bits: u64) -> u64 {
        let mut parity = 0;
        let mut is_odd = false;
        for place in 0..u64::BITS {
            is_odd ^= is_set(bits, place);
            parity |= u64::from(is_odd) << place;
        }
        parity
    }

    fn gather(self, bits: u64, from: u64) -> u64 {
        mask_of(set_places(from).map(|place| is_set(bits, place)))
    }

    fn spread(self, bits: u64) -> u64 {
        u64::from_le_bytes(std::array::from_fn(|byte| u8::from(is_set(bits, byte as u32))))
    }
}

fn is_set(bits: u64, place: u32) -> bool {
    bits >> place & 1 != 0
}

/// The places of the set bits, lowest first.
fn set_places(bits: u64) -> impl Iterator<Item = u32> {
    (0..u64::BITS).filter(move |&place| is_set(bits, place))
}

/// Packs flags into bits, with the first flag lowest.
fn mask_of(flags: impl Iterator<Item = bool>) -> u64 {
    let mut mask = 0;
    for (place, flag) in flags.enumerate() {
        mask |= u64::from(flag) << place;
    }
    mask
}
