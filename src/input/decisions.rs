//! Reads the sheet of `--replacements`: a worksheet that has been filled in, or any two columns.

use std::io::{Cursor, Read};

use anyhow::{Result, ensure};

use super::encoding::{Coding, Content, NotUtf8};
use super::formats::{is_workbook, read_sheets};
use super::io::{Holding, Problem, ProblemListener, Severity};
use super::source::Input;
use crate::model::ids_table::{Separator, records, split_record};

/// That is room for several times every gaiji that any library has numbered.
const MAX_SHEET_BYTES: u64 = 64 << 20;
const HEADINGS: [&str; 2] = ["description", "replacement"];

/// A row whose replacement has been filled in.
pub struct DecidedRow {
    pub description: String,
    pub replacement: String,
    /// The file and the line, as in `sheet.tsv:12`.
    pub place: String,
}

/// The rows of one file, or of one sheet of a workbook.
struct Table {
    name: String,
    rows: Vec<(u64, Vec<String>)>,
}

pub fn read_decisions(
    input: &Input,
    encoding: Option<Coding>,
    on_problem: ProblemListener,
) -> Result<Vec<DecidedRow>> {
    let bytes = input.open(Holding::Mapped)?.into_bytes()?;
    let mut tables = Vec::new();
    if is_workbook(&bytes) {
        for sheet in read_sheets(&bytes)?.into_iter().filter(|sheet| !sheet.is_hidden) {
            let name = format!("{}[{}]", input.name(), sheet.name);
            if let [row, ..] = sheet.rows_with_unsaved_formulas[..] {
                let message = format!("{name}:{row}: a formula has no saved value, so it reads as empty");
                on_problem(&Problem::new(Severity::Remark, message));
            }
            tables.push(Table::split(name, &sheet.csv, ','));
        }
    } else {
        let stream =
            input.unpack_stream(Box::new(Cursor::new(bytes)), encoding, Content::List, on_problem)?;
        let mut text = Vec::new();
        stream.take(MAX_SHEET_BYTES + 1).read_to_end(&mut text)?;
        ensure!(text.len() as u64 <= MAX_SHEET_BYTES, "over the limit of {} MiB", MAX_SHEET_BYTES >> 20);
        let text = String::from_utf8(text).map_err(|_| NotUtf8)?;

        // Of separators that fit equally well, the last is taken.
        let splits = [';', ',', '\t'].map(|separator| Table::split(input.name().into(), &text, separator));
        tables.extend(splits.into_iter().max_by_key(|table| (table.heading().is_some(), table.full_rows())));
    }

    // A workbook's other sheets hold notes and the like.
    if tables.iter().any(|table| table.heading().is_some()) {
        tables.retain(|table| table.heading().is_some());
    }
    ensure!(
        tables.iter().any(|table| table.full_rows() > 0) || tables.iter().all(|table| table.rows.is_empty()),
        "expected two columns, of descriptions and their replacements, with tabs or commas between them"
    );
    Ok(tables.iter().flat_map(Table::decided_rows).collect())
}

impl Table {
    fn split(name: String, text: &str, separator: char) -> Table {
        let separator = Separator::Only(separator);
        let mut rows = Vec::new();
        let mut fields = Vec::new();
        for (line, record) in records(text, separator).filter(|(_, record)| !record.trim().is_empty()) {
            split_record(record, separator, &mut fields);
            // A worksheet puts an apostrophe before whatever a spreadsheet would run or convert.
            let cells =
                fields.iter().map(|field| field.strip_prefix('\'').unwrap_or(field).replace("\"\"", "\""));
            rows.push((line, cells.collect()));
        }
        Table { name, rows }
    }

    fn full_rows(&self) -> usize {
        self.rows.iter().filter(|(_, cells)| cells.len() >= 2).count()
    }

    /// Which row has a worksheet's headings, and in which columns.
    fn heading(&self) -> Option<(usize, [usize; 2])> {
        self.rows.iter().enumerate().find_map(|(row, (_, cells))| {
            let [description, replacement] =
                HEADINGS.map(|heading| cells.iter().position(|cell| cell.eq_ignore_ascii_case(heading)));
            Some((row, [description?, replacement?]))
        })
    }

    fn decided_rows(&self) -> impl Iterator<Item = DecidedRow> {
        // Empty columns may come before the two.
        let margin =
            self.rows.iter().filter_map(|(_, cells)| cells.iter().position(|cell| !cell.is_empty())).min();
        let plain_columns = [margin.unwrap_or(0), margin.unwrap_or(0) + 1];
        let (first_row, columns) =
            self.heading().map_or((0, plain_columns), |(row, columns)| (row + 1, columns));
        self.rows[first_row..].iter().filter_map(move |(line, cells)| {
            let [description, replacement] =
                columns.map(|column| cells.get(column).filter(|cell| !cell.is_empty()).cloned());
            Some(DecidedRow {
                description: description?,
                replacement: replacement?,
                place: format!("{}:{line}", self.name),
            })
        })
    }
}
