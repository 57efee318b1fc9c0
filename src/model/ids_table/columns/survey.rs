//! Decides what each column of a table holds, from a sample of its rows and from its header if it has one.
//!
//! One row is often ambiguous. In `12,日,明,⿰日月`, either character could be the one described. Many rows
//! show that the second column repeats itself and turns up in the forms, as a column of radicals does.
//!
//! The columns of forms are found first. The head column, which says what a row describes, is then
//! chosen from among the others.

use std::cmp::Reverse;

use super::column_counts::ColumnCounts;
use super::header::{ColumnLabel, TableHeader};
use super::layout::{ColumnLayout, HeadColumn, is_placeholder};
use crate::model::ids::UNKNOWN_NAME;
use crate::model::ids_table::cells::{bare_form, code_point, has_operator, is_note, lone_component};
use crate::model::ids_table::proposal::is_formula;

/// The first column of forms has at least this percentage of the forms that the fullest one has.
/// A stray IDS in an earlier column therefore doesn't count.
const MAIN_FORMS_PERCENT: usize = 25;
/// A column of characters is taken for radicals if under this percentage of its cells are distinct.
const RADICALS_DISTINCT_PERCENT: usize = 25;
/// A file is not a table of IDSes if under this percentage of its rows have one.
const MIN_IDS_ROWS_PERCENT: usize = 1;

/// Decides the roles of the columns. Returns `None` if the rows have no columns in common, so that each
/// must be read by itself.
pub fn find_layout(rows: &[Vec<&str>], header: Option<&TableHeader>) -> Option<ColumnLayout> {
    let survey = Survey::new(rows, header);
    let roles = survey.roles(survey.first_form_column()?);
    let head = survey.head_column(&roles.candidates, roles.first_form_column)?;
    Some(survey.layout(head, roles))
}

/// Like [`find_layout`], but for a proposal, whose forms may be descriptions and whose rows need no names.
///
/// A proposed character can't be typed yet, so a column of characters likely has what each is a variant
/// of. A column of keys therefore names the rows in preference to it.
pub fn find_proposal_layout(rows: &[Vec<&str>], header: Option<&TableHeader>) -> Option<ColumnLayout> {
    let survey = Survey::new(rows, header);
    let roles = survey.roles(survey.first_form_column().or_else(|| survey.description_column())?);

    let has_only_notes = roles.candidates.iter().all(|&column| survey.label(column) == ColumnLabel::Notes);
    let head = match survey.proposal_key_column(&roles) {
        Some(column) => HeadColumn::Key(column),
        None if has_only_notes => HeadColumn::Missing,
        None => survey.head_column(&roles.candidates, roles.first_form_column)?,
    };

    let mut layout = survey.layout(head, roles);
    layout.spare_head.get_or_insert(HeadColumn::Missing);
    if let HeadColumn::Key(_) = head {
        layout.spare_form = survey.first_labelled(ColumnLabel::Character);
    }
    Some(layout)
}

/// Which columns have forms, and which of the others could say whose they are.
struct ColumnRoles {
    first_form_column: usize,
    has_forms: Vec<bool>,
    /// The columns that are usually filled, but not with forms.
    candidates: Vec<usize>,
}

/// The evidence about a file's columns. Columns are known by their numbers, from 0.
struct Survey<'s> {
    rows: &'s [Vec<&'s str>],
    header: Option<&'s TableHeader>,
    counts: Vec<ColumnCounts<'s>>,
}

impl<'s> Survey<'s> {
    fn new(rows: &'s [Vec<&'s str>], header: Option<&'s TableHeader>) -> Self {
        let widest_row = rows.iter().map(Vec::len).max().unwrap_or(0);
        let width = widest_row.max(header.map_or(0, TableHeader::width));
        let mut counts = Vec::new();
        counts.resize_with(width, ColumnCounts::default);

