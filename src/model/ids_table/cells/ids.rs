//! Reads one ideographic description sequence, with the extensions that the databases use.
//!
//! An IDS is a tree in prefix order: `⿱明皿` is the operator ⿱ and its two components. A component that
//! Unicode lacks may be written as an entity (`&CDP-8B7C;`), as a name in braces (`{12}`), or as a chain
//! of strokes (`#(…)`).

use super::markup::{bare_form, bracketed_length, entity_length, entity_name};
use crate::model::eids::is_variation_selector;
use crate::model::eids::syntax::description_arity;

/// The component that a source writes for a part that it can't describe. An ASCII `?` is read as this too.
pub const UNKNOWN_COMPONENT: &str = "？";

/// The operator of `〾X`, which means a variant of X.
pub const VARIATION_MARK: char = '〾';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IdsToken<'a> {
    Operator(char),
    /// A character, perhaps with a variation selector, or the name of one that is not encoded.
    Component(&'a str),
}

/// If the whole text is one component, returns that component's name.
pub fn lone_component(text: &str) -> Option<&str> {
    match next_token(text)? {
        (IdsToken::Component(name), "") => Some(name),
        _ => None,
    }
}

/// Whether the text starts with an operator or a chain of strokes.
pub fn starts_as_form(text: &str) -> bool {
    if matches!(next_token(text), Some((IdsToken::Operator(_), _))) || text.starts_with("#(") {
        return true;
    }
    // An arrow with nothing after it is only an arrow.
    text.starts_with(|c| legacy_operator(c).is_some()) && lone_component(text).is_none()
}

/// Whether a field has an operator anywhere, or starts as a form does once its markup is off.
pub fn has_operator(field: &str) -> bool {
    field.contains(|c| description_arity(c).is_some()) || starts_as_form(bare_form(field))
}

/// Whether the field is one whole IDS, with at least one operator.
pub fn is_valid_ids(field: &str) -> bool {
    has_operator(field) && parse(bare_form(field), &mut Vec::new()).is_ok()
}

/// Whether the form has letters or brackets that [`parse`] would have to take for notes, or is bad.
pub fn is_irregular(form: &str) -> bool {
    let has_arrow = form.contains(|c| legacy_operator(c).is_some());
    !has_arrow && parse_with(form, NoteSyntax::None, &mut Vec::new()).is_err()
}

/// Appends the tokens of a form, which must make exactly one tree. The error says why they don't.
///
/// Notes are looked for only if the form is bad without them, since they could be components too.
/// After an error, `tokens` may have some tokens of the bad form at its end.
pub fn parse<'a>(form: &'a str, tokens: &mut Vec<IdsToken<'a>>) -> Result<(), String> {
    let start = tokens.len();
    let Err(error) = parse_with(form, NoteSyntax::None, tokens) else {
        return Ok(());
    };

    for notes in [NoteSyntax::SuffixesAndBrackets, NoteSyntax::Suffixes] {
        tokens.truncate(start);
        if parse_with(form, notes, tokens).is_ok() {
            return Ok(());
        }
    }
    Err(error)
}

/// Which things in a form are taken for notes, and skipped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NoteSyntax {
    /// There are no notes: every letter and bracket is a component.
    None,
    /// ASCII letters, digits and dots after a component are a note, and so is `[…]` after any token.
    SuffixesAndBrackets,
    /// ASCII letters, digits and dots after a component are a note, but `[…]` names a component.
    Suffixes,
}

