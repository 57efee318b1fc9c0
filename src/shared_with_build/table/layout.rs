//! Decides what each column of a table is, once, from many rows and from the header if there is one.

use foldhash::HashSet;

use super::fields::code_point;
use super::header::{Header, Label};
use super::ids::{self, component};
use super::row::{Columns, is_note};

/// What the cells of one column are.
#[derive(Default)]
struct Tally<'a> {
    filled: usize,
    forms: usize,
    codes: usize,
    numbers: usize,
    characters: usize,
    distinct: HashSet<&'a str>,
}

impl Tally<'_> {
    /// Whether four in five of its cells are among these.
    fn is_mostly(&self, count: usize) -> bool {
        count > 0 && count * 5 >= self.filled * 4
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Head {
    Character(usize),
    /// The character is given only by its code point.
    Code(usize),
    /// A serial number or a source reference.
    Key(usize),
}

#[derive(Debug)]
pub struct Layout {
    head: Head,
    /// One that must agree with the character.
    code: Option<usize>,
    /// By column. Those that the sample didn't reach may have forms too.
    has_forms: Vec<bool>,
}

fn tallies<'a>(rows: &[Vec<&'a str>]) -> Vec<Tally<'a>> {
    let mut tallies: Vec<Tally<'_>> = Vec::new();
    for (column, &cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        tallies.resize_with(tallies.len().max(column + 1), Tally::default);
        if cell.is_empty() || is_note(cell) {
            continue;
        }
        let (tally, (form, _)) = (&mut tallies[column], ids::unwrap(cell));
        let is_character = component(form).is_some_and(|_| !form.is_ascii() || form.len() > 1);
        tally.filled += 1;
        tally.forms += usize::from(ids::starts_as_form(form) || (is_character && form != cell));
        tally.codes += usize::from(code_point(cell).is_some());
        tally.numbers += usize::from(cell.bytes().all(|byte| byte.is_ascii_digit()));
        tally.characters += usize::from(is_character && form == cell);
        tally.distinct.insert(cell);
    }
    tallies
}

impl Layout {
    /// `None` if the rows have no columns in common, so that each must speak for itself.
    pub fn of(rows: &[Vec<&str>], header: Option<&Header>) -> Option<Layout> {
        let tallies = tallies(rows);
        let label = |column: usize| header.map_or(Label::None, |header| header.label(column));
        let columns = || 0..tallies.len();
        let most_forms = tallies.iter().map(|tally| tally.forms).max().unwrap_or(0);
        let leads_forms = |&column: &usize| {
            tallies[column].forms > 0
                && tallies[column].forms * 4 >= most_forms
                && label(column) != Label::Notes
        };
        let first_form = columns()
            .find(|&column| label(column) == Label::Forms)
            .or_else(|| columns().find(leads_forms))?;
        let has_forms: Vec<bool> = columns()
            .map(|column| match label(column) {
                Label::Forms => true,
                Label::Character | Label::Notes => false,
                _ => column == first_form || tallies[column].forms * 2 >= tallies[column].filled,
            })
            .collect();
        let others =
            || columns().filter(|&column| !has_forms[column] && tallies[column].filled * 2 >= rows.len());
        let first = others().find(|&column| label(column) != Label::Notes).or_else(|| others().next())?;
        let count = |column: usize, other: usize, test: fn(&str, &str) -> bool| {
            rows.iter()
                .filter(|row| {
                    row.get(column).zip(row.get(other)).is_some_and(|(a, b)| !a.is_empty() && test(a, b))
                })
                .count()
        };
        let agree = |code: usize, character: usize| {
            count(code, character, |code, character| {
                code_point(code).is_some_and(|c| character.starts_with(c))
            }) * 2
                > tallies[code].codes
        };
        // A column of radicals repeats itself, and is in the forms.
        let is_radicals = |column: usize| {
            column != first
                && (tallies[column].distinct.len() * 4 < tallies[column].filled
                    || count(column, first_form, |part, form| form != part && form.contains(part)) * 2
                        > rows.len())
        };
        let codes: Vec<usize> =
            columns().filter(|&column| tallies[column].is_mostly(tallies[column].codes)).collect();
        let characters: Vec<usize> =
            others().filter(|&column| tallies[column].is_mostly(tallies[column].characters)).collect();
        let is_named = |column: &usize| label(*column) == Label::Character;
        let is_coded = |column: &usize| codes.iter().any(|&code| agree(code, *column));
        let settled = columns().find(is_named).or_else(|| characters.iter().copied().find(is_coded));
        let leading_code = codes.first().copied().filter(|&code| {
            code == first || (code == first + 1 && tallies[first].is_mostly(tallies[first].numbers))
        });
        let likely: Vec<usize> = characters
            .into_iter()
            .filter(|&column| !is_radicals(column) && label(column) != Label::Notes)
            .collect();
        let head = match (settled, &likely[..], leading_code) {
            (Some(column), ..) => Head::Character(column),
            (None, &[_, second, ..], _) if second < first_form => return None,
            (None, &[column, ..], code) if code.is_none() || column < first_form => Head::Character(column),
            (None, _, Some(code)) => Head::Code(code),
            // Some rows start with a code point or a character, and some don't.
            _ if tallies[first].codes * 5 > tallies[first].filled && tallies[first].characters > 0 => {
                return None;
            }
            _ if tallies[first].characters * 2 > tallies[first].filled => Head::Character(first),
            _ => Head::Key(others().find(|&column| label(column) == Label::Key).unwrap_or(first)),
        };
        let code = match head {
            Head::Character(column) => {
                codes.iter().copied().find(|&code| agree(code, column) || code + 1 == column)
            }
            Head::Code(_) | Head::Key(_) => None,
        };
        Some(Layout { head, code, has_forms })
    }

