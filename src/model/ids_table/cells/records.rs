//! Divides a table's text into records. A record is one line, unless a quoted cell has line breaks in it.

use std::iter;

use super::comment::{starts_as_comment, starts_with_hash_cell};
use super::fields::{Separator, record_length};
use crate::model::eids::numbered_lines;

/// Each record of the text, with the number of its first line.
pub fn records(text: &str, separator: Separator) -> impl Iterator<Item = (u64, &str)> {
    // Every line is a slice of `text`, so their addresses give its offset.
    let offset_of = move |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
    let mut lines = numbered_lines(text);

    iter::from_fn(move || {
        let (number, line) = lines.next()?;
        if !may_open_quote(line) {
            return Some((number, line));
        }

        let start = offset_of(line);
        let end = start + record_length(&text[start..], separator);
        let mut last_line = line;
        while offset_of(last_line) + last_line.len() < end {
            (_, last_line) = lines.next()?;
        }
        Some((number, &text[start..end]))
    })
}

/// A quote in a comment opens nothing.
fn may_open_quote(line: &str) -> bool {
    memchr::memchr(b'"', line.as_bytes()).is_some()
        && (!starts_as_comment(line) || starts_with_hash_cell(line))
}
