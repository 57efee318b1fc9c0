//! Tells EIDS, tables and word lists apart by their first lines.
//!
//! Almost any text is valid EIDS, so a text is taken as EIDS if it plainly starts as such, or else if
//! nothing else fits. Some formats that can't be read are recognised too, only to give a useful error.

use anyhow::{Result, bail};

use crate::input::format::Format;
use crate::input::formats::words;
use crate::model::eids::syntax::{BYTE_ORDER_MARK, Role, role};
use crate::model::eids::{Dialect, Parser};
use crate::model::ids_table::{
    ColumnLabel, LineKind, NO_FORMS, SEPARATORS, Separator, is_comment, is_formula, is_serial, records,
    starts_with_form,
};

/// How many lines decide the format, besides comments and blank lines. More would outvote a longer
/// title, but a search of a pipe has to wait for them.
const DECIDING_LINES: usize = 20;
/// A text with faulty rows is a table only if under this percentage of its lines start as EIDS does.
const MAX_EIDS_PERCENT_IN_TABLE: usize = 25;
/// A text has columns if this percentage of its lines have the same number of separators.
const MIN_ALIGNED_PERCENT: usize = 75;
/// So many lines must have the same number of tabs to show columns.
const MIN_LINES_ALIGNED_BY_TABS: usize = 2;
/// The other separators are common in prose, so it takes one more line to rule out chance.
const MIN_LINES_ALIGNED_BY_PUNCTUATION: usize = 3;
/// A row starts with a character, a code or a key. Anything longer than this is more likely a clause.
const MAX_FIRST_CELL_CHARACTERS: usize = 24;

const TABLE_SEPARATORS: [char; 3] = ['\t', ',', ';'];
/// The separators of lists that give a character's parts in some other way than as an IDS.
const FOREIGN_SEPARATORS: [char; 3] = [':', '|', '='];
const PROSE_ENDINGS: [char; 9] = ['。', '！', '？', '」', '，', '.', '!', '?', ','];

/// Returns the format of a text, or `None` if more lines are needed. `is_full` says that no more can be had.
pub fn detect(text: &str, is_full: bool) -> Result<Option<Format>> {
    let first_lines = FirstLines::of(text);
    if first_lines.are_plainly_eids() {
        return Ok(Some(Format::Eids));
    }
    if !first_lines.has_more && !is_full {
        return Ok(None);
    }
    first_lines.likeliest_format().map(Some)
}

/// Whether a text that would pass for EIDS is rather a list or a table of descriptions, such as `A1,[木*土]`.
pub fn is_table_of_descriptions(text: &str) -> bool {
    let first_lines = FirstLines::of(text);
    if first_lines.lines.iter().any(|line| line.starts_with(['【', '〖', '<'])) {
        return false;
    }

    let is_header = |line: &&str| !starts_as_eids(line) && ColumnLabel::of(line) == ColumnLabel::Forms;
    let starts_with_key = |line: &str| {
        line.split_once(SEPARATORS).is_some_and(|(key, _)| is_serial(key.trim_matches(['"', ' '])))
    };
    first_lines.lines.first().is_some_and(is_header)
        || first_lines.lines.iter().any(|line| is_formula(line) && !is_one_entry(line))
        || first_lines.is_usual(starts_with_key)
}

/// Takes off any spaces, control characters and byte-order marks that start the text.
pub fn trim_line_start(text: &str) -> &str {
    text.trim_start_matches(|c| c <= ' ' || c == BYTE_ORDER_MARK)
}

/// The lines that decide a text's format. A row counts as one line, whatever breaks its quoted cells have.
struct FirstLines<'a> {
    lines: Vec<&'a str>,
    /// Whether another line follows these, which shows that the last of them is whole.
    has_more: bool,
    /// Whether most of the lines are rows that have their IDS in the first column.
    has_forms_first: bool,
}

impl<'a> FirstLines<'a> {
    fn of(text: &'a str) -> Self {
        let mut with_content = records(text, Separator::Any)
            .map(|(_, line)| trim_line_start(line))
            .filter(|line| !is_blank(line) && !is_comment(line));
        let lines: Vec<&str> = with_content.by_ref().take(DECIDING_LINES).collect();
        let has_more = with_content.next().is_some();

        let has_forms_first = lines.iter().filter(|line| starts_with_form(line)).count() * 2 > lines.len();
        FirstLines { lines, has_more, has_forms_first }
    }

    /// Whether the text can be taken as EIDS without waiting for more lines.
    fn are_plainly_eids(&self) -> bool {
        if let Some(first) = self.lines.first()
            && starts_as_eids(first)
            && !self.has_forms_first
            && words::format_of(first).is_none()
            && !self.is_table_title(first)
        {
            return true;
        }

        let has_bracketed_head = self.lines.iter().any(|line| line.starts_with('【'));
        has_bracketed_head && self.count_of_kind(LineKind::Row) == 0 && !self.has_header()
    }

    /// A title may start with a bracket too, as `【漢字表】` does. But it is not an entry, and rows follow it.
    fn is_table_title(&self, first: &str) -> bool {
        !is_one_entry(first)
            && (self.count_of_kind(LineKind::Row) * 2 >= self.lines.len() || self.has_header())
    }

    /// The gloss of a word in EIDS may have a header's words, so such lines don't count.
    fn has_header(&self) -> bool {
        self.lines.iter().any(|line| !starts_as_eids(line) && LineKind::of(line) == LineKind::Header)
    }

