//! Reads backslash escapes, such as `\n`, `\cJ`, `\x41`, `\X65E5` and `\x{2000B}`.
//!
//! A backslash before any other character stands for that character. Invalid bytes are skipped
//! inside an escape, as they are everywhere else.

use crate::model::eids::utf8::{Decoded, decode};

/// An escape that arrives in pieces is read again from its start each time. This limit keeps that
/// cheap.
const MAX_ESCAPE_BYTES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EscapeError {
    /// The bytes end before the escape does.
    Incomplete,
    Malformed,
}

/// An escape that has been read.
pub struct Unescaped {
    pub character: char,
    /// The length of the escape in bytes, with its backslash.
    pub length: usize,
}

/// Reads the escape whose backslash starts `bytes`.
pub fn unescape(bytes: &[u8]) -> Result<Unescaped, EscapeError> {
    let mut reader = EscapeReader { bytes, at: 1 };
    let character = match reader.next_char()? {
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1B',
        'f' => '\x0C',
        't' => '\t',
        'n' => '\n',
        'r' => '\r',
        'c' => reader.control_character()?,
        'x' => reader.hexadecimal(2)?,
        'X' => reader.hexadecimal(4)?,
        other => other,
    };
    Ok(Unescaped { character, length: reader.at })
}

struct EscapeReader<'a> {
    /// The text from the backslash on.
    bytes: &'a [u8],
    at: usize,
}

impl EscapeReader<'_> {
    fn next_char(&mut self) -> Result<char, EscapeError> {
        while self.at < MAX_ESCAPE_BYTES {
            match decode(&self.bytes[self.at..]) {
                Decoded::Char(c) => {
                    self.at += c.len_utf8();
                    return Ok(c);
                }
                Decoded::Invalid => self.at += 1,
                Decoded::Incomplete => return Err(EscapeError::Incomplete),
            }
        }
        Err(EscapeError::Malformed)
    }

    /// Reads the letter after `\c`. In either case, A stands for U+0001, B for U+0002, and so on.
    fn control_character(&mut self) -> Result<char, EscapeError> {
        let letter = self.next_char()?;
        if !letter.is_ascii_alphabetic() {
            return Err(EscapeError::Malformed);
        }
        Ok((letter as u8 & 0x1F) as char)
    }

    /// Reads exactly `digit_count` digits, or one or more in braces. A number that is no character
    /// gives U+FFFD.
    fn hexadecimal(&mut self, digit_count: usize) -> Result<char, EscapeError> {
        let code = match self.next_char()? {
            '{' => self.digits_in_braces()?,
            first => self.fixed_digits(first, digit_count)?,
        };
        Ok(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    fn digits_in_braces(&mut self) -> Result<u32, EscapeError> {
        let mut code = append_digit(0, self.next_char()?)?;
        loop {
            match self.next_char()? {
                '}' => return Ok(code),
                digit => code = append_digit(code, digit)?,
            }
        }
    }

    fn fixed_digits(&mut self, first: char, digit_count: usize) -> Result<u32, EscapeError> {
        let mut code = append_digit(0, first)?;
        for _ in 1..digit_count {
            code = append_digit(code, self.next_char()?)?;
        }
        Ok(code)
    }
}

/// Adds a hexadecimal digit to a number. It saturates, so a huge number can't wrap round to a
/// character.
fn append_digit(code: u32, digit: char) -> Result<u32, EscapeError> {
    let value = digit.to_digit(16).ok_or(EscapeError::Malformed)?;
    Ok(code.saturating_mul(16).saturating_add(value))
}
