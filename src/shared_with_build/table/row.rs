//! Finds the character and its forms among a line's fields.

use std::borrow::Cow;
use std::ops::Range;

use super::fields::{self, code_point};
use super::header::Header;
use super::ids::{self, Token, component};
use super::region::Tag;
use crate::eids::Text;
use crate::eids::syntax::is_syrupy;

/// Characters of a bad field to quote.
const QUOTED: usize = 24;

pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    // A spreadsheet writes two empty columns as `;;` too.
    line.starts_with('#') || line.starts_with("//") || (line.starts_with(";;") && !has_empty_columns(line))
}

/// A cell that starts a remark, which runs to the end of the row.
pub fn is_note(cell: &str) -> bool {
    cell.starts_with(['*', '#']) && !ids::starts_as_form(ids::unwrap(cell).0)
}

fn has_empty_columns(line: &str) -> bool {
    !line.trim_start_matches(';').starts_with(' ') && ids::has_operator(line)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    /// Laid out as a row, even if its IDS is bad.
    Row,
    /// It names a column of characters and one of IDSes.
    Header,
    /// A character, a space or other mark, and an IDS, which is EIDS as much as a row.
    SpacedRow,
    /// It starts as a row does, or has an IDS among its fields, but is no row.
    BrokenRow,
    Other,
}

pub fn likeness(line: &str) -> Likeness {
    let mut fields = Vec::new();
    fields::split(line, &mut fields);
    if Header::read(&fields).is_some() {
        return Likeness::Header;
    }
    let starts_as_ids = |field: &str| ids::starts_as_form(ids::unwrap(field).0);
    if let Ok(Columns { code, character, rest, .. }) = columns(&fields) {
        let is_form = |field: &&str| {
            starts_as_ids(field) || (ids::unwrap(field).0 == character && !character.is_ascii())
        };
        let is_named = code.is_some_and(|code| code_point(code).is_some())
            || fields.iter().skip(1).any(|field| ids::entity(field) == Some(&character));
        let has_empty_ids = !character.is_ascii() && rest.first() == Some(&"") && !line.contains(';');
        if is_named || has_empty_ids || rest.iter().any(is_form) {
            return Likeness::Row;
        }
    }
    let mut characters = line.trim().chars();
    // These single characters head columns.
    let starts_with_han =
        characters.next().is_some_and(|c| c >= '\u{2E80}' && is_syrupy(c) && !"字码碼号號符".contains(c));
    let after = characters.as_str();
    let unmarked = after.trim_start_matches(|c: char| c.is_whitespace() || ":：=＝|→->".contains(c));
    let has_brackets = line.contains(['【', '〖', '<', '\\']);
    if starts_with_han && unmarked.len() < after.len() && starts_as_ids(unmarked) {
        Likeness::SpacedRow
    } else if code_point(fields[0]).is_some()
        || (!has_brackets
            && (fields.iter().skip(1).any(|field| is_ids(field))
                || (starts_with_han && after.starts_with(['\t', ',', ':']))))
    {
        Likeness::BrokenRow
    } else {
        Likeness::Other
    }
}

/// Whether an IDS starts the line, and a column of something else follows it.
pub fn starts_with_form(line: &str) -> bool {
    let mut fields = Vec::new();
    fields::split(line, &mut fields);
    let is_other = |field: &&str| !field.is_empty() && !ids::has_operator(field);
    !line.contains(['【', '<', '\\']) && is_ids(fields[0]) && fields.iter().any(is_other)
}

fn is_ids(field: &str) -> bool {
    ids::has_operator(field) && ids::read(ids::unwrap(field).0, &mut Vec::new()).is_ok()
}

fn quote(field: &str) -> String {
    let shown: String = field.chars().take(QUOTED).filter(|c| !c.is_control()).collect();
    format!("'{shown}{}'", if field.chars().nth(QUOTED).is_some() { "…" } else { "" })
}

pub struct Columns<'a, 'f> {
    /// A code point, or a database's own number for the character.
    pub code: Option<&'a str>,
    pub character: Cow<'a, str>,
    /// The `character` is a serial number or the like.
    pub is_key: bool,
    pub rest: &'f [&'a str],
}

