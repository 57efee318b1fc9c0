//! The proof's instructions on 64-bit ARM. NEON compares the bytes, and plain arithmetic does the rest.

use std::arch::aarch64::*;

use super::instructions::{BLOCK_BYTES, BlockWindow, Instructions, ONES};
use super::proof;
use super::run::{Kernel, PlainRun};

/// A word in which byte N has just bit N.
const OWN_BITS: u64 = 0x8040_2010_0804_0201;

/// The kernel that uses NEON, if this CPU can run it.
pub fn kernel() -> Option<Kernel> {
    if !std::arch::is_aarch64_feature_detected!("neon") {
        return None;
    }
    // SAFETY: the CPU has just been found to have NEON.
    Some(|text| unsafe { run(text) })
}

#[target_feature(enable = "neon")]
fn run(text: &[u8]) -> PlainRun {
    proof::plain_run(Neon, text)
}

/// Only the function above makes one of these, so having one shows that the CPU has NEON.
#[derive(Clone, Copy)]
struct Neon;

impl Neon {
    /// The mask of the bytes that pass a comparison, which sets all the bits of each such lane.
    #[inline(always)]
    fn mask(self, window: &BlockWindow, ahead: usize, compare: impl Fn(uint8x16_t) -> uint8x16_t) -> u64 {
        let bytes = window[ahead..ahead + BLOCK_BYTES].as_ptr();
        // SAFETY: `self` shows that the CPU has NEON, and the load reads the bytes just sliced.
        unsafe {
            let uint8x16x4_t(first, second, third, fourth) = vld1q_u8_x4(bytes);
            let own_bit = |lanes| vandq_u8(compare(lanes), vreinterpretq_u8_u64(vdupq_n_u64(OWN_BITS)));

            // Adding neighbours three times over joins each eight lanes into one byte.
            let low_half = vpaddq_u8(own_bit(first), own_bit(second));
            let high_half = vpaddq_u8(own_bit(third), own_bit(fourth));
            let fours = vpaddq_u8(low_half, high_half);
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
        }
    }
}

impl Instructions for Neon {
    #[inline(always)]
    fn equal(self, window: &BlockWindow, ahead: usize, value: u8) -> u64 {
        // SAFETY: `self` shows that the CPU has NEON.
        self.mask(window, ahead, |lanes| unsafe { vceqq_u8(lanes, vdupq_n_u8(value)) })
    }

    #[inline(always)]
    fn greater(self, window: &BlockWindow, ahead: usize, value: u8) -> u64 {
        // SAFETY: `self` shows that the CPU has NEON.
        self.mask(window, ahead, |lanes| unsafe {
            vcgtq_s8(vreinterpretq_s8_u8(lanes), vdupq_n_s8(value as i8))
        })
    }

    /// After each step, a bit is the parity of twice as many bits as before.
    #[inline(always)]
    fn running_parity(self, mut bits: u64) -> u64 {
        for distance in [1, 2, 4, 8, 16, 32] {
            bits ^= bits << distance;
        }
        bits
    }

    /// This takes a step for each bit that is packed, and a block has few operators or line feeds.
    #[inline(always)]
    fn gather(self, bits: u64, from: u64) -> u64 {
        let mut packed = 0;
        let mut unpacked = bits & from;
        while unpacked != 0 {
            let lower_places = !unpacked & (unpacked - 1);
            packed |= 1 << (from & lower_places).count_ones();
            unpacked &= unpacked - 1;
        }
        packed
    }

    #[inline(always)]
    fn spread(self, bits: u64) -> u64 {
        let own_bits = ((bits & 0xFF) * ONES) & OWN_BITS;
        // Adding 0x7F sets the high bit of every byte but a zero, and never carries out of one.
        ((own_bits + 0x7F * ONES) >> 7) & ONES
    }
}
