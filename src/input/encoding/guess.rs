//! Guesses the encoding of a text that has no byte-order mark.
//!
//! The guess is chardetng's. There are just four rules beside it:
//!
//! - UTF-8 may have stray bytes.
//! - UTF-16 may lack its mark.
//! - ISO-2022-JP's escapes don't count as ASCII.
//! - A few characters, or a guess that isn't East Asian, are too little to go on.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, ISO_2022_JP, SHIFT_JIS};
use foldhash::HashSet;
use memchr::{memchr2_iter, memmem};

use super::names::{Charset, likelier_byte_order};

const EAST_ASIAN: [&Encoding; 5] = [SHIFT_JIS, EUC_JP, GBK, BIG5, EUC_KR];
/// So much of what isn't ASCII settles the encoding.
pub const SAMPLE_BYTES: usize = 2 << 10;
/// So much of a sample is enough to tell Shift_JIS.
const OPENING_BYTES: usize = 128;
/// With fewer different characters than this, the guess is too often wrong.
const MIN_CHARACTERS: usize = 7;
/// A stretch of ASCII this long is left out of a sample, but for a few bytes at each end.
const LONG_ASCII_BYTES: usize = 16;
const CONTEXT_BYTES: usize = 4;
/// ASCII is searched in blocks that stay in the cache for the second of two passes.
const BLOCK_BYTES: usize = 16 << 10;
/// Read as UTF-8, the other encodings have an invalid byte several times as often as this.
const NON_ASCII_BYTES_PER_STRAY: usize = 16;
/// The bytes that start a character of two bytes in some encoding.
const FIRST_LEAD_BYTE: u8 = 0x81;
const LAST_LEAD_BYTE: u8 = 0xFE;
/// No encoding has a byte below this as the second of a character.
const FIRST_TRAIL_BYTE: u8 = 0x40;
/// ISO 2022's shift to a set of Han characters. Terminals' escapes never start so.
const SHIFT_TO_HAN: &[u8] = b"\x1B$";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guess {
    /// The text is UTF-8, perhaps with stray bytes, or it is binary data.
    Utf8,
    Legacy(Charset),
    /// The text is not UTF-8, and has too few characters to tell what it is.
    TooLittle,
    /// The text is not UTF-8, nor in any encoding of East Asia.
    Unknown,
}

/// The first stretches of a text that are not ASCII.
#[derive(Default)]
pub struct Sample(Vec<u8>);

impl Sample {
    /// Takes some more of the text, which ends at the end of a character.
    pub fn add(&mut self, mut text: &[u8]) {
        while !self.is_full() {
            let start = ascii_prefix(text);
            if start == text.len() {
                return;
            }
            self.0.reserve(SAMPLE_BYTES + LONG_ASCII_BYTES - self.0.len());
            let stretch = &text[start..text.len().min(start + SAMPLE_BYTES - self.0.len())];
            let long_ascii = first_long_ascii(stretch);
            let end = start + long_ascii.map_or(stretch.len(), |offset| offset + CONTEXT_BYTES);
            self.0.extend_from_slice(&text[start.saturating_sub(CONTEXT_BYTES)..end]);
            text = &text[end..];
        }
    }

    pub fn is_full(&self) -> bool {
        self.0.len() >= SAMPLE_BYTES
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn is_plainly_utf8(&self) -> bool {
        ByteCounts::of(&self.0).is_plainly_utf8()
    }

    /// Whether any invalid bytes are strays: few among valid ones, or else unable to start a character of two bytes.
    fn is_utf8_with_strays(&self) -> bool {
        let counts = ByteCounts::of(&self.0);
        counts.invalid * NON_ASCII_BYTES_PER_STRAY <= counts.non_ascii
            || !self.has_invalid_pair()
            || counts.is_plainly_utf8()
    }

    /// Whether a byte that is invalid in UTF-8 could start a character of two bytes in another encoding.
    fn has_invalid_pair(&self) -> bool {
        let mut end = 0;
        self.0.utf8_chunks().any(|run| {
            let start = end + run.valid().len();
            end = start + run.invalid().len();
            matches!(self.0[start..], [FIRST_LEAD_BYTE..=LAST_LEAD_BYTE, FIRST_TRAIL_BYTE..=u8::MAX, ..])
        })
    }

    pub fn guess(&self) -> Guess {
        let is_binary = memchr::memchr(0, &self.0).is_some();
        if self.0.is_ascii() && !is_binary && memmem::find(&self.0, SHIFT_TO_HAN).is_some() {
            return Guess::Legacy(Charset::Standard(ISO_2022_JP));
        }
        if is_utf8_so_far(&self.0) || self.is_utf8_with_strays() {
            return Guess::Utf8;
        }

        let encoding = likeliest_encoding(&self.0);
        let has_enough_characters = |bytes: &[u8]| {
            let (text, _) = encoding.decode_without_bom_handling(bytes);
            text.chars().filter(|c| !c.is_ascii()).collect::<HashSet<char>>().len() >= MIN_CHARACTERS
        };
        let opening = &self.0[..self.0.len().min(OPENING_BYTES)];
        match (
            has_enough_characters(opening) || has_enough_characters(&self.0),
            EAST_ASIAN.contains(&encoding),
        ) {
            (true, true) => Guess::Legacy(Charset::Standard(encoding)),
            _ if is_binary => Guess::Utf8,
            (true, false) => Guess::Unknown,
            (false, _) => Guess::TooLittle,
        }
    }
}

/// How many bytes of a sample are of each kind, if it is read as UTF-8.
struct ByteCounts {
    non_ascii: usize,
    invalid: usize,
    /// Those in characters of three or four bytes, as all Han characters are.
    long: usize,
}

impl ByteCounts {
    fn of(bytes: &[u8]) -> ByteCounts {
        let non_ascii = bytes.iter().filter(|byte| !byte.is_ascii()).count();
        let mut counts = ByteCounts { non_ascii, invalid: 0, long: 0 };
        for run in bytes.utf8_chunks() {
            counts.invalid += run.invalid().len();
            counts.long +=
                run.valid().chars().map(char::len_utf8).filter(|&length| length >= 3).sum::<usize>();
        }
        counts
    }