fn parse_with<'a>(form: &'a str, notes: NoteSyntax, tokens: &mut Vec<IdsToken<'a>>) -> Result<(), String> {
    // How many more subtrees it takes to complete the tree.
    let mut missing = 1;
    let mut rest = form.trim_start();

    while let Some(first) = rest.chars().next() {
        let Some((token, after)) = next_token_skipping_notes(rest, notes) else {
            return Err(format!("{first:?} starts no component"));
        };
        if missing == 0 {
            return Err("it has more components than its operators take".into());
        }

        if let IdsToken::Operator(operator) = token {
            missing += description_arity(operator).unwrap_or(0);
        }
        missing -= 1;
        tokens.push(token);
        rest = after.trim_start();
    }

    match missing {
        0 => Ok(()),
        1 => Err("it lacks a component".into()),
        _ => Err(format!("it lacks {missing} components")),
    }
}

/// Returns the token that starts `text`, and what follows that token and its notes.
fn next_token_skipping_notes(text: &str, notes: NoteSyntax) -> Option<(IdsToken<'_>, &str)> {
    if notes == NoteSyntax::None {
        return next_token(text);
    }

    let (token, mut after) = next_lenient_token(text)?;
    if matches!(token, IdsToken::Component(_)) {
        after = after.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '.');
    }
    if notes == NoteSyntax::SuffixesAndBrackets && after.starts_with('[') {
        let note_length = bracketed_length(after, ']')?;
        after = &after[note_length..];
    }
    Some((token, after))
}

/// Like [`next_token`], but an arrow is an operator and `[…]` is one component.
fn next_lenient_token(text: &str) -> Option<(IdsToken<'_>, &str)> {
    let first = text.chars().next()?;
    if let Some(operator) = legacy_operator(first) {
        return Some((IdsToken::Operator(operator), &text[first.len_utf8()..]));
    }
    if first == '[' {
        let (name, after) = text.split_at(bracketed_length(text, ']')?);
        return Some((IdsToken::Component(name), after));
    }
    next_token(text)
}

/// Returns the token that starts `text`, and what follows it.
pub fn next_token(text: &str) -> Option<(IdsToken<'_>, &str)> {
    let first = text.chars().next()?;
    let after_first = &text[first.len_utf8()..];
    if description_arity(first).is_some() {
        return Some((IdsToken::Operator(first), after_first));
    }

    let length = match first {
        '&' => return next_entity(text),
        '?' => return Some((IdsToken::Component(UNKNOWN_COMPONENT), after_first)),
        '{' => bracketed_length(text, '}').filter(|&length| length > "{}".len())?,
        // This is a chain of strokes.
        '#' if after_first.starts_with('(') => bracketed_length(text, ')')?,
        _ => character_length(first, after_first)?,
    };
    Some((IdsToken::Component(&text[..length]), &text[length..]))
}

/// Returns the token for the entity that starts `text`, and what follows it.
fn next_entity(text: &str) -> Option<(IdsToken<'_>, &str)> {
    let name = entity_name(text)?;
    let token = match entity_operator(name) {
        Some(operator) => IdsToken::Operator(operator),
        None => IdsToken::Component(name),
    };
    Some((token, &text[entity_length(name)..]))
}

/// The length of a character with its variation selector, if it is one that can be a component.
fn character_length(c: char, following: &str) -> Option<usize> {
    if c.is_control() || c.is_whitespace() || is_variation_selector(c) {
        return None;
    }
    match following.chars().next() {
        Some(next) if is_variation_selector(next) => Some(c.len_utf8() + next.len_utf8()),
        _ => Some(c.len_utf8()),
    }
}

/// The operator that an entity stands for, if any. CHISE names its variants of an operator by that
/// operator's code point: `&U-i001+2FF1;` is a kind of ⿱.
fn entity_operator(name: &str) -> Option<char> {
    let (_, digits) = name.rsplit_once('+')?;
    let code = u32::from_str_radix(digits, 16).ok()?;
    char::from_u32(code).filter(|&c| description_arity(c) == Some(2))
}

/// The operator that an arrow stands for. Sources used arrows before Unicode had ⿾ and ⿿.
fn legacy_operator(c: char) -> Option<char> {
    match c {
        '↔' => Some('⿾'),
        '↷' => Some('⿿'),
        _ => None,
    }
}
