//! Reads the text of one file into a [`Table`].

use super::cells::RowCells;
use super::fault::RowFault;
use super::layout::ColumnLayout;
use super::line_kind::LineKind;
use super::row::ParsedRow;
use super::sample::{MAX_HEADING_LINES, RowSample, split_row};
use super::store::{Respell, Table};
use super::survey;
use crate::eids::numbered_lines;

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

impl Table {
    /// Reads the built-in data, in which any fault is an error.
    #[allow(dead_code, reason = "the build script reads dicts/ids.txt with it")]
    pub fn built_in(text: &str, respell: Respell) -> Result<Table, String> {
        let mut table = Table::with_respelling(respell);
        let report = table.add_file(text)?;
        match report.faults.first() {
            Some(fault) => Err(format!("dicts/ids.txt:{}: {}", fault.line, fault.message)),
            None => Ok(table),
        }
    }

    /// Adds the good rows of a file, and reports the bad ones. The only error is [`NO_FORMS`].
    pub fn add_file(&mut self, text: &str) -> Result<FileReport, &'static str> {
        let sample = RowSample::of(text);
        if sample.header.is_none() && survey::lacks_forms(&sample.rows) {
            return Err(NO_FORMS);
        }

        let mut reader = RowReader::new(&sample);
        let mut report = FileReport::default();
        // The lines before the first good row that don't look like rows. They are probably a title.
        let mut title_faults = Vec::new();
        let mut fields = Vec::new();
        let file = self.current_file();

        for (line, content) in numbered_lines(text) {
            if line <= sample.header_line || !split_row(content, &mut fields) {
                continue;
            }

            match reader.read(&fields) {
                Ok(warning) => {
                    self.add_row(&reader.row, line);
                    report.good_rows += 1;
                    if let Some(message) = warning {
                        report.faults.push(RowFault { file, line, message });
                    }
                }
                Err(message) => {
                    let fault = RowFault { file, line, message };
                    let may_be_title = report.good_rows == 0
                        && sample.header.is_none()
                        && title_faults.len() < MAX_HEADING_LINES;
                    if may_be_title && LineKind::of(content) == LineKind::Other {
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
}

/// Reads the rows of one file, one at a time, into storage that it reuses.
struct RowReader<'a> {
    layout: Option<ColumnLayout>,
    /// Whether the file has tags such as `(.,J)`, in which a dot is a region.
    has_dot_tags: bool,
    /// Scratch space for the cells of a row's form columns.
    form_cells: Vec<&'a str>,
    /// The row that was last read.
    row: ParsedRow<'a>,
}

impl<'a> RowReader<'a> {
    fn new(sample: &RowSample<'_>) -> Self {
        RowReader {
            layout: survey::find_layout(&sample.rows, sample.header.as_ref()),
            has_dot_tags: sample.has_dot_tags(),
            form_cells: Vec::new(),
            row: ParsedRow::default(),
        }
    }

    /// Reads a line's fields into `self.row`. The result is that of [`ParsedRow::read`].
    fn read(&mut self, fields: &[&'a str]) -> Result<Option<String>, String> {
        let by_layout = match &self.layout {
            Some(layout) => layout.pick_cells(fields, &mut self.form_cells),
            None => None,
        };
        let cells = match by_layout {
            Some(cells) => cells,
            None => RowCells::guess(fields)?,
        };
        self.row.read(cells, self.has_dot_tags)
    }
}
