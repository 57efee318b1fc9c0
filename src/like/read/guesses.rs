//! Finds the parts that the words of a question stand for: names, readings and meanings.
//!
//! The formal notations price each later guess a little higher, as `words` does. A question says less
//! exactly what it means. So here a name stands for every form of its radical, and a reading for every
//! common character that has it, at one price. The commonest character that fits then comes first.

use std::cmp::Reverse;

use super::kana::is_hiragana;
use super::words::{MAX_KEPT_WORDS, is_customary_reading, keep_common, parts_named, with_simplified};
use crate::han::{self, Gloss, Resemblance, StrokeCounting};
use crate::like::costs::{self, Cost};
use crate::like::description::{Component, Word, WordMeaning};
use crate::model::eids::Text;
use crate::model::han_tables::layout::Language;
use crate::support::memo::Memo;

/// A simple character is likelier to be a part. In ordering guesses, each stroke counts as this much rarity.
const RARITY_PER_STROKE: u32 = 6;
/// The most guesses from one meaning. Past these, the word is only mentioned in passing in a definition.
const MAX_GUESSES_FROM_MEANING: usize = 24;

/// A character with so many strokes more than one that is drawn like it gives that one its name, as 草 does 艹.
const NAMESAKE_EXTRA_STROKES: u32 = 2;
/// Smaller parts are drawn like too many others for a name to stand for those too.
const MIN_STROKES_OF_REDRAWN_NAME: u32 = 4;

// What a guess costs besides, if its word is not the character's first sense or its usual kind of reading.
const LATER_SENSE: Cost = 1;
const PASSING_MENTION: Cost = 4;
const ON_READING: Cost = 1;
const LATER_READING: Cost = 4;

/// English plurals that no rule gives.
const IRREGULAR_PLURALS: [(&str, &str); 8] = [
    ("men", "man"),
    ("women", "woman"),
    ("children", "child"),
    ("feet", "foot"),
    ("knives", "knife"),
    ("mice", "mouse"),
    ("oxen", "ox"),
    ("leaves", "leaf"),
];

fn strokes(c: char) -> u32 {
    StrokeCounting::Unihan.strokes(c).unwrap_or(0)
}

/// Makes a word of some meanings, keeping the first of each class. Returns `None` if there are none.
fn word(text: &str, meanings: impl IntoIterator<Item = WordMeaning>) -> Option<Component> {
    let mut kept: Vec<WordMeaning> = Vec::new();
    let mut classes = Vec::new();
    for meaning in meanings {
        let class = han::class_of(meaning.part);
        if !classes.contains(&class) {
            classes.push(class);
            kept.push(meaning);
        }
    }
    if kept.is_empty() {
        return None;
    }
    Some(Component::Word(Word { text: text.into(), meanings: kept }))
}

fn at_cost(parts: impl IntoIterator<Item = char>, cost: Cost) -> impl Iterator<Item = WordMeaning> {
    parts.into_iter().map(move |part| WordMeaning { part, cost })
}

/// The forms that a character takes as a radical: 草 is 艹, 玉 is 王, and 金 is itself or 钅.
pub fn radical_forms(c: char) -> Vec<char> {
    let class = han::class_of(c);
    let mut forms = vec![c];
    let mut may_be_simplified = false;
    for (other, resemblance) in han::look_alikes(class) {
        match resemblance {
            Resemblance::Side => forms.push(other),
            // The class of 艹 is led by 艸, which is no smaller than 草, so each of its forms is measured.
            Resemblance::Drawn if han::forms_of(other).any(|form| is_namesake(c, form)) => {
                forms.insert(0, other)
            }
            Resemblance::Variant => may_be_simplified = true,
            _ => {}
        }
    }
    if may_be_simplified {
        forms.extend(with_simplified(&[c]));
    }
    forms
}

fn is_namesake(c: char, radical: char) -> bool {
    strokes(radical) > 0
        && strokes(c) >= strokes(radical) + NAMESAKE_EXTRA_STROKES
        && han::commonness(c) > han::commonness(radical)
}

/// The part that 金字旁 or 草かんむり names.
pub fn radical_named_after(c: char) -> Component {
    let forms = radical_forms(c);
    word(&format!("{c}-radical"), at_cost(forms, 0)).unwrap_or(Component::Character(c))
}

