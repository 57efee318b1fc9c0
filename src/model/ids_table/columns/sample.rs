//! Takes a sample of a file's rows, and finds its header, so that its columns can be decided once.

use super::dialect::{Dialect, RecordKind};
use super::header::TableHeader;
use super::line_kind::LineKind;
use crate::model::ids_table::cells::{has_operator, is_serial, lone_component};
use crate::model::ids_table::proposal::is_formula;

/// A title or a header is looked for only among this many lines, besides comments and blank lines.
pub const MAX_HEADING_LINES: usize = 20;
/// About this many rows, from all over a file, decide what its columns are. More would show rarer
/// columns, but each sampled row is split twice.
const SAMPLED_ROWS: usize = 2000;
/// At most this many rows are dropped from the start of the sample as a title.
const MAX_TITLE_ROWS: usize = 3;

/// Some rows from all over one file.
#[derive(Default)]
pub struct RowSample<'a> {
    /// The fields of each sampled row.
    pub rows: Vec<Vec<&'a str>>,
    pub header: Option<TableHeader>,
    /// The number of the header's line, or 0 if there is no header. The rows start after it.
    pub header_line: u64,
}

impl<'a> RowSample<'a> {
    /// Takes every line up to the first form, in case it is a header, and then lines at even intervals.
    pub fn of(text: &'a str, dialect: &Dialect) -> RowSample<'a> {
        let line_breaks = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).count();
        let stride = line_breaks / SAMPLED_ROWS + 1;

        let mut sample = RowSample::default();
        let mut has_seen_form = false;
        let mut fields = Vec::new();
        for (count, (line, content)) in (1_usize..).zip(dialect.records(text)) {
            let is_in_heading = !has_seen_form && sample.rows.len() < MAX_HEADING_LINES;
            let is_sampled = is_in_heading || count.is_multiple_of(stride);
            if !is_sampled || dialect.split(content, &mut fields) != RecordKind::Cells {
                continue;
            }

            if is_in_heading {
                // After a header, a numbered row is no second header, whatever words its notes have.
                let is_numbered_row = sample.header.is_some() && is_serial(fields[0]);
                if is_numbered_row || has_form(content, &fields) {
                    has_seen_form = true;
                } else if let Some(header) = TableHeader::read(&fields) {
                    // Whatever came before a header was not a row.
                    sample.rows.clear();
                    sample.header = Some(header);
                    sample.header_line = line;
                    continue;
                }
            }
            sample.rows.push(fields.clone());
        }

        sample.drop_title();
        sample
    }

    /// Whether some form has a tag that starts with a dot, such as `(.,J)`.
    pub fn has_dot_tags(&self) -> bool {
        self.rows.iter().flatten().any(|cell| cell.contains("(.") && has_operator(cell))
    }

    /// Drops a title, or a header in words that aren't known, unless nothing else would be left.
    fn drop_title(&mut self) {
        let title_rows = self.rows.iter().take(MAX_TITLE_ROWS).take_while(|row| is_title(row)).count();
        if title_rows < self.rows.len() {
            self.rows.drain(..title_rows);
        }
    }
}

/// Whether the line has a form, and so ends the file's heading.
fn has_form(line: &str, fields: &[&str]) -> bool {
    if fields.iter().any(|field| field.starts_with(['[', '「', '※']) && is_formula(field)) {
        return true;
    }
    match LineKind::of(line) {
        LineKind::Row => true,
        LineKind::Header => false,
        LineKind::SpacedRow | LineKind::BrokenRow | LineKind::Other => has_operator(line),
    }
}

/// Whether the row has no IDS, no formula and no cell that is one character.
fn is_title(row: &[&str]) -> bool {
    let is_character = |cell: &str| !cell.is_ascii() && lone_component(cell).is_some();
    !row.iter().any(|cell| has_operator(cell) || is_character(cell) || is_formula(cell))
}
