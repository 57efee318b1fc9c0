//! Settles which of the characters that fit a question equally well was likelier meant.

use super::description::{Description, Likelihood};
use super::score::Score;
use crate::eids::Text;
use crate::han;

// These are on the scale of commonness, which runs to 255.

/// For each unit by which the character's reading of the question is less likely than the likeliest.
const PER_EXCESS: u32 = 24;
/// For each part in another form than the one that was typed.
const PER_OTHER_FORM: u32 = 24;
/// For a character that is not in the asker's own standard.
const FOREIGN_CHARACTER: u32 = 128;
/// Such a character is also so many times less common to the asker than to readers at large.
const FOREIGN_DIVISOR: u8 = 4;

/// How common a character is to the person who asked, given how common it is to everyone.
pub fn commonness_to_asker(description: &Description, head: Text<'_>, commonness: u8) -> u8 {
    match (&description.likelihood, head.base_character()) {
        (Some(likelihood), Some(c)) if is_foreign(likelihood, c) => commonness / FOREIGN_DIVISOR,
        _ => commonness,
    }
}

fn is_foreign(likelihood: &Likelihood, c: char) -> bool {
    likelihood.readership.is_some_and(|readership| !readership.meets(c))
}

/// A number that is lower for a likelier answer. It is 0 for a formal description, which means just what it says.
pub fn preference(description: &Description, head: Text<'_>, score: Score) -> u32 {
    let Some(likelihood) = &description.likelihood else { return 0 };
    let mut preference = 1 + PER_EXCESS * likelihood.excess + PER_OTHER_FORM * score.other_forms;

    let Some(c) = head.base_character() else { return preference + u32::from(u8::MAX) };
    preference += u32::from(u8::MAX - han::commonness(c));
    if is_foreign(likelihood, c) {
        preference += FOREIGN_CHARACTER;
    }
    preference
}
