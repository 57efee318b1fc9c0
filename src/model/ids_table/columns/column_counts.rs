//! Counts the kinds of cell in one column of a table. What the column is for is left to `survey`.

use foldhash::HashSet;

use crate::model::ids_table::cells::{
    bare_form, code_point, is_note, is_serial, lone_component, starts_as_form,
};

/// A column is of one kind if this percentage of its cells are. The rest may be mistakes.
const UNIFORM_PERCENT: usize = 80;
/// A first column is a mixture if it has some characters, and over this percentage of code points.
const MIXED_CODES_PERCENT: usize = 20;

/// How many cells of each kind one column has. Empty cells and remarks are not counted.
#[derive(Default)]
pub struct ColumnCounts<'a> {
    pub filled: usize,
    pub forms: usize,
    pub code_points: usize,
    numbers: usize,
    serials: usize,
    pub characters: usize,
    pub distinct: HashSet<&'a str>,
}

impl<'a> ColumnCounts<'a> {
    pub fn add(&mut self, cell: &'a str) {
        if cell.is_empty() || is_note(cell) {
            return;
        }
        self.filled += 1;
        self.distinct.insert(cell);

        let form = bare_form(cell);
        let has_markup = form != cell;
        // A single byte is a letter, a digit or a mark.
        let is_character = form.len() > 1 && lone_component(form).is_some();

        // A character with a tag, such as `一(GTJ)`, is a form.
        if starts_as_form(form) || (is_character && has_markup) {
            self.forms += 1;
        }
        if is_character && !has_markup {
            self.characters += 1;
        }
        if code_point(cell).is_some() {
            self.code_points += 1;
        }
        if cell.bytes().all(|byte| byte.is_ascii_digit()) {
            self.numbers += 1;
        }
        if is_serial(cell) {
            self.serials += 1;
        }
    }

    pub fn is_code_points(&self) -> bool {
        self.is_nearly_all(self.code_points)
    }

    pub fn is_numbers(&self) -> bool {
        self.is_nearly_all(self.numbers)
    }

    pub fn is_characters(&self) -> bool {
        self.is_nearly_all(self.characters)
    }

    /// Whether nearly every cell is different, as names must be.
    pub fn is_distinct(&self) -> bool {
        self.is_nearly_all(self.distinct.len())
    }

    pub fn is_serials(&self) -> bool {
        self.is_nearly_all(self.serials) && self.is_distinct()
    }

    fn is_nearly_all(&self, count: usize) -> bool {
        count > 0 && count * 100 >= self.filled * UNIFORM_PERCENT
    }

    /// Whether the column has many code points, and characters too.
    pub fn is_mixture(&self) -> bool {
        self.code_points * 100 > self.filled * MIXED_CODES_PERCENT && self.characters > 0
    }
}
