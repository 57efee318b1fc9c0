//! The recursive rules of the grammar of descriptions. Each function reads one rule at the cursor.

use super::atoms::atom;
use super::cursor::{InfixOperator, TextCursor, closing_bracket_for};
use super::kana::is_hiragana;
use super::suffixes::{PartSuffix, take_suffix};
use super::words;
use crate::diagnostic::Diagnostic;
use crate::eids::syntax::description_arity;
use crate::like::description::{Arrangement, Component, ROUGHLY};

/// The ways to say "in place of", between the removed part and its replacement.
const IN_PLACE_OF: [&str; 4] = ["に代えて", "にかえて", "に替えて", "の代わりに"];
/// The ways to say "is removed", after the removed part.
const IS_REMOVED: [&str; 5] = ["を除いたもの", "を取ったもの", "を除く", "なし", "がない"];
/// The names of 辶 that say whether it has one dot or two.
const DOTTED_SHINNYOU: [&str; 4] = ["二点しんにょう", "一点しんにょう", "２点しんにょう", "１点しんにょう"];

/// Reads lists with operators between them, which group from the left.
pub fn formula(cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    let mut left = list(cursor)?;
    while let Some(operator) = cursor.take_operator() {
        let mut right = list(cursor)?;
        left = match operator {
            InfixOperator::Join(arrangement) => Component::Joined(arrangement, vec![left, right]),
            InfixOperator::Minus => {
                let has_replacement = cursor.take_operator_if(|next| matches!(next, InfixOperator::Plus(_)));
                let replacement = if has_replacement { Some(list(cursor)?) } else { None };
                Component::subtraction(left, right, replacement)
            }
            InfixOperator::Plus(arrangement) => {
                // In a note, ／ binds more tightly than ＋.
                while cursor.take_operator_if(|next| next == InfixOperator::Join(Arrangement::Column)) {
                    right = Component::Joined(Arrangement::Column, vec![right, list(cursor)?]);
                }
                Component::Joined(arrangement, vec![left, right])
            }
        };
    }
    Ok(left)
}

/// Reads one phrase or more, with no operators between them.
fn list(cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    let starts_with_ids = cursor.peek().is_some_and(|c| description_arity(c).is_some());
    let first = phrase(cursor)?;
    if peek_in_list(cursor).is_none() {
        return Ok(first);
    }

    if starts_with_ids {
        cursor.warn("the IDS ends before this, so the rest is taken as further parts");
    }
    let mut parts = vec![first];
    while peek_in_list(cursor).is_some() {
        parts.push(phrase(cursor)?);
    }
    Ok(Component::Joined(Arrangement::Unspecified, parts))
}

/// Returns the next character, unless the list ends here.
fn peek_in_list(cursor: &mut TextCursor<'_>) -> Option<char> {
    cursor.peek().filter(|&c| !cursor.ends_list(c))
}

/// Reads a part, and the suffixes and prose that follow it.
fn phrase(cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    // The number of dots is the typeface's choice, so 二点しんにょうの遣 is just 遣.
    while cursor.take_any(&DOTTED_SHINNYOU) {
        if !cursor.take_any(&["の"]) {
            return Ok(Component::Character('辶'));
        }
    }

    let mut component = part(cursor)?;
    loop {
        if let Some(suffix) = take_suffix(cursor) {
            component = with_suffix(component, suffix, cursor);
        } else if cursor.is_note && cursor.rest().starts_with(is_hiragana) {
            component = prose(component, cursor)?;
        } else {
            return Ok(component);
        }
    }
}

fn with_suffix(component: Component, suffix: PartSuffix, cursor: &mut TextCursor<'_>) -> Component {
    match suffix {
        PartSuffix::Side(side) => Component::SideOf(side, Box::new(component)),
        PartSuffix::JapaneseRadical => component,
        PartSuffix::ChineseRadical => words::as_chinese_radical(component),
        PartSuffix::OtherForm => {
            cursor.is_partial = true;
            Component::Joined(Arrangement::Altered(ROUGHLY), vec![component])
        }
    }
}

/// Reads the prose of a note that follows `whole`. It understands の「B」に代えて「C」 and から「B」を除いたもの,
/// and sets other prose aside.
fn prose(whole: Component, cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    let rest_of_list = cursor.run_of(|c| !cursor.ends_list(c));
    let Some((lead_in, _)) = rest_of_list.split_once('「') else {
        let unread = cursor.run_of(|c| !cursor.ends_list(c) && closing_bracket_for(c).is_none());
        cursor.set_aside(unread.len());
        return Ok(whole);
    };

    if lead_in == "の" || lead_in == "から" {
        cursor.advance(lead_in.len());
    } else {
        cursor.set_aside(lead_in.len());
    }
    let quoted = part(cursor)?;

    if cursor.take_any(&IN_PLACE_OF) {
        let replacement = part(cursor)?;
        Ok(Component::subtraction(whole, quoted, Some(replacement)))
    } else if cursor.take_any(&IS_REMOVED) {
        Ok(Component::subtraction(whole, quoted, None))
    } else if lead_in == "の" {
        // The prose goes on about a part that the whole already has.
        cursor.is_partial = true;
        Ok(whole)
    } else {
        Ok(Component::Joined(Arrangement::Unspecified, vec![whole, quoted]))
    }
}

/// Reads a formula in brackets, an IDS or an atom.
fn part(cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    let Some(first) = peek_in_list(cursor) else {
        return Err(cursor.diagnostic("expected a part here; ? stands for one that you don't know"));
    };

    if let Some(close) = closing_bracket_for(first) {
        bracketed(cursor, first, close)
    } else if let Some(arity) = description_arity(first) {
        cursor.advance(first.len_utf8());
        let mut operands = Vec::new();
        for _ in 0..arity {
            operands.push(part(cursor)?);
        }
        Ok(Component::Joined(Arrangement::of_operator(first), operands))
    } else {
        atom(cursor, first)
    }
}

fn bracketed(cursor: &mut TextCursor<'_>, open: char, close: char) -> Result<Component, Diagnostic> {
    // This is made now so that it points at the opening bracket.
    let unclosed = cursor.diagnostic(format!("this {open} has no {close}"));
    cursor.advance(open.len_utf8());
    let inside = formula(cursor)?;

    if cursor.peek() == Some(close) {
        cursor.advance(close.len_utf8());
    } else if cursor.is_note {
        // Notes are written by hand, and their meaning is seldom in doubt.
        cursor.warnings.push(unclosed);
    } else {
        return Err(unclosed);
    }
    Ok(inside)
}
