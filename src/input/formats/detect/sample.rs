//! The first bytes of an input, and what they show before they are read as text.

use crate::input::formats::words;
use crate::model::eids::Utf8Counts;

/// Fewer invalid bytes than this may be strays. This many show another encoding.
const MIN_CONCLUSIVE_INVALID_BYTES: u64 = 8;
/// The longest sample that is ever asked for. It must reach past the comments and notices that start a
/// file, but all of it may be read before a search begins.
pub const SAMPLE_BYTES: usize = 256 << 10;

/// The first bytes of an input.
#[derive(Clone, Copy)]
pub struct Sample<'a> {
    pub bytes: &'a [u8],
    /// Whether the input ends where the sample does.
    pub is_everything: bool,
}

impl Sample<'_> {
    /// Whether no longer sample can be had, so that the format must be decided from this one.
    pub fn is_full(self) -> bool {
        self.is_everything || self.bytes.len() >= SAMPLE_BYTES
    }

    /// Decodes the sample's whole lines, if they are valid EUC-JP and are not valid UTF-8.
    pub fn decode_euc_jp(self) -> Option<String> {
        // A line that is cut short may end in half a character.
        let end = if self.is_everything { self.bytes.len() } else { memchr::memrchr(b'\n', self.bytes)? };
        words::decode_euc_jp(&self.bytes[..end])
    }

    /// Whether the sample has too many invalid bytes to be UTF-8 with a few strays.
    pub fn is_mostly_invalid(self) -> bool {
        let counts = Utf8Counts::of(self.bytes);
        let has_enough_evidence =
            self.is_everything || counts.invalid_bytes() >= MIN_CONCLUSIVE_INVALID_BYTES;
        counts.is_mostly_invalid() && has_enough_evidence
    }

    /// Whether the sample is UTF-16 with no byte-order mark, which has a zero byte beside each line feed.
    pub fn is_unmarked_utf_16(self) -> bool {
        if memchr::memchr(0, self.bytes).is_none() {
            return false;
        }

        let count_units = |wanted: [u8; 2]| self.bytes.chunks_exact(2).filter(|&unit| unit == wanted).count();
        let little_endian_breaks = count_units([b'\n', 0]);
        let big_endian_breaks = count_units([0, b'\n']);
        let line_feeds = memchr::memchr_iter(b'\n', self.bytes).count();

        let most_breaks_are_wide = little_endian_breaks.max(big_endian_breaks) * 2 > line_feeds;
        most_breaks_are_wide && Utf8Counts::of(self.bytes).invalid_bytes() > 0
    }
}