/// Tells them apart in a row that must speak for itself.
pub fn columns<'a, 'f>(fields: &'f [&'a str]) -> Result<Columns<'a, 'f>, String> {
    let fields = &fields[fields.iter().take_while(|field| field.is_empty()).count()..];
    let is_number = |field: &str| {
        field.is_ascii() && field.contains(|c: char| c.is_ascii_digit()) && !field.contains([' ', '&', '{'])
    };
    let is_hex = |field: &str| field.len() >= 4 && field.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_code = |field: &str| {
        is_number(field) || (field.is_ascii() && field.rsplit(['+', '-']).next().is_some_and(is_hex))
    };
    let (code, after) = match fields {
        [first, second, ..] if is_code(first) && !(first.len() == 1 && ids::has_operator(second)) => {
            (Some(*first), &fields[1..])
        }
        _ => (None, fields),
    };
    // A row number may stand before the code point.
    if code.is_some() && after.len() > 1 && code_point(after[0]).is_some() && code_point(fields[0]).is_none()
    {
        return columns(after);
    }
    let first = after.first().copied().unwrap_or_default();
    match (component(first), code.and_then(code_point)) {
        (Some(name), _) => Ok(Columns {
            code: code.filter(|_| !first.starts_with('&')),
            character: name.into(),
            is_key: false,
            rest: &after[1..],
        }),
        (None, Some(coded)) if ids::has_operator(first) => {
            Ok(Columns { code, character: coded.to_string().into(), is_key: false, rest: after })
        }
        _ if ids::has_operator(first) => {
            Err("put the character first, then a tab or a comma, then its IDS".into())
        }
        _ => Err(format!("expected one character, not {}", quote(first))),
    }
}

/// One row, in storage that is reused for the next.
#[derive(Debug, Default)]
pub struct Row<'a> {
    pub character: Cow<'a, str>,
    pub is_key: bool,
    tokens: Vec<Token<'a>>,
    forms: Vec<(Range<usize>, Tag)>,
}

impl<'a> Row<'a> {
    /// If it has good forms and bad, it keeps the good, and returns what is wrong.
    pub fn read(&mut self, columns: Columns<'a, '_>, has_dots: bool) -> Result<Option<String>, String> {
        let Columns { code, character, is_key, rest } = columns;
        if let (Some(code), Some(coded)) = (code, code.and_then(code_point))
            && !character.starts_with(coded)
        {
            return Err(format!("{code} is {}, not {character}", coded.escape_debug()));
        }
        if code.is_none() && rest.is_empty() && (is_key || Text::new(&character).base_character().is_some()) {
            return Err(format!(
                "{} has no IDS after it",
                if is_key { quote(&character) } else { character.into() }
            ));
        }
        (self.character, self.is_key) = (character, is_key);
        self.tokens.clear();
        self.forms.clear();
        let (mut other_text, mut bad_form) = (None, None);
        let has_ids = rest.iter().any(|field| ids::has_operator(field));
        let split = |field: &'a str| {
            ids::alternatives(field, ids::has_operator(field) || ids::unwrap(field).0 != field)
        };
        let filled = || {
            rest.iter()
                .copied()
                .filter(|field| !field.is_empty())
                .take_while(|field| !is_note(field))
                .flat_map(split)
        };
        for (place, field) in filled().enumerate() {
            let (form, tag) = ids::unwrap(field);
            let tag = Tag::read(tag, has_dots);
            let lone = component(form).filter(|_| !form.starts_with(|c: char| c.is_ascii_alphanumeric()));
            // After an IDS, a lone character with no tag is more likely a reading or a variant.
            let is_lone_form = lone.is_some() && (form != field || place == 0 || !has_ids);
            let could_be_character =
                is_lone_form && form == field && !is_key && rest.contains(&field) && !field.starts_with('#');
            if could_be_character
                && lone != Some(&self.character)
                && filled().nth(1).is_some_and(|next| !next.starts_with('@') && ids::has_operator(next))
            {
                // The code point has settled which is meant, so this one is a variant.
                if code.and_then(code_point).is_some() {
                    continue;
                }
                return Err(format!(
                    "the IDS could be that of {} or of {form}; head their columns `character` and `IDS`",
                    self.character
                ));
            }
            if is_lone_form || ids::has_operator(form) {
                let start = self.tokens.len();
                match ids::read(form, &mut self.tokens) {
                    Ok(()) => self.forms.push((start..self.tokens.len(), tag)),
                    Err(why) => _ = bad_form.get_or_insert(format!("bad IDS {}: {why}", quote(form))),
                }
            } else {
                other_text.get_or_insert(field);
            }
        }
        match (bad_form, other_text) {
            (bad_form, _) if !self.forms.is_empty() => {
                return Ok(bad_form.map(|fault| fault + "; the row's other forms are kept"));
            }
            (Some(fault), _) => return Err(fault),
            (None, Some(field)) => return Err(format!("{} is not an IDS", quote(field))),
            (None, None) => self.forms.push((0..0, Tag::default())),
        }
        Ok(None)
    }

    /// A row with an empty IDS column has one form, with no tokens.
    pub fn forms(&self) -> impl Iterator<Item = (&[Token<'a>], Tag)> {
        self.forms.iter().map(|(tokens, tag)| (&self.tokens[tokens.clone()], *tag))
    }
}
