//! A question as a row of characters, in the one spelling that the lexicon has.

use std::cmp::Ordering;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::lexicon::Vocabulary;
use super::token::Mention;
use crate::han::is_han;
use crate::like::description::{Aside, Readership};
use crate::like::read::kana::{is_hiragana, is_katakana, to_hiragana};
use crate::model::ids::is_variation_selector;

/// English is read without these, so that "on the left" and "on its left" are both "on left".
const DROPPED_WORDS: [&str; 8] = ["a", "an", "the", "its", "it's", "his", "her", "their"];

/// The words by which an English question tells which script it is about. The first that it has counts.
const NAMES_OF_SCRIPTS: [(&str, Readership); 5] = [
    ("simplified", Readership::Simplified),
    ("mainland", Readership::Simplified),
    ("traditional", Readership::Traditional),
    ("kanji", Readership::Japanese),
    ("japanese", Readership::Japanese),
];

/// Words of so many katakana in all are more than a radical's name, or a list of signs.
const MIN_SPOKEN_KANA: usize = 7;

/// The one letter that stands for an inset. Unicode has it for an object in a text.
const INSET_LETTER: char = '\u{FFFC}';

/// A part that the formal grammar has read, such as a formula in brackets.
pub struct Inset {
    /// Its bytes in the text.
    pub range: Range<usize>,
    pub mention: Mention,
}

pub struct Letters<'t> {
    text: &'t str,
    /// The characters in lower case and at their usual width, with one space for each run of spaces.
    pub chars: Vec<char>,
    /// Where each of `chars` is in the text, and then where the text ends.
    offsets: Vec<usize>,
    /// The language whose own words the question may have, besides those of [`Vocabulary::Any`].
    pub language: Vocabulary,
    /// Whether the text is the prose of a note or of a formula, and no question.
    pub is_note: bool,
    /// Whether it was all in katakana, which are now hiragana.
    pub is_speech: bool,
    insets: &'t [Inset],
}

/// Whether the character belongs in a word of Latin letters.
pub fn is_latin(c: char) -> bool {
    c.is_alphabetic() && c < '\u{2000}'
}

impl<'t> Letters<'t> {
    pub fn of_question(text: &'t str) -> Letters<'t> {
        let mut letters =
            Letters { language: language_of(text), is_note: false, ..Letters::of_note(text, 0, &[]) };
        letters.respell_speech();
        letters
    }

    /// The letters from `start` on, with one for each inset.
    pub fn of_note(text: &'t str, start: usize, insets: &'t [Inset]) -> Letters<'t> {
        let (chars, offsets) = (Vec::new(), Vec::new());
        let mut letters = Letters {
            text,
            chars,
            offsets,
            language: Vocabulary::Chinese,
            is_note: true,
            is_speech: false,
            insets,
        };
        let mut offset = start;
        while let Some(c) = text[offset..].chars().next() {
            let inset = letters.inset_starting(offset);
            letters.push(if inset.is_some() { INSET_LETTER } else { usual_form(c) }, offset);
            offset = inset.map_or(offset + c.len_utf8(), |inset| inset.range.end);
        }
        letters.offsets.push(text.len());
        if letters.chars.iter().any(|&c| is_hiragana(c)) {
            letters.language = Vocabulary::Japanese;
        }
        letters
    }

    /// Speech that is written all in katakana has its particles in them too. A sign that stands alone stays one.
    fn respell_speech(&mut self) {
        let is_spoken = |&c: &char| is_katakana(c) || c == 'ー';
        let lengths: Vec<usize> = self.chars.split(|c| !is_spoken(c)).map(<[char]>::len).collect();
        let in_words: usize = lengths.iter().filter(|&&length| length > 2).sum();
        self.is_speech = in_words >= MIN_SPOKEN_KANA && !self.text.contains(is_hiragana);
        if self.is_speech {
            for word in self.chars.split_mut(|c| !is_spoken(c)).filter(|word| word.len() > 1) {
                let respelt: Vec<char> = to_hiragana(&String::from_iter(&*word)).chars().collect();
                word.copy_from_slice(&respelt);
            }
        }
    }

    fn push(&mut self, c: char, offset: usize) {
        if c == ' ' {
            self.drop_last_word_if_idle();
        }
        let is_idle_space = c == ' ' && self.chars.last().is_none_or(|&last| last == ' ');
        if !is_idle_space && !is_variation_selector(c) {
            self.chars.push(c);
            self.offsets.push(offset);
        }
    }

