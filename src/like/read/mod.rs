//! Reads what a person typed.
//!
//! `formal` reads the notations: lists of parts, IDSes, CBETA's formulas and Aozora Bunko's notes. `sentence`
//! reads questions in three languages, with `guesses` for what their words stand for. `question` puts the
//! readings of both together.

mod atoms;
mod codes;
mod cursor;
mod formal;
mod grammar;
mod guesses;
mod kana;
mod plus;
mod prose;
mod question;
mod sentence;
mod suffixes;
mod words;
mod wrapping;

#[cfg(test)]
pub use formal::read;
pub use question::read_question;
