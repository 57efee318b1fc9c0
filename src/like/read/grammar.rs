//! The recursive rules of the grammar of descriptions. Each function reads one rule at the cursor.

use super::atoms::{atom, length_of_letters};
use super::codes::code_at;
use super::cursor::{InfixOperator, TextCursor, closing_bracket_for};
use super::kana::is_hiragana;
use super::prose::{self, Stretch};
use super::sentence::{Inset, Mention, PartPlace, enclosure_in_name, place_in_name};
use super::wrapping::{
    CLOSING_QUOTES, CLOSING_ROUND, JOINING_SIGNS, OPENING_ROUND, WrappedNote, note_at, range_in,
    split_at_close,
};
use crate::han::{self, Encloses};
use crate::like::description::{Arrangement, Component};
use crate::model::ids::{is_operator, operator_arity};
use crate::support::diagnostic::Diagnostic;

/// Reads operands with operators between them, which group from the left.
pub fn formula(cursor: &mut TextCursor<'_>) -> Result<Mention, Diagnostic> {
    let mut left = operand(cursor)?;
    while let Some(operator) = cursor.take_operator() {
        left = match operator {
            InfixOperator::Join(arrangement) => joined(arrangement, left, operand(cursor)?),
            InfixOperator::Minus => {
                let removed = list(cursor)?.component;
                let replacement = if take_plus(cursor) { Some(list(cursor)?.component) } else { None };
                Mention::of(Component::subtraction(left.component, removed, replacement))
            }
            InfixOperator::Plus if cursor.is_note => joined_by_plus(left, column(cursor)?),
            InfixOperator::Plus => joined(Arrangement::Unspecified, left, column(cursor)?),
        };
    }
    Ok(left)
}

fn joined(arrangement: Arrangement, first: Mention, second: Mention) -> Mention {
    Mention::of(Component::Joined(arrangement, vec![first.component, second.component]))
}

/// A note's ＋ mostly puts parts side by side, but not れっか, which is always at the bottom.
fn joined_by_plus(first: Mention, second: Mention) -> Mention {
    let arrangement = if second.place == Some(PartPlace::Bottom) {
        Arrangement::Column
    } else if encloses(&first) == Encloses::Sometimes {
        Arrangement::BESIDE_OR_AROUND
    } else {
        Arrangement::Row
    };
    joined(arrangement, first, second)
}

fn encloses(part: &Mention) -> Encloses {
    part.component.likeliest_character().map_or(Encloses::Never, han::encloses_in_notes)
}

fn take_plus(cursor: &mut TextCursor<'_>) -> bool {
    cursor.take_operator_if(|next| next == InfixOperator::Plus)
}

/// Reads what follows a ＋. In a note, ／ binds more tightly than ＋.
fn column(cursor: &mut TextCursor<'_>) -> Result<Mention, Diagnostic> {
    let mut top = operand(cursor)?;
    while cursor.take_operator_if(|next| next == InfixOperator::Join(Arrangement::Column)) {
        top = joined(Arrangement::Column, top, operand(cursor)?);
    }
    Ok(top)
}

/// Reads a list. If that is a note's たれ, にょう or かんむり, it takes in all that ＋ joins to it: in
/// 「木＋广＋林」, 林 is under 广 and not under 木.
fn operand(cursor: &mut TextCursor<'_>) -> Result<Mention, Diagnostic> {
    let outer = list(cursor)?;
    if !cursor.is_note {
        return Ok(outer);
    }
    let Some(arrangement) = arrangement_of_cover(&outer, cursor.consumed()) else { return Ok(outer) };
    if !take_plus(cursor) {
        return Ok(outer);
    }

    let mut inner = column(cursor)?;
    while take_plus(cursor) {
        inner = joined_by_plus(inner, column(cursor)?);
    }
    Ok(joined(arrangement, outer, inner))
}

