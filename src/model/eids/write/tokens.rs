//! The smallest pieces of EIDS output: characters, escapes and bracketed strings.
//!
//! A cook is built on the first two. Importers, which have no tree to cook, write their entries
//! with [`push_head`], [`push_leaf`] and [`push_nullary`]. Widths are in terminal cells.

use super::style::EscapeForm;
use crate::model::eids::syntax::{self, Brackets};
use crate::model::eids::text::Text;
use crate::model::eids::width::char_width;

/// `<>`
const INNER_HEAD_BRACKETS: Brackets = syntax::HEAD_BRACKETS[0];
/// `【】`
const ROOT_HEAD_BRACKETS: Brackets = syntax::HEAD_BRACKETS[1];
/// `｟｠`
const NULLARY_BRACKETS: Brackets = syntax::FUNCTOR_BRACKETS[0][2];

const HEX_DIGITS: &[u8; 16] = b"0123456789ABCDEF";
/// The highest code point is 10FFFF.
const MAX_HEX_DIGITS: usize = 6;

/// Writes a character, and returns its width.
#[inline(always)]
pub fn push_char(c: char, out: &mut Vec<u8>) -> usize {
    push_utf8(c, out);
    char_width(c)
}

/// Writes a character. The library's encoder is not always inlined, and its call costs more than its work.
#[inline(always)]
pub fn push_utf8(c: char, out: &mut Vec<u8>) {
    let code = c as u32;
    let continuation = |shift: u32| 0x80 | ((code >> shift) as u8 & 0x3F);
    match code {
        0..0x80 => out.push(code as u8),
        0x80..0x800 => out.extend_from_slice(&[0xC0 | (code >> 6) as u8, continuation(0)]),
        0x800..0x1_0000 => {
            out.extend_from_slice(&[0xE0 | (code >> 12) as u8, continuation(6), continuation(0)])
        }
        _ => out.extend_from_slice(&[
            0xF0 | (code >> 18) as u8,
            continuation(12),
            continuation(6),
            continuation(0),
        ]),
    }
}

/// Writes a bracket, and returns its width. This is quicker than [`push_char`], because every
/// bracket is either ASCII, or three bytes long and two cells wide.
#[inline(always)]
pub fn push_bracket(bracket: char, out: &mut Vec<u8>) -> usize {
    let code = bracket as u32;
    if bracket.is_ascii() {
        out.push(code as u8);
        return 1;
    }

    let lead = 0xE0 | (code >> 12) as u8;
    let middle = 0x80 | ((code >> 6) as u8 & 0x3F);
    let last = 0x80 | (code as u8 & 0x3F);
    out.extend_from_slice(&[lead, middle, last]);
    2
}

/// Writes a character as an escape, and returns the escape's width.
pub fn push_escape(c: char, form: EscapeForm, out: &mut Vec<u8>) -> usize {
    use EscapeForm::{Backslash, ControlLetters, FourDigitHex, ShortestHex, Simplest};

    let start = out.len();
    let code = c as u32;
    match (form, code) {
        (ControlLetters | Simplest, 0x01..=0x1B) => push_control_escape(c, out),
        (Backslash | ControlLetters, _) | (Simplest, 0x20..=0x7E) => return push_backslashed(c, out),
        (ShortestHex | Simplest, ..=0xFF) => {
            out.extend_from_slice(b"\\x");
            push_hexadecimal(code, 2, out);
        }
        (ShortestHex | Simplest | FourDigitHex, ..=0xFFFF) => {
            out.extend_from_slice(b"\\X");
            push_hexadecimal(code, 4, out);
        }
        _ => {
            let digit_count = code.max(1).ilog2() / 4 + 1;
            out.extend_from_slice(b"\\x{");
            push_hexadecimal(code, digit_count, out);
            out.push(b'}');
        }
    }
    // These escapes are all ASCII, so each byte is one cell.
    out.len() - start
}

