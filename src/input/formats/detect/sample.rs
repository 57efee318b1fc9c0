//! The first bytes of an input, and what they show before they are read as text.

use crate::input::formats::words;
use crate::model::eids::Utf8Counts;

/// Fewer invalid bytes than this may be strays. This many show another encoding.
const MIN_CONCLUSIVE_INVALID_BYTES: u64 = 8;
/// The longest sample that is ever asked for. It must reach past the comments and notices that start a
/// file, but all of it may be read before a search begins.
pub const SAMPLE_BYTES: usize = 256 << 10;

/// The magic bytes of a kind of file that can't be read.
struct FileSignature {
    offset: usize,
    magic: &'static [u8],
    /// What the file is and what to do about it, to follow "this is".
    description: &'static str,
}

const fn signature(offset: usize, magic: &'static [u8], description: &'static str) -> FileSignature {
    FileSignature { offset, magic, description }
}

const SIGNATURES: [FileSignature; 13] = [
    signature(
        0,
        b"PK\x03\x04",
        "a zip archive or a spreadsheet; unpack it, or read it as a table if it is .xlsx",
    ),
    signature(
        0,
        b"\xD0\xCF\x11\xE0",
        "an old or encrypted Office document; save it as CSV, or as .xlsx with no password",
    ),
    signature(257, b"ustar", "a tar archive; unpack it"),
    // One layer of gzip has been taken off by now.
    signature(0, b"\x1F\x8B", "gzipped twice; unpack it"),
    signature(0, b"\xFD7zXZ", "compressed with xz; unpack it"),
    signature(4, b"1AY&SY", "compressed with bzip2; unpack it"),
    signature(0, b"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it"),
    signature(0, b"7z\xBC\xAF", "a 7z archive; unpack it"),
    signature(0, b"SQLite format", "an SQLite database; export a table of characters and their IDS"),
    signature(0, b"%PDF-", "a PDF"),
    signature(0, b"{\\rtf", "rich text; save it as plain text"),
    signature(0, b"\x89IDSbvec", "an index; name the .eids file beside it"),
    signature(0, b"\x7FELF", "a program"),
];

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

    /// Describes the file, if its magic bytes are those of a kind that can't be read.
    pub fn unreadable_file_type(self) -> Option<&'static str> {
        let is_present = |signature: &&FileSignature| {
            self.bytes.get(signature.offset..).is_some_and(|rest| rest.starts_with(signature.magic))
        };
        SIGNATURES.iter().find(is_present).map(|signature| signature.description)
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
