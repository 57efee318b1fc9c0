//! Takes a sample of a file's rows, and finds its header, so that its columns can be decided once.

use super::fields;
use super::header::TableHeader;
use super::ids::{has_operator, lone_component};
use super::line_kind::{LineKind, is_comment};
use crate::eids::numbered_lines;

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
    pub fn of(text: &'a str) -> RowSample<'a> {
        let line_breaks = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).count();
        let stride = (line_breaks / SAMPLED_ROWS + 1) as u64;

        let mut sample = RowSample::default();
        let mut has_seen_form = false;
        let mut fields = Vec::new();
        for (line, content) in numbered_lines(text) {
            let is_in_heading = !has_seen_form && sample.rows.len() < MAX_HEADING_LINES;
            let is_sampled = is_in_heading || line.is_multiple_of(stride);
            if !is_sampled || !split_row(content, &mut fields) {
                continue;
            }

            if is_in_heading {
                if has_form(content) {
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

/// Splits a line into `fields`. Returns false if it is a comment or is blank.
pub fn split_row<'a>(line: &'a str, fields: &mut Vec<&'a str>) -> bool {
    fields::split(line, fields);
    match fields.iter().find(|field| !field.is_empty()) {
        Some(first) => !is_comment(first) && !is_comment(line),
        None => false,
    }
}

/// Whether the line has a form, and so ends the file's heading.
fn has_form(line: &str) -> bool {
    match LineKind::of(line) {
        LineKind::Row => true,
        LineKind::Header => false,
        LineKind::SpacedRow | LineKind::BrokenRow | LineKind::Other => has_operator(line),
    }
}

/// Whether the row has neither an IDS nor a cell that is one character.
fn is_title(row: &[&str]) -> bool {
    let is_character = |cell: &str| !cell.is_ascii() && lone_component(cell).is_some();
    !row.iter().any(|cell| has_operator(cell) || is_character(cell))
}
