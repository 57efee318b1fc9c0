//! The proof's instructions on x86-64, with AVX2.
//!
//! The whole proof is `#[inline(always)]`, so that it is compiled into the kernel here with its CPU features.

use std::arch::x86_64::*;

use super::instructions::{BLOCK_BYTES, BlockWindow, Instructions, ONES};
use super::proof;
use super::run::{Kernel, PlainRun};

/// The kernel that uses AVX2, if this CPU can run it.
pub fn avx2_kernel() -> Option<Kernel> {
    let is_usable = is_x86_feature_detected!("avx2") && has_bit_instructions();
    if !is_usable {
        return None;
    }
    // SAFETY: the CPU has just been found to have all the features that `run_avx2` enables.
    Some(|text| unsafe { run_avx2(text) })
}

/// Whether the CPU has the instructions that the kernel uses on masks.
fn has_bit_instructions() -> bool {
    is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
        && is_x86_feature_detected!("pclmulqdq")
}

#[target_feature(enable = "avx2,bmi2,popcnt,pclmulqdq")]
fn run_avx2(text: &[u8]) -> PlainRun {
    proof::plain_run(X86, text)
}

/// Only the function above makes one of these, so having one shows that the CPU has its features.
#[derive(Clone, Copy)]
struct X86;

/// An AVX2 vector holds half a block.
const HALF_BLOCK: usize = BLOCK_BYTES / 2;

impl Instructions for X86 {
    #[inline(always)]
    fn equal(self, window: &BlockWindow, ahead: usize, value: u8) -> u64 {
        let bytes = window[ahead..ahead + BLOCK_BYTES].as_ptr();
        // SAFETY: `self` shows that the CPU has AVX2, and the loads read the bytes just sliced.
        unsafe {
            let value = _mm256_set1_epi8(value as i8);
            let low = _mm256_cmpeq_epi8(_mm256_loadu_si256(bytes.cast()), value);
            let high = _mm256_cmpeq_epi8(_mm256_loadu_si256(bytes.add(HALF_BLOCK).cast()), value);
            join_halves(_mm256_movemask_epi8(low), _mm256_movemask_epi8(high))
        }
    }

    #[inline(always)]
    fn greater(self, window: &BlockWindow, ahead: usize, value: u8) -> u64 {
        let bytes = window[ahead..ahead + BLOCK_BYTES].as_ptr();
        // SAFETY: `self` shows that the CPU has AVX2, and the loads read the bytes just sliced.
        unsafe {
            let value = _mm256_set1_epi8(value as i8);
            let low = _mm256_cmpgt_epi8(_mm256_loadu_si256(bytes.cast()), value);
            let high = _mm256_cmpgt_epi8(_mm256_loadu_si256(bytes.add(HALF_BLOCK).cast()), value);
            join_halves(_mm256_movemask_epi8(low), _mm256_movemask_epi8(high))
        }
    }

    /// A carry-less multiplication by all ones XORs each bit into every bit above it.
    #[inline(always)]
    fn running_parity(self, bits: u64) -> u64 {
        // SAFETY: `self` shows that the CPU has PCLMULQDQ.
        unsafe {
            let all_ones = _mm_set1_epi8(-1);
            let product = _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(bits as i64), all_ones);
            _mm_cvtsi128_si64(product) as u64
        }
    }

    #[inline(always)]
    fn gather(self, bits: u64, from: u64) -> u64 {
        // SAFETY: `self` shows that the CPU has BMI2.
        unsafe { _pext_u64(bits, from) }
    }

    #[inline(always)]
    fn spread(self, bits: u64) -> u64 {
        // SAFETY: `self` shows that the CPU has BMI2.
        unsafe { _pdep_u64(bits, ONES) }
    }
}

/// Makes the mask of a block from the masks of its halves.
#[inline(always)]
fn join_halves(low: i32, high: i32) -> u64 {
    opaque(u64::from(low as u32)) | u64::from(high as u32) << HALF_BLOCK
}

/// Hides where a mask came from. LLVM would otherwise rebuild some masks a byte at a time.
#[inline(always)]
fn opaque(mut bits: u64) -> u64 {
    // SAFETY: the assembly is only a comment.
    unsafe { std::arch::asm!("/* {0} */", inout(reg) bits, options(pure, nomem, nostack, preserves_flags)) };
    bits
}
