//! Tells a row's cells apart by their roles, where the file's columns don't settle that.
//!
//! A row that is read by itself may have any of these shapes:
//!
//! ```text
//! 明,⿰日月
//! U+660E,明,⿰日月
//! U+660E,⿰日月
//! 12,U+660E,明,⿰日月
//! ```

use std::borrow::Cow;

use super::comment::is_hash_cell;
use super::fields::code_point;
use super::ids::{has_operator, lone_component, starts_as_form};
use super::markup::bare_form;
use crate::model::ids_table::fault::quote;

/// A code with no decimal digit, such as `U+FACE`, must end in at least this many hexadecimal ones.
const MIN_HEX_DIGITS: usize = 4;

/// The cells of one row, by their roles. `'a` is the file's text, and `'f` is the list of its fields.
pub struct RowCells<'a, 'f> {
    /// A code point, or a database's own number for the character.
    pub code: Option<&'a str>,
    /// The name of what the row describes. It is empty if a proposal's row has none.
    pub character: Cow<'a, str>,
    /// Whether `character` is a serial number or the like, and not a real character.
    pub is_key: bool,
    /// The cells that may have forms. Some may be empty, or be readings or remarks.
    pub form_cells: &'f [&'a str],
}

impl<'a, 'f> RowCells<'a, 'f> {
    /// Works out the roles from the row's own fields. The error says why they make no row.
    pub fn guess(fields: &'f [&'a str]) -> Result<Self, String> {
        let empty_columns = fields.iter().take_while(|field| field.is_empty()).count();
        let (code, after_code) = split_off_code(&fields[empty_columns..]);

        // A row number may stand before the code point.
        if let (Some(number), [next, _, ..]) = (code, after_code)
            && code_point(next).is_some()
            && code_point(number).is_none()
        {
            return RowCells::guess(after_code);
        }

        let first = after_code.first().copied().unwrap_or_default();
        if let Some(name) = lone_component(first) {
            return Ok(RowCells {
                code: code_to_check(code, first),
                character: name.into(),
                is_key: false,
                form_cells: &after_code[1..],
            });
        }
        if !has_operator(first) {
            return Err(format!("expected one character, not {}", quote(first)));
        }

        // The forms have begun, so only a code point can say which character they describe.
        let Some(character) = code.and_then(code_point) else {
            return Err("put the character first, then a tab or a comma, then its IDS".into());
        };
        Ok(RowCells { code, character: character.to_string().into(), is_key: false, form_cells: after_code })
    }
}

/// The code that a row's character must agree with. An entity is a name, so no code can agree with it.
pub fn code_to_check<'a>(code: Option<&'a str>, character_cell: &str) -> Option<&'a str> {
    if character_cell.starts_with('&') { None } else { code }
}

/// Whether the cell starts a remark, which runs to the end of the row.
pub fn is_note(cell: &str) -> bool {
    // A form in Markdown's emphasis, a chain of strokes and a key start with these marks too.
    cell.starts_with(['*', '#']) && !starts_as_form(bare_form(cell)) && !is_hash_cell(cell)
}

/// Returns the code that starts the row, if one does, and the other fields.
fn split_off_code<'a, 'f>(fields: &'f [&'a str]) -> (Option<&'a str>, &'f [&'a str]) {
    if let [first, second, ..] = fields
        && is_code(first)
    {
        // A single digit just before an IDS is the character that the row describes.
        let is_character = first.len() == 1 && has_operator(second);
        if !is_character {
            return (Some(first), &fields[1..]);
        }
    }
    (None, fields)
}

/// Whether the field looks like a code point or a database's number, such as `U+660E` or `CDP-8B7C`.
fn is_code(field: &str) -> bool {
    if !field.is_ascii() {
        return false;
    }
    // Prose, entities and names in braces may have digits too.
    if field.contains(|c: char| c.is_ascii_digit()) && !field.contains([' ', '&', '{']) {
        return true;
    }

    let ending = field.rsplit(['+', '-']).next().unwrap_or_default();
    ending.len() >= MIN_HEX_DIGITS && ending.bytes().all(|byte| byte.is_ascii_hexdigit())
}
