//! Judges how much a single line looks like a line of a table.
//!
//! That tells a table from the other formats, and a table's title from its bad rows.

use super::header::TableHeader;
use crate::model::eids::syntax::is_syrupy;
use crate::model::ids::entity_name;
use crate::model::ids_table::cells::{
    RowCells, SEPARATORS, bare_form, code_point, fields, has_operator, is_valid_ids, starts_as_form,
};

/// The start of the CJK radicals. No Han character comes before it.
const FIRST_HAN_CHARACTER: char = '\u{2E80}';
/// Single characters that people use as the names of columns: "character", "code", "number" and "sign".
const COLUMN_NAME_CHARACTERS: &str = "字码碼号號符";
/// The marks that people type between a character and its IDS, in place of a tab or a comma.
const INFORMAL_SEPARATORS: &str = ":：=＝|→->";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    /// The line is laid out as a row, even if its IDS is bad.
    Row,
    /// The line names a column of IDSes, among others.
    Header,
    /// The line is a character, a space or other mark, and an IDS. That is EIDS as much as it is a row.
    SpacedRow,
    /// The line starts as a row does, or has an IDS among its fields, but is not a row.
    BrokenRow,
    Other,
}

impl LineKind {
    pub fn of(line: &str) -> LineKind {
        let mut fields = Vec::new();
        fields::split(line, &mut fields);

        if TableHeader::read(&fields).is_some() {
            LineKind::Header
        } else if is_row(line, &fields) {
            LineKind::Row
        } else if is_spaced_row(line) {
            LineKind::SpacedRow
        } else if is_broken_row(line, &fields) {
            LineKind::BrokenRow
        } else {
            LineKind::Other
        }
    }
}

/// Whether an IDS starts the line, and a column of something else follows it.
pub fn starts_with_form(line: &str) -> bool {
    let has_eids_syntax = line.contains(['【', '<', '\\']);
    if has_eids_syntax {
        return false;
    }

    let mut fields = Vec::new();
    fields::split(line, &mut fields);
    is_valid_ids(fields[0]) && fields.iter().any(|field| !field.is_empty() && !has_operator(field))
}

fn is_row(line: &str, fields: &[&str]) -> bool {
    let Ok(RowCells { code, character, form_cells, .. }) = RowCells::guess(fields) else {
        return false;
    };

    // A code point or an entity is evidence enough, whatever follows it.
    let has_code_point = code.and_then(code_point).is_some();
    if has_code_point || fields.iter().skip(1).any(|field| entity_name(field) == Some(&character)) {
        return true;
    }

    // The IDS column may be empty. With a semicolon, though, the line may be a leaf in EIDS.
    if !character.is_ascii() && form_cells.first() == Some(&"") && !line.contains(';') {
        return true;
    }

    form_cells.iter().any(|cell| {
        let form = bare_form(cell);
        starts_as_form(form) || (form == character && !character.is_ascii())
    })
}

fn is_spaced_row(line: &str) -> bool {
    let Some(rest) = strip_han_character(line) else {
        return false;
    };
    let form = rest.trim_start_matches(|c: char| c.is_whitespace() || INFORMAL_SEPARATORS.contains(c));
    let has_separator = form.len() < rest.len();
    has_separator && starts_as_form(bare_form(form))
}

fn is_broken_row(line: &str, fields: &[&str]) -> bool {
    if code_point(fields[0]).is_some() {
        return true;
    }
    let has_eids_syntax = line.contains(['【', '〖', '<', '\\']);
    if has_eids_syntax {
        return false;
    }

    let starts_as_row = strip_han_character(line).is_some_and(|rest| rest.starts_with(['\t', ',', ':']));
    // A cell may have a tab in it, so the fields may have been split at the wrong separator.
    let mut pieces = fields.iter().copied().skip(1).chain(line.split(SEPARATORS).skip(1));
    starts_as_row || pieces.any(is_valid_ids)
}

/// If the line starts with a character that could head a row, returns the rest of the line.
fn strip_han_character(line: &str) -> Option<&str> {
    line.trim().strip_prefix(|c: char| {
        c >= FIRST_HAN_CHARACTER && is_syrupy(c) && !COLUMN_NAME_CHARACTERS.contains(c)
    })
}
