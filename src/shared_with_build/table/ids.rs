//! Reads one ideographic description sequence, with the extensions that the databases use.

use super::region::Tag;
use crate::eids::is_variation_selector;
use crate::eids::syntax::description_arity;

const MAX_NAME_CHARACTERS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Operator(char),
    /// A character, perhaps with a variation selector, or the name of one that is not encoded.
    Component(&'a str),
}

/// The name in the `&NAME;` that starts `text`.
pub fn entity(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('&')?;
    let (name, after) =
        inside.split_at(inside.find(|c: char| !c.is_ascii_alphanumeric() && !"+-_.".contains(c))?);
    (!name.is_empty() && after.starts_with(';')).then_some(name)
}

/// CHISE names its variants of an operator by that operator's code point: `&U-i001+2FF1;`.
fn entity_operator(name: &str) -> Option<char> {
    let code = u32::from_str_radix(name.rsplit_once('+')?.1, 16).ok()?;
    char::from_u32(code).filter(|&c| description_arity(c) == Some(2))
}

/// The length up to and with `close`, if that comes soon and before any space.
fn enclosed(text: &str, close: char) -> Option<usize> {
    let mut inside = text
        .char_indices()
        .take(MAX_NAME_CHARACTERS)
        .take_while(|(_, c)| !c.is_whitespace() && !c.is_control());
    inside.find(|&(_, c)| c == close).map(|(at, _)| at + 1)
}

/// The name of the one component that the text is.
pub fn component(text: &str) -> Option<&str> {
    match next_token(text)? {
        (Token::Component(name), "") => Some(name),
        _ => None,
    }
}

/// The token that starts `text`, and what follows it.
pub fn next_token(text: &str) -> Option<(Token<'_>, &str)> {
    let c = text.chars().next()?;
    let after = &text[c.len_utf8()..];
    let length = match c {
        _ if description_arity(c).is_some() => return Some((Token::Operator(c), after)),
        '&' => {
            let name = entity(text)?;
            let token = entity_operator(name).map_or(Token::Component(name), Token::Operator);
            return Some((token, &text[name.len() + 2..]));
        }
        '{' => enclosed(text, '}').filter(|&length| length > 2)?,
        // A chain of strokes.
        '#' if after.starts_with('(') => enclosed(text, ')')?,
        '?' => return Some((Token::Component("？"), after)),
        _ if c.is_control() || c.is_whitespace() || is_variation_selector(c) => return None,
        _ => {
            c.len_utf8()
                + after.chars().next().filter(|&c| is_variation_selector(c)).map_or(0, char::len_utf8)
        }
    };
    Some((Token::Component(&text[..length]), &text[length..]))
}

/// What is before a last pair of these brackets, and what is in it.
fn split_off_brackets(text: &str, open: char, close: char) -> Option<(&str, &str)> {
    let (inside, mut depth) = (text.strip_suffix(close)?, 1);
    let start = inside.rfind(|c| {
        depth += i32::from(c == close) - i32::from(c == open);
        depth == 0
    })?;
    Some((inside[..start].trim_end(), &inside[start + 1..]))
        .filter(|(before, _)| !before.is_empty() && !before.ends_with('#'))
}

/// Takes off what surrounds a form: CHISE's `@apparent=`, BabelStone's `^` and `$`, Markdown's
/// emphasis, a first `{字}` that names the glyph, and the tag, whose text it returns.
pub fn unwrap(field: &str) -> (&str, &str) {
    let field = field.strip_prefix("@apparent=").unwrap_or(field);
    let emphasised =
        |mark: &str| field.strip_prefix(mark)?.strip_suffix(mark).filter(|inside| !inside.is_empty());
    let marks: &[&str] = if field.starts_with(['*', '_', '`']) { &["**", "__", "*", "`"] } else { &[] };
    let field = marks.iter().copied().find_map(emphasised).unwrap_or(field);
    let tagged = split_off_brackets(field, '(', ')').filter(|(_, tag)| tag.is_ascii());
    let tagged =
        tagged.or_else(|| split_off_brackets(field, '[', ']').filter(|(_, tag)| Tag::parse(tag).is_some()));
    let (form, tag) = tagged.unwrap_or((field, ""));
    let form = form.strip_prefix('^').and_then(|form| form.strip_suffix('$')).unwrap_or(form);
    let named = form.starts_with('{').then(|| enclosed(form, '}')).flatten().map(|length| &form[length..]);
    (named.filter(|rest| !rest.is_empty()).unwrap_or(form), tag)
}

