//! The names of encodings, and the choice of one for a text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// The first of these starts with UTF-16's byte-order mark, so they are looked for before that.
const UTF_32_MARKS: [[u8; 4]; 2] = [[0xFF, 0xFE, 0, 0], [0, 0, 0xFE, 0xFF]];

/// What `--encoding` says.
#[derive(Clone, Copy, Debug)]
pub enum Coding {
    Named(&'static Encoding),
    /// UTF-16, in whichever byte order makes sense of the text.
    Utf16,
}

pub fn parse_encoding(label: &str) -> Result<Coding, String> {
    // These are the names that Windows, iconv and Python use, where the Encoding Standard lacks them.
    let standard_label = match label.to_ascii_lowercase().replace(['_', '-'], "").as_str() {
        "cp932" | "shiftjis" => "shift_jis",
        "eucjp" => "euc-jp",
        "cp936" | "euccn" => "gbk",
        "cp949" | "euckr" => "euc-kr",
        "cp950" => "big5",
        "utf16" | "ucs2" | "unicode" => return Ok(Coding::Utf16),
        "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        "latin1" => "latin1",
        _ => label,
    };
    match Encoding::for_label_no_replacement(standard_label.as_bytes()) {
        Some(encoding) => Ok(Coding::Named(encoding)),
        None => Err("use a name such as utf-8, utf-16le, shift_jis, euc-jp, gb18030, big5 or euc-kr".into()),
    }
}

/// The encoding of the text that starts so, if its byte-order mark or the user names one. The mark
/// outranks the user, as it does in browsers.
pub fn declared_encoding(start: &[u8], named: Option<Coding>) -> Option<&'static Encoding> {
    if let Some((marked, _)) = Encoding::for_bom(start) {
        return Some(marked);
    }
    match named? {
        Coding::Named(encoding) => Some(encoding),
        Coding::Utf16 => Some(likelier_byte_order(start)),
    }
}

pub fn is_utf_16(encoding: &'static Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

pub fn is_utf_32(start: &[u8]) -> bool {
    UTF_32_MARKS.iter().any(|mark| start.starts_with(mark))
}

/// Read the wrong way round, ASCII, operators, brackets and kana all turn into other things.
fn likelier_byte_order(start: &[u8]) -> &'static Encoding {
    let mut as_big_endian = 0;
    let mut as_little_endian = 0;
    for &unit in start.as_chunks().0 {
        as_big_endian += plausibility(u16::from_be_bytes(unit));
        as_little_endian += plausibility(u16::from_le_bytes(unit));
    }
    if as_big_endian > as_little_endian { UTF_16BE } else { UTF_16LE }
}

/// How strongly one UTF-16 unit suggests that it was read the right way round. The narrower its
/// range, the less likely a swapped unit is to fall in it.
fn plausibility(unit: u16) -> usize {
    match unit {
        // The line feed, the operators and 【】.
        0x0A | 0x2FF0..=0x2FFF | 0x3010 | 0x3011 => 8,
        // Other ASCII, CJK punctuation and kana.
        0x09 | 0x0D | 0x20..=0x7E | 0x3000..=0x30FF => 2,
        // Ideographs, and the first halves of those in planes 2 and 3.
        0x4E00..=0x9FFF | 0xD840..=0xD8BF => 1,
        _ => 0,
    }
}
