//! The recursive rules of the grammar of descriptions. Each function reads one rule at the cursor.

use super::atoms::atom;
use super::cursor::{InfixOperator, TextCursor, closing_bracket_for};
use super::kana::is_hiragana;
use super::prose::{self, IN_PLACE_OF, IS_REMOVED, Place, TWO_OF};
use super::suffixes::{PartSuffix, take_suffix};
use super::wrapping::{CLOSING_QUOTES, OPENING_QUOTES, WrappedNote, note_at, range_in, split_at_close};
use super::{plus, words};
use crate::like::description::{Arrangement, Component};
use crate::model::ids::{ROUGHLY, is_operator, operator_arity};
use crate::support::diagnostic::Diagnostic;

/// The names of 辶 that say whether it has one dot or two.
const DOTTED_SHINNYOU: [&str; 4] = ["二点しんにょう", "一点しんにょう", "２点しんにょう", "１点しんにょう"];

/// Reads operands with operators between them, which group from the left.
pub fn formula(cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    let mut left = operand(cursor)?;
    while let Some(operator) = cursor.take_operator() {
        left = match operator {
            InfixOperator::Join(arrangement) => Component::Joined(arrangement, vec![left, operand(cursor)?]),
            InfixOperator::Minus => {
                let removed = list(cursor)?;
                let replacement = if take_plus(cursor) { Some(list(cursor)?) } else { None };
                Component::subtraction(left, removed, replacement)
            }
            InfixOperator::Plus(arrangement) => {
                let arrangement = if cursor.is_note { plus::arrangement_after(&left) } else { arrangement };
                Component::Joined(arrangement, vec![left, column(cursor)?])
            }
        };
    }
    Ok(left)
}

fn take_plus(cursor: &mut TextCursor<'_>) -> bool {
    cursor.take_operator_if(|next| matches!(next, InfixOperator::Plus(_)))
}

/// Reads what follows a ＋. In a note, ／ binds more tightly than ＋.
fn column(cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    let mut top = operand(cursor)?;
    while cursor.take_operator_if(|next| next == InfixOperator::Join(Arrangement::Column)) {
        top = Component::Joined(Arrangement::Column, vec![top, operand(cursor)?]);
    }
    Ok(top)
}

/// Reads a list. If that is a note's たれ or にょう, it takes in all that ＋ joins to it: in 「木＋广＋林」,
/// 林 is under 广 and not under 木.
fn operand(cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    let outer = list(cursor)?;
    if !cursor.is_note {
        return Ok(outer);
    }
    let Some(enclosure) = plus::certain_enclosure(&outer, cursor.consumed()) else { return Ok(outer) };
    if !take_plus(cursor) {
        return Ok(outer);
    }

    let mut inner = column(cursor)?;
    while take_plus(cursor) {
        inner = Component::Joined(plus::arrangement_after(&inner), vec![inner, column(cursor)?]);
    }
    Ok(Component::Joined(enclosure, vec![outer, inner]))
}

/// Reads one phrase or more, with no operators between them.
fn list(cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    let starts_with_ids = cursor.peek().is_some_and(is_operator);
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

    let is_double = cursor.is_note && cursor.take_any(&TWO_OF);
    let mut component = part(cursor)?;
    if is_double {
        component = doubled(component, cursor);
    }

    loop {
        if let Some(suffix) = take_suffix(cursor) {
            component = with_suffix(component, suffix, cursor);
        } else if !cursor.is_note {
            return Ok(component);
        } else if let Some(conjunction) = prose::further_change_at(cursor.rest()) {
            cursor.advance(conjunction);
            component = change(component, "", cursor)?;
        } else if cursor.rest().starts_with(is_hiragana) {
            component = prose(component, cursor)?;
        } else {
            skip_remark(cursor);
            return Ok(component);
        }
    }
}

/// Makes two of a character. Anything that nests would double at each level, so it is left single.
fn doubled(component: Component, cursor: &mut TextCursor<'_>) -> Component {
    if matches!(component, Component::Character(_) | Component::Word(_)) {
        return Component::Joined(Arrangement::Unspecified, vec![component.clone(), component]);
    }
    cursor.warn("only one of the two parts before this is counted");
    cursor.is_partial = true;
    component
}

