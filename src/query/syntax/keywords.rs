//! The keywords and their synonyms.

use super::Side::{Bottom, Left, Right, Top};
use super::{Container, Operator, Ordinal, Relation};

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
    Vague,
}

const fn relation(relation: Relation) -> Keyword {
    Keyword::Operator(Operator::Relation(relation))
}

/// The first spelling of each is the one that we print.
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
    (Keyword::Vague, "before|after"),
];

const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

pub fn spelling(keyword: Keyword) -> &'static str {
    let spellings = KEYWORDS.iter().find(|entry| entry.0 == keyword).map_or("", |entry| entry.1);
    spellings.split('|').next().unwrap_or(spellings)
}

/// The usual spelling of each keyword, to suggest.
pub fn keyword_phrases() -> impl Iterator<Item = &'static str> {
    KEYWORDS.iter().filter(|entry| entry.0 != Keyword::Vague).map(|entry| spelling(entry.0)).chain(["Font"])
}

pub fn is_keyword(word: &str) -> bool {
    keyword_at(word, word.len(), |_| true).is_some()
}

/// The longest keyword that starts `text`, and its length. The first word has `word_length` bytes,
/// and `ends_word` says whether a word may end before the text that it is given.
pub fn keyword_at(
    text: &str,
    word_length: usize,
    ends_word: impl Fn(&str) -> bool,
) -> Option<(Keyword, usize)> {
    let word = &text[..word_length];
    let phrase_length = |phrase: &str| {
        let mut words = phrase.split(' ');
        words.next().filter(|first| first.eq_ignore_ascii_case(word))?;
        let mut rest = &text[word_length..];
        for wanted in words {
            let next = rest.strip_prefix([' ', '\t'])?.trim_start_matches([' ', '\t']);
            let (found, after) = next.split_at_checked(wanted.len())?;
            rest = Some(after).filter(|after| found.eq_ignore_ascii_case(wanted) && ends_word(after))?;
        }
        Some(text.len() - rest.len())
    };
    let phrases = KEYWORDS
        .iter()
        .flat_map(|&(keyword, spellings)| spellings.split('|').map(move |phrase| (keyword, phrase)));
    let longest = phrases
        .filter_map(|(keyword, phrase)| Some((keyword, phrase_length(phrase)?)))
        .max_by_key(|found| found.1);
    longest.or_else(|| Some((numbered_keyword(&word.to_ascii_lowercase())?, word_length)))
}

fn numbered_keyword(word: &str) -> Option<Keyword> {
    if let Some(place) = ORDINALS.iter().position(|&ordinal| ordinal == word) {
        return Some(Keyword::Ordinal(Ordinal::Nth(place as u32 + 1)));
    }
    if let Some(number) = word.strip_prefix("font") {
        return if number.is_empty() { Some(1) } else { number.parse().ok() }.map(Keyword::Font);
    }
    let number = ["st", "nd", "rd", "th"].iter().find_map(|suffix| word.strip_suffix(suffix))?;
    number.parse().ok().map(|number| Keyword::Ordinal(Ordinal::Nth(number)))
}
