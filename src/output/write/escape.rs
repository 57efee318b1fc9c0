//! Writes heads and functors, which may hold any character, so that they can't break up a line or
//! a column of the output.

use crate::model::eids::{Text, push_utf8};

/// Some programs take these two characters as line breaks, though they are not control characters.
const LINE_SEPARATOR: char = '\u{2028}';
const PARAGRAPH_SEPARATOR: char = '\u{2029}';

/// Appends `text` with its line breaks escaped, as `\n` and `\r`.
#[inline(never)]
pub fn push_on_one_line(text: Text<'_>, out: &mut Vec<u8>) {
    for &byte in text.bytes(&mut [0; 4]) {
        match byte {
            b'\n' => out.extend_from_slice(b"\\n"),
            b'\r' => out.extend_from_slice(b"\\r"),
            _ => out.push(byte),
        }
    }
}

/// Appends `text` with all its control characters escaped, so that it stays in its column.
pub fn push_in_column(text: Text<'_>, out: &mut Vec<u8>) {
    match text {
        Text::Char(c) => push_char_in_column(c, out),
        Text::Long(_) => {
            for c in text.to_str().chars() {
                push_char_in_column(c, out);
            }
        }
    }
}

#[inline]
fn push_char_in_column(c: char, out: &mut Vec<u8>) {
    if c.is_control() || c == LINE_SEPARATOR || c == PARAGRAPH_SEPARATOR {
        // An escape is all ASCII, so each of its characters is one byte.
        out.extend(c.escape_default().map(|ascii| ascii as u8));
    } else {
        push_utf8(c, out);
    }
}
