//! Reads the forms of one row, and tells them from the readings, variants and remarks beside them.

use std::borrow::Cow;
use std::ops::Range;

use super::cells::{
    RowCells, bare_form, code_point, has_operator, ids, is_note, is_valid_ids, lone_component,
    starts_as_form, unwrap_ids,
};
use super::fault::quote;
use super::proposal::{Speller, Spelling, is_formula, is_sign, says_no_form};
use super::region::RegionTag;
use crate::model::eids::Text;
use crate::model::ids::Token;

/// How the cells of one file are to be read.
#[derive(Clone, Copy)]
pub struct CellRules<'a> {
    /// Whether the file has tags such as `(.,J)`, in which a dot is a region.
    pub has_dot_tags: bool,
    /// What reads a cell that is no IDS, if the file is a proposal.
    pub speller: Option<Speller<'a>>,
}

/// One row with its forms parsed. Its storage is reused for the next row.
#[derive(Debug, Default)]
pub struct ParsedRow<'a> {
    /// The name of what the row describes.
    pub character: Cow<'a, str>,
    /// Whether `character` is a serial number or the like, and not a real character.
    pub is_key: bool,
    /// The tokens of all the forms, end to end.
    tokens: Vec<Token<'a>>,
    forms: Vec<ParsedForm>,
    /// The further forms that were spelt from descriptions.
    pub spelt_forms: Vec<Spelling>,
    /// The texts of those descriptions, and of the IDSes that have signs for parts.
    pub descriptions: Vec<&'a str>,
}

#[derive(Debug, Default)]
struct ParsedForm {
    /// The form's place in [`ParsedRow::tokens`].
    tokens: Range<usize>,
    tag: RegionTag,
}

impl<'a> ParsedRow<'a> {
    /// Replaces this row with the one in `cells`. The error says why that is a bad row.
    ///
    /// A row with both good and bad forms keeps the good ones, and the result is then a warning.
    pub fn read(&mut self, cells: RowCells<'a, '_>, rules: CellRules<'_>) -> Result<Option<String>, String> {
        check_character(&cells)?;
        self.tokens.clear();
        self.forms.clear();
        self.spelt_forms.clear();
        self.descriptions.clear();

        let mut first_bad_form = None;
        let mut first_other_text = None;
        let row_has_ids = cells.form_cells.iter().any(|cell| has_operator(cell));

        for (place, text) in candidate_forms(cells.form_cells).enumerate() {
            let (form, tag) = unwrap_ids(text);
            let has_markup = form != text;

            // After an IDS, a lone character with no tag is more likely a reading or a variant.
            let is_lone_form = is_lone_character(form) && (has_markup || place == 0 || !row_has_ids);
            if !is_lone_form && !has_operator(form) {
                if rules.speller.is_some() && says_no_form(text) {
                    continue;
                }
                // Almost any words are a description, so beside another form only a formula counts.
                if let Some(speller) = rules.speller
                    && (is_formula(text) || (place == 0 && !row_has_ids))
                    && let Err(fault) = self.add_description(text, speller)
                {
                    first_bad_form.get_or_insert(fault);
                }
                first_other_text.get_or_insert(text);
                continue;
            }

            if is_lone_form && !has_markup && is_rival_character(form, &cells) {
                // A code point settles which character is meant, so the other is only a variant.
                if cells.code.and_then(code_point).is_some() {
                    continue;
                }
                return Err(format!(
                    "the IDS could be that of {} or of {form}; head their columns `character` and `IDS`",
                    cells.character
                ));
            }

            if let Err(fault) = self.add_cell(text, form, tag, rules) {
                first_bad_form.get_or_insert(fault);
            }
        }

        self.character = cells.character;
        self.is_key = cells.is_key;

        if !self.forms.is_empty() || !self.spelt_forms.is_empty() {
            let warning = first_bad_form.map(|fault| fault + "; the row's other forms are kept");
            return Ok(warning.or_else(|| self.first_doubt()));
        }
        if let Some(fault) = first_bad_form {
            return Err(fault);
        }
        if let Some(text) = first_other_text {
            return Err(format!("{} is not an IDS", quote(text)));
        }
        self.forms.push(ParsedForm::default());
        Ok(None)
    }