/// The part with a name, which is any of `parts`. It is sure only if those are all one radical.
pub fn named_part(name: &str, parts: &[char]) -> Component {
    let is_one_radical = parts.iter().all(|&part| han::are_forms_of_one(part, parts[0]) || part == parts[0]);
    let cost = if is_one_radical { 0 } else { costs::STAND_IN };

    // Japanese has no simplified radicals.
    let mut forms = if name.starts_with(is_hiragana) { parts.to_vec() } else { with_simplified(parts) };
    for &part in parts {
        // Unicode names the radical 靑 "blue", and people mean 青 too.
        let redrawn = han::look_alikes(han::class_of(part)).filter(|&(_, how)| how == Resemblance::Drawn);
        let is_usual = |&other: &char| {
            strokes(other) >= MIN_STROKES_OF_REDRAWN_NAME
                && strokes(other) <= strokes(part)
                && han::commonness(other) > 0
        };
        if han::forms_of(han::class_of(part)).count() == 1 {
            forms.extend(redrawn.map(|(other, _)| other).filter(is_usual));
        }
    }
    word(name, at_cost(forms, cost)).unwrap_or(Component::Unknown)
}

/// What "the old form of 楽" is. The person may have typed that form already, so it stays a meaning.
pub fn in_other_spelling(component: Component) -> Component {
    let Component::Character(c) = component else { return component };
    let mut spellings = vec![c];
    for (other, resemblance) in han::look_alikes(han::class_of(c)) {
        if matches!(resemblance, Resemblance::Variant | Resemblance::Drawn) && han::commonness(other) > 0 {
            spellings.push(other);
        }
    }
    // An old or traditional form is the fuller one.
    spellings.sort_by_key(|&spelling| Reverse(strokes(spelling)));
    let fullest = at_cost(spellings.first().copied(), costs::STAND_IN);
    let others = at_cost(spellings, 2 * costs::STAND_IN);
    word(&format!("{c}-variant"), fullest.chain(others)).unwrap_or(component)
}

/// Keeps the characters that people know, and puts those that are likeliest as parts first.
fn likeliest_parts(mut characters: Vec<char>) -> Vec<char> {
    keep_common(&mut characters);
    characters.sort_by_key(|&c| RARITY_PER_STROKE * strokes(c) + u32::from(u8::MAX - han::commonness(c)));
    characters
}

fn read_as(reading: &str, language: Language) -> Vec<char> {
    likeliest_parts(han::characters_read_in(reading, &[language]))
}

pub fn read_in_mandarin(syllable: &str) -> Option<Component> {
    static PARTS: Memo<String, Option<Component>> = Memo::new(MAX_KEPT_WORDS);
    PARTS.get_or_make(syllable.to_owned(), |syllable| look_up_mandarin(syllable))
}

fn look_up_mandarin(syllable: &str) -> Option<Component> {
    // 嗯 is read n, but nobody spells a part so.
    if syllable.is_ascii() && !syllable.contains(['a', 'e', 'i', 'o', 'u', 'v']) {
        return None;
    }
    let mut meanings = Vec::new();
    for c in read_as(syllable, Language::Mandarin) {
        // Dictionaries read 灬 as biāo, but people call such a form after its radical.
        let is_usual = is_customary_reading(c, syllable) && !is_form_of_commoner(c);
        let rarity = if is_usual { 0 } else { LATER_READING };
        meanings.extend(at_cost(radical_forms(c), costs::GUESS + rarity));
    }
    meanings.sort_by_key(|meaning| meaning.cost);
    word(syllable, meanings)
}

fn is_form_of_commoner(c: char) -> bool {
    han::commonness(han::class_of(c)) > han::commonness(c)
}

pub fn read_in_japanese(kana: &str) -> Option<Component> {
    read_in_romaji(kana, &[kana.to_owned()])
}

/// `kana` are the ways to write `romaji`. People mostly call a part by its kun reading, which Unihan has in hiragana.
pub fn read_in_romaji(romaji: &str, kana: &[String]) -> Option<Component> {
    static PARTS: Memo<(String, Vec<String>), Option<Component>> = Memo::new(MAX_KEPT_WORDS);
    PARTS.get_or_make((romaji.to_owned(), kana.to_vec()), |(romaji, kana)| look_up_romaji(romaji, kana))
}

