//! Finds the ways in which a part may be mentioned at one place in a question.
//!
//! | way | examples |
//! |---|---|
//! | the character itself, or a sign like it | 木, 木字, 「木」, イ |
//! | its name | 三点水, さんずい, サンズイ, water |
//! | a word that has it | 成功的成, お寺の寺 |
//! | the character with the kana of its reading | 古い, 生きる |
//! | its reading or its meaning | ふゆ, spring |

use std::ops::Range;

use super::keyword::{Keyword, PartPlace};
use super::letters::{Letters, is_latin};
use super::lexicon::{Vocabulary, place_in_name};
use super::token::{Meaning, Mention, Token};
use crate::han::{self, Gloss, is_han};
use crate::like::costs::Cost;
use crate::like::description::Component;
use crate::like::read::kana::{is_hiragana, is_katakana, to_hiragana};
use crate::like::read::{guesses, words};
use crate::model::eids::Text;
use crate::model::han_tables::layout::Language;

// A mention costs more the likelier its letters are to be something else.
const BARE_CHARACTER: Cost = 2;
/// 的 is in most sentences, and is a part of hardly any character.
const COMMONEST_WORD: Cost = 7;
/// A name of two Han characters, such as 立刀, may as well be two parts.
const SHORT_HAN_NAME: Cost = 1;
/// A name of one character, such as 点, or of two kana, such as やま, is often there by chance.
const CHANCE_NAME: Cost = 3;
const KATAKANA_SIGN: Cost = 2;
/// The cost of a katakana sign beside other katakana, where it is likelier a letter of a word.
const KATAKANA_IN_WORD: Cost = 6;
const GUESS_FROM_MEANING: Cost = 3;
const GUESS_FROM_READING: Cost = 7;

/// The most letters of a word that names a part, as 皆大欢喜 names 皆.
const MAX_NAMING_WORD: usize = 6;
/// The cost of such a word, by its length. Most have two letters, and a long one may have swallowed a part.
const NAMING_WORD_COSTS: [Cost; MAX_NAMING_WORD + 1] = [0, 0, 0, 1, 2, 7, 10];
/// The most kana that follow a character in its reading, or that spell a part's reading.
const MAX_KANA: usize = 4;
/// The longest name in names.txt has so many characters.
const MAX_NAME: usize = 10;
/// A shorter run of katakana is never taken for a name.
const MIN_KATAKANA_NAME: usize = 3;

/// The words between a word and the character of it that is meant.
const NAMING_LINKS: [&str; 6] = ["的", "の", "的那个", "的那個", "的那一个", "之"];
const QUOTATION_MARKS: [(char, char); 7] =
    [('「', '」'), ('『', '』'), ('“', '”'), ('‘', '\''), ('"', '"'), ('\'', '\''), ('《', '》')];

pub struct MentionFinder<'a> {
    pub letters: &'a Letters<'a>,
    pub start: usize,
    pub tokens: &'a mut Vec<Token>,
}

