//! What a description says, apart from how and where a text has it.

use super::finding::found::{Flaw, Found, Notation};
use super::finding::markup::without_references;
use super::finding::numbered::as_formula;
use crate::like::description::Description;
use crate::like::expand::spell;
use crate::like::read::{NoteBody, NoteCode, read_strictly};
use crate::model::eids::push_leaf;
use crate::model::ids::UNKNOWN;
use crate::model::ids_table::SpeltToken;

/// All of a description that its resolution depends on.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Case {
    /// The description in a notation that `--like` reads. It is empty if there is none.
    pub text: String,
    pub code: Option<NoteCode>,
    pub has_odd_part: bool,
    /// The characters that the edition prints in its place.
    pub substitutes: Vec<char>,
    kind: NoteKind,
}

/// What the words of a note show.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum NoteKind {
    #[default]
    OfHan,
    OfSymbol,
    /// It is of a Han character only if all of it can be read as parts and their places.
    Unclear,
}

impl Case {
    /// Each note has its own page and line, which are left out here.
    pub fn of(found: &Found, text: &[u8]) -> Case {
        let content = without_references(&String::from_utf8_lossy(&text[found.content.clone()]));
        let case = match found.notation {
            Notation::Ids | Notation::Cbeta => Case { text: content, ..Case::default() },
            Notation::Braces => Case { text: as_formula(&content), ..Case::default() },
            Notation::Code => Case::default(),
            Notation::Aozora => Case::of_note(&content, &String::from_utf8_lossy(&text[found.name.clone()])),
            Notation::Tei => Case::of_glyph(found),
        };
        Case { has_odd_part: found.flaw == Some(Flaw::OddPart), ..case }
    }

    /// `file_stem` names the note's image, if it has one.
    fn of_note(content: &str, file_stem: &str) -> Case {
        let body = NoteBody::read(content);
        let kind = match (body.is_of_symbol(), body.names_parts()) {
            (true, _) => NoteKind::OfSymbol,
            (false, true) => NoteKind::OfHan,
            (false, false) => NoteKind::Unclear,
        };
        let code =
            body.code.filter(|code| !code.is_bare).or_else(|| NoteCode::of_file(file_stem)).or(body.code);
        let text = if content.is_empty() { String::new() } else { body.plain_note() };
        Case { text, code, kind, ..Case::default() }
    }

    fn of_glyph(found: &Found) -> Case {
        let Some(declared) = &found.declared else { return Case::default() };
        let code = declared.character.as_deref().and_then(NoteCode::of_text);
        // The header has named the very character, so its description is not held against that.
        let text = if code.is_some() { None } else { declared.description.clone() };
        Case {
            text: text.unwrap_or_default(),
            code,
            substitutes: declared.substitutes.clone(),
            ..Case::default()
        }
    }

    /// Whether no Han character can be meant. `description` is what could be read of the text.
    pub fn is_of_symbol(&self, description: Option<&Description>) -> bool {
        match self.kind {
            NoteKind::OfHan => false,
            NoteKind::OfSymbol => true,
            NoteKind::Unclear => description.is_none_or(|read| read.is_partial || !read.has_layout()),
        }
    }

    /// The described form as an entry of EIDS with no head, to be drawn.
    pub fn form(&self) -> Vec<u8> {
        let description = read_strictly(&self.text).ok().filter(|read| !self.is_of_symbol(Some(read)));
        let mut form = Vec::new();
        for token in description.as_ref().map(spell).unwrap_or_default() {
            match token {
                SpeltToken::Operator(operator) => form.extend(operator.to_string().as_bytes()),
                SpeltToken::Component(name) => push_leaf(&name, &mut form),
            }
        }
        if form.is_empty() { UNKNOWN.to_string().into() } else { form }
    }
}