fn look_up_romaji(romaji: &str, kana: &[String]) -> Option<Component> {
    let mut meanings = Vec::new();
    for spelling in kana {
        meanings.extend(at_cost(han::parts_called(spelling), costs::GUESS));
        for c in read_as(spelling, Language::Japanese) {
            let is_kun = Gloss::of(Text::Char(c))
                .readings(Language::Japanese)
                .split(' ')
                .any(|listed| listed == spelling);
            meanings.extend(at_cost(radical_forms(c), costs::GUESS + if is_kun { 0 } else { ON_READING }));
        }
    }
    meanings.sort_by_key(|meaning| meaning.cost);
    word(romaji, meanings)
}

#[derive(Clone)]
pub struct EnglishGuess {
    pub component: Component,
    /// The word is a part's name, and not merely in some definitions.
    pub is_name: bool,
}

/// What an English word stands for, in the singular or the plural. Definitions are searched only if `may_guess`.
pub fn meant_in_english(text: &str, may_guess: bool) -> Option<EnglishGuess> {
    static GUESSES: Memo<(String, bool), Option<EnglishGuess>> = Memo::new(MAX_KEPT_WORDS);
    GUESSES.get_or_make((text.to_owned(), may_guess), |(text, may_guess)| look_up_english(text, *may_guess))
}

fn look_up_english(text: &str, may_guess: bool) -> Option<EnglishGuess> {
    let spellings = singulars(text);
    for spelling in &spellings {
        let named = if may_guess { parts_named(spelling) } else { han::parts_called(spelling) };
        if !named.is_empty() {
            return Some(EnglishGuess { component: named_part(text, &named), is_name: true });
        }
    }
    if !may_guess {
        return None;
    }

    let mut meanings = Vec::new();
    for spelling in &spellings {
        for part in likeliest_parts(han::characters_meaning(spelling).unwrap_or_default()) {
            meanings.push(WordMeaning { part, cost: costs::GUESS + remoteness(part, spelling) });
        }
    }
    meanings.sort_by_key(|meaning| meaning.cost);
    meanings.truncate(MAX_GUESSES_FROM_MEANING);
    Some(EnglishGuess { component: word(text, meanings)?, is_name: false })
}

/// The word, and then each word that it may be the plural of.
fn singulars(word: &str) -> Vec<&str> {
    let irregular =
        IRREGULAR_PLURALS.iter().find(|&&(plural, _)| plural == word).map(|&(_, singular)| singular);
    let stems = [Some(word), irregular, word.strip_suffix('s'), word.strip_suffix("es")];
    stems.into_iter().flatten().filter(|stem| stem.len() > 1).collect()
}

/// How far a word is from being what a character chiefly means.
fn remoteness(c: char, word: &str) -> Cost {
    let is_word = |sense: &str| {
        let sense = sense.split('(').next().unwrap_or_default().trim();
        ["to ", "a ", "an ", "the "]
            .iter()
            .fold(sense, |rest, article| rest.strip_prefix(article).unwrap_or(rest))
            == word
    };
    let gloss = Gloss::of(Text::Char(c));
    if is_word(gloss.brief_meaning()) {
        0
    } else if gloss.meaning().split([',', ';']).any(is_word) {
        LATER_SENSE
    } else {
        PASSING_MENTION
    }
}

/// Whether a word's part may be the character `c`.
pub fn may_stand_for(component: &Component, c: char) -> bool {
    let Component::Word(word) = component else { return false };
    word.meanings.iter().any(|meaning| han::class_of(meaning.part) == han::class_of(c))
        || (word.text.is_ascii() && singulars(&word.text).into_iter().any(|spelling| has_sense(c, spelling)))
}

fn has_sense(c: char, word: &str) -> bool {
    Gloss::of(Text::Char(c))
        .meaning()
        .split(|letter: char| !letter.is_alphabetic())
        .any(|sense| sense == word)
}

/// The parts that so many dots may be.
pub fn dots(component: &Component, count: u8) -> Option<&'static str> {
    let is_dot = component.likeliest_character() == Some('丶');
    [(2, "冫丷⺀"), (3, "氵⺍"), (4, "灬")]
        .into_iter()
        .find(|&(dots, _)| is_dot && dots == count)
        .map(|(_, parts)| parts)
}
