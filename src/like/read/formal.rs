//! Reads a description in any of the formal notations. They mix freely, so there is one grammar:
//!
//! ```text
//! formula = list (operator list)*     CBETA's * / @ - +, and Aozora Bunko's ＋ ／ ＜ －
//! list    = phrase+
//! phrase  = part suffix*              のへん, 字旁, の「B」に代えて「C」
//! part    = bracketed formula | IDS operator part+ | atom
//! atom    = entity | code point | word | sign | character
//! ```
//!
//! `wrapping` finds the description in its text, and a `cursor` moves through it. `grammar` has the rules
//! that call each other, and `atoms` the last one. `suffixes` lists the Japanese and Chinese suffixes, and
//! `words` knows what names and signs mean.
//!
//! A *note* is a description in the manner of Aozora Bunko, such as `「魅」の「未」に代えて「奇」`. Notes have
//! prose in them, so what can't be read in one is set aside with a warning, and is no error.

use super::cursor::TextCursor;
use super::{grammar, wrapping};
use crate::like::description::Description;
use crate::support::diagnostic::Diagnostic;
use crate::support::stack;

/// The longest description. This bounds the depth of every recursion over one.
pub const MAX_CHARACTERS: usize = 1000;

pub fn read(text: &str) -> Result<Description, Diagnostic> {
    if let Some((offset, _)) = text.char_indices().nth(MAX_CHARACTERS) {
        let message = format!("a description has at most {MAX_CHARACTERS} characters");
        return Err(Diagnostic::new(offset, message));
    }

    // The start of the text is kept, so that the offsets in messages count from it.
    let range = wrapping::description_range(text);
    let text = &text[..range.end];
    let mut cursor = TextCursor::new(text, range.start);
    let shape = stack::with_room_for(text.len(), || grammar::formula(&mut cursor))?;

    // Only a closing bracket can end a formula before the end of the text.
    if let Some(bracket) = cursor.peek() {
        if !cursor.is_note {
            return Err(cursor.diagnostic(format!("{bracket} closes nothing")));
        }
        cursor.set_aside_because(&format!("{bracket} closes nothing, so "), cursor.rest().len());
    }

    Ok(Description {
        warnings: cursor.warnings,
        is_partial: cursor.is_partial,
        is_note: cursor.is_note,
        ..Description::of(shape, text.len())
    })
}
