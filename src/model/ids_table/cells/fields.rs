//! Splits a record into fields, however it was typed or saved.
//!
//! Quotes work as RFC 4180 has them. A CSV reader won't do all the same: the semicolon that ends an entity
//! such as `&CDP-8B7C;` separates nothing, and real tables have stray quotes, which must swallow no rows.

use std::ops::RangeInclusive;

use crate::model::eids::syntax::BYTE_ORDER_MARK;
use crate::model::ids::{entity_length, entity_name, is_operator};

/// What may stand between fields. Of two that fit a file equally well, the earlier is taken.
pub const SEPARATORS: [char; 5] = ['\t', ',', ';', '，', '；'];

const LINE_BREAKS: [char; 2] = ['\n', '\r'];
const ZERO_WIDTH_SPACE: char = '\u{200B}';
/// How many digits a code point may have: from the four of `U+660E` to the eight of `U-0000660E`.
const CODE_POINT_DIGITS: RangeInclusive<usize> = 4..=8;
/// How far the bracket that closes a tag is looked for. Longer text in brackets is not taken for a tag.
const MAX_TAG_BYTES: usize = 32;

/// What stands between the fields of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Only(char),
    /// The file's separator isn't known. A line is split at its tabs, or else at all of [`SEPARATORS`].
    Any,
}

impl Separator {
    fn matches(self, c: char) -> bool {
        match self {
            Separator::Only(separator) => c == separator,
            Separator::Any => SEPARATORS.contains(&c),
        }
    }
}

/// The character that a field such as `U+660E` or `U-0000660E` names, in upper or lower case.
pub fn code_point(field: &str) -> Option<char> {
    let digits = field.strip_prefix(['U', 'u'])?.strip_prefix(['+', '-'])?;
    if !CODE_POINT_DIGITS.contains(&digits.len()) || !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return None;
    }
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

/// Splits a line that is judged by itself, with no file to say what its separator is.
pub fn split<'a>(line: &'a str, fields: &mut Vec<&'a str>) {
    split_at(line, Separator::Any, fields);
    split_after_code_point(fields);
}

/// Replaces the contents of `fields` with the record's fields, trimmed and unquoted. There is at least one.
///
/// A quote inside a field is left doubled, so that each field is a slice of the record.
pub fn split_at<'a>(record: &'a str, mut separator: Separator, fields: &mut Vec<&'a str>) {
    if separator == Separator::Any && trim(record).contains('\t') {
        separator = Separator::Only('\t');
    }

    fields.clear();
    let mut unread = Some(record);
    while let Some(text) = unread {
        let (field, rest) = next_field(text, separator);
        fields.push(field);
        unread = rest;
    }
}

/// After a leading code point, as in `U+660E 明 ⿰日月`, spaces separate fields too.
pub fn split_after_code_point(fields: &mut Vec<&str>) {
    let first = fields[0];
    if first.split_once(char::is_whitespace).is_some_and(|(word, _)| code_point(word).is_some()) {
        fields.remove(0);
        let later_fields = fields.len();
        split_at_spaces(first, fields);
        fields.rotate_left(later_fields);
    }
}

/// The length of the record that starts `text`, up to the first line break that is outside quotes.
pub fn record_length(text: &str, separator: Separator) -> usize {
    let end_of_line = |from: usize| text[from..].find(LINE_BREAKS).map_or(text.len(), |length| from + length);
    let mut offset = 0;
    let mut line_end = end_of_line(0);

    loop {
        offset += quoted_field_length(&text[offset..], separator).unwrap_or(0);
        if offset > line_end {
            line_end = end_of_line(offset);
        }
        match split_at_separator(&text[offset..line_end], separator) {
            (_, Some(rest)) => offset = line_end - rest.len(),
            (_, None) => return line_end,
        }
    }
}

/// If `text` starts with a field in quotes, returns its length with them.
fn quoted_field_length(text: &str, separator: Separator) -> Option<usize> {
    let (inside, after) = split_quoted(text.trim_start_matches([' ', BYTE_ORDER_MARK]))?;
    let ends_field = |c: char| separator.matches(c) || LINE_BREAKS.contains(&c);
    if !after.trim_start_matches(' ').chars().next().is_none_or(ends_field) {
        return None;
    }

    // Two quotes that are each alone in a cell are ditto marks, and the rows between them are rows.
    let are_alone = inside.starts_with(ends_field) && inside.ends_with(ends_field);
    let is_padded_with_breaks = inside.starts_with(LINE_BREAKS) && inside.ends_with(LINE_BREAKS);
    if are_alone && !is_padded_with_breaks && inside.contains(LINE_BREAKS) {
        return None;
    }
    Some(text.len() - after.len())
}

/// Trims white space, and the invisible characters that copying and pasting leave behind.
fn trim(field: &str) -> &str {
    field.trim_matches(|c: char| c.is_whitespace() || matches!(c, BYTE_ORDER_MARK | ZERO_WIDTH_SPACE))
}

/// Returns the first field of `text`, and what follows its separator if it has one.
fn next_field(text: &str, separator: Separator) -> (&str, Option<&str>) {
    let start = text.trim_start_matches([' ', BYTE_ORDER_MARK]);
    if let Some((quoted, after_quote)) = split_quoted(start) {
        let (trailing_text, rest) = split_at_separator(after_quote, separator);
        if trailing_text.is_empty() {
            return (trim(quoted), rest);
        }
    }

    // A quote with no partner is left over from some earlier editing, as in one of CJKVI's rows.
    let (field, rest) = split_at_separator(text, separator);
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
fn split_at_separator(text: &str, separator: Separator) -> (&str, Option<&str>) {
    // No entity or tag has a tab in it, so the commonest tables need no look at each character.
    if separator == Separator::Only('\t') {
        return match text.bytes().position(|byte| byte == b'\t') {
            Some(at) => (trim(&text[..at]), Some(&text[at + 1..])),
            None => (trim(text), None),
        };
    }

    // The end of the entity or tag that is being passed over. Nothing before it is a separator.
    let mut protected_end = 0;

    for (at, c) in text.char_indices() {
        match c {
            // After a letter, as in `R&D;`, an ampersand starts no entity.
            '&' if !text[..at].ends_with(|c: char| c.is_ascii_alphabetic()) => {
                protected_end = at + entity_name(&text[at..]).map_or(0, entity_length);
            }
            // A tag such as (.,J) has a comma, but is not quoted in a file whose separator is the semicolon.
            '(' | '[' if at >= protected_end && may_precede_tag(&text[..at]) => {
                protected_end = find_tag_end(text, at).unwrap_or(0);
            }
            _ if separator.matches(c) && at >= protected_end => {
                return (trim(&text[..at]), Some(&text[at + c.len_utf8()..]));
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
        let follows_operator = text[..field_end].ends_with(is_operator);

        if !is_first && !is_tag && !follows_operator {
            fields.push(&text[field_start..field_end]);
            field_start = word_start;
        }
        field_end = word_start + word.len();
    }
    fields.push(&text[field_start..field_end]);
}
