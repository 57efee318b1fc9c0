//! Skips what lies between entries: spaces, invalid bytes and byte-order marks.
//!
//! Nearly every gap is one line feed before a `【`. That case is tested inline, and any other is
//! left to a function of its own.
//!
//! `text_is_whole` says that no more bytes will follow. Only then is a character that is cut off
//! at the end known to be invalid.

use crate::model::eids::syntax::BYTE_ORDER_MARK;
use crate::model::eids::utf8::{Decoded, decode, is_continuation};

/// The end of the spaces and invalid bytes at `from`. Raw output keeps these with the entry before.
#[inline]
pub fn gap_end(text: &[u8], from: usize, text_is_whole: bool) -> usize {
    if text[from..].starts_with("\n【".as_bytes()) {
        return from + 1;
    }
    unusual_gap_end(text, from, text_is_whole)
}

fn unusual_gap_end(text: &[u8], from: usize, text_is_whole: bool) -> usize {
    let mut at = from;
    while let Some(&byte) = text.get(at) {
        let is_in_gap = match byte {
            ..=b' ' => true,
            b'!'..=0x7F => false,
            _ => match decode(&text[at..]) {
                Decoded::Char(_) => false,
                Decoded::Invalid => true,
                Decoded::Incomplete => text_is_whole,
            },
        };
        if !is_in_gap {
            break;
        }
        at += 1;
    }
    at
}

/// Whether the text surely ends in part of a node, and not in the spaces or invalid bytes after one.
#[inline]
pub fn ends_in_token(text: &[u8]) -> bool {
    let Some(last_start) = text.iter().rposition(|&byte| !is_continuation(byte)) else {
        return false;
    };
    let last = &text[last_start..];
    matches!(decode(last), Decoded::Char(c) if c > ' ' && c.len_utf8() == last.len())
}

/// Where the next entry starts: past any gaps and byte-order marks.
#[inline]
pub fn entry_start(text: &[u8], from: usize, text_is_whole: bool) -> usize {
    // E3 80 90 is `【`.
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