/// How a part lies with the rest of its character, if it is around it or on top of it. `spelling` is some
/// text that ends with the part.
fn arrangement_of_cover(part: &Mention, spelling: &str) -> Option<Arrangement> {
    let name = if let Component::Word(word) = &part.component { &word.text } else { spelling.trim_end() };
    if let Some(operator) = enclosure_in_name(name) {
        return Some(Arrangement::Enclosure(operator));
    }
    match (part.place, encloses(part)) {
        (_, Encloses::Always) => {
            let class = han::class_of(part.component.likeliest_character()?);
            han::enclosing_operator(class).map(Arrangement::Enclosure)
        }
        (Some(PartPlace::Outside), _) => Some(Arrangement::ANY_ENCLOSURE),
        // 麻かんむり and とらかんむり hang down on the left.
        (Some(PartPlace::Top), Encloses::Sometimes) => Some(Arrangement::ANY_ENCLOSURE),
        (Some(PartPlace::Top), Encloses::Never) => Some(Arrangement::Column),
        _ => None,
    }
}

/// Reads one part or more, with no operators between them.
fn list(cursor: &mut TextCursor<'_>) -> Result<Mention, Diagnostic> {
    let starts_with_ids = cursor.peek().is_some_and(is_operator);
    let mut parts = prose_or_parts(cursor)?;
    while peek_in_list(cursor).is_some() {
        parts.extend(prose_or_parts(cursor)?);
    }
    if parts.len() == 1 {
        return Ok(parts.remove(0).mention);
    }

    if starts_with_ids {
        let message = "the IDS ends before this, so the rest is taken as further parts";
        cursor.warnings.push(Diagnostic::new(parts[1].range.start, message));
    }
    let components = parts.into_iter().map(|part| part.mention.component).collect();
    Ok(Mention::of(Component::Joined(Arrangement::Unspecified, components)))
}

/// Returns the next character, unless the list ends here.
fn peek_in_list(cursor: &mut TextCursor<'_>) -> Option<char> {
    cursor.peek().filter(|&c| !cursor.ends_list(c))
}

/// Reads the next stretch of a list: as one part if it is prose, and otherwise part by part.
fn prose_or_parts(cursor: &mut TextCursor<'_>) -> Result<Vec<Inset>, Diagnostic> {
    // Words with no notation around them are a question, which is read as a whole.
    if peek_in_list(cursor).is_none() || !cursor.has_notation {
        return Ok(vec![inset(cursor)?]);
    }
    let stretch = stretch(cursor)?;
    let range = stretch.start..cursor.offset();
    if let Some(mention) = prose::read(cursor, &stretch) {
        return Ok(vec![Inset { range, mention }]);
    }

    cursor.move_to(range.start);
    let mut insets = stretch.insets.into_iter().peekable();
    let mut parts = Vec::new();
    while cursor.peek().is_some() && cursor.offset() < range.end {
        // After a quotation, 、 is a comma and no dot stroke.
        if cursor.is_note && cursor.rest().starts_with('、') && starts_remark(cursor) && !parts.is_empty() {
            cursor.advance('、'.len_utf8());
            continue;
        }
        let part = match insets.next_if(|inset| inset.range.start <= cursor.offset()) {
            Some(inset) => inset,
            None => inset(cursor)?,
        };
        cursor.move_to(part.range.end);
        parts.push(part);
    }
    Ok(parts)
}

/// Moves to the end of a list, or outside a note to the next space, and reads just the insets on the way.
fn stretch(cursor: &mut TextCursor<'_>) -> Result<Stretch, Diagnostic> {
    let mut stretch = Stretch { start: cursor.offset(), insets: Vec::new(), has_remark: false };
    while let Some(c) = cursor.rest().chars().next()
        && !cursor.ends_list(c)
        && (cursor.is_note || !cursor.is_separator(c))
    {
        let offset = cursor.offset();
        let may_be_remark = cursor.is_note && offset > stretch.start;
        if may_be_remark && starts_remark(cursor) {
            skip_remark(cursor, c, &mut stretch);
        } else if starts_inset(cursor.rest(), c) {
            match inset(cursor) {
                Ok(inset) => stretch.insets.push(inset),
                // A remark may quote anything.
                Err(_)
                    if may_be_remark
                        && (stretch.has_remark || cursor.text[..offset].ends_with(is_hiragana)) =>
                {
                    cursor.move_to(offset);
                    skip_remark(cursor, c, &mut stretch);
                }
                Err(fault) => return Err(fault),
            }
        } else {
            cursor.advance(length_of_letters(cursor, c));
        }
    }
    Ok(stretch)
}