        for row in rows {
            for (column_counts, cell) in counts.iter_mut().zip(row) {
                column_counts.add(cell);
            }
        }
        Survey { rows, header, counts }
    }

    fn columns(&self) -> std::ops::Range<usize> {
        0..self.counts.len()
    }

    fn code_point_columns(&self) -> impl Iterator<Item = usize> {
        self.columns().filter(|&column| self.counts[column].is_code_points())
    }

    fn label(&self, column: usize) -> ColumnLabel {
        self.header.map_or(ColumnLabel::Unknown, |header| header.label(column))
    }

    fn first_labelled(&self, label: ColumnLabel) -> Option<usize> {
        self.columns().find(|&column| self.label(column) == label)
    }

    /// Whether at least half of the rows have something in this column.
    fn is_usually_filled(&self, column: usize) -> bool {
        self.counts[column].filled * 2 >= self.rows.len()
    }

    /// The first column that the header calls IDSes, or else the first with a good share of the forms.
    fn first_form_column(&self) -> Option<usize> {
        if let Some(column) = self.first_labelled(ColumnLabel::Forms) {
            return Some(column);
        }

        let most_forms = self.counts.iter().map(|counts| counts.forms).max()?;
        self.columns().find(|&column| {
            let forms = self.counts[column].forms;
            let has_good_share = forms > 0 && forms * 100 >= most_forms * MAIN_FORMS_PERCENT;
            has_good_share && self.label(column) != ColumnLabel::Notes
        })
    }

    /// The column of a proposal's descriptions, where none has IDSes: the one with the most formulas, or
    /// else the last of one or two.
    fn description_column(&self) -> Option<usize> {
        let formulas = |column: usize| {
            self.rows.iter().filter(|row| row.get(column).is_some_and(|cell| is_formula(cell))).count()
        };
        let fullest = self.columns().max_by_key(|&column| (formulas(column), Reverse(column)))?;
        if formulas(fullest) > 0 {
            return Some(fullest);
        }
        match self.counts.len() {
            width @ (1 | 2) => Some(width - 1),
            _ => None,
        }
    }

    fn roles(&self, first_form_column: usize) -> ColumnRoles {
        let has_forms: Vec<bool> =
            self.columns().map(|column| self.has_forms(column, first_form_column)).collect();
        let is_candidate = |&column: &usize| {
            let lacks_characters =
                self.label(column) == ColumnLabel::Character && !self.has_character(column);
            !has_forms[column] && self.is_usually_filled(column) && !lacks_characters
        };
        let candidates = self.columns().filter(is_candidate).collect();
        ColumnRoles { first_form_column, has_forms, candidates }
    }

    /// Whether some cell of a column is more than a placeholder.
    fn has_character(&self, column: usize) -> bool {
        self.counts[column].distinct.iter().any(|cell| !is_placeholder(cell))
    }

    fn layout(&self, head: HeadColumn, roles: ColumnRoles) -> ColumnLayout {
        let mut layout = ColumnLayout {
            head,
            spare_head: None,
            spare_form: None,
            code_column: None,
            has_forms: roles.has_forms,
        };
        if let HeadColumn::Character(column) = head {
            layout.code_column = self.code_column_for(column);
            let key = self.labelled_key(&roles.candidates).or_else(|| self.unlabelled_key(&roles.candidates));
            layout.spare_head = key.map(HeadColumn::Key).or(layout.code_column.map(HeadColumn::CodePoint));
        }
        layout
    }

    /// The likeliest of the columns that the header calls keys. `Serial` comes before `Source`.
    fn labelled_key(&self, columns: &[usize]) -> Option<usize> {
        let is_key = |&column: &usize| matches!(self.label(column), ColumnLabel::Serial | ColumnLabel::Key);
        columns.iter().copied().filter(is_key).max_by_key(|&column| {
            let is_serial = self.label(column) == ColumnLabel::Serial;
            (self.counts[column].is_distinct(), is_serial, Reverse(column))
        })
    }

    /// The first column whose cells look like keys. Bare numbers may count strokes, unless they come first.
    fn unlabelled_key(&self, columns: &[usize]) -> Option<usize> {
        columns.iter().copied().find(|&column| {
            let counts = &self.counts[column];
            let may_be_key = !matches!(self.label(column), ColumnLabel::Notes | ColumnLabel::Character);
            may_be_key && counts.is_serials() && (column == 0 || !counts.is_numbers())
        })
    }

    /// The column of keys that names a proposal's rows, unless its characters have a better claim.
    fn proposal_key_column(&self, roles: &ColumnRoles) -> Option<usize> {
        let is_sure_key = |&column: &usize| match self.label(column) {
            ColumnLabel::Serial => self.cell_pairs(column, column).next().is_some(),
            ColumnLabel::Key => {
                roles.candidates.contains(&column) && self.unlabelled_key(&[column]).is_some()
            }
            _ => false,
        };
        let sure_keys: Vec<usize> = self.columns().filter(is_sure_key).collect();
        if let Some(column) = self.labelled_key(&sure_keys) {
            return Some(column);
        }

        let characters = self.character_columns(&roles.candidates);
        if self.proven_character_column(&characters).is_some() {
            return None;
        }
        let key = self.unlabelled_key(&roles.candidates).or_else(|| self.leading_names(&roles.candidates))?;
        // In `12,明,⿰日月` the number only counts the rows, and in `12,U+660E,⿰日月` too.
        let names_characters = |&column: &usize| {
            let counts = &self.counts[column];
            let is_unlabelled = self.label(column) == ColumnLabel::Unknown;
            let has_characters = counts.is_characters() || counts.is_code_points();
            column < roles.first_form_column && is_unlabelled && has_characters && counts.is_distinct()
        };
        let is_doubtful = self.counts[key].is_numbers() || !self.counts[key].is_serials();
        if is_doubtful && roles.candidates.iter().any(names_characters) { None } else { Some(key) }
    }

    /// The first column, if it has a different name in each row, and those are not characters.
    fn leading_names(&self, candidates: &[usize]) -> Option<usize> {
        let counts = self.counts.first()?;
        let has_names = counts.is_distinct() && counts.characters == 0 && counts.code_points == 0;
        let is_unlabelled = self.label(0) == ColumnLabel::Unknown;
        if candidates.contains(&0) && has_names && is_unlabelled { Some(0) } else { None }
    }

    fn character_columns(&self, candidates: &[usize]) -> Vec<usize> {
        candidates.iter().copied().filter(|&column| self.counts[column].is_characters()).collect()
    }

    /// Whether a column has forms. Unless the header says, it does if half of its cells are forms.
    fn has_forms(&self, column: usize, first_form_column: usize) -> bool {
        let counts = &self.counts[column];
        match self.label(column) {
            ColumnLabel::Forms => true,
            ColumnLabel::Character | ColumnLabel::Notes | ColumnLabel::Serial => false,
            ColumnLabel::Key | ColumnLabel::Unknown => {
                column == first_form_column || counts.forms * 2 >= counts.filled
            }
        }
    }

    /// Chooses the head column, by the strongest evidence that there is. `candidates` are the columns that
    /// are usually filled, but not with forms.
    fn head_column(&self, candidates: &[usize], first_form_column: usize) -> Option<HeadColumn> {
        let first_without_notes = candidates.iter().find(|&&column| self.label(column) != ColumnLabel::Notes);
        let first = *first_without_notes.or(candidates.first())?;

        let mut character_columns = self.character_columns(candidates);
        if let Some(column) = self.proven_character_column(&character_columns) {
            return Some(HeadColumn::Character(column));
        }

        character_columns.retain(|&column| {
            let is_radicals = column != first && self.looks_like_radicals(column, first_form_column);
            !is_radicals && self.label(column) != ColumnLabel::Notes
        });
        // With two columns of characters before the forms, either could be the one described.
        if character_columns.get(1).is_some_and(|&second| second < first_form_column) {
            return None;
        }

        // Characters after the forms may be variants, so leading code points are better evidence.
        let code_column = self.leading_code_column(first);
        if let Some(&column) = character_columns.first()
            && (code_column.is_none() || column < first_form_column)
        {
            return Some(HeadColumn::Character(column));
        }
        if let Some(column) = code_column {
            return Some(HeadColumn::CodePoint(column));
        }
        self.fallback_head_column(candidates, first)
    }

    /// The column that the header calls characters, or else one that a column of code points agrees with.
    fn proven_character_column(&self, character_columns: &[usize]) -> Option<usize> {
        if let Some(column) = self.first_labelled(ColumnLabel::Character)
            && self.has_character(column)
        {
            return Some(column);
        }

        let code_columns: Vec<usize> = self.code_point_columns().collect();
        let has_codes = |column: &usize| code_columns.iter().any(|&codes| self.codes_agree(codes, *column));
        character_columns.iter().copied().find(has_codes)
    }

    /// The first column of code points, if it is the `first` candidate or follows only row numbers.
    fn leading_code_column(&self, first: usize) -> Option<usize> {
        let column = self.code_point_columns().next()?;
        let follows_row_numbers = column == first + 1 && self.counts[first].is_numbers();
        (column == first || follows_row_numbers).then_some(column)
    }

    /// Chooses the head column when no column is clearly characters or code points.
    fn fallback_head_column(&self, candidates: &[usize], first: usize) -> Option<HeadColumn> {
        let counts = &self.counts[first];
        // Some rows start with a code point and some with a character, so they share no columns.
        if counts.is_mixture() {
            return None;
        }
        if counts.characters * 2 > counts.filled {
            return Some(HeadColumn::Character(first));
        }

        Some(HeadColumn::Key(self.labelled_key(candidates).unwrap_or(first)))
    }

    /// The column of code points that agrees with a column of characters, or stands just before it.
    fn code_column_for(&self, character_column: usize) -> Option<usize> {
        self.code_point_columns()
            .find(|&column| self.codes_agree(column, character_column) || column + 1 == character_column)
    }

    /// Whether most of the code points in one column name the character in the other.
    fn codes_agree(&self, code_column: usize, character_column: usize) -> bool {
        let agreeing = self
            .cell_pairs(code_column, character_column)
            .filter(|(code, character)| code_point(code).is_some_and(|c| character.starts_with(c)))
            .count();
        agreeing * 2 > self.counts[code_column].code_points
    }

    /// Whether a column of characters repeats itself, or is usually a part of the row's form.
    fn looks_like_radicals(&self, column: usize, form_column: usize) -> bool {
        let counts = &self.counts[column];
        if counts.distinct.len() * 100 < counts.filled * RADICALS_DISTINCT_PERCENT {
            return true;
        }

        let is_part_of_form = |&(part, form): &(&str, &str)| form != part && form.contains(part);
        self.cell_pairs(column, form_column).filter(is_part_of_form).count() * 2 > self.rows.len()
    }

    /// The cells in two columns, for each row that has both and has something in the first.
    fn cell_pairs(&self, first: usize, second: usize) -> impl Iterator<Item = (&'s str, &'s str)> {
        let pairs = self.rows.iter().filter_map(move |row| Some((*row.get(first)?, *row.get(second)?)));
        pairs.filter(|(cell, _)| !cell.is_empty())
    }
}