impl MentionFinder<'_> {
    /// Adds a token for each mention that starts at `start`.
    pub fn find_all(&mut self) {
        let first = self.letters.chars[self.start];
        if let Some(inset) = self.letters.inset_at(self.start) {
            self.add(self.start + 1, inset.component.clone(), inset.place, 0);
            return;
        }
        if is_latin(first) {
            self.english_word();
            return;
        }
        if is_han(first) {
            self.bare_character(first);
            self.character_called_so(first);
            self.character_with_kana(first);
        } else {
            self.sign(first);
            self.quoted_character();
            self.reading_in_kana();
        }
        self.everyday_names();
        self.character_of_word();
    }

    fn add(&mut self, end: usize, component: Component, place: Option<PartPlace>, cost: Cost) {
        let mention = Mention { component, place, is_bare: false };
        self.tokens.push(Token { span: self.start..end, meaning: Meaning::Part(mention), cost });
    }

    fn bare_character(&mut self, c: char) {
        // In an English sentence no Han character is part of a word.
        let is_bare = self.letters.language != Vocabulary::English;
        let mention = Mention { component: Component::Character(c), place: None, is_bare };
        let cost = match c {
            '的' => COMMONEST_WORD,
            _ if is_bare => BARE_CHARACTER,
            _ => 0,
        };
        self.tokens.push(Token { span: self.start..self.start + 1, meaning: Meaning::Part(mention), cost });
    }

    /// Reads a katakana or another sign that is typed for its shape, or a part with no stroke count, such as ㇏.
    fn sign(&mut self, c: char) {
        let is_sign = !is_hiragana(c) && c != '、' && !c.is_ascii() && han::parts_shaped_like(c).is_some();
        let is_radical = han::class_of(c) != c || ('\u{31C0}'..='\u{31E3}').contains(&c);
        if !is_sign && !is_radical {
            return;
        }
        let Ok(component) = words::meaning_of_character(c) else { return };
        let neighbours = [self.letters.before(self.start), self.letters.get(self.start + 1)];
        let is_in_word = neighbours.into_iter().flatten().any(|c| is_katakana(c) || c == 'ー');
        self.add(self.start + 1, component, None, if is_in_word { KATAKANA_IN_WORD } else { KATAKANA_SIGN });
    }

    fn quoted_character(&mut self) {
        if let Some(c) = self.quoted_at(self.start)
            && let Ok(component) = words::meaning_of_character(c)
        {
            self.add(self.start + 3, component, None, 0);
        }
    }

    /// The Han character or katakana that is alone between quotation marks at a place.
    fn quoted_at(&self, place: usize) -> Option<char> {
        let &[open, c, close] = self.letters.chars.get(place..place + 3)? else { return None };
        let is_quoted = QUOTATION_MARKS.contains(&(open, close)) && (is_han(c) || is_katakana(c));
        is_quoted.then_some(c)
    }

    /// Reads 有字 as 有, which alone is likelier a word of the sentence.
    fn character_called_so(&mut self, c: char) {
        if self.letters.get(self.start + 1) == Some('字') {
            self.add(self.start + 2, Component::Character(c), None, BARE_CHARACTER);
        }
    }

    /// Reads 古い as 古, since that has a reading that ends in い.
    fn character_with_kana(&mut self, c: char) {
        let kana_start = self.start + 1;
        let kana_end = self.letters.end_of_run(kana_start, is_hiragana).min(kana_start + MAX_KANA);
        // In a note, 長い tells how a stroke is drawn.
        if kana_end == kana_start || self.letters.is_note {
            return;
        }
        let readings = Gloss::of(Text::Char(c)).readings(Language::Japanese);
        for end in kana_start + 1..=kana_end {
            let kana = self.letters.spelling(kana_start..end);
            if readings.split(' ').any(|reading| reading.len() > kana.len() && reading.ends_with(&kana)) {
                self.add(end, Component::Character(c), None, 1);
            }
        }
    }

    /// Reads the ふゆ of さかなへんにふゆ. It must follow a particle, or any kana would be some reading.
    fn reading_in_kana(&mut self) {
        if !matches!(
            self.letters.before(self.start),
            None | Some('に' | 'と' | 'が' | 'の' | '「' | ' ' | ',' | '、')
        ) {
            return;
        }
        let run_end = self.letters.end_of_run(self.start, is_hiragana).min(self.start + MAX_KANA);
        for end in self.start + 2..=run_end {
            // After の it must be from the word before, as in まいにちのまい.
            let kana = &self.letters.chars[self.start..end];
            let earlier = &self.letters.chars[self.start.saturating_sub(2 * MAX_NAMING_WORD)..self.start];
            if earlier.last() == Some(&'の') && !earlier.windows(kana.len()).any(|other| other == kana) {
                continue;
            }
            let ends_word = self
                .letters
                .get(end)
                .is_none_or(|next| !is_hiragana(next) || "にとのでっへを".contains(next));
            if ends_word
                && let Some(component) = guesses::read_in_japanese(&self.letters.spelling(self.start..end))
            {
                self.add(end, component, None, GUESS_FROM_READING);
            }
        }
    }

    /// Reads each name of names.txt that starts here, in either syllabary.
    fn everyday_names(&mut self) {
        let limit = self.letters.len().min(self.start + MAX_NAME);
        let typed = self.letters.spelling(self.start..limit);
        let in_hiragana = to_hiragana(&typed);
        for name in han::names_starting(&in_hiragana) {
            let length = name.chars().count();
            let is_as_typed = typed.starts_with(name);
            let cost = match length {
                _ if !is_as_typed && length < MIN_KATAKANA_NAME => continue,
                1 => continue,
                2 if name.starts_with(is_hiragana) => CHANCE_NAME,
                2 => SHORT_HAN_NAME,
                _ => 0,
            };
            let component = guesses::named_part(name, &han::parts_called(name));
            self.add(self.start + length, component, place_in_name(name), cost);
        }
    }

    /// Reads a name that the lexicon has for a part, or its word for one that has no name.
    pub fn listed_name(&mut self, end: usize, keyword: Keyword) {
        if keyword == Keyword::Unknown {
            self.add(end, Component::Unknown, None, 0);
        }
        let Keyword::Name(parts, place) = keyword else { return };
        let name = self.letters.spelling(self.start..end);
        let cost = match end - self.start {
            1 => CHANCE_NAME,
            2 => SHORT_HAN_NAME,
            _ => 0,
        };
        let parts: Vec<char> = parts.chars().collect();
        self.add(end, guesses::named_part(&name, &parts), place, cost);
    }

    /// Reads 成功的成, where a word is given to tell which character is meant.
    fn character_of_word(&mut self) {
        let is_in_word =
            |c| is_han(c) || is_hiragana(c) || is_katakana(c) || matches!(c, '「' | '」' | '“' | '”' | '々');
        let word_limit = self.letters.end_of_run(self.start, is_in_word).min(self.start + MAX_NAMING_WORD);
        for word_end in self.start + 1..=word_limit {
            for link in NAMING_LINKS {
                let Some(link_end) = self.letters.end_of(link, word_end) else { continue };
                let (c, end) = match self.quoted_at(link_end) {
                    Some(quoted) => (quoted, link_end + 3),
                    None => (self.letters.get(link_end).unwrap_or_default(), link_end + 1),
                };
                if self.word_has(self.start..word_end, c) {
                    self.add(end, Component::Character(c), None, NAMING_WORD_COSTS[word_end - self.start]);
                }
            }
        }
    }

    /// A word of one character names nothing, and 上的上 is more likely a place and a part.
    fn word_has(&self, word: Range<usize>, c: char) -> bool {
        let word = &self.letters.chars[word];
        is_han(c) && word.len() > 1 && word.contains(&c)
    }

    fn english_word(&mut self) {
        if self.letters.language != Vocabulary::English {
            return;
        }
        let end = self.letters.end_of_run(self.start, is_latin);
        if self.letters.is_inside_word(end) {
            return;
        }
        let word = self.letters.spelling(self.start..end);
        // A word of the grammar, such as "left", names a part only if names.txt says so, as it does of "two".
        let is_keyword = Vocabulary::English
            .words_starting_with(self.letters.chars[self.start])
            .any(|listed| listed.word == word && listed.keyword != Keyword::Commonplace);
        let Some(guess) = guesses::meant_in_english(&word, !is_keyword) else { return };

        // Only a name in romaji says where its part lies. "garden" merely ends as some of those do.
        let place = if guess.is_name { place_in_name(&word) } else { None };
        let cost = if guess.is_name { 1 } else { GUESS_FROM_MEANING };
        self.add(end, guess.component, place, cost);
    }
}
