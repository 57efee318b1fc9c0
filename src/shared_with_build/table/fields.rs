//! Splits a line into fields, however it was typed or saved.
//!
//! A CSV reader won't do: the separator may differ from line to line, and the semicolon that ends
//! an entity separates nothing.

use super::ids::entity;
use crate::eids::syntax::{BYTE_ORDER_MARK, description_arity};

fn trim(field: &str) -> &str {
    field.trim_matches(|c: char| c.is_whitespace() || matches!(c, BYTE_ORDER_MARK | '\u{200B}'))
}

/// The character that `U+660E` or `U-0000660E` names, in either case.
pub fn code_point(field: &str) -> Option<char> {
    let hex = field.strip_prefix(['U', 'u'])?.strip_prefix(['+', '-'])?;
    let is_hex = (4..=8).contains(&hex.len()) && hex.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_hex.then(|| char::from_u32(u32::from_str_radix(hex, 16).ok()?))?
}

/// Fields come trimmed and unquoted.
pub fn split<'a>(line: &'a str, fields: &mut Vec<&'a str>) {
    fields.clear();
    let has_tabs = trim(line).contains('\t');
    let mut rest = Some(line);
    while let Some(text) = rest {
        let field;
        (field, rest) = next_field(text, has_tabs);
        if fields.is_empty() && field.split_whitespace().next().and_then(code_point).is_some() {
            split_at_spaces(field, fields);
        } else {
            fields.push(field);
        }
    }
}

fn next_field(text: &str, has_tabs: bool) -> (&str, Option<&str>) {
    let start = text.trim_start_matches([' ', BYTE_ORDER_MARK]);
    let quoted = start.strip_prefix('"').and_then(|inside| {
        // A doubled quote stands for one, and ends nothing.
        let mut quotes = inside.match_indices('"').map(|found| found.0).peekable();
        while let Some(at) = quotes.next() {
            if quotes.next_if_eq(&(at + 1)).is_none() {
                return Some((&inside[..at], &inside[at + 1..]));
            }
        }
        None
    });
    match quoted.map(|(field, after)| (field, until_separator(after, has_tabs))) {
        Some((field, ("", rest))) => (trim(field), rest),
        // A quote with no partner is left over from some earlier editing, as in one of CJKVI's rows.
        _ => {
            let (field, rest) = until_separator(text, has_tabs);
            (field.trim_matches('"'), rest)
        }
    }
}

fn until_separator(text: &str, has_tabs: bool) -> (&str, Option<&str>) {
    let mut unbroken_until = 0;
    for (at, c) in text.char_indices() {
        match c {
            '&' => unbroken_until = at + entity(&text[at..]).map_or(0, |name| name.len() + 2),
            // A tag such as (.,J) is not quoted where semicolons separate.
            '(' | '['
                if at >= unbroken_until
                    && text[..at].ends_with(|c: char| !c.is_ascii() || c == ')' || c == '.') =>
            {
                let is_inside = |byte: &u8| byte.is_ascii_graphic() && !b";()[]".contains(byte);
                let end = at
                    + 1
                    + text.as_bytes()[at + 1..].iter().take(32).take_while(|byte| is_inside(byte)).count();
                unbroken_until = if text[end..].starts_with([')', ']']) { end } else { 0 };
            }
            '\t' | ',' | ';' | '，' | '；' if at >= unbroken_until && (c == '\t' || !has_tabs) => {
                return (trim(&text[..at]), Some(&text[at + c.len_utf8()..]));
            }
            _ => {}
        }
    }
    (trim(text), None)
}

/// A space before a tag, or after an operator, is a stray one and separates nothing.
fn split_at_spaces<'a>(text: &'a str, fields: &mut Vec<&'a str>) {
    let (mut start, mut end) = (0, 0);
    for word in text.split_whitespace() {
        let at = word.as_ptr().addr() - text.as_ptr().addr();
        let after_operator = text[..end].ends_with(|c| description_arity(c).is_some());
        if end > 0 && !word.starts_with(['[', '(']) && !after_operator {
            fields.push(&text[start..end]);
            start = at;
        }
        end = at + word.len();
    }
    fields.push(&text[start..end]);
}
