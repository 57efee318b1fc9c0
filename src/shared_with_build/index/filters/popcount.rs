//! Runs a lambda filter over a batch of vectors, with AVX2 if the CPU has it.

use super::lambda::Lambda;
use crate::index::keys::Vector;

pub const BATCH: usize = 64;

/// Bit `i` of the result says whether vector `i` passes.
pub type Kernel = fn(&[Vector; BATCH], Lambda) -> u64;

pub fn portable(vectors: &[Vector; BATCH], filter: Lambda) -> u64 {
    let passes = |vector: &Vector| (vector & filter.mask).count_ones() >= filter.least;
    vectors.iter().rev().fold(0, |passed, vector| passed << 1 | u64::from(passes(vector)))
}

/// Those that this CPU can run, slowest first.
pub fn kernels() -> Vec<Kernel> {
    let portable: Kernel = portable;
    #[cfg(target_arch = "x86_64")]
    return [Some(portable), x86::avx2()].into_iter().flatten().collect();
    #[cfg(not(target_arch = "x86_64"))]
    return vec![portable];
}

/// The kernel looks up the bit count of each nibble, sums the bytes of each half vector, and adds
/// the two halves.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{BATCH, Kernel, Lambda, Vector};

    const NIBBLE_COUNTS: [i64; 2] = [0x0302_0201_0201_0100, 0x0403_0302_0302_0201];

    pub fn avx2() -> Option<Kernel> {
        // SAFETY: the kernel is handed out only if the CPU has AVX2.
        is_x86_feature_detected!("avx2").then_some(|vectors, filter| unsafe { run_avx2(vectors, filter) })
    }

    #[target_feature(enable = "avx2")]
    fn run_avx2(vectors: &[Vector; BATCH], filter: Lambda) -> u64 {
        let spread = |low: i64, high: i64| _mm256_broadcastsi128_si256(_mm_set_epi64x(high, low));
        let mask = spread(filter.mask as i64, (filter.mask >> 64) as i64);
        let table = spread(NIBBLE_COUNTS[0], NIBBLE_COUNTS[1]);
        let (nibble, too_few) = (_mm256_set1_epi8(0x0F), _mm256_set1_epi64x(i64::from(filter.least) - 1));
        let mut passed = 0;
        for pair in vectors.chunks_exact(2).rev() {
            // SAFETY: two vectors are 32 readable bytes, and this load needs no alignment.
            let bits = _mm256_and_si256(unsafe { _mm256_loadu_si256(pair.as_ptr().cast()) }, mask);
            let low = _mm256_shuffle_epi8(table, _mm256_and_si256(bits, nibble));
            let high = _mm256_shuffle_epi8(table, _mm256_and_si256(_mm256_srli_epi16::<4>(bits), nibble));
            let halves = _mm256_sad_epu8(_mm256_add_epi8(low, high), _mm256_setzero_si256());
            let counts = _mm256_add_epi64(halves, _mm256_shuffle_epi32::<0b01_00_11_10>(halves));
            let lanes = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(counts, too_few)));
            passed = passed << 2 | (lanes as u64 >> 1 & 0b11);
        }
        passed
    }
}
