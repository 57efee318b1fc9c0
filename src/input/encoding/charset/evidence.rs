//! Gathers the lines of a text that can show its encoding.

use encoding_rs::Encoding;
use memchr::{memchr, memchr2, memchr2_iter, memrchr2};

/// An encoding is settled by so many bytes of such lines, if not by fewer.
pub const EVIDENCE_BYTES: usize = 96 << 10;
/// An input with a zero byte is nearly always binary, and a search of a folder should spend little on it.
const BINARY_EVIDENCE_BYTES: usize = 4 << 10;
/// ASCII is searched in blocks that stay in the cache for the second of two passes.
const BLOCK_BYTES: usize = 16 << 10;
/// So much of a line is kept before the first byte in it that is not plain ASCII.
const MAX_LEADING_ASCII: usize = 16;
/// Read as UTF-8, the other encodings have an invalid byte several times as often as this.
const NON_ASCII_BYTES_PER_STRAY: usize = 16;
const ESCAPE: u8 = 0x1B;

/// The length of the plain ASCII that starts the bytes. It ends at a zero byte too, and at an escape
/// that may be ISO 2022's shift to a set of Han characters.
pub fn ascii_prefix(bytes: &[u8]) -> usize {
    let mut start = 0;
    for block in bytes.chunks(BLOCK_BYTES) {
        let length = Encoding::ascii_valid_up_to(block);
        for place in memchr2_iter(0, ESCAPE, &block[..length]) {
            if matches!(bytes[start + place..], [0, ..] | [ESCAPE] | [ESCAPE, b'$', ..]) {
                return start + place;
            }
        }
        start += length;
        if length < block.len() {
            break;
        }
    }
    start
}

/// Whether the bytes are UTF-8, though they may end in the middle of a character.
pub fn is_utf8_so_far(bytes: &[u8]) -> bool {
    match simdutf8::compat::from_utf8(bytes) {
        Ok(_) => true,
        Err(error) => error.error_len().is_none(),
    }
}

/// The first lines of a text that are not plain ASCII.
#[derive(Default)]
pub struct Evidence {
    /// Each line ends in LF, unless the limit has cut it short.
    lines: Vec<u8>,
    /// The number of bytes in `lines` that are not UTF-8.
    invalid_bytes: usize,
    /// The number of bytes in characters that take three or four in UTF-8, as all Han characters do.
    /// Other encodings seldom make those by chance, though they often make the shorter ones.
    long_character_bytes: usize,
    non_ascii_bytes: usize,
    /// Some line is sound UTF-8, with more long characters than chance would make.
    has_utf8_line: bool,
    has_zero: bool,
}

impl Evidence {
    /// Takes some more of the text, which ends at the end of a line or of a character.
    pub fn add(&mut self, mut text: &[u8]) {
        while !self.is_full() {
            let telling = ascii_prefix(text);
            if telling == text.len() {
                return;
            }
            // The start of a long line must not crowd out what is telling in it.
            let earliest = telling.saturating_sub(MAX_LEADING_ASCII);
            let line_break = memrchr2(b'\n', b'\r', &text[earliest..telling]);
            text = &text[line_break.map_or(earliest, |place| earliest + place + 1)..];

            let room = EVIDENCE_BYTES - self.lines.len();
            let within_room = &text[..text.len().min(room)];
            let length = memchr2(b'\n', b'\r', within_room).unwrap_or(within_room.len());
            self.add_line(&text[..length]);
            text = &text[length..];
        }
    }

    fn add_line(&mut self, line: &[u8]) {
        let mut invalid_bytes = 0;
        let mut long_characters = 0;
        for run in line.utf8_chunks() {
            invalid_bytes += run.invalid().len();
            for c in run.valid().chars().filter(|c| c.len_utf8() >= 3) {
                long_characters += 1;
                self.long_character_bytes += c.len_utf8();
            }
        }
        self.invalid_bytes += invalid_bytes;
        self.non_ascii_bytes += line.iter().filter(|byte| !byte.is_ascii()).count();
        self.has_utf8_line |= invalid_bytes == 0 && long_characters > 1;
        self.has_zero |= memchr(0, line).is_some();

        self.lines.extend_from_slice(line);
        if !self.is_full() {
            self.lines.push(b'\n');
        }
    }

    pub fn is_full(&self) -> bool {
        self.lines.len() >= if self.has_zero { BINARY_EVIDENCE_BYTES } else { EVIDENCE_BYTES }
    }

    pub fn lines(&self) -> &[u8] {
        &self.lines
    }

    pub(super) fn invalid_bytes(&self) -> usize {
        self.invalid_bytes
    }

    pub(super) fn is_ascii(&self) -> bool {
        self.non_ascii_bytes == 0
    }

    pub(super) fn has_utf8_line(&self) -> bool {
        self.has_utf8_line
    }

    pub(super) fn has_zero(&self) -> bool {
        self.has_zero
    }

    /// Whether there are long characters of UTF-8, and they far outweigh any invalid bytes.
    pub fn is_plainly_utf8(&self) -> bool {
        if self.invalid_bytes == 0 {
            return self.long_character_bytes > 0;
        }
        // Among invalid bytes, the short characters may be there by chance too.
        let other_bytes = self.non_ascii_bytes - self.long_character_bytes;
        self.long_character_bytes > other_bytes + self.invalid_bytes
    }

    /// Whether so few bytes are invalid that chance can't explain it, whatever the script.
    pub(super) fn is_nearly_valid(&self) -> bool {
        self.invalid_bytes * NON_ASCII_BYTES_PER_STRAY <= self.non_ascii_bytes
    }

    pub(super) fn is_mostly_invalid(&self) -> bool {
        self.invalid_bytes * 2 > self.non_ascii_bytes
    }
}
