//! Reads the cells of a proposal that are descriptions.
//!
//! A sentence must be ranked to tell which of its readings is meant. Each cell is needed twice, to spell it
//! and to compare it, so its reading is kept.

use foldhash::HashMap;

use crate::han::is_han;
use crate::like::comparer::Comparer;
use crate::like::description::Description;
use crate::like::{expand, read};
use crate::model::ids_table::Spelling;

const LOST_OPERATOR: &str =
    "this ? is read as an unknown part; if it was an operator such as ⿰, save the file as UTF-8 or .xlsx";

/// The description in each cell that could be read, by its text.
pub type Readings = HashMap<String, Description>;

pub struct CellReader<'a> {
    built_in: Comparer<'a>,
    pub readings: Readings,
}

impl<'a> CellReader<'a> {
    pub fn new(built_in: Comparer<'a>) -> Self {
        CellReader { built_in, readings: Readings::default() }
    }

    /// Reads a cell as `--like` would, and gives it a form with which the rows after it can be compared. The
    /// error says why it is no description.
    pub fn spell(&mut self, text: &str) -> Result<Spelling, String> {
        if !self.readings.contains_key(text) {
            let question = read::read_question(text, None).map_err(|fault| fault.message)?;
            self.readings.insert(text.to_owned(), self.built_in.winning_reading(question));
        }
        let description = &self.readings[text];
        let mut warnings: Vec<String> =
            description.all_warnings().into_iter().map(|warning| warning.message).collect();
        if may_have_lost_operator(text) {
            warnings.push(LOST_OPERATOR.into());
        }
        Ok(Spelling { tokens: expand::spell(description), warnings })
    }
}

/// Shift_JIS and Big5 lack the operators, so a spreadsheet that is saved in those has `?氵胡` for `⿰氵胡`.
fn may_have_lost_operator(text: &str) -> bool {
    text.starts_with('?') && text.chars().all(|c| c == '?' || is_han(c)) && text.chars().count() >= 3
}
