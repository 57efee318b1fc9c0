//! Holds the characters and forms of a table, and finds the forms of a character.
//!
//! A table may have a hundred thousand rows, so names and forms lie in a few flat vectors and refer to
//! each other by number.

use std::iter::successors;
use std::ops::Range;

use foldhash::HashMap;

use super::proposal::{ProposedRow, SpeltToken};
use super::region::{Region, RegionTag};
use super::row::ParsedRow;
use crate::model::eids::{OwnedText, Text};
use crate::model::ids::{ROUGHLY, Token, UNKNOWN_NAME};

/// An index into [`IdsTable::characters`].
pub type CharacterId = u32;
/// An index into [`IdsTable::forms`].
type FormId = u32;

/// Gives the character to store in place of a component, if that is not the component itself.
pub type Respell = fn(char) -> Option<char>;

/// One token of a stored form. A form lists them in prefix order, as an IDS does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FormItem {
    Operator(char),
    Component(CharacterId),
}

/// One decomposition of a character.
#[derive(Debug)]
pub struct StoredForm {
    pub character: CharacterId,
    /// The form's place in [`IdsTable::items`]. The range is empty if the character has no decomposition.
    items: Range<usize>,
    /// Whether the source says that it can't describe this form.
    pub is_unknown: bool,
    pub tag: RegionTag,
    /// The number of the file that has this form's row.
    pub file: usize,
    pub line: u64,
    /// The next form in the character's chain. See [`IdsTable::component_forms`].
    next_in_chain: Option<FormId>,
}

impl StoredForm {
    pub fn is_last_in_chain(&self) -> bool {
        self.next_in_chain.is_none()
    }
}

/// Anything that heads a row or is a component of a form.
#[derive(Debug)]
struct StoredCharacter {
    /// The place of its name in [`IdsTable::names`].
    name: Range<usize>,
    /// The two ends of its chain of forms. See [`IdsTable::component_forms`].
    first_in_chain: Option<FormId>,
    last_in_chain: Option<FormId>,
    /// All the regions that the forms in the chain are tagged with.
    regions: RegionTag,
}

/// The rows of any number of files, whose components may refer to each other's rows.
#[derive(Debug, Default)]
pub struct IdsTable {
    characters: Vec<StoredCharacter>,
    /// The names of all the characters, end to end.
    names: String,
    ids_by_name: HashMap<OwnedText, CharacterId>,
    /// All the forms, in the order of the source.
    forms: Vec<StoredForm>,
    /// The items of all the forms, end to end.
    items: Vec<FormItem>,
    /// The number of the file whose rows are being added.
    current_file: usize,
    respell: Option<Respell>,
    is_proposal: bool,
    /// A proposal's rows, by the characters that head them.
    pub proposed_rows: HashMap<CharacterId, ProposedRow>,
}

impl IdsTable {
    /// Makes an empty table that passes each component through `respell` before storing it.
    pub fn with_respelling(respell: Respell) -> IdsTable {
        IdsTable { respell: Some(respell), ..IdsTable::default() }
    }

    /// Makes an empty table whose rows are proposed characters.
    pub fn proposal() -> IdsTable {
        IdsTable { is_proposal: true, ..IdsTable::default() }
    }

    pub fn is_proposal(&self) -> bool {
        self.is_proposal
    }

    /// Whether the table has forms, but none that is tagged with this region.
    pub fn lacks_region(&self, region: Region) -> bool {
        !self.forms.is_empty() && !self.forms.iter().any(|form| form.tag.has(region))
    }

    pub fn forms(&self) -> &[StoredForm] {
        &self.forms
    }

    pub fn character_count(&self) -> usize {
        self.characters.len()
    }

    pub fn name(&self, character: CharacterId) -> &str {
        let range = self.characters[character as usize].name.clone();
        &self.names[range]
    }

    pub fn items_of(&self, form: &StoredForm) -> &[FormItem] {
        &self.items[form.items.clone()]
    }

    /// The forms that a character can take where it is a component of another.
    ///
    /// They are its first form of all, its first known form, and its first form for each region. No other
    /// is ever chosen, so the chain that links them stays short however many rows the character has.
    pub fn component_forms(&self, character: CharacterId) -> impl Iterator<Item = &StoredForm> {
        let form_with_id = |id: FormId| &self.forms[id as usize];
        let first = self.characters[character as usize].first_in_chain.map(form_with_id);
        successors(first, move |form| form.next_in_chain.map(form_with_id))
    }

    pub fn current_file(&self) -> usize {
        self.current_file
    }

    /// Notes that any further rows come from another file.
    pub fn finish_file(&mut self) {
        self.current_file += 1;
    }

