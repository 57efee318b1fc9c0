//! Decodes UTF-8 that may be damaged, or cut off in the middle of a character.

/// What some bytes start with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoded {
    Char(char),
    /// The first byte starts no character.
    Invalid,
    /// The bytes end before a character does.
    Incomplete,
}

/// The most bytes that one character takes.
const MAX_CHAR_BYTES: usize = 4;

/// Whether the byte belongs to a character that an earlier byte started.
#[inline]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0b1100_0000 == 0b1000_0000
}

/// Decodes the first character of `bytes`.
#[inline]
pub fn decode(bytes: &[u8]) -> Decoded {
    let Some(&lead) = bytes.first() else {
        return Decoded::Incomplete;
    };
    let (length, lead_bits, least_code) = match lead {
        ..=0x7F => return Decoded::Char(lead as char),
        0xC2..=0xDF => (2, lead & 0b0001_1111, 0x80),
        0xE0..=0xEF => (3, lead & 0b0000_1111, 0x800),
        0xF0..=0xF4 => (4, lead & 0b0000_0111, 0x1_0000),
        _ => return Decoded::Invalid,
    };

    let mut code = u32::from(lead_bits);
    for index in 1..length {
        let Some(&byte) = bytes.get(index) else {
            return Decoded::Incomplete;
        };
        if !is_continuation(byte) {
            return Decoded::Invalid;
        }
        code = code << 6 | u32::from(byte & 0b0011_1111);
    }

    // A code point that would fit in fewer bytes is an overlong form.
    match char::from_u32(code) {
        Some(c) if code >= least_code => Decoded::Char(c),
        _ => Decoded::Invalid,
    }
}

/// The character that some bytes start with, if they start with a whole one.
#[inline]
pub fn first_char(bytes: &[u8]) -> Option<char> {
    match decode(bytes) {
        Decoded::Char(c) => Some(c),
        Decoded::Invalid | Decoded::Incomplete => None,
    }
}

/// The length of the text without a character that may be cut off at its end.
pub fn whole_characters(text: &[u8]) -> usize {
    let earliest_cut = text.len().saturating_sub(MAX_CHAR_BYTES - 1);
    for at in earliest_cut..text.len() {
        if decode(&text[at..]) == Decoded::Incomplete {
            return at;
        }
    }
    text.len()
}
