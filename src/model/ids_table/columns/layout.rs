//! The roles of a file's columns, by which the cells of each row are picked out.

use std::borrow::Cow;

use crate::model::ids_table::cells::{RowCells, code_point, code_to_check, lone_component, starts_as_form};

/// What people put in a column of characters for one that can't be typed.
const PLACEHOLDERS: [&str; 12] = ["?", "？", "-", "－", "—", "–", "*", "□", "■", "〓", "※", "\u{FFFD}"];

/// The column that says what each row describes, with its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeadColumn {
    /// The column has the character itself.
    Character(usize),
    /// The character is given only by its code point.
    CodePoint(usize),
    /// There is no character, but a serial number or a source reference.
    Key(usize),
    /// No column names the rows. Only a proposal may be so.
    Missing,
}

impl HeadColumn {
    /// A row's cell in this column. A row that ends early has an empty one.
    fn cell_of<'a>(self, fields: &[&'a str]) -> &'a str {
        match self {
            HeadColumn::Character(column) | HeadColumn::CodePoint(column) | HeadColumn::Key(column) => {
                fields.get(column).copied().unwrap_or_default()
            }
            HeadColumn::Missing => "",
        }
    }

    fn is_key(self) -> bool {
        matches!(self, HeadColumn::Key(_) | HeadColumn::Missing)
    }
}

/// What the columns of one file hold.
#[derive(Debug)]
pub struct ColumnLayout {
    pub head: HeadColumn,
    /// The column that names a row whose cell in `head` is empty, or only holds its place.
    pub spare_head: Option<HeadColumn>,
    /// A proposal's column of characters, if keys name its rows. A row with no form is compared by it.
    pub spare_form: Option<usize>,
    /// A column of code points, which must agree with the characters.
    pub code_column: Option<usize>,
    /// Whether each column has forms, as far as the sampled rows reach.
    pub has_forms: Vec<bool>,
}

impl ColumnLayout {
    /// Picks out a row's cells by their columns. Returns `None` if the row doesn't keep to the columns.
    ///
    /// `form_cells` is scratch space, which the result borrows.
    pub fn pick_cells<'a, 'f>(
        &self,
        fields: &[&'a str],
        form_cells: &'f mut Vec<&'a str>,
    ) -> Option<RowCells<'a, 'f>> {
        form_cells.clear();
        for (column, &field) in fields.iter().enumerate() {
            if self.may_have_forms(column) {
                form_cells.push(field);
            }
        }
        // A row that lacks a column has its form too early.
        if form_cells.is_empty() && fields.iter().any(|field| starts_as_form(field)) {
            return None;
        }

        let head = self.head_of(fields);
        let head_cell = head.cell_of(fields);
        if let Some(&character) = self.spare_form.and_then(|column| fields.get(column))
            && form_cells.iter().all(|cell| cell.is_empty())
            && !is_placeholder(character)
        {
            form_cells.push(character);
        }

        let character = read_head(head, head_cell, form_cells)?;
        let code = match (head, self.code_column) {
            (HeadColumn::Character(_), Some(column)) => fields.get(column).copied(),
            _ => None,
        };
        Some(RowCells { code: code_to_check(code, head_cell), character, is_key: head.is_key(), form_cells })
    }

    /// The column that names this row.
    fn head_of(&self, fields: &[&str]) -> HeadColumn {
        let Some(spare) = self.spare_head else {
            return self.head;
        };
        let cell = self.head.cell_of(fields);
        let lacks_name = match self.head {
            HeadColumn::Character(_) => is_placeholder(cell),
            HeadColumn::CodePoint(_) | HeadColumn::Key(_) | HeadColumn::Missing => cell.is_empty(),
        };
        if lacks_name { spare } else { self.head }
    }

    /// A column that no sampled row reached may have forms too.
    fn may_have_forms(&self, column: usize) -> bool {
        self.has_forms.get(column).copied().unwrap_or(true)
    }
}

/// Whether a cell in a column of characters has none: it is empty, a mark, or a word such as `(image)`.
pub fn is_placeholder(cell: &str) -> bool {
    if lone_component(cell).is_some() {
        return PLACEHOLDERS.contains(&cell);
    }
    cell.is_ascii() || cell.starts_with(['(', '（', '[', '［', '<', '〈'])
}

/// The name of what a row describes, if its cell in the head column is of the right kind.
fn read_head<'a>(head: HeadColumn, cell: &'a str, form_cells: &[&str]) -> Option<Cow<'a, str>> {
    let has_form = || form_cells.iter().any(|form| !form.is_empty());
    match head {
        HeadColumn::Character(_) => lone_component(cell).map(Cow::Borrowed),
        HeadColumn::CodePoint(_) => code_point(cell).map(|c| Cow::Owned(c.to_string())),
        HeadColumn::Key(_) => {
            // A title or a total has no form, and has no number in it as a key does.
            let is_title = !has_form() && !cell.contains(|c: char| c.is_ascii_digit());
            if cell.is_empty() || is_title { None } else { Some(undouble_quotes(cell)) }
        }
        HeadColumn::Missing if has_form() => Some(Cow::Borrowed("")),
        HeadColumn::Missing => None,
    }
}

fn undouble_quotes(cell: &str) -> Cow<'_, str> {
    if cell.contains('"') { Cow::Owned(cell.replace("\"\"", "\"")) } else { Cow::Borrowed(cell) }
}
