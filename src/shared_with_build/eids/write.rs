//! The smallest pieces of EIDS output: characters, escapes and bracketed strings.

use super::style::EscapeForm;
use super::syntax::{self, Brackets};
use super::text::Text;
use super::width::char_width;

/// Returns the character's width.
#[inline(always)]
pub fn push_char(c: char, out: &mut Vec<u8>) -> usize {
    // Copying four bytes and dropping the spare ones beats a copy of unknown length.
    let mut bytes = [0; 4];
    let end = out.len() + c.encode_utf8(&mut bytes).len();
    out.extend_from_slice(&bytes);
    out.truncate(end);
    char_width(c)
}

/// Every bracket is ASCII, or three bytes and wide. Returns its width.
#[inline(always)]
pub(super) fn push_bracket(bracket: char, out: &mut Vec<u8>) -> usize {
    let code = bracket as u32;
    if bracket.is_ascii() {
        out.push(code as u8);
        return 1;
    }
    out.extend_from_slice(&[
        0xE0 | (code >> 12) as u8,
        0x80 | (code >> 6) as u8 & 0x3F,
        0x80 | code as u8 & 0x3F,
    ]);
    2
}

#[inline(always)]
fn push_hexadecimal(code: u32, digits: u32, out: &mut Vec<u8>) {
    let leading = code << (32 - 4 * digits);
    let all: [u8; 6] =
        std::array::from_fn(|place| b"0123456789ABCDEF"[(leading >> (28 - 4 * place)) as usize & 15]);
    let end = out.len() + digits as usize;
    out.extend_from_slice(&all);
    out.truncate(end);
}

/// Returns the escape's width.
pub(super) fn push_escape(c: char, form: EscapeForm, out: &mut Vec<u8>) -> usize {
    use EscapeForm::*;
    let (start, code) = (out.len(), c as u32);
    match (form, code) {
        (ControlLetters | Simplest, 0x01..=0x1B) => match c {
            '\x07' => out.extend_from_slice(b"\\a"),
            '\x08' => out.extend_from_slice(b"\\b"),
            '\x1B' => out.extend_from_slice(b"\\e"),
            '\x0C' => out.extend_from_slice(b"\\f"),
            '\t' => out.extend_from_slice(b"\\t"),
            '\n' => out.extend_from_slice(b"\\n"),
            '\r' => out.extend_from_slice(b"\\r"),
            _ => out.extend_from_slice(&[b'\\', b'c', code as u8 + b'@']),
        },
        (Backslash | ControlLetters, _) | (Simplest, 0x20..=0x7E) => {
            // A backslash would give a letter another meaning.
            if !c.is_ascii_alphabetic() {
                out.push(b'\\');
            }
            return out.len() - start + push_char(c, out);
        }
        (ShortestHex | Simplest, ..=0xFF) => {
            out.extend_from_slice(b"\\x");
            push_hexadecimal(code, 2, out);
        }
        (ShortestHex | Simplest | FourDigitHex, ..=0xFFFF) => {
            out.extend_from_slice(b"\\X");
            push_hexadecimal(code, 4, out);
        }
        _ => {
            out.extend_from_slice(b"\\x{");
            push_hexadecimal(code, code.max(1).ilog2() / 4 + 1, out);
            out.push(b'}');
        }
    }
    out.len() - start
}

/// `【head】` at the root of an entry, else `<head>`.
pub fn push_head(head: &str, is_root: bool, out: &mut Vec<u8>) {
    push_bracketed(head, syntax::HEAD_BRACKETS[usize::from(is_root)], out);
}

/// A component with no decomposition.
pub fn push_leaf(head: &str, out: &mut Vec<u8>) {
    match Text::new(head) {
        Text::Char(c) if syntax::is_syrupy(c) && c != '\\' => out.extend_from_slice(head.as_bytes()),
        _ => {
            push_head(head, false, out);
            out.push(syntax::LEAF as u8);
        }
    }
}

/// `｟text｠`.
pub fn push_nullary(text: &str, out: &mut Vec<u8>) {
    push_bracketed(text, syntax::FUNCTOR_BRACKETS[0][2], out);
}

fn push_bracketed(text: &str, (open, close): Brackets, out: &mut Vec<u8>) {
    push_bracket(open, out);
    let mut copied = 0;
    // Nearly no text has any of these, and bytes are quicker to look through than characters.
    let last_byte = close.encode_utf8(&mut [0; 4]).bytes().next_back();
    let is_suspect = text
        .bytes()
        .fold(false, |found, byte| found | (byte == b'\\') | (byte <= b'\r') | (Some(byte) == last_byte));
    for (at, special) in if is_suspect { text } else { "" }.match_indices(['\\', '\n', '\r', close]) {
        out.extend_from_slice(&text.as_bytes()[copied..at]);
        let form = if special.is_ascii() { EscapeForm::Simplest } else { EscapeForm::Backslash };
        special.chars().for_each(|c| _ = push_escape(c, form, out));
        copied = at + special.len();
    }
    out.extend_from_slice(&text.as_bytes()[copied..]);
    push_bracket(close, out);
}
