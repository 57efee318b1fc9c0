//! Runs a lambda filter over a batch of vectors, with AVX2 if the CPU has it.

use super::bits::BloomVector;
use super::lambda::Lambda;

/// A batch has as many vectors as a kernel's result has bits.
pub const BATCH_SIZE: usize = u64::BITS as usize;

pub type VectorBatch = [BloomVector; BATCH_SIZE];

/// Tests a batch. Bit `i` of the result says whether vector `i` passes.
pub type LambdaKernel = fn(&VectorBatch, Lambda) -> u64;

/// The fastest kernel that this CPU can run.
pub fn fastest_kernel() -> LambdaKernel {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the CPU has AVX2, as was just checked.
        return |vectors, filter| unsafe { avx2(vectors, filter) };
    }
    portable
}

/// The kernel for any CPU.
pub fn portable(vectors: &VectorBatch, filter: Lambda) -> u64 {
    let mut passed = 0;
    // Going backwards shifts the first vector's answer in last, to bit 0.
    for vector in vectors.iter().rev() {
        let passes = (vector & filter.mask).count_ones() >= filter.min_bits;
        passed = (passed << 1) | u64::from(passes);
    }
    passed
}

/// Tests two vectors at a time.
///
/// AVX2 has no instruction that counts bits. So this looks up the count of each nibble, sums those
/// over each 64-bit half of a vector, and adds the two halves.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn avx2(vectors: &VectorBatch, filter: Lambda) -> u64 {
    use std::arch::x86_64::*;

    /// Byte `n`, from the lowest, is the number of bits that are set in `n`.
    const NIBBLE_COUNTS: u128 = 0x0403_0302_0302_0201_0302_0201_0201_0100;
    /// The shuffle that swaps the two 64-bit halves of each vector.
    const SWAP_HALVES: i32 = 0b01_00_11_10;

    let twice = |value: u128| _mm256_broadcastsi128_si256(_mm_set_epi64x((value >> 64) as i64, value as i64));
    let mask = twice(filter.mask);
    let nibble_counts = twice(NIBBLE_COUNTS);
    let nibble_mask = _mm256_set1_epi8(0x0F);
    // AVX2 can test for "greater than", but not for "at least".
    let too_few = _mm256_set1_epi64x(i64::from(filter.min_bits) - 1);

    let mut passed = 0;
    for pair in vectors.chunks_exact(2).rev() {
        // SAFETY: two vectors are 32 readable bytes, and this load needs no alignment.
        let loaded = unsafe { _mm256_loadu_si256(pair.as_ptr().cast()) };
        let bits = _mm256_and_si256(loaded, mask);

        let low_nibbles = _mm256_and_si256(bits, nibble_mask);
        let high_nibbles = _mm256_and_si256(_mm256_srli_epi16::<4>(bits), nibble_mask);
        let low_counts = _mm256_shuffle_epi8(nibble_counts, low_nibbles);
        let high_counts = _mm256_shuffle_epi8(nibble_counts, high_nibbles);
        let byte_counts = _mm256_add_epi8(low_counts, high_counts);

        // The sum of eight bytes' distances from zero is just their sum.
        let half_counts = _mm256_sad_epu8(byte_counts, _mm256_setzero_si256());
        let counts = _mm256_add_epi64(half_counts, _mm256_shuffle_epi32::<SWAP_HALVES>(half_counts));

        // Both halves of a vector now hold its count, so of these four answers the middle two are
        // one for each vector.
        let has_enough = _mm256_cmpgt_epi64(counts, too_few);
        let answers = _mm256_movemask_pd(_mm256_castsi256_pd(has_enough)) as u64;
        passed = (passed << 2) | ((answers >> 1) & 0b11);
    }
    passed
}