    pub fn add_row(&mut self, row: &ParsedRow<'_>, line: u64) {
        let character =
            if self.is_proposal() { self.add_proposed_row(row) } else { self.intern(&row.character) };

        for (tokens, tag) in row.forms() {
            self.add_tokens(character, row, tokens, tag, line);
        }
        for spelling in &row.spelt_forms {
            let tokens: Vec<Token<'_>> = spelling.tokens.iter().map(SpeltToken::as_ids_token).collect();
            self.add_tokens(character, row, &tokens, RegionTag::default(), line);
        }
    }

    /// Returns a character that heads this row alone, so that two rows with one name stay two.
    fn add_proposed_row(&mut self, row: &ParsedRow<'_>) -> CharacterId {
        let mut character = self.intern(&row.character);
        if self.proposed_rows.contains_key(&character) {
            character = add_character(&mut self.characters, &mut self.names, &row.character);
        }

        let proposed = ProposedRow {
            name: row.character.to_string(),
            entries: Vec::new(),
            descriptions: row.descriptions.iter().map(|&text| text.to_owned()).collect(),
            is_only_described: row.forms().next().is_none(),
        };
        self.proposed_rows.insert(character, proposed);
        character
    }

    /// Adds one form of a row.
    fn add_tokens(
        &mut self,
        character: CharacterId,
        row: &ParsedRow<'_>,
        tokens: &[Token<'_>],
        tag: RegionTag,
        line: u64,
    ) {
        let is_unknown = matches!(tokens, [] | [Token::Component(UNKNOWN_NAME)]);
        // Sources give a character as its own form to say that it has no decomposition.
        let is_itself = tokens == [Token::Component(&row.character)];

        let start = self.items.len();
        if !is_unknown && !is_itself {
            self.push_items(tokens, row.is_key);
        }

        self.add_form(StoredForm {
            character,
            items: start..self.items.len(),
            is_unknown,
            tag,
            file: self.current_file,
            line,
            next_in_chain: None,
        });
    }

    /// Stores the tokens of one form. `is_keyed` says that its row is headed by a key, not a character.
    fn push_items(&mut self, tokens: &[Token<'_>], is_keyed: bool) {
        // A form that is one character would be replaced by that character's own form. Under an
        // operator the character stays a part of the row, so that a search for it finds the row.
        if is_keyed && tokens.len() == 1 {
            self.items.push(FormItem::Operator('='));
        }

        for (place, &token) in tokens.iter().enumerate() {
            let is_before_operator = matches!(tokens.get(place + 1), Some(Token::Operator(_)));
            // Before an operator `〾` only says "roughly", and would be in a pattern's way. A proposal keeps it,
            // since a row that is only roughly ⿰木目 is not the same as 相.
            if token == Token::Operator(ROUGHLY) && is_before_operator && !self.is_proposal() {
                continue;
            }
            let item = match token {
                Token::Operator(operator) => FormItem::Operator(operator),
                Token::Component(name) => FormItem::Component(self.intern_component(name)),
            };
            self.items.push(item);
        }
    }

    /// Stores a form, and links it into its character's chain if a component could ever take it.
    fn add_form(&mut self, form: StoredForm) {
        let is_first_known =
            !form.is_unknown && self.component_forms(form.character).all(|earlier| earlier.is_unknown);

        let character = &mut self.characters[form.character as usize];
        let is_first = character.first_in_chain.is_none();
        let has_new_region = character.regions.add_regions(form.tag);

        if is_first || is_first_known || has_new_region {
            let id = self.forms.len() as FormId;
            match character.last_in_chain {
                Some(last) => self.forms[last as usize].next_in_chain = Some(id),
                None => character.first_in_chain = Some(id),
            }
            character.last_in_chain = Some(id);
        }
        self.forms.push(form);
    }

    fn intern_component(&mut self, name: &str) -> CharacterId {
        if let Some(respell) = self.respell
            && let Some(c) = Text::new(name).as_char()
            && let Some(respelt) = respell(c)
        {
            return self.intern(respelt.encode_utf8(&mut [0; 4]));
        }
        self.intern(name)
    }

    /// Returns the id of the character with this name, which is added if it is new.
    fn intern(&mut self, name: &str) -> CharacterId {
        let slot = self.ids_by_name.entry(Text::new(name).into());
        *slot.or_insert_with(|| add_character(&mut self.characters, &mut self.names, name))
    }
}

fn add_character(characters: &mut Vec<StoredCharacter>, names: &mut String, name: &str) -> CharacterId {
    let id = characters.len() as CharacterId;
    let start = names.len();
    names.push_str(name);
    characters.push(StoredCharacter {
        name: start..names.len(),
        first_in_chain: None,
        last_in_chain: None,
        regions: RegionTag::default(),
    });
    id
}
