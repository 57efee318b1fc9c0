//! Reads a description in any of the formal notations. They mix freely, so there is one grammar:
//!
//! ```text
//! formula = list (operator list)*     CBETA's * / @ - +, and Aozora Bunko's ＋ ／ ＜ －
//! list    = prose | part+             絹のつくり, 「魅」の「未」に代えて「奇」
//! part    = bracketed formula | IDS operator part+ | atom
//! atom    = entity | code point | word | sign | character
//! ```
//!
//! `wrapping` finds the description in its text, and a `cursor` moves through it. `grammar` has the rules
//! that call each other, and `atoms` the last one. `words` knows what names and signs mean. `prose` has
//! the rest of the words read as those of a question are.
//!
//! A *note* is a description in the manner of Aozora Bunko, such as `「魅」の「未」に代えて「奇」`. Notes have
//! prose in them, so what can't be read in one is set aside with a warning, and is no error.

use std::sync::LazyLock;

use super::cursor::{Rival, TextCursor};
use super::kana::{is_hiragana, modernise};
use super::sentence::{WORDS_FOR_REPLACING, form_called};
use super::{grammar, wrapping};
use crate::han;
use crate::like::description::{Component, Description, Likelihood};
use crate::support::diagnostic::Diagnostic;
use crate::support::stack;

/// The longest description. This bounds the depth of every recursion over one.
pub const MAX_CHARACTERS: usize = 1000;

/// The most rivals of a note's likeliest reading that the ranker tries.
const MAX_RIVALS: usize = 6;

/// The words of a note that may be in the old spelling.
static JAPANESE_WORDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let names = han::everyday_names().filter(|name| name.contains(is_hiragana));
    names.chain(WORDS_FOR_REPLACING.iter().copied()).collect()
});

/// Returns all the readings, the likeliest first. Each later one takes one stretch of prose in another way.
pub fn readings(text: &str) -> Result<Vec<Description>, Diagnostic> {
    let (likeliest, mut rivals) = read_following(text, None)?;
    rivals.sort_by_key(|rival| rival.excess);

    let mut readings = vec![likeliest];
    for rival in rivals.into_iter().take(MAX_RIVALS) {
        let (reading, _) = read_following(text, Some(rival))?;
        // An editor's words are exact only as they are plainly read.
        let likelihood = Some(Likelihood::with_doubt(rival.excess.max(1)));
        readings.push(Description { likelihood, ..reading });
    }
    Ok(readings)
}

/// Returns the reading by which the text may be replaced. Prose with two plain readings is never exact.
pub fn read_strictly(text: &str) -> Result<Description, Diagnostic> {
    let (mut description, rivals) = read_following(text, None)?;
    description.is_partial |= rivals.iter().any(|rival| rival.is_as_plain);
    if description.is_note {
        stack::with_room_for(text.len(), || narrow_names(&mut description.shape));
    }
    Ok(description)
}

/// Puts one form of a radical in place of each name that is of that form alone. てへん is never the 手 of 劧.
fn narrow_names(component: &mut Component) {
    match component {
        Component::Word(word) => {
            if let Some(form) = form_called(&word.text) {
                *component = Component::Character(form);
            }
        }
        Component::Joined(_, parts) => parts.iter_mut().for_each(narrow_names),
        Component::Subtraction { whole, removed, replacement } => {
            [whole, removed].into_iter().chain(replacement).for_each(|part| narrow_names(part));
        }
        Component::SideOf(_, whole) => narrow_names(whole),
        _ => {}
    }
}

/// Reads the text, with a rival in place of one stretch's likeliest reading if one is given.
fn read_following(text: &str, rival: Option<Rival>) -> Result<(Description, Vec<Rival>), Diagnostic> {
    if let Some((offset, _)) = text.char_indices().nth(MAX_CHARACTERS) {
        let message = format!("a description has at most {MAX_CHARACTERS} characters");
        return Err(Diagnostic::new(offset, message));
    }

    let modern = (wrapping::has_note(text) && text.contains(is_hiragana))
        .then(|| modernise(text, JAPANESE_WORDS.iter().copied()));
    let text = modern.as_deref().unwrap_or(text);

    // The start of the text is kept, so that the offsets in messages count from it.
    let range = wrapping::description_range(text);
    let text = &text[..range.end];
    let mut cursor = TextCursor::new(text, range.start);
    cursor.followed_rival = rival;
    let shape = stack::with_room_for(text.len(), || grammar::formula(&mut cursor))?.component;

    // Only a closing bracket can end a formula before the end of the text.
    if let Some(bracket) = cursor.peek() {
        if !cursor.is_note {
            return Err(cursor.diagnostic(format!("{bracket} closes nothing")));
        }
        cursor.set_aside_because(&format!("{bracket} closes nothing, so "), cursor.rest().len());
    }

    let description = Description {
        warnings: cursor.warnings,
        asides: cursor.asides,
        is_partial: cursor.is_partial,
        is_note: cursor.is_note,
        ..Description::of(shape, text.len())
    };
    Ok((description, cursor.rivals))
}
