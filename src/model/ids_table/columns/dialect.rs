//! Finds how one file writes its cells: which separator it has, and whether a `#` may start a key.
//!
//! One row can't show that. `sun; moon,明,⿰日月` has three cells only because the file has commas.

use super::header::{TableHeader, could_be_name};
use crate::model::ids_table::cells::{
    SEPARATORS, Separator, bare_form, fields, has_operator, is_comment, is_hash_cell, is_valid_ids, records,
    starts_as_comment, starts_as_form,
};

/// So many records decide the separator. They must outvote a title, but are split once for each candidate.
const DECIDING_RECORDS: usize = 50;
/// A header or a whole IDS shows that a record was split in the right places.
const POINTS_FOR_PROOF: usize = 2;
/// A cell that only starts as an IDS may be several forms, or may have swallowed the next cell.
const POINTS_FOR_HINT: usize = 1;

/// Where a table's text came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableSource {
    /// A file as somebody typed or saved it.
    Text,
    /// A spreadsheet, written out with commas. Its rows are numbered as it shows them, and not by lines.
    Sheet,
}

/// How one file writes its cells.
pub struct Dialect {
    source: TableSource,
    separator: Separator,
    /// The number of cells that most records have.
    width: usize,
    /// Whether the file has a header with that many cells.
    has_full_header: bool,
    /// How the first records start, by [`initial`], apart from those that start with `#`.
    initials: Vec<char>,
}

/// What one record is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordKind {
    Blank,
    Comment,
    /// A row, a header or a title.
    Cells,
}

/// How well a separator fits a file. The fields are compared in order, and greater is better.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    points: usize,
    /// How many records have the usual number of cells, if that is at least two.
    aligned_records: usize,
}

impl Dialect {
    pub fn of(text: &str, source: TableSource) -> Dialect {
        let candidates: &[char] = if source == TableSource::Sheet { &[','] } else { &SEPARATORS };

        let mut best_fit = Fit::default();
        let mut best = Dialect::of_rows(&[], Separator::Any, source);
        for &candidate in candidates {
            let separator = Separator::Only(candidate);
            let rows = first_rows(text, separator);
            let fit = fit_of(&rows);
            if fit > best_fit {
                best_fit = fit;
                best = Dialect::of_rows(&rows, separator, source);
            }
        }
        best
    }

    fn of_rows(rows: &[Vec<&str>], separator: Separator, source: TableSource) -> Dialect {
        let width = usual_width(rows);
        let has_full_header = rows.iter().any(|row| row.len() == width && TableHeader::read(row).is_some());
        let full_rows = rows.iter().filter(|row| row.len() == width && TableHeader::read(row).is_none());
        let initials = full_rows.filter_map(|row| initial(first_filled(row)?)).collect();
        Dialect { source, separator, width, has_full_header, initials }
    }

    /// Each record, with the number by which messages know it.
    pub fn records<'a>(&self, text: &'a str) -> impl Iterator<Item = (u64, &'a str)> + use<'a> {
        let is_sheet = self.source == TableSource::Sheet;
        let numbered = (1..).zip(records(text, self.separator));
        numbered.map(move |(row, (line, record))| (if is_sheet { row } else { line }, record))
    }

    /// Replaces the contents of `fields` with the record's cells, and says what the record is.
    pub fn split<'a>(&self, record: &'a str, fields: &mut Vec<&'a str>) -> RecordKind {
        fields::split_at(record, self.separator, fields);
        // A line that lacks the file's separator altogether was pasted in from another file.
        if fields.len() == 1 && self.separator != Separator::Any {
            fields::split_at(record, Separator::Any, fields);
        }
        // In a row that has all its cells, a leading code point only starts a note.
        if !self.has_full_header || fields.len() != self.width {
            fields::split_after_code_point(fields);
        }

        let Some(first) = first_filled(fields) else {
            return RecordKind::Blank;
        };
        // A row of dashes is a rule under the header, or says that the columns have no units.
        if fields.iter().all(|field| field.bytes().all(|byte| byte == b'-')) {
            return RecordKind::Blank;
        }
        let is_marked = starts_as_comment(first) || starts_as_comment(record);
        if is_marked && !self.is_row_despite_hash(first, fields) {
            RecordKind::Comment
        } else {
            RecordKind::Cells
        }
    }

    /// `#2` is a key among `#1` and `#3`, but among `1` and `3` it starts a row that was commented out.
    fn is_row_despite_hash(&self, first: &str, fields: &[&str]) -> bool {
        if first == "#" {
            // Some files have thousands of such comments, so the quick tests come first.
            let could_be_header =
                fields.len() == self.width && fields.iter().all(|field| could_be_name(field));
            return could_be_header && TableHeader::read(fields).is_some();
        }
        if !is_hash_cell(first) {
            return false;
        }

        let has_row_shape = fields.len() == self.width || fields.iter().any(|field| has_operator(field));
        let is_commented_out = initial(&first[1..]).is_some_and(|initial| self.initials.contains(&initial));
        let is_key = first.contains(|c: char| c.is_ascii_digit());
        has_row_shape && !(is_key && is_commented_out)
    }
}

fn first_filled<'a>(fields: &[&'a str]) -> Option<&'a str> {
    fields.iter().copied().find(|field| !field.is_empty())
}

/// The first character of a key, with all digits alike.
fn initial(key: &str) -> Option<char> {
    let first = key.chars().next()?;
    Some(if first.is_ascii_digit() { '0' } else { first })
}

/// The cells of the first records that are not blank or comments.
fn first_rows(text: &str, separator: Separator) -> Vec<Vec<&str>> {
    let mut rows = Vec::new();
    let mut fields = Vec::new();
    for (_, record) in records(text, separator) {
        if is_comment(record) || record.trim().is_empty() {
            continue;
        }
        fields::split_at(record, separator, &mut fields);
        rows.push(fields.clone());
        if rows.len() == DECIDING_RECORDS {
            break;
        }
    }
    rows
}

fn fit_of(rows: &[Vec<&str>]) -> Fit {
    let width = usual_width(rows);
    Fit {
        points: rows.iter().map(|row| points_of(row)).sum(),
        aligned_records: rows.iter().filter(|row| row.len() == width).count(),
    }
}

/// The commonest number of cells among the rows that have several, or 0 if none has.
fn usual_width(rows: &[Vec<&str>]) -> usize {
    let mut widths: Vec<usize> = rows.iter().map(Vec::len).filter(|&width| width > 1).collect();
    widths.sort_unstable();
    let longest_run = widths.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
    longest_run.map_or(0, |run| run[0])
}

/// How strongly a row shows that it was split in the right places.
fn points_of(row: &[&str]) -> usize {
    if row.len() < 2 {
        return 0;
    }
    // A wrong separator leaves the first IDS in one cell with whatever came before it.
    match row.iter().find(|cell| has_operator(cell)) {
        Some(cell) if is_valid_ids(cell) => POINTS_FOR_PROOF,
        Some(cell) if starts_as_form(bare_form(cell)) => POINTS_FOR_HINT,
        None if TableHeader::read(row).is_some() => POINTS_FOR_PROOF,
        Some(_) | None => 0,
    }
}
