//! Passes over text sixteen three-byte characters at a time, with whatever vector instructions the CPU has.
//!
//! Chinese and Japanese are mostly long runs of such characters. So a step takes the next 48 bytes
//! to be sixteen of them, decodes all at once, and looks their bits up. Where the guess proves wrong,
//! the step ends early.

use super::bitmap::{Bitmap, Decoded};

const CHAR_BYTES: usize = 3;
const CHARS_PER_STEP: u32 = 16;
/// A step decodes 48 bytes, but its last load may read four more.
pub const BYTES_READ_PER_STEP: usize = 52;

/// A bit for each of some supposed characters, with the first one's lowest.
pub struct Lanes {
    /// The three bytes are really one character.
    pub well_formed: u32,
    /// The character would be a member.
    pub members: u32,
}

/// Returns where the first member starts, or else where too little is left for a step.
///
/// `count_others` says how many bytes come before one that could start a member, which is one from 0xE0 up.
/// This is always inlined, so that it is compiled with its caller's CPU features.
#[inline(always)]
pub fn skip<const SCANNED_BYTES: usize>(
    bitmap: &Bitmap,
    text: &[u8],
    test_sixteen: impl Fn(&[u8; BYTES_READ_PER_STEP]) -> Lanes,
    count_others: impl Fn(&[u8; SCANNED_BYTES]) -> usize,
) -> usize {
    let mut place = 0;
    while let Some(bytes) = text[place..].first_chunk() {
        let Lanes { well_formed, members } = test_sixteen(bytes);

        let passed = (members | !well_formed).trailing_zeros();
        // Adding a constant, and not `passed`, lets the CPU start the next step before this one is done.
        if passed == CHARS_PER_STEP {
            place += CHAR_BYTES * CHARS_PER_STEP as usize;
            continue;
        }
        place += CHAR_BYTES * passed as usize;
        let is_at_member = well_formed >> passed & 1 != 0;
        if is_at_member {
            break;
        }

        // The run has ended at ASCII, at a character of some other length, or at an invalid byte.
        if let Some(bytes) = text[place..].first_chunk()
            && let others @ 1.. = count_others(bytes)
        {
            place += others;
            continue;
        }
        match bitmap.step(&text[place..]) {
            Decoded::Member => break,
            Decoded::Other(length) => place += length,
        }
    }
    place
}
