//! Reads the IDS in a cell, with the notes and the arrows that some databases put in it.

use super::markup::bare_form;
use crate::model::ids::{
    MIRRORED, ROTATED, Token, bracketed_length, is_operator, next_token, operator_arity,
};

/// If the whole text is one component, returns that component's name.
pub fn lone_component(text: &str) -> Option<&str> {
    match next_token(text)? {
        (Token::Component(name), "") => Some(name),
        _ => None,
    }
}

/// Whether the text starts with an operator or a chain of strokes.
pub fn starts_as_form(text: &str) -> bool {
    if matches!(next_token(text), Some((Token::Operator(_), _))) || text.starts_with("#(") {
        return true;
    }
    // An arrow with nothing after it is only an arrow.
    text.starts_with(|c| legacy_operator(c).is_some()) && lone_component(text).is_none()
}

/// Whether a field has an operator anywhere, or starts as a form does once its markup is off.
pub fn has_operator(field: &str) -> bool {
    field.contains(is_operator) || starts_as_form(bare_form(field))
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
pub fn parse<'a>(form: &'a str, tokens: &mut Vec<Token<'a>>) -> Result<(), String> {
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

fn parse_with<'a>(form: &'a str, notes: NoteSyntax, tokens: &mut Vec<Token<'a>>) -> Result<(), String> {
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

        if let Token::Operator(operator) = token {
            missing += operator_arity(operator).unwrap_or(0);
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
fn next_token_skipping_notes(text: &str, notes: NoteSyntax) -> Option<(Token<'_>, &str)> {
    if notes == NoteSyntax::None {
        return next_token(text);
    }

    let (token, mut after) = next_lenient_token(text)?;
    if matches!(token, Token::Component(_)) {
        after = after.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '.');
    }
    if notes == NoteSyntax::SuffixesAndBrackets && after.starts_with('[') {
        let note_length = bracketed_length(after, ']')?;
        after = &after[note_length..];
    }
    Some((token, after))
}

/// Like [`next_token`], but an arrow is an operator and `[…]` is one component.
fn next_lenient_token(text: &str) -> Option<(Token<'_>, &str)> {
    let first = text.chars().next()?;
    if let Some(operator) = legacy_operator(first) {
        return Some((Token::Operator(operator), &text[first.len_utf8()..]));
    }
    if first == '[' {
        let (name, after) = text.split_at(bracketed_length(text, ']')?);
        return Some((Token::Component(name), after));
    }
    next_token(text)
}

/// The operator that an arrow stands for. Sources used arrows before Unicode had ⿾ and ⿿.
fn legacy_operator(c: char) -> Option<char> {
    match c {
        '↔' => Some(MIRRORED),
        '↷' => Some(ROTATED),
        _ => None,
    }
}