    /// Puts a row's forms in `forms`. `None` if the row doesn't keep to the columns.
    pub fn arrange<'a, 'f>(
        &self,
        fields: &[&'a str],
        forms: &'f mut Vec<&'a str>,
    ) -> Option<Columns<'a, 'f>> {
        let (Head::Character(column) | Head::Code(column) | Head::Key(column)) = self.head;
        let (cell, code) = (*fields.get(column)?, self.code.and_then(|code| fields.get(code).copied()));
        let is_form = |column: usize| self.has_forms.get(column).is_none_or(|&has_forms| has_forms);
        forms.clear();
        forms.extend(fields.iter().enumerate().filter(|field| is_form(field.0)).map(|field| field.1));
        let character = match self.head {
            // A row that lacks a column has its form too early.
            _ if forms.is_empty() && fields.iter().any(|field| ids::starts_as_form(field)) => return None,
            Head::Character(_) => component(cell)?.into(),
            Head::Code(_) => code_point(cell)?.to_string().into(),
            // A title or a total has no form, and no number as a key has.
            Head::Key(_)
                if forms.iter().all(|form| form.is_empty())
                    && !cell.contains(|c: char| c.is_ascii_digit()) =>
            {
                return None;
            }
            Head::Key(_) => Some(cell).filter(|key| !key.is_empty())?.into(),
        };
        let is_entity = cell.starts_with('&');
        Some(Columns {
            code: code.filter(|_| !is_entity),
            character,
            is_key: matches!(self.head, Head::Key(_)),
            rest: forms,
        })
    }
}

/// Whether the rows have columns with something in them, and yet none of IDSes. A list of characters
/// with their code points, each as its own form, is a table all the same.
pub fn lacks_forms(rows: &[Vec<&str>]) -> bool {
    let has_form = |row: &&Vec<&str>| row.iter().any(|cell| ids::has_operator(cell));
    let is_idle = |row: &&Vec<&str>| {
        let mut said = row
            .iter()
            .map(|cell| ids::unwrap(cell).0)
            .filter(|cell| !matches!(*cell, "" | "？" | "?") && !is_note(cell) && !cell.starts_with('&'));
        let character = said.clone().find_map(component);
        row.len() > 1
            && said.any(|cell| {
                Some(cell) != character
                    && code_point(cell).is_none()
                    && !row.iter().any(|cell| cell.starts_with('&'))
            })
    };
    rows.iter().filter(has_form).count() * 100 < rows.len()
        && rows.iter().filter(is_idle).count() * 2 > rows.len()
}
