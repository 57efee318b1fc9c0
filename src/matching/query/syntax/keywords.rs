//! The keywords and their synonyms. A keyword may be several words long, and its case is ignored.

use super::ast::{Container, Operator, Ordinal, Relation};
use super::cursor::{is_at_word_end, is_space_or_tab};
use crate::model::ids::Side::{Bottom, Left, Right, Top};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Operator(Operator),
    Container(Container),
    Ordinal(Ordinal),
    Font(usize),
    Character,
    Part,
    Anything,
    And,
    Either,
    From,
    To,
    Strokes,
    Exactly,
    Is,
    Prefix,
    /// `before` or `after` alone, which could mean two things.
    Ambiguous,
}

const fn relation(relation: Relation) -> Keyword {
    Keyword::Operator(Operator::Relation(relation))
}

/// Each keyword with its spellings, which `|` separates. The first spelling is the one that we print.
const KEYWORDS: [(Keyword, &str); 44] = [
    (relation(Relation::Contains), "contains|containing|containg"),
    (relation(Relation::In), "in|inside|of"),
    (relation(Relation::Beside(Left)), "left of"),
    (relation(Relation::Beside(Right)), "right of"),
    (relation(Relation::Beside(Top)), "above"),
    (relation(Relation::Beside(Bottom)), "below"),
    (relation(Relation::JustBeside(Left)), "just left of|directly left of"),
    (relation(Relation::JustBeside(Right)), "just right of|directly right of"),
    (relation(Relation::JustBeside(Top)), "just above|directly above|right above"),
    (relation(Relation::JustBeside(Bottom)), "just below|directly below|right below"),
    (relation(Relation::AtEdge(Left)), "at left of"),
    (relation(Relation::AtEdge(Right)), "at right of"),
    (relation(Relation::AtEdge(Top)), "at top of"),
    (relation(Relation::AtEdge(Bottom)), "at bottom of"),
    (relation(Relation::Surrounds), "surrounds|surrounding"),
    (relation(Relation::SurroundedBy), "surrounded by"),
    (relation(Relation::Overlaps), "overlaps|overlapping"),
    (
        relation(Relation::Starts),
        "starts|starts with|starting|starting with|at start of|begins|begins with|beginning|beginning with|at beginning of",
    ),
    (
        relation(Relation::Ends),
        "ends|ends with|ending|ending with|at end of|finishes|finishing|finishes with|finishing with",
    ),
    (relation(Relation::JustBefore), "just before|directly before|right before|jbef"),
    (relation(Relation::JustAfter), "just after|directly after|right after|jaft"),
    (relation(Relation::AnywhereBefore), "anywhere before|abef"),
    (relation(Relation::AnywhereAfter), "anywhere after|aaft"),
    (Keyword::Operator(Operator::Equals), "equals|equal to|equalling|equaling"),
    (Keyword::Operator(Operator::Or), "or"),
    (Keyword::Operator(Operator::Not), "not|but not"),
    (Keyword::Operator(Operator::Then), "then"),
    (Keyword::Operator(Operator::With), "with"),
    (Keyword::Container(Container::Row), "row"),
    (Keyword::Container(Container::Column), "column"),
    (Keyword::Container(Container::Word), "word"),
    (Keyword::Ordinal(Ordinal::Last), "last"),
    (Keyword::Character, "Character"),
    (Keyword::Part, "Part"),
    (Keyword::Anything, "Anything"),
    (Keyword::And, "and"),
    (Keyword::Either, "either"),
    (Keyword::From, "from"),
    (Keyword::To, "to"),
    (Keyword::Strokes, "strokes"),
    (Keyword::Exactly, "exactly"),
    (Keyword::Is, "is"),
    (Keyword::Prefix, "prefix"),
    (Keyword::Ambiguous, "before|after"),
];

const ORDINAL_WORDS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];
const ORDINAL_SUFFIXES: [&str; 4] = ["st", "nd", "rd", "th"];

/// A keyword that was found at the start of some text.
pub struct KeywordMatch {
    pub keyword: Keyword,
    /// The number of bytes that the keyword takes up, with all its words.
    pub length: usize,
}

/// Returns the usual spelling of a keyword. Numbered keywords, such as `2nd`, have none.
pub fn spelling(keyword: Keyword) -> &'static str {
    for (candidate, spellings) in KEYWORDS {
        if candidate == keyword {
            return first_spelling(spellings);
        }
    }
    ""
}

fn first_spelling(spellings: &str) -> &str {
    spellings.split('|').next().unwrap_or(spellings)
}

/// Returns the usual spelling of each keyword that is worth suggesting for a misspelt word.
pub fn keyword_phrases() -> impl Iterator<Item = &'static str> {
    let usable = KEYWORDS.iter().filter(|(keyword, _)| *keyword != Keyword::Ambiguous);
    usable.map(|(_, spellings)| first_spelling(spellings)).chain(["Font"])
}

/// Whether `word` is a keyword all by itself.
pub fn is_keyword(word: &str) -> bool {
    keyword_at(word, word.len()).is_some()
}

/// Finds the longest keyword at the start of `text`, whose first word has `word_length` bytes.
pub fn keyword_at(text: &str, word_length: usize) -> Option<KeywordMatch> {
    let mut longest: Option<KeywordMatch> = None;
    for &(keyword, spellings) in &KEYWORDS {
        for phrase in spellings.split('|') {
            if let Some(length) = match_phrase(phrase, text, word_length)
                && longest.as_ref().is_none_or(|longest| length >= longest.length)
            {
                longest = Some(KeywordMatch { keyword, length });
            }
        }
    }
    if longest.is_some() {
        return longest;
    }

    let keyword = numbered_keyword(&text[..word_length].to_ascii_lowercase())?;
    Some(KeywordMatch { keyword, length: word_length })
}

/// Returns how many bytes `phrase` takes up at the start of `text`, if it is there. Any number of
/// spaces and tabs may separate its words.
fn match_phrase(phrase: &str, text: &str, word_length: usize) -> Option<usize> {
    let mut words = phrase.split(' ');
    if !words.next()?.eq_ignore_ascii_case(&text[..word_length]) {
        return None;
    }

    let mut rest = &text[word_length..];
    for wanted in words {
        let from_next_word = rest.strip_prefix(is_space_or_tab)?.trim_start_matches(is_space_or_tab);
        let (found, after) = from_next_word.split_at_checked(wanted.len())?;
        if !found.eq_ignore_ascii_case(wanted) || !is_at_word_end(after) {
            return None;
        }
        rest = after;
    }
    Some(text.len() - rest.len())
}

/// Reads a lower-case word such as `third`, `21st`, `font` or `font2`.
fn numbered_keyword(word: &str) -> Option<Keyword> {
    if let Some(index) = ORDINAL_WORDS.iter().position(|&ordinal| ordinal == word) {
        return Some(Keyword::Ordinal(Ordinal::Nth(index as u32 + 1)));
    }

    if let Some(digits) = word.strip_prefix("font") {
        let number = if digits.is_empty() { 1 } else { digits.parse().ok()? };
        return Some(Keyword::Font(number));
    }

    let digits = ORDINAL_SUFFIXES.iter().find_map(|suffix| word.strip_suffix(suffix))?;
    let number = digits.parse().ok()?;
    Some(Keyword::Ordinal(Ordinal::Nth(number)))
}
