//! IDS tables: CJKVI, CHISE, BabelStone, people's own, and the built-in data.
//!
//! `fields` splits a line, `layout` decides what the columns are, `row` reads the character and its
//! forms from them, and `ids` reads one form. A [`Table`] gathers the rows of any number of files, and `expand` writes them as
//! EIDS with their components spelt out.

mod expand;
mod fields;
mod header;
mod ids;
mod layout;
mod region;
mod row;

pub use fields::code_point;
pub use header::Label;
pub use ids::{entity as entity_name, unwrap as unwrap_ids};
pub use region::{Region, Tag};
pub use row::{Likeness, is_comment, likeness, starts_with_form};

use std::iter::successors;
use std::ops::Range;

use foldhash::HashMap;

use crate::eids::{OwnedText, Text, numbered_lines};
use header::Header;
use ids::Token;
use layout::Layout;
use row::Row;

const MAX_HEADING_LINES: usize = 20;
/// About so many rows, from all over a file, decide what its columns are.
const SAMPLED_ROWS: usize = 2000;
pub const NO_FORMS: &str = "this is a table, but none of its columns has IDSes, such as ⿰日月; other ways to write a character's parts can't be read";

/// What came of reading one file.
#[derive(Debug, Default)]
pub struct Report {
    pub good_rows: usize,
    pub bad_rows: usize,
    /// Of the bad rows, and of the bad forms in good rows.
    pub faults: Vec<RowFault>,
}

/// False for a comment or a blank line.
fn split_row<'a>(line: &'a str, fields: &mut Vec<&'a str>) -> bool {
    fields::split(line, fields);
    fields.iter().find(|field| !field.is_empty()).is_some_and(|first| !is_comment(first)) && !is_comment(line)
}

/// The fields of some rows, and the header with its line.
fn sample(text: &str) -> (Vec<Vec<&str>>, Option<(u64, Header)>) {
    let stride = (memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).count() / SAMPLED_ROWS + 1) as u64;
    let (mut rows, mut header, mut fields, mut has_forms) = (Vec::new(), None, Vec::new(), false);
    for (line, content) in numbered_lines(text) {
        let is_heading = !has_forms && rows.len() < MAX_HEADING_LINES;
        if (is_heading || line.is_multiple_of(stride)) && split_row(content, &mut fields) {
            has_forms |= is_heading
                && likeness(content) != Likeness::Header
                && (ids::has_operator(content) || likeness(content) == Likeness::Row);
            match (is_heading && !has_forms).then(|| Header::read(&fields)).flatten() {
                Some(read) => (rows, header) = (Vec::new(), Some((line, read))),
                None => rows.push(fields.clone()),
            }
        }
    }
    // A title, or a header in other words, is no row.
    let title = rows
        .iter()
        .take(3)
        .take_while(|row| {
            !row.iter()
                .any(|cell| ids::has_operator(cell) || !cell.is_ascii() && ids::component(cell).is_some())
        })
        .count();
    rows.drain(..if title < rows.len() { title } else { 0 });
    (rows, header)
}

/// A row that was skipped, or one at which a conversion gave up.
#[derive(Debug, PartialEq, Eq)]
pub struct RowFault {
    /// Which of the table's files, in the order in which they were added.
    pub file: usize,
    pub line: u64,
    pub message: String,
}

/// A place in [`Table::characters`].
type CharacterId = u32;
/// A place in [`Table::forms`].
type FormId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Item {
    Operator(char),
    Component(CharacterId),
}

#[derive(Debug)]
struct Form {
    character: CharacterId,
    /// In [`Table::items`]. Empty if the character has no decomposition.
    items: Range<usize>,
    /// The source says that it can't describe this form.
    unknown: bool,
    tag: Tag,
    file: usize,
    line: u64,
    next: Option<FormId>,
}

#[derive(Debug)]
struct Character {
    /// In [`Table::names`].
    name: Range<usize>,
    /// Starts the chain of the forms that a component can take: the first for each region, the
    /// first that is known, and the first of all.
    first_form: Option<FormId>,
    /// The regions of those forms.
    tagged: Tag,
}

#[derive(Debug, Default)]
pub struct Table {
    characters: Vec<Character>,
    names: String,
    ids: HashMap<OwnedText, CharacterId>,
    /// In the source's order.
    forms: Vec<Form>,
    items: Vec<Item>,
    files: usize,
    /// How to spell a part, if not as itself.
    respell: Option<fn(char) -> Option<char>>,
}

impl Table {
    #[allow(dead_code, reason = "the build script reads dicts/ids.txt with it")]
    pub fn built_in(text: &str, respell: fn(char) -> Option<char>) -> Result<Table, String> {
        let mut table = Table { respell: Some(respell), ..Table::default() };
        match table.add_file(text)?.faults.first() {
            Some(fault) => Err(format!("dicts/ids.txt:{}: {}", fault.line, fault.message)),
            None => Ok(table),
        }
    }

