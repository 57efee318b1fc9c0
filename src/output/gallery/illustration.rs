//! What there is to draw of an entry, and what comes of it.

use anyhow::Result;

use crate::han::WordGloss;
use crate::model::ids::is_private_use;
use crate::model::index::Subtree;
use crate::output::write::is_named_by_key;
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
    let form = Form::of_tree(entry);
    if is_named_by_key(entry) { form.without_head() } else { form }
}

/// What to draw of a proposal's row. Its IDS is what was compared, whichever character it is named after.
/// But a proposer's own font may have the glyph, at a private code point.
pub fn form_of_row(entry: Subtree<'_>) -> Form {
    let form = Form::of_tree(entry);
    let (_, arity) = entry.operator();
    let is_private = form.character().is_some_and(is_private_use);
    if arity > 0 && !is_private { form.without_head() } else { form }
}

pub fn illustrate(forms: &[Form], painter: &Painter) -> Result<Vec<Illustration>> {
    let illustrate =
        |form: &Form| Ok(Illustration { character: form.character(), picture: painter.picture(form)? });
    forms.iter().map(illustrate).collect()
}
