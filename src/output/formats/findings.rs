//! `--duplicates`: prints a line for each entry that is the same as a row of the proposal, or near it.
//!
//! The columns have tabs between them. They are the row, the verdict, the entry's head, its code
//! points, its IDS, and how it differs from the row:
//!
//! ```text
//! A4    near    想    U+60F3    ⿱相心    has 木 for 禾
//! ```
//!
//! If either is in a workbook with several sheets, the row's sheet and the entry's follow.

use super::format::{Item, ResultFormat};
use crate::model::eids::Text;
use crate::output::write::{
    Out, WriteResult, is_named_by_key, push_code_points, push_ids_unless_key, push_in_column,
};
use crate::search::HitFields;

/// A spreadsheet runs a cell that starts with one of these as a formula. East Asian ones take the wide signs too.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

pub struct Findings;

impl ResultFormat for Findings {
    fn wanted_fields(&self) -> HitFields {
        HitFields { head: true, origin: true, structure: true, ..HitFields::default() }
    }

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> WriteResult {
        let Some(head) = item.head else {
            return Ok(());
        };
        let Some(nearness) = item.hit.nearness else {
            return Ok(());
        };
        let row = nearness.row.unwrap_or_default();
        let out = &mut out.buffer;

        push_inert(out, |out| push_in_column(Text::new(row.name), out));
        out.push(b'\t');
        out.extend_from_slice(nearness.verdict().as_bytes());
        out.push(b'\t');
        push_inert(out, |out| push_in_column(head, out));
        out.push(b'\t');
        if !is_named_by_key(item.subtree()) {
            push_code_points(head, out);
        }
        out.push(b'\t');
        push_inert(out, |out| push_ids_unless_key(item.subtree(), out));
        out.push(b'\t');
        out.extend_from_slice(nearness.differences.as_bytes());
        let sheets = [row.sheet, item.hit.origin.sheet];
        if sheets.iter().any(Option::is_some) {
            for sheet in sheets {
                out.push(b'\t');
                push_inert(out, |out| push_in_column(Text::new(sheet.unwrap_or_default()), out));
            }
        }
        out.push(b'\n');
        Ok(())
    }
}

/// Has `push` append a cell, and puts a backslash before it if a spreadsheet would run it.
///
/// The keys come from whoever wrote the proposal, and the findings are often opened in a spreadsheet.
fn push_inert(out: &mut Vec<u8>, push: impl FnOnce(&mut Vec<u8>)) {
    let start = out.len();
    push(out);

    // A spreadsheet takes the quotes off a cell before it looks at it.
    let cell = String::from_utf8_lossy(&out[start..]);
    if cell.trim_start_matches(['"', ' ']).starts_with(FORMULA_STARTS) {
        out.insert(start, b'\\');
    }
}
