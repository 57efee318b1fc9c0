//! IDS tables: CJKVI, CHISE, BabelStone, people's own, and the built-in data.
//!
//! `fields` splits a line, `row` finds the character and its forms among the fields, and `ids`
//! reads one form. A [`Table`] gathers the rows of any number of files, and `expand` writes them as
//! EIDS with their components spelt out.

mod expand;
mod fields;
mod header;
mod ids;
mod region;
mod row;

pub use fields::code_point;
pub use ids::{entity as entity_name, unwrap as unwrap_ids};
pub use region::{Region, Tag};
pub use row::{Likeness, is_comment, likeness};

use std::iter::successors;
use std::ops::Range;

use foldhash::HashMap;

use crate::eids::{OwnedText, Text, numbered_lines};
use header::Header;
use ids::Token;
use row::Row;

const MAX_HEADING_LINES: usize = 20;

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
    #[allow(dead_code, reason = "build.rs reads dicts/ids.txt with it")]
    pub fn built_in(text: &str, respell: fn(char) -> Option<char>) -> Result<Table, String> {
        let mut table = Table { respell: Some(respell), ..Table::default() };
        match table.add_file(text).first() {
            Some(fault) => Err(format!("dicts/ids.txt:{}: {}", fault.line, fault.message)),
            None => Ok(table),
        }
    }

    /// Returns the bad rows.
    pub fn add_file(&mut self, text: &str) -> Vec<RowFault> {
        let mut faults = Vec::new();
        let (mut header, mut heading, mut has_rows) = (None, Vec::new(), false);
        let (mut fields, mut row) = (Vec::new(), Row::default());
        for (line, content) in numbered_lines(text) {
            fields::split(content, &mut fields);
            if fields.iter().find(|field| !field.is_empty()).is_none_or(|first| is_comment(first))
                || is_comment(content)
            {
                continue;
            }
            if let Some(read) = (!has_rows).then(|| Header::read(&fields)).flatten() {
                header = Some(read);
                continue;
            }
            header.iter().for_each(|header| header.arrange(&mut fields));
            let file = self.files;
            let fault = |message| RowFault { file, line, message };
            match row.read(&fields) {
                Ok(bad_form) => {
                    has_rows = true;
                    faults.extend(bad_form.map(fault));
                    self.add_row(&row, line);
                }
                Err(message)
                    if !has_rows
                        && header.is_none()
                        && heading.len() < MAX_HEADING_LINES
                        && likeness(content) == Likeness::Other =>
                {
                    heading.push(fault(message));
                }
                Err(message) => faults.push(fault(message)),
            }
        }
        // With no rows after them, these were no title.
        if !has_rows && header.is_none() {
            faults.splice(0..0, heading);
        }
        self.files += 1;
        faults
    }

    /// Whether it has forms, and none that is tagged with this region.
    pub fn lacks_region(&self, region: Region) -> bool {
        !self.forms.is_empty() && !self.forms.iter().any(|form| form.tag.has(region))
    }

    fn add_row(&mut self, row: &Row<'_>, line: u64) {
        let character = self.intern(&row.character);
        for (tokens, tag) in row.forms() {
            let start = self.items.len();
            let unknown = matches!(tokens, [] | [Token::Component("？" | "?")]);
            if !unknown && tokens != [Token::Component(&row.character)] {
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
