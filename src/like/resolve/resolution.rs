//! What has been decided about one description.

use std::fmt::{self, Display, Formatter};

use super::finding::found::Flaw;
use crate::like::costs::Cost;
use crate::like::read::MAX_CHARACTERS;

#[derive(Clone, Debug)]
pub struct Resolution {
    /// The character that is surely meant, or why there is none.
    pub verdict: Result<char, Doubt>,
    /// The combining mark that goes after that character, if a code has named one.
    pub mark: Option<char>,
    /// The nearest characters, the nearest first. A sure description has them only if they were asked for.
    pub candidates: Vec<Candidate>,
    /// The character was named by a code, and the description beside that is plainly of another.
    pub is_contradicted: bool,
    /// The character has some radical in another form than was written.
    pub has_other_form: bool,
}

impl Resolution {
    pub fn of(verdict: Result<char, Doubt>) -> Resolution {
        Resolution {
            verdict,
            mark: None,
            candidates: Vec::new(),
            is_contradicted: false,
            has_other_form: false,
        }
    }

    /// What takes the description's place, if anything does.
    pub fn replacement(&self) -> Option<String> {
        let mut text = self.verdict.as_ref().ok()?.to_string();
        text.extend(self.mark);
        Some(text)
    }
}

#[derive(Clone, Debug)]
pub struct Candidate {
    pub character: char,
    /// Its entry in the dictionary.
    pub entry: u32,
    pub distance: Cost,
    /// How the character differs from the description, in a few words.
    pub differences: String,
}

/// Why a description needs a person.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    Flawed(Flaw),
    /// The description has a mistake, which this message explains.
    Unreadable(String),
    /// A note stands for this sign, which would be read as markup if it were written as itself.
    Markup(char),
    /// The gaiji has only a number or a picture.
    Undescribed,
    /// A note is of a kana or a symbol.
    Symbol,
    /// The editor's table leads from a description back to itself, by way of others.
    Circular,
    /// An IDS is this character only if a radical is taken in another form, and its line has that character too.
    OfOtherForm(char),
    NoneIsExact,
    SeveralAreExact,
    /// A note names one character or lists some, as no real description of a missing one does.
    NoLayout,
    /// This character is at distance 0, but the dictionary doesn't vouch for its IDS.
    RoughForm(char),
    OutsideSet(char),
}

/// Few fonts have the characters that needed describing, so a message always gives the code point too.
pub fn with_code_point(c: char) -> String {
    format!("{c} U+{:04X}", u32::from(c))
}

impl Display for Doubt {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Doubt::Flawed(Flaw::Incomplete) => write!(out, "this IDS lacks a part"),
            Doubt::Flawed(Flaw::Unclosed) => write!(out, "this note is not closed on its line"),
            Doubt::Flawed(Flaw::TooLong) => {
                write!(out, "a description has at most {MAX_CHARACTERS} characters")
            }
            Doubt::Flawed(Flaw::UnclearPlace) => write!(out, "it is not clear which ※ this note is about"),
            Doubt::Flawed(Flaw::OddPart) => write!(out, "one of its parts can't be read"),
            Doubt::Flawed(Flaw::CrossesTags) => write!(out, "this note runs from one element into another"),
            Doubt::Undescribed => write!(out, "nothing says which character this is"),
            Doubt::Symbol => write!(out, "this note gives no code, and no parts of a Han character"),
            Doubt::Circular => write!(out, "its replacements lead round in a circle"),
            Doubt::OfOtherForm(c) => {
                write!(out, "{c} is in the same line, so this may be about how the two differ")
            }
            Doubt::Unreadable(message) => write!(out, "{message}"),
            Doubt::Markup(c) => write!(out, "{c} would be read as Aozora Bunko's markup"),
            Doubt::NoneIsExact => write!(out, "no character fits exactly"),
            Doubt::SeveralAreExact => write!(out, "several characters fit"),
            Doubt::NoLayout => write!(out, "this note doesn't say how parts are joined"),
            Doubt::RoughForm(c) => write!(out, "the dictionary's IDS for {c} is only rough"),
            Doubt::OutsideSet(c) => write!(out, "{} is not in the set", with_code_point(*c)),
        }
    }
}
