//! Reads one ideographic description sequence, with the extensions that the databases use.

use super::region::Tag;
use crate::eids::is_variation_selector;
use crate::eids::syntax::description_arity;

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
        '{' => {
            let digits = after.bytes().take_while(u8::is_ascii_digit).count();
            (digits > 0 && after[digits..].starts_with('}')).then_some(digits + 2)?
        }
        _ if c.is_control() || c.is_whitespace() || is_variation_selector(c) => return None,
        _ => {
            c.len_utf8()
                + after.chars().next().filter(|&c| is_variation_selector(c)).map_or(0, char::len_utf8)
        }
    };
    Some((Token::Component(&text[..length]), &text[length..]))
}

/// Takes off what surrounds a form: CHISE's `@apparent=`, BabelStone's `^` and `$`, and the tag.
pub fn unwrap(field: &str) -> (&str, Tag) {
    let field = field.strip_prefix("@apparent=").unwrap_or(field);
    let tagged = |open, close| {
        let (form, tag) = field.strip_suffix(close)?.split_once(open)?;
        Some((form.trim_end(), Tag::parse(tag)?))
    };
    let (form, tag) = tagged('(', ')').or_else(|| tagged('[', ']')).unwrap_or((field, Tag::default()));
    (form.strip_prefix('^').and_then(|form| form.strip_suffix('$')).unwrap_or(form), tag)
}

pub fn has_operator(field: &str) -> bool {
    field.contains(|c| description_arity(c).is_some())
        || matches!(next_token(unwrap(field).0), Some((Token::Operator(_), _)))
}

/// Adds the tokens of a form, if they make exactly one tree.
pub fn read<'a>(form: &'a str, tokens: &mut Vec<Token<'a>>) -> Result<(), String> {
    let (start, mut awaited, mut rest) = (tokens.len(), 1, form.trim_start());
    while let Some(first) = rest.chars().next() {
        let (token, after) = next_token(rest).ok_or_else(|| format!("{first:?} starts no component"))?;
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