/// Writes a character from U+0001 to U+001B as `\n`, `\cA` or the like.
fn push_control_escape(c: char, out: &mut Vec<u8>) {
    match c {
        '\x07' => out.extend_from_slice(b"\\a"),
        '\x08' => out.extend_from_slice(b"\\b"),
        '\x1B' => out.extend_from_slice(b"\\e"),
        '\x0C' => out.extend_from_slice(b"\\f"),
        '\t' => out.extend_from_slice(b"\\t"),
        '\n' => out.extend_from_slice(b"\\n"),
        '\r' => out.extend_from_slice(b"\\r"),
        _ => {
            let letter = b'A' + (c as u8 - 1);
            out.extend_from_slice(&[b'\\', b'c', letter]);
        }
    }
}

/// Writes a backslash and the character itself, and returns their width.
fn push_backslashed(c: char, out: &mut Vec<u8>) -> usize {
    // A backslash would give a letter another meaning.
    if c.is_ascii_alphabetic() {
        return push_char(c, out);
    }
    out.push(b'\\');
    1 + push_char(c, out)
}

/// Writes a code point as exactly `digit_count` hexadecimal digits.
#[inline(always)]
fn push_hexadecimal(code: u32, digit_count: u32, out: &mut Vec<u8>) {
    // With the wanted digits at the top of the word, the same work serves for any number of them.
    let aligned = code << (u32::BITS - 4 * digit_count);
    let digits: [u8; MAX_HEX_DIGITS] = std::array::from_fn(|index| {
        let nibble = (aligned >> (28 - 4 * index)) & 0xF;
        HEX_DIGITS[nibble as usize]
    });

    let end = out.len() + digit_count as usize;
    out.extend_from_slice(&digits);
    out.truncate(end);
}

/// Writes `【head】` at the root of an entry, and `<head>` elsewhere.
pub fn push_head(head: &str, is_root: bool, out: &mut Vec<u8>) {
    let brackets = if is_root { ROOT_HEAD_BRACKETS } else { INNER_HEAD_BRACKETS };
    push_bracketed(head, brackets, out);
}

/// Writes a component with no decomposition: bare if it can be, and otherwise as `<head>;`.
pub fn push_leaf(head: &str, out: &mut Vec<u8>) {
    match Text::new(head) {
        Text::Char(c) if syntax::is_syrupy(c) && c != '\\' => out.extend_from_slice(head.as_bytes()),
        _ => {
            push_head(head, false, out);
            out.push(syntax::LEAF as u8);
        }
    }
}

/// Writes `｟text｠`, a functor with no children.
pub fn push_nullary(text: &str, out: &mut Vec<u8>) {
    push_bracketed(text, NULLARY_BRACKETS, out);
}

/// Writes a string in brackets, with just the escapes that it needs to read back from one line.
fn push_bracketed(text: &str, (open, close): Brackets, out: &mut Vec<u8>) {
    push_bracket(open, out);
    if may_need_escapes(text, close) {
        push_with_escapes(text, close, out);
    } else {
        out.extend_from_slice(text.as_bytes());
    }
    push_bracket(close, out);
}

/// Whether the text may have a backslash, a line break or `close` in it. Nearly no text does, and
/// bytes are quicker to look through than characters.
fn may_need_escapes(text: &str, close: char) -> bool {
    let last_byte_of_close = close.encode_utf8(&mut [0; 4]).bytes().next_back();

    // With no branch in the loop, the compiler can test a vector of bytes at a time.
    let mut found = false;
    for byte in text.bytes() {
        found |= (byte == b'\\') | (byte <= b'\r') | (Some(byte) == last_byte_of_close);
    }
    found
}

/// Writes the text with each backslash, line break and `close` escaped.
fn push_with_escapes(text: &str, close: char, out: &mut Vec<u8>) {
    let bytes = text.as_bytes();
    let mut copied = 0;
    for (at, c) in text.char_indices() {
        if matches!(c, '\\' | '\n' | '\r') || c == close {
            out.extend_from_slice(&bytes[copied..at]);
            let form = if c.is_ascii() { EscapeForm::Simplest } else { EscapeForm::Backslash };
            push_escape(c, form, out);
            copied = at + c.len_utf8();
        }
    }
    out.extend_from_slice(&bytes[copied..]);
}
