//! Bytes to characters: UTF-8 with invalid bytes skipped, backslash escapes, and the gaps between
//! entries.

use super::syntax::BYTE_ORDER_MARK;

/// Keeps the rescan of an escape that arrives in pieces cheap.
const MAX_ESCAPE_BYTES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Decoded {
    Char(char),
    /// The first byte starts no character.
    Invalid,
    /// The bytes end before a character does.
    Short,
}

#[inline]
pub(super) fn decode(bytes: &[u8]) -> Decoded {
    let (length, payload, least) = match bytes.first() {
        None => return Decoded::Short,
        Some(&byte @ ..=0x7F) => return Decoded::Char(byte as char),
        Some(&byte @ 0xC2..=0xDF) => (2, byte & 0x1F, 0x80),
        Some(&byte @ 0xE0..=0xEF) => (3, byte & 0x0F, 0x800),
        Some(&byte @ 0xF0..=0xF4) => (4, byte & 0x07, 0x1_0000),
        Some(_) => return Decoded::Invalid,
    };
    let mut code = u32::from(payload);
    for place in 1..length {
        match bytes.get(place) {
            None => return Decoded::Short,
            Some(byte) if byte & 0xC0 == 0x80 => code = code << 6 | u32::from(byte & 0x3F),
            Some(_) => return Decoded::Invalid,
        }
    }
    char::from_u32(code).filter(|_| code >= least).map_or(Decoded::Invalid, Decoded::Char)
}

/// The length of the text without a character that may be cut off at its end.
pub fn whole_characters(text: &[u8]) -> usize {
    (text.len().saturating_sub(3)..text.len())
        .find(|&at| decode(&text[at..]) == Decoded::Short)
        .unwrap_or(text.len())
}

/// The end of the spaces and invalid bytes at `from`. Raw output keeps these with the entry before.
#[inline]
pub fn gap_end(text: &[u8], from: usize, text_is_whole: bool) -> usize {
    if text[from..].starts_with("\n【".as_bytes()) {
        from + 1
    } else {
        unusual_gap_end(text, from, text_is_whole)
    }
}

fn unusual_gap_end(text: &[u8], from: usize, text_is_whole: bool) -> usize {
    let mut at = from;
    while let Some(&byte) = text.get(at) {
        let skipped = match byte {
            ..=b' ' => true,
            b'!'..=0x7F => false,
            _ => match decode(&text[at..]) {
                Decoded::Char(_) => false,
                Decoded::Invalid => true,
                Decoded::Short => text_is_whole,
            },
        };
        if !skipped {
            break;
        }
        at += 1;
    }
    at
}

/// Where the next entry starts: past any gaps and byte-order marks.
#[inline]
pub fn entry_start(text: &[u8], from: usize, text_is_whole: bool) -> usize {
    match text[from..] {
        [0xE3, 0x80, 0x90, ..] => from,
        [b'\n', 0xE3, 0x80, 0x90, ..] => from + 1,
        _ => unusual_entry_start(text, from, text_is_whole),
    }
}

fn unusual_entry_start(text: &[u8], from: usize, text_is_whole: bool) -> usize {
    let mut buffer = [0; 4];
    let mark = BYTE_ORDER_MARK.encode_utf8(&mut buffer).as_bytes();
    let mut at = gap_end(text, from, text_is_whole);
    while text[at..].starts_with(mark) {
        at = gap_end(text, at + mark.len(), text_is_whole);
    }
    at
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EscapeError {
    Short,
    Malformed,
}

/// Reads the escape whose backslash starts `bytes`: its character, and its length in bytes.
pub(super) fn unescape(bytes: &[u8]) -> Result<(char, usize), EscapeError> {
    let mut escape = Escape { bytes, length: 1 };
    let c = match escape.next()? {
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1B',
        'f' => '\x0C',
        't' => '\t',
        'n' => '\n',
        'r' => '\r',
        'c' => match escape.next()? {
            letter if letter.is_ascii_alphabetic() => (letter as u8 & 0x1F) as char,
            _ => return Err(EscapeError::Malformed),
        },
        'x' => escape.hexadecimal(2)?,
        'X' => escape.hexadecimal(4)?,
        other => other,
    };
    Ok((c, escape.length))
}

struct Escape<'a> {
    bytes: &'a [u8],
    length: usize,
}

impl Escape<'_> {
    fn next(&mut self) -> Result<char, EscapeError> {
        while self.length < MAX_ESCAPE_BYTES {
            match decode(&self.bytes[self.length..]) {
                Decoded::Char(c) => {
                    self.length += c.len_utf8();
                    return Ok(c);
                }
                Decoded::Invalid => self.length += 1,
                Decoded::Short => return Err(EscapeError::Short),
            }
        }
        Err(EscapeError::Malformed)
    }

    fn hexadecimal(&mut self, digits: usize) -> Result<char, EscapeError> {
        let append = |code: u32, c: char| match c.to_digit(16) {
            Some(digit) => Ok(code.saturating_mul(16).saturating_add(digit)),
            None => Err(EscapeError::Malformed),
        };
        let first = self.next()?;
        let mut code = append(0, if first == '{' { self.next()? } else { first })?;
        if first == '{' {
            loop {
                match self.next()? {
                    '}' => break,
                    c => code = append(code, c)?,
                }
            }
        } else {
            for _ in 1..digits {
                code = append(code, self.next()?)?;
            }
        }
        Ok(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
    }
}

/// Tells stray invalid bytes, which are skipped, from text in another encoding.
#[derive(Clone, Copy, Debug, Default)]
pub struct Census {
    non_ascii: u64,
    invalid: u64,
}

impl Census {
    pub fn of(bytes: &[u8]) -> Self {
        let mut census = Census::default();
        census.add(bytes);
        census
    }

    /// The verdict on a whole input, which is quick for sound UTF-8.
    pub fn is_other_encoding(bytes: &[u8]) -> bool {
        simdutf8::basic::from_utf8(bytes).is_err() && Census::of(bytes).is_mostly_invalid()
    }

    pub fn add(&mut self, bytes: &[u8]) {
        // Sums of 255 fit a byte, which lets the compiler count a vector at a time.
        let high_bits = |run: &[u8]| run.iter().map(|byte| byte >> 7).sum::<u8>();
        self.non_ascii += bytes.chunks(255).map(|run| u64::from(high_bits(run))).sum::<u64>();
        if simdutf8::basic::from_utf8(bytes).is_err() {
            self.invalid += bytes.utf8_chunks().map(|run| run.invalid().len() as u64).sum::<u64>();
        }
    }

    pub fn invalid_bytes(self) -> u64 {
        self.invalid
    }

    pub fn is_mostly_invalid(self) -> bool {
        self.invalid * 2 > self.non_ascii
    }
}