/// Whether the rows have columns with something in them, and yet no column of IDSes.
///
/// A list of characters with their code points, each as its own form, is a table all the same.
pub fn lacks_forms(rows: &[Vec<&str>]) -> bool {
    let rows_with_ids = rows.iter().filter(|row| row.iter().any(|cell| has_operator(cell))).count();
    if rows_with_ids * 100 >= rows.len() * MIN_IDS_ROWS_PERCENT {
        return false;
    }

    let rows_with_other_data = rows.iter().filter(|row| has_other_data(row)).count();
    rows_with_other_data * 2 > rows.len()
}

/// Whether a row has anything besides its character, code points, remarks and unknown forms.
fn has_other_data(row: &[&str]) -> bool {
    // A row with an entity has a database's own code for it too, which is not known by its shape.
    if row.len() < 2 || row.iter().any(|cell| cell.starts_with('&')) {
        return false;
    }

    let is_data =
        |cell: &&str| !matches!(*cell, "" | "?" | UNKNOWN_NAME) && !is_note(cell) && !cell.starts_with('&');
    let data_cells = || row.iter().map(|cell| bare_form(cell)).filter(is_data);
    let character = data_cells().find_map(lone_component);
    data_cells().any(|cell| Some(cell) != character && code_point(cell).is_none())
}