    /// The error is for a table that has no column of IDSes.
    pub fn add_file(&mut self, text: &str) -> Result<Report, &'static str> {
        let (sample, header) = sample(text);
        if header.is_none() && layout::lacks_forms(&sample) {
            return Err(NO_FORMS);
        }
        let layout = Layout::of(&sample, header.as_ref().map(|header| &header.1));
        let has_dots = sample.iter().flatten().any(|cell| cell.contains("(.") && ids::has_operator(cell));
        let (mut report, mut heading) = (Report::default(), Vec::new());
        let (mut fields, mut forms, mut row) = (Vec::new(), Vec::new(), Row::default());
        for (line, content) in numbered_lines(text)
            .skip_while(|&(line, _)| header.as_ref().is_some_and(|header| line <= header.0))
        {
            if !split_row(content, &mut fields) {
                continue;
            }
            let file = self.files;
            let fault = |message| RowFault { file, line, message };
            let arranged = layout.as_ref().and_then(|layout| layout.arrange(&fields, &mut forms));
            match arranged
                .map_or_else(|| row::columns(&fields), Ok)
                .and_then(|columns| row.read(columns, has_dots))
            {
                Ok(bad_form) => {
                    report.good_rows += 1;
                    report.faults.extend(bad_form.map(fault));
                    self.add_row(&row, line);
                }
                Err(message)
                    if report.good_rows == 0
                        && header.is_none()
                        && heading.len() < MAX_HEADING_LINES
                        && likeness(content) == Likeness::Other =>
                {
                    heading.push(fault(message));
                }
                Err(message) => {
                    report.bad_rows += 1;
                    report.faults.push(fault(message));
                }
            }
        }
        // With no rows after them, these were no title.
        if report.good_rows == 0 {
            report.bad_rows += heading.len();
            report.faults.splice(0..0, heading);
        }
        self.files += 1;
        Ok(report)
    }

    /// Whether it has forms, and none that is tagged with this region.
    pub fn lacks_region(&self, region: Region) -> bool {
        !self.forms.is_empty() && !self.forms.iter().any(|form| form.tag.has(region))
    }

    fn add_row(&mut self, row: &Row<'_>, line: u64) {
        let character = self.intern(&row.character);
        for (tokens, tag) in row.forms() {
            let start = self.items.len();
            let unknown = matches!(tokens, [] | [Token::Component("？")]);
            if !unknown && tokens != [Token::Component(&row.character)] {
                // The character stays a part of the row, so that a search for it finds the row.
                self.items.extend((row.is_key && tokens.len() == 1).then_some(Item::Operator('=')));
                for &token in tokens {
                    let item = match token {
                        Token::Operator(operator) => Item::Operator(operator),
                        Token::Component(name) => Item::Component(self.intern_part(name)),
                    };
                    self.items.push(item);
                }
            }
            self.add_form(Form {
                character,
                items: start..self.items.len(),
                unknown,
                tag,
                file: self.files,
                line,
                next: None,
            });
        }
    }

    fn add_form(&mut self, form: Form) {
        let last = self.component_forms(form.character).last().map(|(id, _)| id);
        let is_first_known =
            !form.unknown && self.component_forms(form.character).all(|(_, earlier)| earlier.unknown);
        let character = &mut self.characters[form.character as usize];
        if character.tagged.extend(form.tag) || is_first_known || last.is_none() {
            let id = self.forms.len() as FormId;
            *last.map_or(&mut character.first_form, |last| &mut self.forms[last as usize].next) = Some(id);
        }
        self.forms.push(form);
    }

    fn component_forms(&self, character: CharacterId) -> impl Iterator<Item = (FormId, &Form)> + Clone {
        let with_form = |id: FormId| (id, &self.forms[id as usize]);
        successors(self.characters[character as usize].first_form.map(with_form), move |(_, form)| {
            form.next.map(with_form)
        })
    }

    fn name(&self, character: CharacterId) -> &str {
        &self.names[self.characters[character as usize].name.clone()]
    }

    fn intern_part(&mut self, name: &str) -> CharacterId {
        match self.respell.and_then(|respell| respell(Text::new(name).as_char()?)) {
            Some(respelt) => self.intern(respelt.encode_utf8(&mut [0; 4])),
            None => self.intern(name),
        }
    }

    fn intern(&mut self, name: &str) -> CharacterId {
        *self.ids.entry(Text::new(name).into()).or_insert_with(|| {
            let start = self.names.len();
            self.names.push_str(name);
            self.characters.push(Character {
                name: start..self.names.len(),
                first_form: None,
                tagged: Tag::default(),
            });
            self.characters.len() as CharacterId - 1
        })
    }
}
