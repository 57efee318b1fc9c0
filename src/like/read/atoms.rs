//! Reads the parts that have no parts inside them: `&CDP-85F9;`, `U+76F8`, `第3水準1-84-77`, `person`, イ and 木.

use super::codes::code_at;
use super::cursor::TextCursor;
use super::kana::{is_hiragana, is_katakana, to_hiragana};
use super::words;
use crate::han;
use crate::like::description::Component;
use crate::model::ids::{is_variation_selector, next_name};
use crate::support::diagnostic::Diagnostic;

/// The alphabets come before this code point, and the kana and the Han characters after it.
const END_OF_ALPHABETS: char = '\u{2000}';
/// A shorter run of katakana is never taken for a name.
const MIN_KATAKANA_NAME_LENGTH: usize = 3;
/// Alone, these hiragana are typed for their shapes, and are no readings.
pub const HIRAGANA_SIGNS: [char; 2] = ['く', 'し'];

/// Reads the atom at the cursor, which starts with the character `first`.
pub fn atom(cursor: &mut TextCursor<'_>, first: char) -> Result<Component, Diagnostic> {
    if first == '&' || first == '{' {
        return entity(cursor);
    }
    if let Some(component) = take_code(cursor)? {
        return Ok(component);
    }
    match word_at(cursor) {
        Some(text) => word(cursor, text),
        None => character(cursor, first),
    }
}

/// Reads `&NAME;` or `{NAME}`. The braces are part of the name, and the other marks are not.
fn entity(cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    let Some((name, rest)) = next_name(cursor.rest()) else {
        return Err(cursor.diagnostic("write a part that is not encoded as &NAME; or {NAME}"));
    };
    cursor.move_to(cursor.text.len() - rest.len());
    Ok(Component::Entity(name.into()))
}

/// Takes a code point such as `U+76F8`, or a position in JIS X 0213, if that of a part comes next.
fn take_code(cursor: &mut TextCursor<'_>) -> Result<Option<Component>, Diagnostic> {
    let Some(code) = code_at(cursor.rest()) else { return Ok(None) };
    let Some(c) = code.character else {
        let position = &cursor.rest()[..code.length];
        return Err(cursor.diagnostic(format!("JIS X 0213 has no kanji at {position}")));
    };

    let Ok(component) = words::meaning_of_character(c) else { return Ok(None) };
    cursor.advance(code.length);
    Ok(Some(component))
}

/// Reads a single character, and any variation selectors after it.
fn character(cursor: &mut TextCursor<'_>, c: char) -> Result<Component, Diagnostic> {
    let component = words::meaning_of_character(c).map_err(|message| cursor.diagnostic(message))?;
    cursor.advance(c.len_utf8());
    cursor.skip_while(is_variation_selector);

    // A formula has ? only for what its writer could not type, so the part is not encoded.
    if cursor.is_formula && component == Component::Unknown {
        return Ok(Component::Entity("?".into()));
    }
    Ok(component)
}

/// Reads the word `text`, which is at the cursor.
fn word(cursor: &mut TextCursor<'_>, text: &str) -> Result<Component, Diagnostic> {
    match words::meaning_of_word(text) {
        Ok(component) => {
            cursor.advance(text.len());
            Ok(component)
        }
        Err(_) if cursor.is_note && text.starts_with(is_hiragana) => {
            cursor.set_aside(text.len());
            Ok(Component::Unknown)
        }
        Err(message) => Err(cursor.diagnostic(message)),
    }
}

/// The text of the name, reading or meaning that starts at the cursor, if one does.
fn word_at<'t>(cursor: &TextCursor<'t>) -> Option<&'t str> {
    let rest = cursor.rest();
    if rest.starts_with(is_letter) {
        return Some(cursor.run_of(continues_alphabetic_word));
    }

    if rest.starts_with(is_katakana) {
        // Katakana are more often typed for their shapes, as in シムロ, so they must spell a known name.
        let run = cursor.run_of(is_katakana);
        let is_name = run.chars().count() >= MIN_KATAKANA_NAME_LENGTH
            && !han::parts_called(&to_hiragana(run)).is_empty();
        return if is_name { Some(run) } else { None };
    }

    let text = match han::name_starting(rest) {
        Some(name) if is_meant_as_name(cursor, name) => name,
        _ => cursor.run_of(is_hiragana),
    };
    let is_sign = text.strip_prefix(HIRAGANA_SIGNS) == Some("");
    if text.is_empty() || is_sign { None } else { Some(text) }
}

/// The bytes of the word in Latin letters at the cursor, or else of the character `first`, which is there.
pub fn length_of_letters(cursor: &TextCursor<'_>, first: char) -> usize {
    if is_letter(first) { cursor.run_of(continues_alphabetic_word).len() } else { first.len_utf8() }
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && c < END_OF_ALPHABETS
}

/// A word may have a tone as a digit or as a combining accent, and underscores for its spaces.
fn continues_alphabetic_word(c: char) -> bool {
    let is_combining_accent = ('\u{300}'..'\u{370}').contains(&c);
    is_letter(c) || c.is_ascii_digit() || c == '_' || is_combining_accent
}

/// Whether the name of a part, which is at the cursor, is meant as one. A short name may be there by chance.
fn is_meant_as_name(cursor: &TextCursor<'_>, name: &str) -> bool {
    let after = &cursor.rest()[name.len()..];
    match name.chars().count() {
        // A longer run of kana may be a reading that only starts like a name.
        1 | 2 if name.starts_with(is_hiragana) => cursor.is_note || !after.starts_with(is_hiragana),
        // 横 names a stroke, but is taken as itself.
        1 => false,
        // 立刀 is two parts, unless it is one word among others.
        2 => {
            let starts_word = cursor.consumed().chars().next_back().is_none_or(char::is_whitespace);
            let ends_word = after.chars().next().is_none_or(char::is_whitespace);
            starts_word && ends_word && cursor.text.trim() != name
        }
        _ => true,
    }
}