    /// The tokens and the tag of each form. A row with an empty IDS column has one form, with no tokens.
    pub fn forms(&self) -> impl Iterator<Item = (&[Token<'a>], RegionTag)> {
        self.forms.iter().map(|form| (&self.tokens[form.tokens.clone()], form.tag))
    }

    /// The first warning about the row's descriptions.
    fn first_doubt(&self) -> Option<String> {
        self.spelt_forms.iter().flat_map(|spelling| &spelling.warnings).next().cloned()
    }

    /// Adds what a text with an operator in it says. `form` and `tag` are its pieces, by [`unwrap_ids`].
    fn add_cell(
        &mut self,
        text: &'a str,
        form: &'a str,
        tag: &str,
        rules: CellRules<'_>,
    ) -> Result<(), String> {
        // A spreadsheet's cell may have a form on each line. One form may also have been wrapped.
        if let Some(at) = memchr::memchr3(b'\n', b'\r', b'\t', text.as_bytes())
            && is_valid_ids(text[..at].trim())
        {
            let later_lines = text[at..].split(['\n', '\r', '\t']).map(str::trim);
            let later_forms = later_lines.filter(|line| starts_as_form(bare_form(line)));
            for line in [text[..at].trim()].into_iter().chain(later_forms) {
                let (form, tag) = unwrap_ids(line);
                self.add_cell(line, form, tag, rules)?;
            }
            return Ok(());
        }

        let tag = RegionTag::parse_leniently(tag, rules.has_dot_tags);
        match rules.speller {
            Some(speller) => self.add_proposed_form(text, form, tag, speller),
            None => self.add_form(form, tag),
        }
    }

    fn add_form(&mut self, form: &'a str, tag: RegionTag) -> Result<(), String> {
        let start = self.tokens.len();
        ids::parse(form, &mut self.tokens).map_err(|why| format!("bad IDS {}: {why}", quote(form)))?;
        self.forms.push(ParsedForm { tokens: start..self.tokens.len(), tag });
        Ok(())
    }

    /// Like [`add_form`](Self::add_form), but the IDS may have words, signs or formulas for its parts.
    fn add_proposed_form(
        &mut self,
        text: &'a str,
        form: &'a str,
        tag: RegionTag,
        speller: Speller<'_>,
    ) -> Result<(), String> {
        let spell_surely = || speller(text).ok().filter(|spelling| spelling.warnings.is_empty());

        // As an IDS with notes, `⿰mu 木` would have the letter m on its left.
        if ids::is_irregular(form)
            && !is_choice_of_forms(form)
            && let Some(spelling) = spell_surely()
        {
            self.spelt_forms.push(spelling);
            self.descriptions.push(text);
            return Ok(());
        }

        let start = self.tokens.len();
        if let Err(fault) = self.add_form(form, tag) {
            return if is_formula(text) && !starts_as_form(form) {
                self.add_description(text, speller)
            } else {
                Err(fault)
            };
        }
        let has_sign =
            self.tokens[start..].iter().any(|token| matches!(token, Token::Component(name) if is_sign(name)));
        if has_sign && spell_surely().is_some() {
            self.descriptions.push(text);
        }
        Ok(())
    }

    fn add_description(&mut self, text: &'a str, speller: Speller<'_>) -> Result<(), String> {
        let spelling = speller(text).map_err(|why| format!("bad description {}: {why}", quote(text)))?;
        self.spelt_forms.push(spelling);
        self.descriptions.push(text);
        Ok(())
    }
}

/// Whether the text is whole IDSes with slashes between. Those mean "or", and not a formula's "above".
fn is_choice_of_forms(text: &str) -> bool {
    text.contains('/') && text.split('/').all(is_valid_ids)
}

/// Checks that the row's character agrees with its code point, and is not all that the row has.
fn check_character(cells: &RowCells<'_, '_>) -> Result<(), String> {
    let character = &cells.character;

    if let Some(code) = cells.code
        && let Some(coded) = code_point(code)
        && !character.starts_with(coded)
    {
        return Err(format!("{code} is {}, not {character}", coded.escape_debug()));
    }

    if cells.code.is_none() && cells.form_cells.is_empty() {
        if cells.is_key {
            return Err(format!("{} has no IDS after it", quote(character)));
        }
        // A longer name, such as an entity's, may stand alone.
        if Text::new(character).base_character().is_some() {
            return Err(format!("{character} has no IDS after it"));
        }
    }
    Ok(())
}

/// Whether the form is one component. A letter or a digit doesn't count.
fn is_lone_character(form: &str) -> bool {
    lone_component(form).is_some() && !form.starts_with(|c: char| c.is_ascii_alphanumeric())
}

/// Whether a lone character among the forms could be the one that the row's IDS describes.
///
/// In `明,朙,⿰囧月` nothing says whether the IDS belongs to the first character or to the second.
fn is_rival_character(form: &str, cells: &RowCells<'_, '_>) -> bool {
    let is_whole_cell = cells.form_cells.contains(&form);
    let is_stroke_chain = form.starts_with('#');
    if cells.is_key || !is_whole_cell || is_stroke_chain || lone_component(form) == Some(&cells.character) {
        return false;
    }

    // CHISE's `@apparent=` gives a further form of the row's own character.
    let second = candidate_forms(cells.form_cells).nth(1);
    second.is_some_and(|second| !second.starts_with('@') && has_operator(second))
}

/// Each text in these cells that may be a form, up to the first remark.
fn candidate_forms<'a>(cells: &[&'a str]) -> impl Iterator<Item = &'a str> {
    let filled = cells.iter().copied().filter(|cell| !cell.is_empty());
    filled.take_while(|cell| !is_note(cell)).flat_map(split_alternatives)
}

/// Splits a cell into the forms that `;` or `,` joins in it. A cell of other text stays whole.
fn split_alternatives(cell: &str) -> impl Iterator<Item = &str> {
    let has_forms = has_operator(cell) || bare_form(cell) != cell;
    let mut finder = SeparatorFinder::default();
    let pieces = cell.split(move |c| has_forms && finder.is_separator(c));
    pieces.map(str::trim).filter(|form| !form.is_empty())
}

/// Finds the commas and semicolons of a cell that are outside brackets and entities.
#[derive(Default)]
struct SeparatorFinder {
    /// How many brackets are open. A stray closing bracket makes it negative.
    depth: i32,
    is_in_entity: bool,
}

impl SeparatorFinder {
    /// Must be called with each character of the cell in turn.
    fn is_separator(&mut self, c: char) -> bool {
        match c {
            '(' | '[' | '{' | '［' => self.depth += 1,
            ')' | ']' | '}' | '］' => self.depth -= 1,
            '&' => self.is_in_entity = true,
            ';' if self.is_in_entity => self.is_in_entity = false,
            ';' | ',' | '；' | '，' => return self.depth <= 0,
            // An entity's name is all ASCII, so anything else shows that the `&` started none.
            _ => self.is_in_entity &= c.is_ascii(),
        }
        false
    }
}
