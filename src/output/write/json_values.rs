//! Writes JSON straight into a buffer.

use super::numbers::{push_code_point, push_number};
use crate::model::eids::{Text, push_utf8};

/// Appends `text`, which must be UTF-8, as a JSON string.
pub fn push_string(text: &[u8], out: &mut Vec<u8>) {
    if needs_escapes(text) {
        serde_json::to_writer(out, &String::from_utf8_lossy(text)).expect("writing to memory can't fail");
    } else {
        out.push(b'"');
        out.extend_from_slice(text);
        out.push(b'"');
    }
}

/// Whether `text` has a control character, a quotation mark or a backslash.
///
/// Hardly any text does. So this uses `|` and never stops early, which leaves the loop with no
/// branches and lets the compiler test many bytes at once.
#[inline]
fn needs_escapes(text: &[u8]) -> bool {
    let is_special = |byte: u8| (byte < b' ') | (byte == b'"') | (byte == b'\\');
    text.iter().fold(false, |found, &byte| found | is_special(byte))
}

/// Appends a head or a functor as a string, or `null` for `None`.
#[inline]
pub fn push_text(text: Option<Text<'_>>, out: &mut Vec<u8>) {
    match text {
        None => out.extend_from_slice(b"null"),
        // Above the quotation mark, only the backslash needs an escape.
        Some(Text::Char(c)) if c > '"' && c != '\\' => {
            out.push(b'"');
            push_utf8(c, out);
            out.push(b'"');
        }
        Some(text) => push_string(text.bytes(&mut [0; 4]), out),
    }
}

/// Appends `before` and then `"key":["item",…]`. If there are no items, it appends nothing at all.
pub fn push_list<'t>(before: &[u8], key: &str, items: impl Iterator<Item = &'t str>, out: &mut Vec<u8>) {
    let mut has_items = false;
    for item in items {
        if has_items {
            out.push(b',');
        } else {
            out.extend_from_slice(before);
            out.push(b'"');
            out.extend_from_slice(key.as_bytes());
            out.extend_from_slice(b"\":[");
            has_items = true;
        }
        push_string(item.as_bytes(), out);
    }

    if has_items {
        out.push(b']');
    }
}

pub fn push_array<T>(
    items: impl IntoIterator<Item = T>,
    out: &mut Vec<u8>,
    push_item: impl Fn(T, &mut Vec<u8>),
) {
    out.push(b'[');
    for (position, item) in items.into_iter().enumerate() {
        if position > 0 {
            out.push(b',');
        }
        push_item(item, out);
    }
    out.push(b']');
}

/// Appends a list such as `["U+660E"]`.
pub fn push_code_point_list(text: &str, out: &mut Vec<u8>) {
    push_array(text.chars(), out, |c, out| {
        out.push(b'"');
        push_code_point(c, out);
        out.push(b'"');
    });
}

/// An object that is being written, with its keys in the order in which they are given.
pub struct JsonObject<'o> {
    out: &'o mut Vec<u8>,
    is_empty: bool,
}

impl<'o> JsonObject<'o> {
    pub fn new(out: &'o mut Vec<u8>) -> Self {
        out.push(b'{');
        JsonObject { out, is_empty: true }
    }

    /// Writes a key, and returns where to write its value.
    pub fn key(&mut self, key: &str) -> &mut Vec<u8> {
        if !std::mem::take(&mut self.is_empty) {
            self.out.push(b',');
        }
        push_string(key.as_bytes(), self.out);
        self.out.push(b':');
        self.out
    }

    pub fn string(&mut self, key: &str, value: &str) {
        push_string(value.as_bytes(), self.key(key));
    }

    pub fn number(&mut self, key: &str, value: u64) {
        push_number(value, self.key(key));
    }

    pub fn boolean(&mut self, key: &str, value: bool) {
        self.key(key).extend_from_slice(if value { b"true" } else { b"false" });
    }

    pub fn close(self) {
        self.out.push(b'}');
    }
}
