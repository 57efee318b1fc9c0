//! Splits the text of a parts list into its parts and its final number.

use crate::matching::query::syntax::{Primary, is_keyword};
use crate::model::eids::syntax::BYTE_ORDER_MARK;
use crate::model::ids::{is_operator, is_variation_selector};
use crate::model::ids_table::code_point;
use crate::support::diagnostic::Diagnostic;

/// The most parts in a list. Every two are compared, and no real character has nearly so many.
const MAX_PARTS: usize = 100;
/// The length of the shortest text that is taken for a code point.
const MIN_CODE_POINT_BYTES: usize = "U+0000".len();

pub struct PartsList {
    pub parts: Vec<ListedPart>,
    /// The final number, which counts the strokes that are in none of the parts.
    pub remaining_strokes: Option<u32>,
}

pub struct ListedPart {
    /// A head or a name.
    pub primary: Primary,
    /// The byte at which the part starts in the list.
    pub offset: usize,
}

pub fn read_list(text: &str) -> Result<PartsList, Diagnostic> {
    let (parts_text, digits) = split_final_number(text.trim_end_matches(is_separator));
    let parts = read_parts(parts_text)?;
    let remaining_strokes = parse_number(digits);

    if parts.is_empty() && remaining_strokes.is_none() {
        return Err(Diagnostic::new(0, "expected some parts, such as 木日勿 or 'water sun'"));
    }
    Ok(PartsList { parts, remaining_strokes })
}

/// Splits `text` before its final digits, of which there may be none.
fn split_final_number(text: &str) -> (&str, &str) {
    // The digits of a final code point are no count of strokes.
    let last_code_point = text.rfind("U+").max(text.rfind("u+"));
    if last_code_point.is_some_and(|start| code_point(&text[start..]).is_some()) {
        return (text, "");
    }
    let before_digits = text.trim_end_matches(|c| digit_value(c).is_some());
    text.split_at(before_digits.len())
}

/// Reads a run of digits. A number that is too large to hold becomes the largest.
fn parse_number(digits: &str) -> Option<u32> {
    if digits.is_empty() {
        return None;
    }
    let mut number: u32 = 0;
    for digit in digits.chars().filter_map(digit_value) {
        number = number.saturating_mul(10).saturating_add(digit);
    }
    Some(number)
}

fn read_parts(text: &str) -> Result<Vec<ListedPart>, Diagnostic> {
    let mut parts = Vec::new();
    let mut rest = text.trim_start_matches(is_separator);
    while let Some(first) = rest.chars().next() {
        let offset = text.len() - rest.len();
        if parts.len() == MAX_PARTS {
            return Err(Diagnostic::new(offset, format!("over the limit of {MAX_PARTS} parts")));
        }

        let primary = take_part(&mut rest, first).map_err(|message| Diagnostic::new(offset, message))?;
        parts.push(ListedPart { primary, offset });
        rest = rest.trim_start_matches(is_separator);
    }
    Ok(parts)
}

/// Takes one part from the start of `rest`, whose first character is `first`.
fn take_part(rest: &mut &str, first: char) -> Result<Primary, &'static str> {
    if let Some(spelling) = take_code_point(rest) {
        let c = code_point(spelling).ok_or("this is no code point; write one as U+76F8")?;
        return Ok(Primary::Head(c.into()));
    }
    if digit_value(first).is_some() {
        return Err("expected a part; the number of the remaining strokes goes last, as in 木 4");
    }
    if first.is_ascii_alphabetic() || first == '@' {
        return Ok(take_name(rest));
    }
    if first == '\'' || first == '"' {
        return take_quoted_head(rest, first);
    }
    if first.is_ascii() || first == '？' || is_operator(first) {
        return Err("expected a part or a name; -p takes a plain list, so leave it out to use a pattern");
    }

    let head = take_first_and_while(rest, is_variation_selector);
    Ok(Primary::Head(head.to_owned()))
}

/// Takes text that looks like `U+76F8`, if `rest` starts with some.
fn take_code_point<'a>(rest: &mut &'a str) -> Option<&'a str> {
    if !rest.starts_with("U+") && !rest.starts_with("u+") {
        return None;
    }
    let mut ahead = *rest;
    let run = take_first_and_while(&mut ahead, |c| c == '+' || c.is_ascii_hexdigit());

    // A final `+` separates this part from the next.
    let spelling = run.trim_end_matches('+');
    if spelling.len() < MIN_CODE_POINT_BYTES {
        return None;
    }
    *rest = ahead;
    Some(spelling)
}

fn take_name(rest: &mut &str) -> Primary {
    let name = take_first_and_while(rest, |c| c.is_ascii_alphanumeric() || "._-@".contains(c));

    // In a list even `second` is a name, but in the query that --explain prints it would not be.
    if is_keyword(name) { Primary::Name(format!("Radical.{name}")) } else { Primary::Name(name.to_owned()) }
}

fn take_quoted_head(rest: &mut &str, quote: char) -> Result<Primary, &'static str> {
    match rest[quote.len_utf8()..].split_once(quote) {
        Some((head, after)) if !head.is_empty() && !head.contains(['\n', '\r']) => {
            *rest = after;
            Ok(Primary::Head(head.to_owned()))
        }
        _ => Err("expected a head and then a closing quote, as in 'CDP-8C4B'"),
    }
}

/// Takes the first character of `rest`, whatever it is, and then all those that `continues` accepts.
fn take_first_and_while<'a>(rest: &mut &'a str, continues: fn(char) -> bool) -> &'a str {
    let mut chars = rest.chars();
    chars.next();
    let after = chars.as_str().trim_start_matches(continues);

    let taken = &rest[..rest.len() - after.len()];
    *rest = after;
    taken
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | '，' | '、' | '。' | '・' | '「' | '」' | '+' | BYTE_ORDER_MARK)
}

/// Returns the value of an ASCII or full-width digit.
fn digit_value(c: char) -> Option<u32> {
    match c {
        '０'..='９' => Some(c as u32 - '０' as u32),
        _ => c.to_digit(10),
    }
}
