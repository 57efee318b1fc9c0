//! Unihan's readings and meanings: those of a character, and the characters that have a given one.

use crate::model::eids::Text;
use crate::model::han_tables::layout::{Language, PackedStrings, slot, words_of_meaning};
use crate::model::han_tables::pronunciation::Pronunciation;

/// The gloss of each slot, end to end. Each has the readings in each language and then the meaning, with
/// tabs between. The compiler has checked that this is UTF-8, so no look-up has to.
static GLOSSES: &str = include_str!(concat!(env!("OUT_DIR"), "/glosses.txt"));
/// Where each slot's gloss starts, and then where the last one ends, as little-endian `u32`s.
static GLOSS_STARTS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/gloss_starts.bin"));

/// A string for each distinct reading, sorted. It has the reading's bare letters, its spelling, its
/// language and its characters, with tabs between: `xiang`, `xiǎng`, `mandarin` and `…想…`.
static BY_READING: PackedStrings<'_> =
    PackedStrings::new(include_bytes!(concat!(env!("OUT_DIR"), "/by_reading.bin")));

/// A string for each word of the meanings, sorted. It has the word, a tab, and its characters in order.
static BY_WORD: PackedStrings<'_> =
    PackedStrings::new(include_bytes!(concat!(env!("OUT_DIR"), "/by_word.bin")));

/// How a character is read, and what it means. Whatever is not known is an empty string.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gloss {
    /// The readings in each language, in the order of [`Language::ALL`].
    readings: [&'static str; Language::ALL.len()],
    meaning: &'static str,
}

impl Gloss {
    /// The gloss of an entry's head. It is empty for a word.
    pub fn of(head: Text<'_>) -> Gloss {
        let mut gloss = Gloss::default();
        let Some(character) = head.base_character() else {
            return gloss;
        };

        // Empty fields at the end are not stored.
        let mut rest = stored_gloss(character);
        for readings in &mut gloss.readings {
            // The fields are so short that a plain loop finds a tab sooner than `split` does.
            let Some(tab) = rest.bytes().position(|byte| byte == b'\t') else {
                *readings = rest;
                return gloss;
            };
            *readings = &rest[..tab];
            rest = &rest[tab + 1..];
        }
        gloss.meaning = rest;
        gloss
    }

    /// The readings in one language, with spaces between. In Mandarin the customary one is first.
    pub fn readings(&self, language: Language) -> &'static str {
        self.readings[language as usize]
    }

    pub fn meaning(&self) -> &'static str {
        self.meaning
    }

    /// The first sense of the meaning, without any remarks in brackets that come before it.
    /// For `(same as 丘) hillock, mound` that is `hillock`.
    pub fn brief_meaning(&self) -> &'static str {
        let mut meaning = self.meaning;
        while let Some(unclosed) = meaning.strip_prefix('(')
            && let Some((_remark, after)) = unclosed.split_once(')')
        {
            let rest = after.trim_start_matches([' ', ',', ';']);
            // A remark with nothing after it is better than no meaning at all.
            if rest.is_empty() {
                return meaning;
            }
            meaning = rest;
        }

        let first_sense = meaning.split([';', ',', '(']).next().unwrap_or_default();
        first_sense.trim_end()
    }
}

#[inline]
fn stored_gloss(character: char) -> &'static str {
    let (starts, _) = GLOSS_STARTS.as_chunks();
    let start_of = |slot: usize| u32::from_le_bytes(starts[slot]) as usize;
    let slot = slot(character);
    &GLOSSES[start_of(slot)..start_of(slot + 1)]
}

/// The characters that have this reading in any language, in order of code point.
pub fn characters_read_as(text: &str) -> Vec<char> {
    characters_read_in(text, &Language::ALL)
}

/// The characters that have this reading in one of some languages, in order of code point.
pub fn characters_read_in(text: &str, languages: &[Language]) -> Vec<char> {
    let wanted = Pronunciation::new(text);
    let mut characters = characters_listed_under(&wanted, languages);

    // Only Mandarin is respelt, since Vietnamese has a true luê.
    if languages.contains(&Language::Mandarin)
        && let Some(pinyin) = wanted.respelt_as_pinyin()
    {
        characters.extend(characters_listed_under(&pinyin, &[Language::Mandarin]));
    }

    characters.sort_unstable();
    characters.dedup();
    characters
}

/// The characters of each listed reading that has the wanted letters, and whatever else was typed.
fn characters_listed_under(wanted: &Pronunciation, languages: &[Language]) -> Vec<char> {
    let prefix = format!("{}\t", wanted.letters);

    let mut characters = Vec::new();
    for listed in BY_READING.after_prefix(&prefix).filter_map(ListedReading::parse) {
        let pronunciation = Pronunciation::new(listed.spelling);
        if languages.contains(&listed.language) && wanted.allows(&pronunciation, listed.language) {
            characters.extend(listed.characters.chars());
        }
    }
    characters
}

/// One string of [`BY_READING`], after its bare letters.
struct ListedReading<'a> {
    spelling: &'a str,
    language: Language,
    characters: &'a str,
}

impl<'a> ListedReading<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let (spelling, rest) = text.split_once('\t')?;
        let (language_name, characters) = rest.split_once('\t')?;
        let language = Language::ALL.into_iter().find(|language| language.name() == language_name)?;
        Some(ListedReading { spelling, language, characters })
    }
}

/// The characters whose meanings have all the words of the text, in order of code point.
/// Returns `None` if the text has no words.
pub fn characters_meaning(text: &str) -> Option<Vec<char>> {
    let mut words = words_of_meaning(text);
    let mut characters = characters_with_word(&words.next()?);
    for word in words {
        let with_word = characters_with_word(&word);
        characters.retain(|c| with_word.binary_search(c).is_ok());
    }
    Some(characters)
}

fn characters_with_word(word: &str) -> Vec<char> {
    let prefix = format!("{word}\t");
    BY_WORD.after_prefix(&prefix).flat_map(str::chars).collect()
}
