//! Reads the text of one file into a [`IdsTable`].

use std::borrow::Cow;

use super::cells::{RowCells, has_operator, is_serial, is_valid_ids, starts_as_form};
use super::columns::{
    ColumnLabel, ColumnLayout, Dialect, LineKind, MAX_HEADING_LINES, RecordKind, RowSample, TableSource,
    survey,
};
use super::fault::{RowFault, quote};
use super::proposal::{Speller, is_formula};
use super::row::{CellRules, ParsedRow};
use super::store::{IdsTable, Respell};

/// The error for a file that has columns, but no column of IDSes.
pub const NO_FORMS: &str = "this is a table, but none of its columns has IDSes, such as ⿰日月; other ways to write a character's parts can't be read";

/// What came of reading one file.
#[derive(Debug, Default)]
pub struct FileReport {
    pub good_rows: usize,
    pub bad_rows: usize,
    /// What is wrong with each bad row, and with each good row that has a bad form too.
    pub faults: Vec<RowFault>,
}

impl IdsTable {
    /// Reads the built-in data, in which any fault is an error.
    #[allow(dead_code, reason = "the build script reads dicts/ids.txt with it")]
    pub fn built_in(text: &str, respell: Respell) -> Result<IdsTable, String> {
        let mut table = IdsTable::with_respelling(respell);
        let report = table.add_file(text, TableSource::Text, None)?;
        match report.faults.first() {
            Some(fault) => Err(format!("dicts/ids.txt:{}: {}", fault.line, fault.message)),
            None => Ok(table),
        }
    }

    /// Whether a text has a header or some forms. A workbook's other sheets have neither.
    pub fn could_add(&self, text: &str, source: TableSource) -> bool {
        let sample = RowSample::of(text, &Dialect::of(text, source));
        let is_form = |cell: &&str| is_valid_ids(cell) || (self.is_proposal() && is_formula(cell));
        sample.header.is_some() || sample.rows.iter().flatten().any(is_form)
    }

    /// Adds the good rows of a file, and reports the bad ones. The only error is [`NO_FORMS`].
    ///
    /// A proposal needs a `speller` for its cells that are not IDSes.
    pub fn add_file(
        &mut self,
        text: &str,
        source: TableSource,
        speller: Option<Speller<'_>>,
    ) -> Result<FileReport, &'static str> {
        let dialect = Dialect::of(text, source);
        let sample = RowSample::of(text, &dialect);
        let rules = CellRules { has_dot_tags: sample.has_dot_tags(), speller };
        let mut reader = RowReader::new(&sample, rules);

        let has_descriptions = self.is_proposal() && reader.layout.is_some();
        if sample.header.is_none() && !has_descriptions && survey::lacks_forms(&sample.rows) {
            return Err(NO_FORMS);
        }

        let mut report = FileReport::default();
        // The lines before the first good row that don't look like rows. They are probably a title.
        let mut title_faults = Vec::new();
        let mut fields = Vec::new();
        let file = self.current_file();

        for (line, content) in dialect.records(text) {
            if line <= sample.header_line {
                continue;
            }
            let kind = dialect.split(content, &mut fields);
            if kind == RecordKind::Comment && self.is_proposal() && is_commented_row(&fields) {
                let message = format!("{} starts a comment, so this row is not checked", quote(fields[0]));
                report.faults.push(RowFault { file, line, message });
            }
            if kind != RecordKind::Cells {
                continue;
            }

            let is_in_heading =
                report.good_rows == 0 && sample.header.is_none() && title_faults.len() < MAX_HEADING_LINES;
            if is_in_heading && self.is_proposal() && is_proposal_heading(&fields, &sample) {
                continue;
            }

            match reader.read(&fields, line) {
                Ok(warning) => {
                    self.add_row(&reader.row, line);
                    report.good_rows += 1;
                    if let Some(message) = warning {
                        report.faults.push(RowFault { file, line, message });
                    }
                }
                Err(message) => {
                    let fault = RowFault { file, line, message };
                    if is_in_heading && self.may_be_title(content, &fields) {
                        title_faults.push(fault);
                    } else {
                        report.bad_rows += 1;
                        report.faults.push(fault);
                    }
                }
            }
        }

        // Lines with no good row after them were not a title after all.
        if report.good_rows == 0 {
            report.bad_rows += title_faults.len();
            report.faults.splice(0..0, title_faults);
        }

        self.finish_file();
        Ok(report)
    }

    /// Whether a record that is no good row could be a title, and not a bad row.
    fn may_be_title(&self, record: &str, fields: &[&str]) -> bool {
        let filled = fields.iter().filter(|field| !field.is_empty()).count();
        let is_numbered = self.is_proposal() && filled > 1 && is_serial(fields[0]);
        let has_bad_form = fields.iter().any(|field| starts_as_form(field));
        !is_numbered && !has_bad_form && LineKind::of(record) == LineKind::Other
    }
}

/// Whether a comment would be a row but for its mark. Prose has a space after that.
fn is_commented_row(fields: &[&str]) -> bool {
    let is_key = fields[0].len() > 1 && !fields[0].contains(char::is_whitespace);
    is_key && fields[1..].iter().any(|field| is_valid_ids(field))
}

/// Whether a record at the top of a proposal is a title, or a header in words that aren't known.
///
/// Such words may well be a description too. But the rows have keys with digits in them, and it has none.
fn is_proposal_heading(fields: &[&str], sample: &RowSample<'_>) -> bool {
    if fields.iter().any(|field| has_operator(field) || is_formula(field)) {
        return false;
    }
    if let [name] = fields {
        return ColumnLabel::of(name) == ColumnLabel::Forms;
    }
    let is_numbered = |row: &[&str]| row.iter().any(|cell| is_serial(cell));
    !is_numbered(fields) && sample.rows.iter().filter(|row| is_numbered(row)).count() * 2 > sample.rows.len()
}

/// Reads the rows of one file, one at a time, into storage that it reuses.
struct RowReader<'a> {
    layout: Option<ColumnLayout>,
    rules: CellRules<'a>,
    /// Scratch space for the cells of a row's form columns.
    form_cells: Vec<&'a str>,
    /// The row that was last read.
    row: ParsedRow<'a>,
}

impl<'a> RowReader<'a> {
    fn new(sample: &RowSample<'_>, rules: CellRules<'a>) -> Self {
        let layout = match rules.speller {
            Some(_) => survey::find_proposal_layout(&sample.rows, sample.header.as_ref()),
            None => survey::find_layout(&sample.rows, sample.header.as_ref()),
        };
        RowReader { layout, rules, form_cells: Vec::new(), row: ParsedRow::default() }
    }

    /// Reads a record's fields into `self.row`. The result is that of [`ParsedRow::read`].
    fn read(&mut self, fields: &[&'a str], line: u64) -> Result<Option<String>, String> {
        let by_layout = match &self.layout {
            Some(layout) => layout.pick_cells(fields, &mut self.form_cells),
            None => None,
        };
        let mut cells = match by_layout {
            Some(cells) => cells,
            None => RowCells::guess(fields)?,
        };
        if cells.character.is_empty() {
            cells.character = Cow::Owned(format!("line {line}"));
        }
        self.row.read(cells, self.rules)
    }
}