/// Skips a comma that follows a quotation, since it is no dot stroke. Unless a further part comes next,
/// the rest is a remark such as 屋号を示す記号, which is set aside.
fn skip_remark(cursor: &mut TextCursor<'_>) {
    if !cursor.consumed().ends_with(CLOSING_QUOTES) || !cursor.take_any(&["、"]) {
        return;
    }
    if !prose::starts_with_listed_part(cursor.rest()) && cursor.peek().is_some_and(|c| !cursor.ends_list(c)) {
        // The remark ends with the quotation that it is in, if it is in one.
        let (inside, after) = split_at_close(cursor.rest(), &OPENING_QUOTES, &CLOSING_QUOTES);
        let remark = if after.is_empty() { cursor.rest() } else { inside };
        cursor.set_aside(remark.len());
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

/// Reads the prose of a note that follows `whole`. It understands の「B」に代えて「C」, から「B」を除いたもの and
/// places such as の下に「B」, and sets other prose aside.
fn prose(whole: Component, cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    if let Some((place, length)) = Place::at(cursor.rest()) {
        cursor.advance(length);
        return Ok(place.join(whole, part_or_its_side(cursor)?));
    }

    // In 「魅」のつくりに代えて「奇」, the side is what goes.
    if let Component::SideOf(_, character) = &whole
        && let Component::Character(c) = **character
        && cursor.take_any(&IN_PLACE_OF)
    {
        return Ok(Component::subtraction(Component::Character(c), whole, Some(part_or_its_side(cursor)?)));
    }

    let rest_of_list = cursor.run_of(|c| !cursor.ends_list(c));
    let Some((lead_in, _)) = rest_of_list.split_once(OPENING_QUOTES) else {
        cursor.set_prose_aside();
        return Ok(whole);
    };

    if lead_in == "の" || lead_in == "から" || is_of_both(lead_in) {
        cursor.advance(lead_in.len());
    } else {
        cursor.set_aside(lead_in.len());
    }
    change(whole, lead_in, cursor)
}

/// Whether the words before a quoted part say that the whole has two of it, as の二つの does.
fn is_of_both(lead_in: &str) -> bool {
    lead_in.strip_prefix('の').is_some_and(|count| TWO_OF.contains(&count))
}

/// Reads a quoted part of `whole`, and what becomes of it. `lead_in` is the prose that came before the quote.
fn change(whole: Component, lead_in: &str, cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    let quoted = part_or_its_side(cursor)?;
    let replacement = if cursor.take_any(&IN_PLACE_OF) {
        Some(part_or_its_side(cursor)?)
    } else if cursor.take_any(&IS_REMOVED) {
        None
    } else if lead_in == "の" || is_of_both(lead_in) {
        // The prose goes on about a part that the whole already has.
        cursor.is_partial = true;
        return Ok(whole);
    } else {
        return Ok(Component::Joined(Arrangement::Unspecified, vec![whole, quoted]));
    };

    if is_of_both(lead_in) {
        let replacement = replacement.map(|replacement| doubled(replacement, cursor));
        return Ok(Component::subtraction(whole, doubled(quoted, cursor), replacement));
    }
    Ok(Component::subtraction(whole, quoted, replacement))
}

/// Reads a part that prose names, with its suffixes: in に代えて「絹」のつくり, the side is that of 絹.
fn part_or_its_side(cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    let mut component = part(cursor)?;
    while let Some(suffix) = take_suffix(cursor) {
        component = with_suffix(component, suffix, cursor);
    }
    Ok(component)
}

/// Reads a wrapped note, a formula in brackets, an IDS or an atom.
fn part(cursor: &mut TextCursor<'_>) -> Result<Component, Diagnostic> {
    let Some(first) = peek_in_list(cursor) else {
        return Err(cursor.diagnostic("expected a part here; ? stands for one that you don't know"));
    };

    if let Some(note) = note_at(cursor.rest()) {
        inner_note(cursor, &note)
    } else if let Some(close) = closing_bracket_for(first)
        && !starts_with_name_in_braces(cursor.rest())
    {
        bracketed(cursor, first, close)
    } else if let Some(arity) = operator_arity(first) {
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

/// `{19}` names a part that is not encoded, but `{氵胡}` and `{日/立}` describe one.
fn starts_with_name_in_braces(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('{') else { return false };
    inside.chars().take_while(|&c| c != '}').filter(|c| !c.is_ascii()).count() < 2
}

/// Reads a wrapped note that is only a part of the description.
fn inner_note(cursor: &mut TextCursor<'_>, note: &WrappedNote<'_>) -> Result<Component, Diagnostic> {
    let end = cursor.consumed().len() + note.length;
    let description = range_in(cursor.rest(), note.description());

    cursor.advance(description.start);
    let component = cursor.within(description.len(), |cursor| {
        let component = formula(cursor)?;
        if let Some(bracket) = cursor.peek() {
            cursor.set_aside_because(&format!("{bracket} closes nothing, so "), cursor.rest().len());
        }
        Ok::<_, Diagnostic>(component)
    })?;
    cursor.advance(end - cursor.consumed().len());
    Ok(component)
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
