//! Looks at what stands round a mention: the words next to it, and the rest of its clause.

use std::ops::Range;

use super::keyword::{Edit, Keyword};
use super::lattice::Lattice;
use super::letters::Letters;
use super::lexicon::Vocabulary;
use super::token::{Meaning, Token};
use crate::han::is_han;
use crate::like::read::kana::is_hiragana;

pub struct Context<'l, 'a> {
    pub lattice: &'l Lattice,
    pub letters: &'a Letters<'a>,
}

impl<'l> Context<'l, '_> {
    pub fn neighbours_of(&self, token: &Token) -> Neighbours<'l> {
        Neighbours { before: self.ending_at(token.span.start), after: self.starting_at(token.span.end) }
    }

    /// The letters between the pauses on either side of a token.
    pub fn clause_of(&self, token: &Token) -> Range<usize> {
        let is_pause = |&place: &usize| self.lattice.has_pause_at(place);
        let start = (0..token.span.start).rfind(is_pause).map_or(0, |pause| pause + 1);
        start..(token.span.end..self.letters.len()).find(is_pause).unwrap_or(self.letters.len())
    }

    /// How many of the other words in a token's clause are neither of the grammar nor plainly parts.
    pub fn unread_words_near(&self, token: &Token) -> usize {
        let clause = self.clause_of(token);
        let is_read = |other: &&Token| {
            other.is_of_grammar() || (other.cost == 0 && matches!(other.meaning, Meaning::Part(_)))
        };
        let in_clause = self.lattice.tokens_at[clause.clone()].iter().flatten();
        let read: Vec<&Token> = in_clause.filter(is_read).chain([token]).collect();
        let starts_of_words = clause.filter(|&place| !self.letters.is_inside_word(place));
        starts_of_words.filter(|place| !read.iter().any(|other| other.span.contains(place))).count()
    }

    pub fn has_two_typed_characters(&self) -> bool {
        let mut typed = self.letters.chars.iter().filter(|&&c| is_han(c));
        typed.next().is_some_and(|first| typed.any(|other| other != first))
    }

    /// Whether a radical and one joining word come just before, as in 木へんに冬.
    pub fn follows_radical(&self, neighbours: &Neighbours<'l>) -> bool {
        let is_radical = |token: &Token| match &token.meaning {
            Meaning::Part(mention) => mention.place.is_some() && token.cost == 0,
            _ => matches!(token.keyword(), Some(Keyword::Radical(Some(_)))),
        };
        let mut links = neighbours
            .before
            .iter()
            .filter(|token| matches!(token.keyword(), Some(Keyword::Link | Keyword::Plus)));
        links.any(|link| {
            self.lattice.tokens().any(|token| token.span.end == link.span.start && is_radical(token))
        })
    }

    pub fn is_denied(&self, neighbours: &Neighbours<'l>) -> bool {
        let mut after = neighbours.after.clone();
        let suffixes = neighbours.after.iter().filter(|token| token.keyword().is_some_and(is_radical));
        after.extend(suffixes.flat_map(|suffix| self.starting_at(suffix.span.end)));

        let has = |tokens: &[&Token], edits: &[Edit]| {
            tokens.iter().any(|token| {
                token.span.len() > 1 && edits.iter().any(|&edit| token.keyword() == Some(Keyword::Edit(edit)))
            })
        };
        // 去掉 may take away what is before it, but oftener what is after it.
        has(&neighbours.before, &[Edit::Without, Edit::Instead, Edit::Replacing])
            || (has(&after, &[Edit::Replaced, Edit::Removed]) && !has(&after, &[Edit::Without]))
    }

    /// The number of copies, which a small word may part from its mention: "four little dots", 点を四つ.
    pub fn count_beside(&self, neighbours: &Neighbours<'l>) -> Option<u8> {
        let is_small = |token: &&&Token| {
            matches!(
                token.keyword(),
                Some(Keyword::Link | Keyword::Size | Keyword::Modifier | Keyword::OtherForm)
            )
        };
        let mut before = neighbours.before.clone();
        before.extend(
            neighbours.before.iter().filter(is_small).flat_map(|token| self.ending_at(token.span.start)),
        );
        // In "three fires (火)" the number stands before the gloss, which has become a filler.
        for bracket in neighbours.before.iter().filter(|token| self.letters.chars[token.span.start] == '(') {
            let glosses = self
                .ending_at(bracket.span.start)
                .into_iter()
                .filter(|token| token.keyword() == Some(Keyword::Filler));
            before.extend(glosses.flat_map(|gloss| self.ending_at(gloss.span.start)));
        }
        let mut after = neighbours.after.clone();
        after.extend(
            neighbours.after.iter().filter(is_small).flat_map(|token| self.starting_at(token.span.end)),
        );

        let number = |tokens: &[&Token], is_after: bool| {
            tokens.iter().find_map(|token| match token.meaning {
                Meaning::Count { number: number @ 2.., follows_part }
                    if follows_part == is_after && token.cost == 0 =>
                {
                    Some(number)
                }
                _ => None,
            })
        };
        number(&before, false).or_else(|| number(&after, true))
    }

    pub fn starts_word(&self, place: usize) -> bool {
        !self.letters.before(place).is_some_and(is_han)
            || self.ending_at(place).iter().any(|token| self.parts_words(token))
    }

    pub fn ends_word(&self, place: usize) -> bool {
        !self.letters.get(place).is_some_and(|c| is_han(c) || is_hiragana(c))
            || self.starting_at(place).iter().any(|token| self.parts_words(token))
    }

    /// Whether a token is a word by itself. In Japanese, a keyword of one kanji beside another seldom is.
    fn parts_words(&self, token: &Token) -> bool {
        let is_one_kanji = token.span.len() == 1 && is_han(self.letters.chars[token.span.start]);
        token.is_of_grammar() && !(is_one_kanji && self.letters.language == Vocabulary::Japanese)
    }

    /// The tokens that end just before a place, or before the spaces and quotation marks there.
    fn ending_at(&self, mut place: usize) -> Vec<&'l Token> {
        while self.letters.before(place).is_some_and(is_padding) {
            place -= 1;
        }
        let mut tokens: Vec<&Token> =
            self.lattice.tokens().filter(|token| token.span.end == place && token.is_of_grammar()).collect();
        // The "like" of "it looks like" is about the whole character.
        let longest = tokens.iter().map(|token| token.span.len()).max();
        tokens.retain(|token| token.keyword() != Some(Keyword::Like) || Some(token.span.len()) == longest);
        tokens
    }

    fn starting_at(&self, place: usize) -> Vec<&'l Token> {
        let tokens = self.lattice.tokens_at.get(self.letters.end_of_run(place, is_padding));
        tokens.into_iter().flatten().filter(|token| token.is_of_grammar()).collect()
    }
}

fn is_padding(c: char) -> bool {
    " \"'“”‘「」『』".contains(c)
}

/// The words of the grammar on either side of a mention.
pub struct Neighbours<'l> {
    before: Vec<&'l Token>,
    pub after: Vec<&'l Token>,
}

impl Neighbours<'_> {
    pub fn have(&self, is_wanted: fn(Keyword) -> bool) -> bool {
        self.before.iter().chain(&self.after).filter_map(|token| token.keyword()).any(is_wanted)
    }
}

pub fn is_like(keyword: Keyword) -> bool {
    keyword == Keyword::Like
}

pub fn is_radical(keyword: Keyword) -> bool {
    matches!(keyword, Keyword::Radical(_))
}

pub fn is_of(keyword: Keyword) -> bool {
    keyword == Keyword::Of
}

pub fn is_of_layout(keyword: Keyword) -> bool {
    matches!(
        keyword,
        Keyword::Place(_) | Keyword::Toward(_) | Keyword::At | Keyword::Plus | Keyword::Layout(_)
    )
}
