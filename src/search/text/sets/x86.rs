//! The steps of the search with AVX2, which looks up eight characters' bits with one gather.

use std::arch::x86_64::{
    __m256i, _mm256_and_si256, _mm256_andnot_si256, _mm256_castsi256_ps, _mm256_cmpeq_epi32,
    _mm256_cmpgt_epi8, _mm256_i32gather_epi32, _mm256_loadu_si256, _mm256_loadu2_m128i, _mm256_madd_epi16,
    _mm256_maddubs_epi16, _mm256_movemask_epi8, _mm256_movemask_ps, _mm256_set1_epi8, _mm256_set1_epi32,
    _mm256_setr_epi8, _mm256_shuffle_epi8, _mm256_sllv_epi32, _mm256_srli_epi32,
};

use super::bitmap::{Bitmap, FIRST_PLANE_WORDS};
use super::steps::{self, BYTES_READ_PER_STEP, Lanes};

/// Takes the first 24 bytes as eight characters.
#[inline]
#[target_feature(enable = "avx2")]
fn test_eight(bits: &[u64; FIRST_PLANE_WORDS], bytes: &[u8; 28]) -> Lanes {
    let top_bits = |lanes: __m256i| _mm256_movemask_ps(_mm256_castsi256_ps(lanes)) as u32;

    // SAFETY: each half reads 16 of the 28 bytes, from offsets 0 and 12.
    let halves = unsafe { _mm256_loadu2_m128i(bytes[12..].as_ptr().cast(), bytes.as_ptr().cast()) };
    #[rustfmt::skip]
    let last_byte_lowest = _mm256_setr_epi8(
        2, 1, 0, -1, 5, 4, 3, -1, 8, 7, 6, -1, 11, 10, 9, -1,
        2, 1, 0, -1, 5, 4, 3, -1, 8, 7, 6, -1, 11, 10, 9, -1,
    );
    let lanes = _mm256_shuffle_epi8(halves, last_byte_lowest);

    // UTF-8 marks the three bytes as 1110xxxx 10xxxxxx 10xxxxxx.
    let markers = _mm256_set1_epi32(0xF0_C0C0);
    let is_well_formed = _mm256_cmpeq_epi32(_mm256_and_si256(lanes, markers), _mm256_set1_epi32(0xE0_8080));

    // Without their markers the three bytes are worth 1, 64 and 4096, which two multiplications add up.
    let payloads = _mm256_andnot_si256(markers, lanes);
    let pairs = _mm256_maddubs_epi16(payloads, _mm256_set1_epi32(0x0001_4001));
    let codes = _mm256_madd_epi16(pairs, _mm256_set1_epi32(0x1000_0001));

    // This reads half words. The low half of each comes first in memory, so the bits keep their order.
    // SAFETY: with the markers cleared a code has 16 bits, so its half word is within `bits`.
    let words = unsafe { _mm256_i32gather_epi32::<4>(bits.as_ptr().cast(), _mm256_srli_epi32::<5>(codes)) };
    let shifts_to_top = _mm256_andnot_si256(codes, _mm256_set1_epi32(31));
    Lanes {
        well_formed: top_bits(is_well_formed),
        members: top_bits(_mm256_sllv_epi32(words, shifts_to_top)),
    }
}

/// How many of 32 bytes come before one that could start a member, which is one from 0xE0 up.
#[inline]
#[target_feature(enable = "avx2")]
fn count_others(bytes: &[u8; 32]) -> usize {
    // SAFETY: it reads just these 32 bytes.
    let bytes = unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) };
    // The comparison is signed, so ASCII passes it too. Only the others have their top bit set.
    let leads = _mm256_and_si256(bytes, _mm256_cmpgt_epi8(bytes, _mm256_set1_epi8(0xDF_u8 as i8)));
    _mm256_movemask_epi8(leads).trailing_zeros() as usize
}

#[inline]
#[target_feature(enable = "avx2")]
fn test_sixteen(bits: &[u64; FIRST_PLANE_WORDS], bytes: &[u8; BYTES_READ_PER_STEP]) -> Lanes {
    let first = test_eight(bits, bytes.first_chunk().expect("a step has more than half of its bytes"));
    let second = test_eight(bits, bytes.last_chunk().expect("a step has more than half of its bytes"));
    Lanes {
        well_formed: first.well_formed | second.well_formed << 8,
        members: first.members | second.members << 8,
    }
}

#[target_feature(enable = "avx2")]
pub fn skip(bitmap: &Bitmap, text: &[u8]) -> usize {
    let bits = bitmap.first_plane();
    steps::skip(bitmap, text, |bytes| test_sixteen(bits, bytes), |bytes| count_others(bytes))
}

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
}
