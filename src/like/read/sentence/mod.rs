//! Reads a question as people ask it, in Chinese, Japanese or English.
//!
//! The three languages share one grammar, and differ only in their words, which are in
//! dicts/sentences.txt. Many of those words are parts too, so a question has many readings. Each step
//! below keeps only its likeliest few, and the ranker then takes the reading that fits a character best.
//!
//! | step | 请问，口的右边加个休 |
//! |---|---|
//! | `letters`: one spelling, and the language | Chinese |
//! | `lattice` and `mentions`: all that each stretch may be | 加 is "plus", or a part, or set aside |
//! | `paths`: the likeliest ways through those | filler, pause, 口, of, right, plus, 休 |
//! | `roles`: what each word for a place does | 右边 is the place of 休, or else a side of 口 |
//! | `phrases`: parts with their places, counts and edits | 口; 休 on the right |
//! | `layout`: how the phrases lie together | 口 beside 休 |
//!
//! `question` runs those steps, once `glosses` has made one part of "water (氵)". If the words don't all fit the grammar,
//! `clues` weighs each mention in its `context`, and `selection` finds which of them together make a character.
//!
//! `spelling` reads the questions that are only parts spelt in Latin letters, such as `mu'mu`. `prose` takes
//! the prose of a note through the same steps.

mod clues;
mod context;
mod glosses;
mod keyword;
mod lattice;
mod layout;
mod letters;
mod lexicon;
mod mentions;
mod paths;
mod phrases;
mod prose;
mod question;
mod readings;
mod roles;
mod selection;
mod spelling;
mod token;

pub use keyword::PartPlace;
pub use letters::Inset;
pub use lexicon::{
    SIGNS_OF_FORMULA, SIGNS_OF_KANJI, SIGNS_OF_LAYOUT, SIGNS_OF_SYMBOL, WORDS_FOR_REPLACING,
    enclosure_in_name, form_called, place_in_name,
};
pub use prose::{ProseReading, read_prose};
pub use question::read_sentence;
pub use readings::Certainty;
pub use spelling::read_spelling;
pub use token::Mention;