    fn inset_starting(&self, offset: usize) -> Option<&'t Inset> {
        self.insets.iter().find(|inset| inset.range.start == offset)
    }

    /// The part that the letter at a place stands for, if that is an inset's.
    pub fn inset_at(&self, place: usize) -> Option<&'t Mention> {
        Some(&self.inset_starting(self.offsets[place])?.mention)
    }

    fn drop_last_word_if_idle(&mut self) {
        let is_in_word = |c: &char| is_latin(*c) || *c == '\'';
        let start = self.chars.iter().rposition(|c| !is_in_word(c)).map_or(0, |before| before + 1);
        let word = &self.chars[start..];
        if DROPPED_WORDS.iter().any(|dropped| dropped.chars().eq(word.iter().copied())) {
            self.chars.truncate(start);
            self.offsets.truncate(start);
        }
    }

    pub fn len(&self) -> usize {
        self.chars.len()
    }

    pub fn get(&self, place: usize) -> Option<char> {
        self.chars.get(place).copied()
    }

    /// The character before a place.
    pub fn before(&self, place: usize) -> Option<char> {
        self.get(place.checked_sub(1)?)
    }

    /// Where the run of characters from `start` that pass a test ends.
    pub fn end_of_run(&self, start: usize, belongs: impl Fn(char) -> bool) -> usize {
        start + self.chars[start..].iter().take_while(|&&c| belongs(c)).count()
    }

    /// Whether a place is inside a word of Latin letters or a number, where nothing may start or end.
    pub fn is_inside_word(&self, place: usize) -> bool {
        let (Some(before), Some(after)) = (self.before(place), self.get(place)) else { return false };
        let is_contraction = after == '\'' && self.get(place + 1).is_some_and(is_latin);
        let follows_apostrophe = before == '\'' && self.before(place - 1).is_some_and(is_latin);
        (is_latin(before) && (is_latin(after) || is_contraction))
            || (follows_apostrophe && is_latin(after))
            || (before.is_ascii_digit() && after.is_ascii_digit())
    }

    /// Where a word of the lexicon ends, if it is at `start`.
    pub fn end_of(&self, word: &str, start: usize) -> Option<usize> {
        let mut end = start;
        for c in word.chars() {
            let wanted = if c == '_' { ' ' } else { c };
            if self.get(end) != Some(wanted) {
                return None;
            }
            end += 1;
        }
        if self.is_inside_word(end) { None } else { Some(end) }
    }

    pub fn spelling(&self, range: Range<usize>) -> String {
        self.chars[range].iter().collect()
    }

    /// Some characters as they were typed.
    fn typed(&self, range: Range<usize>) -> &'t str {
        self.text[self.offsets[range.start]..self.offsets[range.end]].trim()
    }

    pub fn aside(&self, mut range: Range<usize>) -> Aside {
        // The comma before a remark is no part of it.
        if !self.is_note && range.len() > 1 && matches!(self.chars[range.start], '、' | ',') {
            range.start += 1;
        }
        Aside { offset: self.offsets[range.start], words: self.typed(range).into(), reason: String::new() }
    }

    /// Whose characters the asker likely reads.
    pub fn readership(&self) -> Option<Readership> {
        match self.language {
            Vocabulary::Japanese => Some(Readership::Japanese),
            Vocabulary::English => {
                let text = self.spelling(0..self.len());
                NAMES_OF_SCRIPTS
                    .iter()
                    .find(|(name, _)| text.contains(name))
                    .map(|&(_, readership)| readership)
                    .or_else(|| {
                        self.chars.iter().any(|&c| is_only_simplified(c)).then_some(Readership::Simplified)
                    })
            }
            _ => self.chinese_readership(),
        }
    }

    fn chinese_readership(&self) -> Option<Readership> {
        let (simplified, traditional) = (Readership::Simplified, Readership::Traditional);
        let count_only = |one: Readership, other: Readership| {
            self.chars.iter().filter(|&&c| one.meets(c) && !other.meets(c)).count()
        };
        match count_only(simplified, traditional).cmp(&count_only(traditional, simplified)) {
            Ordering::Greater => Some(simplified),
            Ordering::Less => Some(traditional),
            // Readers of traditional characters mostly say 部 for a radical.
            Ordering::Equal => self.text.contains("字旁").then_some(simplified),
        }
    }
}

fn is_only_simplified(c: char) -> bool {
    is_han(c)
        && Readership::Simplified.meets(c)
        && !Readership::Traditional.meets(c)
        && !Readership::Japanese.meets(c)
}

fn usual_form(c: char) -> char {
    match c {
        _ if c.is_whitespace() => ' ',
        '’' => '\'',
        // These are the full-width and half-width forms.
        '\u{FF01}'..='\u{FF9D}' => [c].into_iter().nfkc().next().unwrap_or(c).to_ascii_lowercase(),
        _ => c.to_ascii_lowercase(),
    }
}

/// Kana make a question Japanese. One with more English words than Han characters is English, and
/// so is one with a word between two of them.
fn language_of(text: &str) -> Vocabulary {
    let hiragana = text.chars().filter(|&c| is_hiragana(c)).count();
    let katakana = text.chars().filter(|&c| is_katakana(c)).count();
    let han = text.chars().filter(|&c| is_han(c)).count();
    let latin_words = text.split(|c| !is_latin(c)).filter(|word| !word.is_empty()).count();

    if latin_words > 0 && 2 * latin_words >= han + hiragana {
        Vocabulary::English
    } else if hiragana > 0 || katakana > han {
        Vocabulary::Japanese
    } else {
        Vocabulary::Chinese
    }
}
