//! Reads what a person typed.
//!
//! `formal` reads the notations: lists of parts, IDSes, CBETA's formulas and Aozora Bunko's notes. `sentence`
//! reads questions in three languages, with `guesses` for what their words stand for. `question` puts the
//! readings of both together. `note_body` tells which notes of a text are about characters.

mod atoms;
mod codes;
mod cursor;
mod formal;
mod grammar;
mod guesses;
mod kana;
mod note_body;
mod plus;
mod prose;
mod question;
mod sentence;
mod suffixes;
mod words;
mod wrapping;

pub use formal::{MAX_CHARACTERS, read};
pub use note_body::{NoteBody, NoteCode};
pub use question::read_question;
pub use wrapping::{NOTE_END_TAG, NOTE_START_TAG};
