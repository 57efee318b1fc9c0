//! The roles of a file's columns, by which the cells of each row are picked out.

use std::borrow::Cow;

use super::cells::{RowCells, code_to_check};
use super::fields::code_point;
use super::ids::{lone_component, starts_as_form};

/// The column that says what each row describes, with its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeadColumn {
    /// The column has the character itself.
    Character(usize),
    /// The character is given only by its code point.
    CodePoint(usize),
    /// There is no character, but a serial number or a source reference.
    Key(usize),
}

impl HeadColumn {
    fn number(self) -> usize {
        match self {
            HeadColumn::Character(column) | HeadColumn::CodePoint(column) | HeadColumn::Key(column) => column,
        }
    }
}

/// What the columns of one file hold.
#[derive(Debug)]
pub struct ColumnLayout {
    pub head: HeadColumn,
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
        let head_cell = *fields.get(self.head.number())?;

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

        let character = self.read_head(head_cell, form_cells)?;
        let code = self.code_column.and_then(|column| fields.get(column).copied());
        Some(RowCells {
            code: code_to_check(code, head_cell),
            character,
            is_key: matches!(self.head, HeadColumn::Key(_)),
            form_cells,
        })
    }

    /// A column that no sampled row reached may have forms too.
    fn may_have_forms(&self, column: usize) -> bool {
        self.has_forms.get(column).copied().unwrap_or(true)
    }

    /// The name of what a row describes, if its cell in the head column is of the right kind.
    fn read_head<'a>(&self, cell: &'a str, form_cells: &[&str]) -> Option<Cow<'a, str>> {
        match self.head {
            HeadColumn::Character(_) => lone_component(cell).map(Cow::Borrowed),
            HeadColumn::CodePoint(_) => code_point(cell).map(|c| Cow::Owned(c.to_string())),
            HeadColumn::Key(_) => {
                // A title or a total has no form, and has no number in it as a key does.
                let is_title = form_cells.iter().all(|form| form.is_empty())
                    && !cell.contains(|c: char| c.is_ascii_digit());
                if cell.is_empty() || is_title { None } else { Some(Cow::Borrowed(cell)) }
            }
        }
    }
}
