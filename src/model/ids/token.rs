//! Cuts an IDS into operators and components.
//!
//! A component is one character, perhaps with a variation selector. One that Unicode lacks is written in one
//! of these ways:
//!
//! | | written | its name |
//! |---|---|---|
//! | an entity | `&CDP-8B7C;` | `CDP-8B7C` |
//! | a name in braces | `{12}` | `{12}` |
//! | a chain of strokes | `#(HNg)` | `#(HNg)` |
//! | a part that nobody could describe | `？` or `?` | `？` |

use super::operator::{FIRST_IDEOGRAPH, is_operator, operator_arity};

/// What is written for a part that can't be described.
pub const UNKNOWN: char = '？';
/// [`UNKNOWN`] as the name of a component.
pub const UNKNOWN_NAME: &str = "？";

/// How far a closing bracket is looked for. Without a limit, a line of opening brackets would take
/// quadratic time.
const MAX_BRACKETED_CHARACTERS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Operator(char),
    /// A character, perhaps with a variation selector, or the name of one that is not encoded.
    Component(&'a str),
}

/// Returns the token that starts `text`, and what follows it.
pub fn next_token(text: &str) -> Option<(Token<'_>, &str)> {
    let first = text.chars().next()?;
    let after_first = &text[first.len_utf8()..];
    if is_operator(first) {
        return Some((Token::Operator(first), after_first));
    }

    let (name, after) = match first {
        '&' | '{' => next_name(text)?,
        '?' => (UNKNOWN_NAME, after_first),
        '#' if after_first.starts_with('(') => text.split_at(bracketed_length(text, ')')?),
        _ => text.split_at(character_length(first, after_first)?),
    };
    if first == '&'
        && let Some(operator) = entity_operator(name)
    {
        return Some((Token::Operator(operator), after));
    }
    Some((Token::Component(name), after))
}

/// If `text` starts with an entity or a name in braces, returns the name and what follows it.
pub fn next_name(text: &str) -> Option<(&str, &str)> {
    if text.starts_with('{') {
        let length = bracketed_length(text, '}').filter(|&length| length > "{}".len())?;
        return Some(text.split_at(length));
    }
    let name = entity_name(text)?;
    Some((name, &text[entity_length(name)..]))
}

/// If `text` starts with an entity such as `&CDP-8B7C;`, returns the name between its `&` and its `;`.
pub fn entity_name(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('&')?;
    let length = inside.bytes().position(|byte| !is_name_byte(byte))?;
    let (name, after) = inside.split_at(length);
    if name.is_empty() || !after.starts_with(';') {
        return None;
    }
    Some(name)
}

/// The length in bytes of the whole entity that has this name.
pub fn entity_length(name: &str) -> usize {
    name.len() + "&;".len()
}

/// Whether a name, apart from any braces round it, is spelt as an entity's is. Such a name can be written
/// into any line, and is not mistaken for prose.
pub fn is_plain_name(name: &[u8]) -> bool {
    let inside = match name {
        [b'{', inside @ .., b'}'] => inside,
        _ => name,
    };
    !inside.is_empty() && inside.iter().all(|&byte| is_name_byte(byte))
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"+-_.".contains(&byte)
}

/// The operator that an entity stands for, if any. CHISE names its variants of an operator by that
/// operator's code point: `&U-i001+2FF1;` is a kind of ⿱.
fn entity_operator(name: &str) -> Option<char> {
    let (_, digits) = name.rsplit_once('+')?;
    let code = u32::from_str_radix(digits, 16).ok()?;
    char::from_u32(code).filter(|&c| operator_arity(c) == Some(2))
}

/// The length of `text` up to and including `close`, if that comes soon and before any space.
pub fn bracketed_length(text: &str, close: char) -> Option<usize> {
    for (at, c) in text.char_indices().take(MAX_BRACKETED_CHARACTERS) {
        if c == close {
            return Some(at + close.len_utf8());
        }
        if c.is_whitespace() || c.is_control() {
            break;
        }
    }
    None
}

/// The length of a character with its variation selector, if it is one that can be a component.
fn character_length(c: char, following: &str) -> Option<usize> {
    if !stands_for_itself(c) || is_variation_selector(c) {
        return None;
    }
    match following.chars().next() {
        Some(next) if is_variation_selector(next) => Some(c.len_utf8() + next.len_utf8()),
        _ => Some(c.len_utf8()),
    }
}

/// Whether `c` is neither a space, an operator nor the start of a name.
#[inline]
pub fn stands_for_itself(c: char) -> bool {
    if c >= FIRST_IDEOGRAPH {
        return true;
    }
    let starts_name = matches!(c, '&' | '{');
    !c.is_whitespace() && !c.is_control() && !is_operator(c) && !starts_name
}

/// Whether `c` is [`UNKNOWN`], or the ASCII `?` that is typed for it.
#[inline]
pub const fn is_unknown(c: char) -> bool {
    matches!(c, UNKNOWN | '?')
}

/// Whether `c` only picks a glyph for the character before it. To a reader, a head of one character
/// and such a selector is still one character.
pub fn is_variation_selector(c: char) -> bool {
    matches!(c, '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}')
}

#[inline]
pub fn is_private_use(c: char) -> bool {
    matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{F0000}'..)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_token_is_cut_from_what_follows() {
        for (text, token) in [
            ("⿰木", Token::Operator('⿰')),
            ("&U-i001+2FF1;木", Token::Operator('⿱')),
            ("葛\u{E0100}木", Token::Component("葛\u{E0100}")),
            ("&CDP-8B7C;木", Token::Component("CDP-8B7C")),
            ("{12}木", Token::Component("{12}")),
            ("#(HNg)木", Token::Component("#(HNg)")),
            ("?木", Token::Component(UNKNOWN_NAME)),
        ] {
            assert_eq!(next_token(text), Some((token, "木")));
        }
        for text in ["", " 木", "\u{E0100}", "&;", "&a b;", "&木;", "{}", "{1 2}", "{12"] {
            assert_eq!(next_token(text), None, "{text}");
        }
    }
}
