//! Reads parts that are spelt in Latin letters, by people who have no input method.
//!
//! | spelling | examples |
//! |---|---|
//! | pinyin, with spaces, with apostrophes or run together | `mu mu`, `jin'tong`, `hehuo` |
//! | a radical's name in pinyin | `caozitou hua`, `muzipang qiao` |
//! | romaji | `ninben ki`, `onna ko` |
//!
//! A reading stands for every common character that has it. A word that is run together is cut into
//! syllables in each way that it can be, since `xian` may be `xi'an`.

use super::keyword::{Keyword, PartPlace};
use super::layout::layouts;
use super::letters::is_latin;
use super::lexicon::{Vocabulary, place_in_name};
use super::phrases::{Label, LabelSource, Phrase};
use super::readings::MAX_READINGS;
use crate::han::{self, is_han};
use crate::like::costs::Cost;
use crate::like::description::{Component, Description, Likelihood, Readership};
use crate::like::read::guesses;
use crate::model::han_tables::layout::Language;

/// A character is seldom described by more parts than this, and each further one multiplies the readings.
const MAX_PARTS: usize = 5;
/// The longest syllable is `zhuang`, and a tone may follow.
const MAX_SYLLABLE_LETTERS: usize = 7;
/// The most ways to read the words so far that are kept.
const MAX_WAYS: usize = 4;

/// Each part costs this much, so that `xian` is one part before it is two.
const PER_PART: Cost = 3;
/// Pinyin is far more often meant than romaji, where a text may be either.
const ROMAJI: Cost = 7;
/// One part alone is no description, so `mumu` is two.
const ONE_PART: Cost = 12;

/// One way to read some words.
#[derive(Clone, Default)]
struct Way {
    phrases: Vec<Phrase>,
    cost: Cost,
}

impl Way {
    fn with(&self, component: Component, place: Option<PartPlace>) -> Way {
        let labels = Vec::from_iter(place.map(|place| Label { place, source: LabelSource::Name }));
        let mut phrases = self.phrases.clone();
        phrases.push(Phrase::new(component, labels));
        Way { phrases, cost: self.cost + PER_PART }
    }
}

/// Returns the readings of a text, the likeliest first, or none if it is no such spelling.
/// `language` is the one that the user has said is meant.
pub fn read_spelling(text: &str, language: Option<Language>) -> Vec<Description> {
    let text = text.to_lowercase();
    let is_separator = |c: char| c.is_whitespace() || "'’+＋,，-".contains(c);
    let is_spelt = |c: char| is_latin(c) || c.is_ascii_digit() || c == ':' || is_han(c) || is_separator(c);
    if !text.contains(is_latin) || !text.chars().all(is_spelt) {
        return Vec::new();
    }
    let words: Vec<&str> = text.split(is_separator).filter(|word| !word.is_empty()).collect();

    let mut readings = Vec::new();
    if matches!(language, None | Some(Language::Mandarin | Language::Cantonese)) {
        add_readings(&words, Language::Mandarin, 0, &mut readings);
    }
    if matches!(language, None | Some(Language::Japanese)) {
        add_readings(&words, Language::Japanese, ROMAJI, &mut readings);
    }
    readings.sort_by_key(|reading| reading.cost);
    readings.truncate(MAX_READINGS);

    let best_cost = readings.first().map_or(0, |reading| reading.cost);
    let describe = |reading: SpeltReading| {
        let excess = reading.cost - best_cost;
        let is_romaji = reading.language == Language::Japanese;
        let readership = Some(if is_romaji { Readership::Japanese } else { Readership::Simplified });
        let likelihood = Likelihood { readership, ..Likelihood::with_doubt(excess) };
        Description { likelihood: Some(likelihood), ..Description::of(reading.shape, text.len()) }
    };
    readings.into_iter().map(describe).collect()
}

struct SpeltReading {
    shape: Component,
    language: Language,
    cost: Cost,
}

fn add_readings(words: &[&str], language: Language, language_cost: Cost, readings: &mut Vec<SpeltReading>) {
    let mut ways = vec![Way::default()];
    for word in words {
        ways = read_word(word, language, &ways);
    }
    for way in ways {
        let cost_alone = if way.phrases.len() == 1 { ONE_PART } else { 0 };
        // People spell parts in the order of writing, and a reading fits too much in any other.
        for block in layouts(&way.phrases, None).into_iter().take(1) {
            let cost = language_cost + way.cost + cost_alone + block.cost;
            readings.push(SpeltReading { shape: block.component, language, cost });
        }
    }
}

