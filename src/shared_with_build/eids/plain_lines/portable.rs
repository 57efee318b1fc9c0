//! The proof's instructions a bit at a time. It is too slow to use, but it lets the tests check the
//! proof on any CPU, and check the vector instructions against it.

use super::PlainRun;
use super::proof::{self, Instructions, Window};

pub fn plain_run(text: &[u8]) -> PlainRun {
    proof::plain_run(Portable, text)
}

#[derive(Clone, Copy)]
struct Portable;

fn bits_of(flags: impl Iterator<Item = bool>) -> u64 {
    flags.enumerate().fold(0, |bits, (place, flag)| bits | u64::from(flag) << place)
}

fn places(mask: u64) -> impl Iterator<Item = u32> {
    (0..64).filter(move |place| mask >> place & 1 != 0)
}

impl Instructions for Portable {
    fn compare<const ABOVE: bool>(self, window: &Window, ahead: usize, value: u8) -> u64 {
        let holds = |&byte: &u8| if ABOVE { byte as i8 > value as i8 } else { byte == value };
        bits_of(window[ahead..ahead + 64].iter().map(holds))
    }

    fn running_parity(self, bits: u64) -> u64 {
        bits_of((0..64).map(|place| (bits << (63 - place)).count_ones() % 2 == 1))
    }

    fn gather(self, bits: u64, from: u64) -> u64 {
        bits_of(places(from).map(|place| bits >> place & 1 != 0))
    }

    fn scatter(self, bits: u64, to: u64) -> u64 {
        places(to).enumerate().fold(0, |spread, (low, place)| spread | (bits >> low & 1) << place)
    }
}