    /// Tries each format in turn, from the one with the most telling lines to the one with the least.
    fn likeliest_format(&self) -> Result<Format> {
        // The first line is left out, since it may be a title.
        let eids_lines = self.lines.iter().skip(1).filter(|line| starts_as_eids(line)).count();

        let is_table = self.count_of_kind(LineKind::Row) > eids_lines
            || self.count_of_kind(LineKind::Header) > 0
            || (self.has_forms_first && self.lines.len() > 1);
        if is_table {
            return Ok(Format::Table);
        }

        for format in [Format::Cedict, Format::Edict] {
            if self.is_usual(|line| words::format_of(line) == Some(format)) {
                return Ok(format);
            }
        }

        if self.is_usual(is_kradfile_line) && self.count_of_kind(LineKind::SpacedRow) == 0 {
            bail!("this looks like KRADFILE, which lists components without their layout and can't be read");
        }
        if eids_lines == 0 && self.is_usual(|line| LineKind::of(line) == LineKind::SpacedRow) {
            bail!(
                "this could be a table or EIDS; put a tab or comma after each character, or add --format=eids"
            );
        }

        // The table reader can say just what is wrong with each row of a faulty table.
        let has_little_eids = eids_lines * 100 < self.lines.len() * MAX_EIDS_PERCENT_IN_TABLE;
        if has_little_eids && self.are_faulty_table() {
            return Ok(Format::Table);
        }

        if eids_lines == 0 && self.have_columns(&FOREIGN_SEPARATORS) {
            bail!(NO_FORMS);
        }
        if eids_lines == 0 && self.is_usual(resembles_word_list_line) {
            bail!("this looks like a word list, but its lines are not as EDICT or CC-CEDICT has them");
        }
        Ok(Format::Eids)
    }

    fn are_faulty_table(&self) -> bool {
        self.is_usual(|line| LineKind::of(line) == LineKind::BrokenRow)
            || self.have_columns(&TABLE_SEPARATORS)
    }

    fn count_of_kind(&self, kind: LineKind) -> usize {
        self.lines.iter().filter(|line| LineKind::of(line) == kind).count()
    }

    /// Whether at least half of the lines, and at least one, pass the test.
    fn is_usual(&self, test: impl Fn(&str) -> bool) -> bool {
        let count = self.lines.iter().filter(|line| test(line)).count();
        count > 0 && count * 2 >= self.lines.len()
    }

    /// Whether most of the lines have the same number of one of these separators.
    fn have_columns(&self, separators: &[char]) -> bool {
        separators.iter().any(|&separator| {
            let aligned = self.aligned_lines(separator);
            let needed =
                if separator == '\t' { MIN_LINES_ALIGNED_BY_TABS } else { MIN_LINES_ALIGNED_BY_PUNCTUATION };
            aligned >= needed && aligned * 100 >= self.lines.len() * MIN_ALIGNED_PERCENT
        })
    }

    /// The greatest number of lines that could be rows and have this separator equally often.
    fn aligned_lines(&self, separator: char) -> usize {
        let mut separator_counts = Vec::new();
        for line in &self.lines {
            let count = line.matches(separator).count();
            if count > 0 && could_be_row(line, separator) {
                separator_counts.push(count);
            }
        }

        separator_counts.sort_unstable();
        separator_counts.chunk_by(|a, b| a == b).map(<[usize]>::len).max().unwrap_or(0)
    }
}

/// Whether the line is empty, or is a spreadsheet's row of empty cells.
fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"'))
}

/// Whether the line starts with one of EIDS's brackets or operators.
fn starts_as_eids(line: &str) -> bool {
    match line.chars().next() {
        // A spreadsheet's empty first column starts a line with a separator. A comma is an operator too,
        // so it counts only if the line is one entry.
        None | Some(';') => false,
        // Comments have been left out, so this starts a key such as `#1`.
        Some('#') => false,
        Some(',') => is_one_entry(line),
        Some(first) => {
            matches!(role(first), Role::OpensHead { .. } | Role::OpensFunctor { .. } | Role::Sugar { .. })
        }
    }
}

/// Whether the line is one whole EIDS entry and nothing more.
fn is_one_entry(line: &str) -> bool {
    let parsed_length = Parser::new(Dialect::DICTIONARY).parse(line.as_bytes(), true);
    parsed_length == Ok(line.trim_end().len())
}

/// Whether the line is a character and a list of components, such as `明 : 日 月`.
fn is_kradfile_line(line: &str) -> bool {
    match line.split_once(" : ") {
        Some((character, _)) => character.chars().count() == 1 && !character.is_ascii(),
        None => false,
    }
}

/// Whether the line has something like a word list's `[reading] /meaning/`.
fn resembles_word_list_line(line: &str) -> bool {
    line.contains("] ") && line.contains(" /")
}

/// Whether a line with this separator is neither prose nor a line from a grid of characters.
fn could_be_row(line: &str, separator: char) -> bool {
    let is_prose = line.ends_with(PROSE_ENDINGS) && !line.contains('\t');
    let first_cell = line.split(separator).next().unwrap_or_default();
    if is_prose || first_cell.chars().count() > MAX_FIRST_CELL_CHARACTERS {
        return false;
    }

    let is_grid_cell = |cell: &str| cell.chars().count() <= 1 && !cell.starts_with(|c: char| c.is_ascii());
    !line.split(separator).map(str::trim).all(is_grid_cell)
}