/// Extends each way by one word, which may be several parts run together.
fn read_word(word: &str, language: Language, ways: &[Way]) -> Vec<Way> {
    // `ways_at[offset]` has the ways to read the word up to that byte.
    let mut ways_at = vec![Vec::new(); word.len() + 1];
    ways_at[0] = ways.to_vec();
    for (start, _) in word.char_indices() {
        let earlier = likeliest(std::mem::take(&mut ways_at[start]));
        if earlier.is_empty() {
            continue;
        }
        for piece in pieces_at(word, start, language) {
            for way in earlier.iter().filter(|way| way.phrases.len() < MAX_PARTS) {
                ways_at[piece.end].push(way.with(piece.component.clone(), piece.place));
            }
        }
    }
    likeliest(std::mem::take(&mut ways_at[word.len()]))
}

fn likeliest(mut ways: Vec<Way>) -> Vec<Way> {
    ways.sort_by_key(|way| way.cost);
    ways.truncate(MAX_WAYS);
    ways
}

/// A part that is spelt by some of a word's letters.
struct Piece {
    end: usize,
    component: Component,
    place: Option<PartPlace>,
}

fn pieces_at(word: &str, start: usize, language: Language) -> Vec<Piece> {
    let rest = &word[start..];
    if let Some(c) = rest.chars().next().filter(|&c| is_han(c)) {
        return vec![Piece { end: start + c.len_utf8(), component: Component::Character(c), place: None }];
    }
    let letters = &rest[..rest.find(is_han).unwrap_or(rest.len())];
    let mut pieces = if language == Language::Japanese { romaji(letters) } else { pinyin(letters) };
    for piece in &mut pieces {
        piece.end += start;
    }
    pieces
}

/// Romaji is read only in whole words. Run together, nearly any letters would be some readings.
fn romaji(word: &str) -> Vec<Piece> {
    let named = han::parts_called(word);
    let kana = han::romaji_as_kana(word);
    let named_in_kana = kana.iter().find(|kana| !han::parts_called(kana).is_empty());

    let (component, place) = match named_in_kana {
        // An English name such as "tree" is the formal reader's to read.
        _ if kana.is_empty() => return Vec::new(),
        Some(name) if place_in_name(name).is_some() => {
            (Some(guesses::named_part(word, &han::parts_called(name))), place_in_name(name))
        }
        _ if !named.is_empty() && place_in_name(word).is_some() => {
            (Some(guesses::named_part(word, &named)), place_in_name(word))
        }
        _ => (guesses::read_in_romaji(word, &kana), None),
    };
    Vec::from_iter(component.map(|component| Piece { end: word.len(), component, place }))
}

/// The names and the syllables that start these letters.
fn pinyin(letters: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for (keyword, end) in keywords_starting(letters) {
        if let Keyword::Name(parts, place) = keyword {
            let parts: Vec<char> = parts.chars().collect();
            pieces.push(Piece { end, component: guesses::named_part(&letters[..end], &parts), place });
        }
    }

    let ends = letters.char_indices().map(|(start, c)| start + c.len_utf8()).take(MAX_SYLLABLE_LETTERS);
    for end in ends {
        // Inside a word, a syllable that starts with a vowel has an apostrophe before it, and a tone is never left behind.
        if letters[end..].starts_with(|c: char| c.is_ascii_digit() || "iuv:".contains(c)) {
            continue;
        }
        let Some(component) = guesses::read_in_mandarin(&letters[..end]) else { continue };
        for (keyword, length) in keywords_starting(&letters[end..]) {
            if let Keyword::Radical(place) = keyword {
                pieces.push(Piece { end: end + length, component: component.clone(), place });
            }
        }
        pieces.push(Piece { end, component, place: None });
    }
    pieces
}

/// The words of pinyin's vocabulary that start these letters, each with its length.
fn keywords_starting(letters: &str) -> impl Iterator<Item = (Keyword, usize)> {
    let listed = Vocabulary::Pinyin.words_starting_with(letters.chars().next().unwrap_or_default());
    listed.filter(|listed| letters.starts_with(listed.word)).map(|listed| (listed.keyword, listed.word.len()))
}