/// Whether a part with a notation of its own starts the text, whose first character is `first`.
fn starts_inset(text: &str, first: char) -> bool {
    first == '&'
        || closing_bracket_for(first).is_some()
        || is_operator(first)
        || note_at(text).is_some()
        || code_at(text).is_some()
}

/// A remark follows a quotation and a comma, or is in round brackets straight after a part: 「口＋它」（咤の俗字）.
fn starts_remark(cursor: &TextCursor<'_>) -> bool {
    if let Some(after_bracket) = cursor.rest().strip_prefix(OPENING_ROUND) {
        let (inside, _) = split_at_close(after_bracket, &OPENING_ROUND, &CLOSING_ROUND);
        let follows_particle = cursor.consumed().ends_with(['の', 'に', 'て', 'を', 'と', 'が']);
        return !follows_particle
            && !inside.contains(JOINING_SIGNS)
            && !inside.contains(['+', '/', '<', '-']);
    }
    cursor.rest().starts_with('、') && cursor.consumed().ends_with(CLOSING_QUOTES)
}

/// Skips the character `first` of a remark, and all that it encloses if it is a bracket.
fn skip_remark(cursor: &mut TextCursor<'_>, first: char, stretch: &mut Stretch) {
    stretch.has_remark = true;
    cursor.advance(first.len_utf8());
    if let Some(close) = closing_bracket_for(first) {
        let (_, after) = split_at_close(cursor.rest(), &[first], &[close]);
        cursor.advance(cursor.rest().len() - after.len());
    }
}

/// Reads a part, and notes where it is.
fn inset(cursor: &mut TextCursor<'_>) -> Result<Inset, Diagnostic> {
    let start = cursor.offset();
    let mention = part(cursor)?;
    Ok(Inset { range: start..cursor.offset(), mention })
}

/// Reads a wrapped note, a formula in brackets, an IDS or an atom.
fn part(cursor: &mut TextCursor<'_>) -> Result<Mention, Diagnostic> {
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
            operands.push(part(cursor)?.component);
        }
        Ok(Mention::of(Component::Joined(Arrangement::of_operator(first), operands)))
    } else {
        let component = atom(cursor, first)?;
        let place = match &component {
            Component::Word(word) if cursor.is_note => place_in_name(&word.text),
            _ => None,
        };
        Ok(Mention { place, ..Mention::of(component) })
    }
}

/// `{19}` names a part that is not encoded, but `{氵胡}` and `{日/立}` describe one.
fn starts_with_name_in_braces(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('{') else { return false };
    inside.chars().take_while(|&c| c != '}').filter(|c| !c.is_ascii()).count() < 2
}

/// Reads a wrapped note that is only a part of the description.
fn inner_note(cursor: &mut TextCursor<'_>, note: &WrappedNote<'_>) -> Result<Mention, Diagnostic> {
    let end = cursor.offset() + note.length;
    let description = range_in(cursor.rest(), note.description());

    cursor.advance(description.start);
    let mention = cursor.within(description.len(), |cursor| {
        let mention = formula(cursor)?;
        if let Some(bracket) = cursor.peek() {
            cursor.set_aside_because(&format!("{bracket} closes nothing, so "), cursor.rest().len());
        }
        Ok::<_, Diagnostic>(mention)
    })?;
    cursor.move_to(end);
    Ok(mention)
}

fn bracketed(cursor: &mut TextCursor<'_>, open: char, close: char) -> Result<Mention, Diagnostic> {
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
