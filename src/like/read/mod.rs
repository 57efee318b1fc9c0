//! Reads what a person typed.
//!
//! `formal` reads the notations: lists of parts, IDSes, CBETA's formulas and Aozora Bunko's notes. `sentence`
//! reads words in three languages, with `guesses` for what they stand for, and `prose` hands it those of a note.
//! `question` puts the readings of both together. `note_kind` tells which notes of a text are about characters.

mod atoms;
mod codes;
mod cursor;
mod formal;
mod grammar;
mod guesses;
mod kana;
mod note_kind;
mod prose;
mod question;
mod sentence;
mod words;
mod wrapping;

pub use formal::{MAX_CHARACTERS, read_strictly};
pub use kana::is_hiragana;
pub use note_kind::{NoteBody, NoteCode};
pub use question::read_question;
pub use wrapping::{NOTE_END_TAG, NOTE_START_TAG};

/// The likeliest reading of a formal description.
#[cfg(test)]
pub fn read(text: &str) -> Result<super::description::Description, crate::support::diagnostic::Diagnostic> {
    Ok(formal::readings(text)?.swap_remove(0))
}
