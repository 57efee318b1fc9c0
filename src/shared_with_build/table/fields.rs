//! Splits a line into fields, however it was typed or saved.
//!
//! A line with a tab is split at its tabs, and any other at its commas and semicolons. A CSV reader
//! won't do: the separator may differ from line to line, and the semicolon that ends an entity such as
//! `&CDP-8B7C;` separates nothing.

use std::ops::RangeInclusive;

use super::markup::{entity_length, entity_name};
use crate::eids::syntax::{BYTE_ORDER_MARK, description_arity};

const ZERO_WIDTH_SPACE: char = '\u{200B}';
/// How many digits a code point may have: from the four of `U+660E` to the eight of `U-0000660E`.
const CODE_POINT_DIGITS: RangeInclusive<usize> = 4..=8;
/// How far the bracket that closes a tag is looked for. Longer text in brackets is not taken for a tag.
const MAX_TAG_BYTES: usize = 32;

/// The character that a field such as `U+660E` or `U-0000660E` names, in upper or lower case.
pub fn code_point(field: &str) -> Option<char> {
    let digits = field.strip_prefix(['U', 'u'])?.strip_prefix(['+', '-'])?;
    if !CODE_POINT_DIGITS.contains(&digits.len()) || !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return None;
    }
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

/// Replaces the contents of `fields` with the line's fields, trimmed and unquoted. There is at least one.
pub fn split<'a>(line: &'a str, fields: &mut Vec<&'a str>) {
    fields.clear();
    let has_tabs = trim(line).contains('\t');

    let mut unread = Some(line);
    while let Some(text) = unread {
        let (field, rest) = next_field(text, has_tabs);
        // After a leading code point, as in `U+660E 明 ⿰日月`, spaces separate fields too.
        if fields.is_empty() && starts_with_code_point(field) {
            split_at_spaces(field, fields);
        } else {
            fields.push(field);
        }
        unread = rest;
    }
}

/// Trims white space, and the invisible characters that copying and pasting leave behind.
fn trim(field: &str) -> &str {
    field.trim_matches(|c: char| c.is_whitespace() || matches!(c, BYTE_ORDER_MARK | ZERO_WIDTH_SPACE))
}

fn starts_with_code_point(field: &str) -> bool {
    field.split_whitespace().next().and_then(code_point).is_some()
}

/// Returns the first field of `text`, and what follows its separator if it has one.
fn next_field(text: &str, has_tabs: bool) -> (&str, Option<&str>) {
    let start = text.trim_start_matches([' ', BYTE_ORDER_MARK]);
    if let Some((quoted, after_quote)) = split_quoted(start) {
        let (trailing_text, rest) = split_at_separator(after_quote, has_tabs);
        if trailing_text.is_empty() {
            return (trim(quoted), rest);
        }
    }

    // A quote with no partner is left over from some earlier editing, as in one of CJKVI's rows.
    let (field, rest) = split_at_separator(text, has_tabs);
    (field.trim_matches('"'), rest)
}

/// If `text` starts with a quoted string, returns what is inside the quotes and what is after them.
fn split_quoted(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('"')?;
    let mut quotes = inside.match_indices('"').map(|(at, _)| at).peekable();
    while let Some(at) = quotes.next() {
        // A doubled quote stands for one quote, and ends nothing.
        let is_doubled = quotes.next_if_eq(&(at + 1)).is_some();
        if !is_doubled {
            return Some((&inside[..at], &inside[at + 1..]));
        }
    }
    None
}

/// Returns the trimmed text before the first separator, and the text after it if there is one.
fn split_at_separator(text: &str, has_tabs: bool) -> (&str, Option<&str>) {
    // The end of the entity or tag that is being passed over. Nothing before it is a separator.
    let mut protected_end = 0;

    for (at, c) in text.char_indices() {
        match c {
            '&' => protected_end = at + entity_name(&text[at..]).map_or(0, entity_length),
            // A tag such as (.,J) has a comma, but is not quoted in a file whose separator is the semicolon.
            '(' | '[' if at >= protected_end && may_precede_tag(&text[..at]) => {
                protected_end = find_tag_end(text, at).unwrap_or(0);
            }
            '\t' | ',' | ';' | '，' | '；' => {
                let is_separator = c == '\t' || !has_tabs;
                if is_separator && at >= protected_end {
                    return (trim(&text[..at]), Some(&text[at + c.len_utf8()..]));
                }
            }
            _ => {}
        }
    }
    (trim(text), None)
}

/// Whether the text ends as a form can, so that a bracket after it may open a tag.
fn may_precede_tag(text: &str) -> bool {
    text.ends_with(|c: char| !c.is_ascii() || c == ')' || c == '.')
}

/// The offset of the bracket that closes the one at `open`, if what is between them could be a tag.
fn find_tag_end(text: &str, open: usize) -> Option<usize> {
    let is_tag_byte = |byte: &u8| byte.is_ascii_graphic() && !b";()[]".contains(byte);
    let start = open + 1;
    let length = text[start..].bytes().take(MAX_TAG_BYTES).take_while(is_tag_byte).count();
    let end = start + length;
    text[end..].starts_with([')', ']']).then_some(end)
}

/// Adds the words of `text` as fields. A space before a tag, or after an operator, is a stray one and
/// separates nothing.
fn split_at_spaces<'a>(text: &'a str, fields: &mut Vec<&'a str>) {
    let mut field_start = 0;
    let mut field_end = 0;

    for word in text.split_whitespace() {
        let word_start = word.as_ptr().addr() - text.as_ptr().addr();
        let is_first = field_end == 0;
        let is_tag = word.starts_with(['[', '(']);
        let follows_operator = text[..field_end].ends_with(|c| description_arity(c).is_some());

        if !is_first && !is_tag && !follows_operator {
            fields.push(&text[field_start..field_end]);
            field_start = word_start;
        }
        field_end = word_start + word.len();
    }
    fields.push(&text[field_start..field_end]);
}