    /// Whether there are long characters, and they outweigh the rest. Other encodings seldom make those by
    /// chance, though they often make the shorter ones.
    fn is_plainly_utf8(&self) -> bool {
        self.long > 0 && (self.invalid == 0 || 2 * self.long > self.non_ascii + self.invalid)
    }
}

fn first_long_ascii(bytes: &[u8]) -> Option<usize> {
    const HALF: usize = LONG_ASCII_BYTES / 2;

    // Such a stretch has one of these pieces whole, and they are much quicker to test.
    let (pieces, _) = bytes.as_chunks::<HALF>();
    let is_ascii = |piece: &[u8; HALF]| u64::from_ne_bytes(*piece) & u64::from_ne_bytes([0x80; HALF]) == 0;
    let mut ascii_pieces = pieces.iter().enumerate().filter(|(_, piece)| is_ascii(piece));
    ascii_pieces.find_map(|(index, _)| {
        let mut starts = (index * HALF).saturating_sub(HALF)..=index * HALF;
        starts.find(|&start| bytes.get(start..start + LONG_ASCII_BYTES).is_some_and(<[u8]>::is_ascii))
    })
}

/// chardetng's guess. It takes longer over a whole sample than a search does over a whole novel, so it is first asked
/// about the opening. Only Shift_JIS, whose bytes are unlike the others', can be told from so little.
pub fn likeliest_encoding(sample: &[u8]) -> &'static Encoding {
    let (opening, rest) = sample.split_at(sample.len().min(OPENING_BYTES));
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(opening, false);
    if detector.guess(None, Utf8Detection::Deny) != SHIFT_JIS {
        detector.feed(rest, false);
    }
    detector.guess(None, Utf8Detection::Deny)
}

/// Whether the text has a zero byte, as each line break in UTF-16 does, or is not UTF-8.
pub fn may_be_utf16(start: &[u8]) -> bool {
    let sample = &start[..start.len().min(SAMPLE_BYTES)];
    sample.contains(&0) || !is_utf8_so_far(sample)
}

/// The encoding of the text that starts so, if it is UTF-16 with no mark.
pub fn unmarked_utf16(start: &[u8]) -> Option<Charset> {
    let sample = &start[..start.len().min(SAMPLE_BYTES)];
    memchr::memchr(0, sample)?;
    let encoding = likelier_byte_order(sample);
    let (text, _) = encoding.decode_without_bom_handling(sample);
    // The sample may end in the middle of a character.
    let text = text.strip_suffix(char::REPLACEMENT_CHARACTER).unwrap_or(&text);

    let is_garbage =
        |c: char| c == char::REPLACEMENT_CHARACTER || (c.is_control() && !c.is_ascii_whitespace());
    // Binary data may be UTF-8 with a zero byte, and then its line breaks end up inside other characters.
    let keeps_lines = 2 * text.matches(['\n', '\r']).count() > memchr2_iter(b'\n', b'\r', sample).count();
    let is_text = !text.contains(is_garbage) && (keeps_lines || !is_utf8_so_far(sample));
    is_text.then_some(Charset::Standard(encoding))
}

/// The length of the plain ASCII that starts the bytes. It ends at a zero byte too, and at an escape
/// that may be ISO 2022's shift to a set of Han characters.
pub fn ascii_prefix(bytes: &[u8]) -> usize {
    let mut start = 0;
    for block in bytes.chunks(BLOCK_BYTES) {
        let length = Encoding::ascii_valid_up_to(block);
        for place in memchr2_iter(0, SHIFT_TO_HAN[0], &block[..length]) {
            let rest = &bytes[start + place..];
            if rest[0] == 0 || rest.starts_with(SHIFT_TO_HAN) || SHIFT_TO_HAN.starts_with(rest) {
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
