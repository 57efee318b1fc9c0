//! Passes over text with AVX2, sixteen three-byte characters at a time.

use std::arch::x86_64::{
    __m256i, _mm256_and_si256, _mm256_andnot_si256, _mm256_castsi256_ps, _mm256_cmpeq_epi32,
    _mm256_cmpgt_epi8, _mm256_i32gather_epi32, _mm256_loadu_si256, _mm256_loadu2_m128i, _mm256_madd_epi16,
    _mm256_maddubs_epi16, _mm256_movemask_epi8, _mm256_movemask_ps, _mm256_set1_epi8, _mm256_set1_epi32,
    _mm256_setr_epi8, _mm256_shuffle_epi8, _mm256_sllv_epi32, _mm256_srli_epi32,
};

use super::set::CharacterSet;

/// A step reads so many bytes, of which it decodes 48.
const WINDOW: usize = 52;
const LANES: u32 = 16;

/// Takes the first 24 bytes as eight characters. Returns a bit for each that has the shape of one,
/// and a bit for each that would then be a member.
#[inline]
#[target_feature(enable = "avx2")]
fn test_eight(bits: &[u32; 0x1_0000 / 32], bytes: &[u8; 28]) -> (u32, u32) {
    let signs = |lanes: __m256i| _mm256_movemask_ps(_mm256_castsi256_ps(lanes)) as u32;
    // SAFETY: each half reads 16 of the 28 bytes, from offsets 0 and 12.
    let halves = unsafe { _mm256_loadu2_m128i(bytes[12..].as_ptr().cast(), bytes.as_ptr().cast()) };
    #[rustfmt::skip]
    let last_byte_lowest = _mm256_setr_epi8(
        2, 1, 0, -1, 5, 4, 3, -1, 8, 7, 6, -1, 11, 10, 9, -1,
        2, 1, 0, -1, 5, 4, 3, -1, 8, 7, 6, -1, 11, 10, 9, -1,
    );
    let (lanes, markers) = (_mm256_shuffle_epi8(halves, last_byte_lowest), _mm256_set1_epi32(0xF0_C0C0));
    let is_shaped = _mm256_cmpeq_epi32(_mm256_and_si256(lanes, markers), _mm256_set1_epi32(0xE0_8080));
    // The three bytes are worth 1, 64 and 4096.
    let pairs = _mm256_maddubs_epi16(_mm256_andnot_si256(markers, lanes), _mm256_set1_epi32(0x0001_4001));
    let codes = _mm256_madd_epi16(pairs, _mm256_set1_epi32(0x1000_0001));
    // SAFETY: with the markers cleared a code has 16 bits, so its word is within `bits`.
    let words = unsafe { _mm256_i32gather_epi32::<4>(bits.as_ptr().cast(), _mm256_srli_epi32::<5>(codes)) };
    (signs(is_shaped), signs(_mm256_sllv_epi32(words, _mm256_andnot_si256(codes, _mm256_set1_epi32(31)))))
}

/// How many of 32 bytes come before one that could start a member.
#[inline]
#[target_feature(enable = "avx2")]
fn count_others(bytes: &[u8; 32]) -> usize {
    // SAFETY: it reads just these 32 bytes.
    let bytes = unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) };
    let leads = _mm256_and_si256(bytes, _mm256_cmpgt_epi8(bytes, _mm256_set1_epi8(0xDF_u8 as i8)));
    _mm256_movemask_epi8(leads).trailing_zeros() as usize
}

/// Returns where the first member starts, or else where too little is left for a step.
#[target_feature(enable = "avx2")]
pub fn skip(set: &CharacterSet, text: &[u8]) -> usize {
    let (Some(bits), mut at) = (set.bits.first_chunk(), 0) else { return 0 };
    while let Some(window) = text[at..].first_chunk::<WINDOW>() {
        let (Some(first), Some(second)) = (window.first_chunk(), window.last_chunk()) else { break };
        let (first, second) = (test_eight(bits, first), test_eight(bits, second));
        let (shaped, members) = (first.0 | second.0 << 8, first.1 | second.1 << 8);
        let passed = (members | !shaped).trailing_zeros();
        // Not adding `passed` here lets the next step start before this one is done.
        if passed == LANES {
            at += 3 * LANES as usize;
            continue;
        }
        at += 3 * passed as usize;
        if shaped >> passed & 1 != 0 {
            break;
        }
        match text[at..].first_chunk().map(|bytes| count_others(bytes)) {
            Some(others @ 1..) => at += others,
            _ => match set.step(&text[at..]) {
                Ok(_) => break,
                Err(length) => at += length,
            },
        }
    }
    at
}