/// The forms of one cell, which `;` or `,` may join. Other text stays whole.
pub fn alternatives(cell: &str, is_forms: bool) -> impl Iterator<Item = &str> {
    let (mut depth, mut in_entity) = (0, false);
    let is_separator = move |c: char| {
        depth += i32::from(matches!(c, '(' | '[' | '{')) - i32::from(matches!(c, ')' | ']' | '}'));
        let ends_entity = in_entity && c == ';';
        in_entity = c == '&' || (in_entity && c.is_ascii() && c != ';');
        is_forms && depth <= 0 && !ends_entity && matches!(c, ';' | ',')
    };
    cell.split(is_separator).map(str::trim).filter(|form| !form.is_empty())
}

/// Before Unicode had ⿾ and ⿿, these stood for them.
fn old_operator(c: char) -> Option<char> {
    match c {
        '↔' => Some('⿾'),
        '↷' => Some('⿿'),
        _ => None,
    }
}

/// Whether an operator or a chain of strokes starts it.
pub fn starts_as_form(text: &str) -> bool {
    matches!(next_token(text), Some((Token::Operator(_), _)))
        || text.starts_with("#(")
        || (text.starts_with(|c| old_operator(c).is_some()) && component(text).is_none())
}

pub fn has_operator(field: &str) -> bool {
    field.contains(|c| description_arity(c).is_some()) || starts_as_form(unwrap(field).0)
}

/// What to make of the things in a form that may be notes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Notes {
    /// There are none: every letter and bracket is a component.
    None,
    /// `[…]` is one, and so are ASCII letters, digits and dots after a component.
    All,
    /// Likewise, but `[…]` names a component.
    Suffixes,
}

/// Adds the tokens of a form, if they make exactly one tree. Notes are looked for only if they don't.
pub fn read<'a>(form: &'a str, tokens: &mut Vec<Token<'a>>) -> Result<(), String> {
    let start = tokens.len();
    let mut attempt = |notes| {
        tokens.truncate(start);
        read_with(form, notes, tokens)
    };
    attempt(Notes::None)
        .or_else(|why| attempt(Notes::All).or_else(|_| attempt(Notes::Suffixes)).map_err(|_| why))
}

/// The next token, and what follows it and its notes.
fn next_noted(text: &str, notes: Notes) -> Option<(Token<'_>, &str)> {
    let first = text.chars().next()?;
    let (token, mut after) = match old_operator(first) {
        _ if notes == Notes::None => return next_token(text),
        Some(operator) => (Token::Operator(operator), &text[first.len_utf8()..]),
        None if first == '[' => text
            .split_at_checked(enclosed(text, ']')?)
            .map(|(name, after)| (Token::Component(name), after))?,
        None => next_token(text)?,
    };
    if matches!(token, Token::Component(_)) {
        after = after.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '.');
    }
    if notes == Notes::All && after.starts_with('[') {
        after = &after[enclosed(after, ']')?..];
    }
    Some((token, after))
}

fn read_with<'a>(form: &'a str, notes: Notes, tokens: &mut Vec<Token<'a>>) -> Result<(), String> {
    let (start, mut awaited, mut rest) = (tokens.len(), 1, form.trim_start());
    while let Some(first) = rest.chars().next() {
        let (token, after) =
            next_noted(rest, notes).ok_or_else(|| format!("{first:?} starts no component"))?;
        if awaited == 0 {
            return Err("it has more components than its operators take".into());
        }
        if let Token::Operator(operator) = token {
            awaited += description_arity(operator).unwrap_or(0);
            // Before an operator the variation mark only says "roughly".
            if tokens[start..].last() == Some(&Token::Operator('〾')) {
                tokens.pop();
            }
        }
        awaited -= 1;
        tokens.push(token);
        rest = after.trim_start();
    }
    match awaited {
        0 => Ok(()),
        1 => Err("it lacks a component".into()),
        _ => Err(format!("it lacks {awaited} components")),
    }
}
