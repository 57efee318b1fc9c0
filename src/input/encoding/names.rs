//! The names of encodings, and the choice of one for a text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// The first of these starts with UTF-16's byte-order mark, so they are looked for before that.
const UTF_32_MARKS: [[u8; 4]; 2] = [[0xFF, 0xFE, 0, 0], [0, 0, 0xFE, 0xFF]];

/// An encoding that can be decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Standard(&'static Encoding),
    /// Windows' Big5. Where the standard's has Hong Kong's characters, this has those that users define.
    Cp950,
}

impl Charset {
    pub const UTF_8: Charset = Charset::Standard(encoding_rs::UTF_8);

    /// The encoding of the Encoding Standard that this is, or is nearest to.
    pub fn standard(self) -> &'static Encoding {
        match self {
            Charset::Standard(encoding) => encoding,
            Charset::Cp950 => encoding_rs::BIG5,
        }
    }

    pub fn is_utf_16(self) -> bool {
        self == Charset::Standard(UTF_16LE) || self == Charset::Standard(UTF_16BE)
    }
}

/// What `--encoding` says.
#[derive(Clone, Copy, Debug)]
pub enum Coding {
    Named(Charset),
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
        "cp950" | "ms950" | "windows950" => return Ok(Coding::Named(Charset::Cp950)),
        "utf16" | "ucs2" | "unicode" => return Ok(Coding::Utf16),
        "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        "latin1" => "latin1",
        _ => label,
    };
    match Encoding::for_label_no_replacement(standard_label.as_bytes()) {
        Some(encoding) => Ok(Coding::Named(Charset::Standard(encoding))),
        None => Err("use a name such as utf-8, utf-16le, shift_jis, euc-jp, gb18030, big5 or euc-kr".into()),
    }
}

/// The encoding of the text that starts so, if its byte-order mark or the user names one. The mark
/// outranks the user, as it does in browsers.
pub fn declared_encoding(start: &[u8], named: Option<Coding>) -> Option<Charset> {
    if let Some((marked, _)) = Encoding::for_bom(start) {
        return Some(Charset::Standard(marked));
    }
    match named? {
        Coding::Named(encoding) => Some(encoding),
        Coding::Utf16 => Some(Charset::Standard(likelier_byte_order(start))),
    }
}

pub fn is_utf_32(start: &[u8]) -> bool {
    UTF_32_MARKS.iter().any(|mark| start.starts_with(mark))
}

/// Read the wrong way round, ASCII, operators, brackets and kana all turn into other things.
pub fn likelier_byte_order(start: &[u8]) -> &'static Encoding {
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
        // Ideographs, hangul, and the first halves of the ideographs in planes 2 and 3.
        0x4E00..=0x9FFF | 0xAC00..=0xD7A3 | 0xD840..=0xD8BF => 1,
        _ => 0,
    }
}
