//! What there is to draw of an entry, and what comes of it.

use anyhow::Result;

use crate::han::WordGloss;
use crate::model::index::Subtree;
use crate::picture::{Form, Painter, Picture};

/// A word gets pictures of only so many characters. That is more than a proverb has, and it bounds the
/// memory of one result.
const MAX_WORD_CHARACTERS: usize = 32;

/// The picture of one entry, or of one character of a word.
pub struct Illustration {
    /// The character that is pictured, if it has a code point.
    pub character: Option<char>,
    pub picture: Picture,
}

/// The entry's own form, or for a word that of each character. There is always at least one.
pub fn forms_of(entry: Subtree<'_>) -> Vec<Form> {
    let mut forms = Vec::new();
    if WordGloss::of(entry).is_some() {
        // A word is a chain, with one character on the left of each link.
        let mut link = entry;
        while forms.len() < MAX_WORD_CHARACTERS {
            let (_, mut children) = link.open();
            let (Some(character), Some(rest)) = (children.next(), children.next()) else { break };
            forms.push(Form::of_tree(character));
            link = rest;
        }
    }
    if forms.is_empty() {
        forms.push(form_of(entry));
    }
    forms
}

/// What to draw of an entry that is no word.
fn form_of(entry: Subtree<'_>) -> Form {
    form_unless_head(entry, is_key)
}

/// What to draw of a proposal's row. Its IDS is what was compared, whichever character it is named after.
/// But a proposer's own font may have the glyph, at a private code point.
pub fn form_of_row(entry: Subtree<'_>) -> Form {
    form_unless_head(entry, |head| !matches!(head, '\u{E000}'..='\u{F8FF}' | '\u{F0000}'..))
}

/// The entry's form, or its parts alone if it has some and its head is only a name for them.
fn form_unless_head(entry: Subtree<'_>, is_only_name: fn(char) -> bool) -> Form {
    let form = Form::of_tree(entry);
    let has_parts = entry.open().1.len() > 0;
    if has_parts && form.character().is_some_and(is_only_name) { form.without_head() } else { form }
}

/// Whether a head such as `7`, `Ｂ`, `③` or `〓` names an entry with parts. A font has it, but it isn't the shape.
fn is_key(head: char) -> bool {
    let first_radical = '⺀';
    head < first_radical || matches!(head, '〓' | '！'..='～' | char::REPLACEMENT_CHARACTER)
}

pub fn illustrate(forms: &[Form], painter: &Painter) -> Result<Vec<Illustration>> {
    let illustrate =
        |form: &Form| Ok(Illustration { character: form.character(), picture: painter.picture(form)? });
    forms.iter().map(illustrate).collect()
}
