//! The instructions behind the proof, in two widths.

use std::arch::x86_64::*;

use super::proof::{self, Instructions, Window};
use super::{Kernel, PlainRun};

fn has_bit_instructions() -> bool {
    is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
        && is_x86_feature_detected!("pclmulqdq")
}

pub fn avx2() -> Option<Kernel> {
    let usable = is_x86_feature_detected!("avx2") && has_bit_instructions();
    // SAFETY: the kernel is handed out only if the CPU has all the features that it enables.
    usable.then_some(|text| unsafe { run_avx2(text) })
}

pub fn avx512() -> Option<Kernel> {
    let usable =
        is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw") && has_bit_instructions();
    // SAFETY: the kernel is handed out only if the CPU has all the features that it enables.
    usable.then_some(|text| unsafe { run_avx512(text) })
}

#[target_feature(enable = "avx2,bmi2,popcnt,pclmulqdq")]
fn run_avx2(text: &[u8]) -> PlainRun {
    proof::plain_run(Vectors::<false>(()), text)
}

#[target_feature(enable = "avx512f,avx512bw,bmi2,popcnt,pclmulqdq")]
fn run_avx512(text: &[u8]) -> PlainRun {
    proof::plain_run(Vectors::<true>(()), text)
}

/// Made only by the two functions above, so having one shows that the CPU has their features.
#[derive(Clone, Copy)]
struct Vectors<const WIDE: bool>(());

impl<const WIDE: bool> Instructions for Vectors<WIDE> {
    #[inline(always)]
    fn compare<const ABOVE: bool>(self, window: &Window, ahead: usize, value: u8) -> u64 {
        let bytes = window[ahead..ahead + 64].as_ptr();
        // SAFETY: `self` shows that the CPU has these, and the loads read the 64 bytes just sliced.
        unsafe {
            if WIDE {
                let (bytes, value) = (_mm512_loadu_si512(bytes.cast()), _mm512_set1_epi8(value as i8));
                return if ABOVE {
                    _mm512_cmpgt_epi8_mask(bytes, value)
                } else {
                    _mm512_cmpeq_epi8_mask(bytes, value)
                };
            }
            let (low, high) = (_mm256_loadu_si256(bytes.cast()), _mm256_loadu_si256(bytes.add(32).cast()));
            let value = _mm256_set1_epi8(value as i8);
            let (low, high) = match ABOVE {
                true => (_mm256_cmpgt_epi8(low, value), _mm256_cmpgt_epi8(high, value)),
                false => (_mm256_cmpeq_epi8(low, value), _mm256_cmpeq_epi8(high, value)),
            };
            opaque(u64::from(_mm256_movemask_epi8(low) as u32))
                | u64::from(_mm256_movemask_epi8(high) as u32) << 32
        }
    }

    #[inline(always)]
    fn running_parity(self, bits: u64) -> u64 {
        // SAFETY: `self` shows that the CPU has PCLMULQDQ.
        unsafe {
            _mm_cvtsi128_si64(_mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(bits as i64), _mm_set1_epi8(-1)))
                as u64
        }
    }

    #[inline(always)]
    fn gather(self, bits: u64, from: u64) -> u64 {
        // SAFETY: `self` shows that the CPU has BMI2.
        unsafe { _pext_u64(bits, from) }
    }

    #[inline(always)]
    fn scatter(self, bits: u64, to: u64) -> u64 {
        // SAFETY: `self` shows that the CPU has BMI2.
        unsafe { _pdep_u64(bits, to) }
    }
}

/// Hides where a mask came from. LLVM would otherwise rebuild some masks a byte at a time.
#[inline(always)]
fn opaque(mut bits: u64) -> u64 {
    // SAFETY: the assembly is only a comment.
    unsafe { std::arch::asm!("/* {0} */", inout(reg) bits, options(pure, nomem, nostack, preserves_flags)) };
    bits
}
