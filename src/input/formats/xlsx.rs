//! Turns each sheet of an .xlsx workbook into the text of a table.
//!
//! A sheet is written as CSV with a record for each of its rows, so that messages have the row numbers
//! that the spreadsheet shows.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;
use std::ops::Range;

use anyhow::{Context, Result, anyhow, ensure};
use calamine::{Data, DataRef, Reader, SheetType, SheetVisible, Style, Xlsx, XlsxError};

use crate::input::io::ZIP_SIGNATURE;

/// The most text that a sheet may come to. Cells share their strings, so a small file could fill any memory.
/// A table of every encoded character comes to a fiftieth of this.
const MAX_SHEET_BYTES: usize = 256 << 20;
/// What keeping a cell costs besides its text.
const BYTES_PER_CELL: usize = 64;
/// A longer number format than this is no key's, and is not applied.
const MAX_FORMAT_BYTES: usize = 64;
/// A spreadsheet counts days from 1900, and shows none after the year 9999.
const DAYS_OF_DATES: Range<f64> = 1.0..2_958_466.0;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// One sheet that has something in it.
pub struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    pub csv: String,
    /// The row of each formula that has no saved value, and so reads as empty. The first row is 1.
    pub rows_with_unsaved_formulas: Vec<u64>,
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE)
}

pub fn read_sheets(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let listed = workbook.sheets_metadata().to_vec();
    if listed.is_empty() {
        return Err(unreadable(XlsxError::FileNotFound("xl/workbook.xml".into())));
    }

    let mut sheets = Vec::new();
    for sheet in listed.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let in_sheet = || format!("sheet {:?}", sheet.name);
        let csv = read_cells(&mut workbook, &sheet.name).and_then(to_csv).with_context(in_sheet)?;
        let rows_with_unsaved_formulas =
            unsaved_formulas(&mut workbook, &sheet.name).with_context(in_sheet)?;
        if !csv.is_empty() {
            let is_hidden = sheet.visible != SheetVisible::Visible;
            sheets.push(Sheet { name: sheet.name, is_hidden, csv, rows_with_unsaved_formulas });
        }
    }
    Ok(sheets)
}

fn unreadable(error: XlsxError) -> anyhow::Error {
    match error {
        XlsxError::FileNotFound(_) | XlsxError::RelationshipNotFound => anyhow!(
            "this is a zip archive, or a spreadsheet of another kind than .xlsx; unpack it, or save it as .xlsx or CSV"
        ),
        _ => anyhow!("this zip archive or spreadsheet is damaged or cut short ({error})"),
    }
}

/// The text of each cell that has any, by its row and column from 0.
fn read_cells(workbook: &mut Workbook<'_>, name: &str) -> Result<BTreeMap<(u32, u32), String>> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    let mut cells = BTreeMap::new();
    let mut size = 0;

    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(unreadable)? {
        let text = text_of(cell.get_value(), reader.styles().get(style));
        if !text.is_empty() {
            size += text.len() + BYTES_PER_CELL;
            check_size(size)?;
            cells.insert(cell.get_position(), text);
        }
    }
    Ok(cells)
}

/// A program that writes a workbook seldom works out its formulas. The reader gives either formulas or styles,
/// so this is a pass of its own.
fn unsaved_formulas(workbook: &mut Workbook<'_>, name: &str) -> Result<Vec<u64>> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    let mut rows = Vec::new();
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(unreadable)? {
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            rows.push(u64::from(cell.pos.0) + 1);
        }
    }
    Ok(rows)
}

fn check_size(bytes: usize) -> Result<()> {
    ensure!(bytes <= MAX_SHEET_BYTES, "it is over the limit of {} MiB", MAX_SHEET_BYTES >> 20);
    Ok(())
}

/// A cell as the spreadsheet shows it, as far as that matters to a key.
fn text_of(value: &DataRef<'_>, style: Option<&Style>) -> String {
    match value {
        DataRef::Float(number) => {
            let format = style.and_then(|style| style.number_format.as_ref());
            format_number(*number, format.map_or("", |format| &format.format_code))
        }
        // A spreadsheet takes a key such as 1-2 for a date.
        DataRef::DateTime(moment) if moment.is_datetime() && DAYS_OF_DATES.contains(&moment.as_f64()) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        other => Data::from(other.clone()).to_string(),
    }
}

/// Applies a format that is one run of digits with some text round it, as `00000`, `0.00` and `"GKJ-"00000` are.
/// Serial numbers often have one.
fn format_number(number: f64, format: &str) -> String {
    let Some(NumberFormat { before, digits, after }) = NumberFormat::read(format) else {
        return number.to_string();
    };
    let shown = match digits.trim_start_matches('#') {
        "" => number.to_string(),
        zeros => {
            let decimals = zeros.split_once('.').map_or(0, |(_, fraction)| fraction.len());
            format!("{number:0width$.decimals$}", width = zeros.len())
        }
    };
    format!("{before}{shown}{after}")
}

#[derive(Default)]
struct NumberFormat {
    before: String,
    /// The placeholders of the number, such as `#00.0`.
    digits: String,
    after: String,
}

impl NumberFormat {
    fn read(code: &str) -> Option<NumberFormat> {
        if code.len() > MAX_FORMAT_BYTES {
            return None;
        }
        let code = code.replace("General", "#");
        let mut format = NumberFormat::default();
        // What follows a semicolon is for other signs than plus.
        let mut characters = code.chars();
        while let Some(c) = characters.next().filter(|&c| c != ';') {
            let text: String = match c {
                '0' | '#' | '.' if format.after.is_empty() => {
                    format.digits.push(c);
                    continue;
                }
                '"' => characters.by_ref().take_while(|&c| c != '"').collect(),
                '\\' => characters.next()?.into(),
                // This leaves room for the next character, and shows nothing.
                '_' => characters.next().map(|_| String::new())?,
                '-' | '+' | '(' | ')' | ':' | ' ' => c.into(),
                _ if !c.is_ascii() => c.into(),
                _ => return None,
            };
            if format.digits.is_empty() { format.before += &text } else { format.after += &text }
        }
        (!format.digits.is_empty()).then_some(format)
    }
}

/// Writes the cells with quotes round each. Columns with nothing in them are left out.
fn to_csv(cells: BTreeMap<(u32, u32), String>) -> Result<String> {
    let columns: BTreeSet<u32> = cells.keys().map(|&(_, column)| column).collect();
    let rows: BTreeSet<u32> = cells.keys().map(|&(row, _)| row).collect();

    let mut csv = String::new();
    let mut written_rows = 0;
    for row in rows {
        let empty_rows = row as usize - written_rows;
        check_size(csv.len() + empty_rows)?;
        csv.extend(std::iter::repeat_n('\n', empty_rows));

        for &column in &columns {
            if let Some(text) = cells.get(&(row, column)) {
                csv.push('"');
                csv.push_str(&text.trim().replace('"', "\"\""));
                csv.push('"');
            }
            csv.push(if Some(&column) == columns.last() { '\n' } else { ',' });
        }
        written_rows = row as usize + 1;
    }
    Ok(csv)
}
