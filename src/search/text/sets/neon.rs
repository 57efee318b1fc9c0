//! The steps of the search with NEON. It has no gather, so each character's bit is fetched by itself.

use std::arch::aarch64::{
    uint8x16_t, uint8x16x2_t, uint8x16x3_t, vaddv_u8, vandq_u8, vceqq_u8, vcgeq_u8, vdupq_n_u8, vdupq_n_u64,
    vget_high_u8, vget_low_u8, vld1q_u8, vld3q_u8, vreinterpretq_u8_u64, vshrq_n_u8, vsliq_n_u8, vst2q_u8,
};

use super::bitmap::{Bitmap, FIRST_PLANE_WORDS};
use super::steps::{self, BYTES_READ_PER_STEP, Lanes};
use crate::model::bitmap;

const LANES: usize = 16;

#[inline]
#[target_feature(enable = "neon")]
fn test_sixteen(bits: &[u64; FIRST_PLANE_WORDS], bytes: &[u8; BYTES_READ_PER_STEP]) -> Lanes {
    // SAFETY: it reads the first 48 of these bytes, and deals them out to three vectors.
    let uint8x16x3_t(leads, seconds, thirds) = unsafe { vld3q_u8(bytes.as_ptr()) };

    // UTF-8 marks the three bytes as 1110xxxx 10xxxxxx 10xxxxxx.
    let has_marker = |lanes, mask, marker| vceqq_u8(vandq_u8(lanes, vdupq_n_u8(mask)), vdupq_n_u8(marker));
    let are_continuations = vandq_u8(has_marker(seconds, 0xC0, 0x80), has_marker(thirds, 0xC0, 0x80));
    let well_formed = lane_bits(vandq_u8(has_marker(leads, 0xF0, 0xE0), are_continuations));

    // Each of these keeps the low bits of its first operand, and shifts the second in above them.
    let low_bytes = vsliq_n_u8::<6>(thirds, seconds);
    let high_bytes = vsliq_n_u8::<4>(vshrq_n_u8::<2>(seconds), leads);
    let mut codes = [[0u8; 2]; LANES];
    // SAFETY: it writes just the 32 bytes of `codes`, taking from the two vectors in turn.
    unsafe { vst2q_u8(codes.as_mut_ptr().cast(), uint8x16x2_t(low_bytes, high_bytes)) };

    let mut members = 0;
    for (lane, code) in codes.into_iter().enumerate() {
        let code = u32::from(u16::from_le_bytes(code));
        members |= u32::from(bitmap::contains(bits, code)) << lane;
    }
    Lanes { well_formed, members }
}

#[inline]
#[target_feature(enable = "neon")]
fn count_others(bytes: &[u8; LANES]) -> usize {
    // SAFETY: it reads just these 16 bytes.
    let bytes = unsafe { vld1q_u8(bytes.as_ptr()) };
    let leads = lane_bits(vcgeq_u8(bytes, vdupq_n_u8(0xE0)));
    (leads.trailing_zeros() as usize).min(LANES)
}

/// A bit for each lane of a comparison's result. Each lane keeps the one bit that is its own, and each half is summed.
#[inline]
#[target_feature(enable = "neon")]
fn lane_bits(lanes: uint8x16_t) -> u32 {
    let own_bits = vandq_u8(lanes, vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201)));
    u32::from(vaddv_u8(vget_low_u8(own_bits))) | u32::from(vaddv_u8(vget_high_u8(own_bits))) << 8
}

#[target_feature(enable = "neon")]
pub fn skip(bitmap: &Bitmap, text: &[u8]) -> usize {
    let bits = bitmap.first_plane();
    steps::skip(bitmap, text, |bytes| test_sixteen(bits, bytes), |bytes| count_others(bytes))
}

pub fn is_available() -> bool {
    std::arch::is_aarch64_feature_detected!("neon")
}
