//! Finds the parts that a word or a sign stands for.
//!
//! A word may be the name of a part, such as `sanzui` for 水. Failing that, it may be a reading or a meaning,
//! such as `mu`, and the part has to be guessed. A sign, such as イ, is typed for the part that it looks like.

use unicode_normalization::UnicodeNormalization;

use super::kana::{is_hiragana, to_hiragana};
use crate::han::{self, Gloss, NamedSet, Resemblance, StrokeCounting};
use crate::like::costs::{self, Cost};
use crate::like::description::{Component, Word, WordMeaning};
use crate::model::eids::Text;
use crate::model::han_tables::layout::Language;
use crate::model::ids::is_unknown;
use crate::support::diagnostic::excerpt;
use crate::support::memo::Memo;

/// The signs that people type for a part that they can't give, besides an IDS's question mark.
const UNKNOWN_SIGNS: [char; 4] = ['□', '※', '〓', '\u{FFFD}'];

/// A name in ASCII that is no longer than this may be a reading too, as `sun` is.
const MAX_AMBIGUOUS_NAME_LENGTH: usize = 4;

/// A part is guessed only among the characters of these sets, which people can be expected to know.
const COMMON_SETS: [&str; 4] = ["joyo", "gb2312", "hanja", "iicore"];
const JAPANESE_SET: &str = "jis0213";
/// The most guesses for one word. More would find rarer parts, but let more wrong entries match.
const MAX_GUESSES: usize = 14;
/// The cost of a guess rises by 1 after each so many likelier ones.
const GUESSES_PER_COST: usize = 4;
/// It rises by this much for another language's reading or a later sense, if the word is some character's chief meaning.
const MINOR_SENSE: Cost = 3;

// Guesses are ordered by their commonness, which runs to 255, less these penalties.

/// Other languages' readings than Mandarin's, and later senses, are seldom what is meant.
const PENALTY_FOR_MINOR_SENSE: i64 = 100;
/// A simple character is likelier to be a part than a complex one.
const PENALTY_PER_STROKE: i64 = 6;

/// How many words' meanings are remembered. That is more than there are syllables, or words in most batches.
pub const MAX_KEPT_WORDS: usize = 4096;

/// How many names are suggested for a word that means nothing.
const SUGGESTED_NAMES: usize = 3;

/// Tells what a single character stands for. The error is a message for the user.
pub fn meaning_of_character(c: char) -> Result<Component, String> {
    if StrokeCounting::Unihan.strokes(c).is_some() {
        return Ok(Component::Character(c));
    }
    if is_unknown(c) || UNKNOWN_SIGNS.contains(&c) {
        return Ok(Component::Unknown);
    }
    if let Some(parts) = parts_for_sign(c) {
        let parts: Vec<char> = parts.chars().collect();
        return Ok(Component::Word(Word { text: c.into(), meanings: as_meanings(&parts) }));
    }
    if c.is_ascii() || c.is_control() {
        return Err(format!("{c:?} is no part, and no operator of a description"));
    }
    Ok(Component::Character(c))
}

fn parts_for_sign(sign: char) -> Option<&'static str> {
    if let Some(parts) = han::parts_shaped_like(sign) {
        return Some(parts);
    }
    // Half-width katakana are the same signs as the usual ones.
    let normalized = [sign].into_iter().nfkc().next()?;
    han::parts_shaped_like(normalized)
}

/// Tells what a word stands for: first the parts that it names, and then guesses. The error is a message for
/// the user.
pub fn meaning_of_word(text: &str) -> Result<Component, String> {
    static MEANINGS: Memo<String, Result<Component, String>> = Memo::new(MAX_KEPT_WORDS);
    MEANINGS.get_or_make(text.to_owned(), |text| look_up_word(text))
}

fn look_up_word(text: &str) -> Result<Component, String> {
    let word = to_hiragana(&text.to_lowercase());
    let named = parts_named(&word);

    let parts =
        if word.starts_with(is_hiragana) { without_simplified(&named) } else { with_simplified(&named) };
    let mut meanings = as_meanings(&parts);

    let guesses = guesses_for(&word, !named.is_empty());
    let is_english = guesses.iter().any(|&guess| is_in_brief_meaning(guess, &word));
    for (rank, part) in guesses.into_iter().enumerate() {
        if meanings.iter().all(|known| known.part != part) {
            // 七 is read cat in Cantonese, but whoever types that means 猫.
            let remoteness = if is_english && !is_chief_sense(part, &word) { MINOR_SENSE } else { 0 };
            let cost = costs::GUESS + remoteness + (rank / GUESSES_PER_COST) as Cost;
            meanings.push(WordMeaning { part, cost });
        }
    }

    if meanings.is_empty() {
        return Err(format!(
            "'{}' is no name of a part, and no reading or meaning of a common character; the nearest names are {}",
            excerpt(text),
            nearest_names(&word).join(", ")
        ));
    }
    Ok(Component::Word(Word { text: text.into(), meanings }))
}

/// The parts that have this everyday name, or else the radical that has it as its name in Unicode.
pub fn parts_named(word: &str) -> Vec<char> {
    let mut parts = han::parts_called(word);
    if parts.is_empty() && word.is_ascii() {
        parts.extend(han::radical_called(word));
    }
    parts
}

/// Prices the parts that a name or a sign stands for. They cost nothing if they are all forms of one part.
fn as_meanings(parts: &[char]) -> Vec<WordMeaning> {
    let is_one_class = parts.iter().all(|&part| han::class_of(part) == han::class_of(parts[0]));
    let cost = if is_one_class { 0 } else { costs::STAND_IN };
    parts.iter().map(|&part| WordMeaning { part, cost }).collect()
}

/// Adds the simplified forms of some radicals, since a radical's name is also that of its simplified form.
pub fn with_simplified(parts: &[char]) -> Vec<char> {
    let mut all = parts.to_vec();
    for variant in parts.iter().flat_map(|&part| han::component_forms(part)) {
        let class = han::class_of(variant);
        let is_new = all.iter().all(|&known| han::class_of(known) != class);
        if is_new && parts.iter().any(|&part| is_other_spelling(part, class)) {
            all.push(class);
        }
    }
    all
}

/// Japanese has no simplified radicals, so いとへん is exactly 糸 and never 纟.
fn without_simplified(parts: &[char]) -> Vec<char> {
    let is_japanese =
        |part: char| NamedSet::all().any(|set| set.name() == JAPANESE_SET && set.contains(part));
    parts.iter().copied().filter(|&part| part == parts[0] || is_japanese(part)).collect()
}

/// Whether the table of look-alikes has `class` as another spelling of `part`.
fn is_other_spelling(part: char, class: char) -> bool {
    han::look_alikes(han::class_of(part))
        .any(|(other, resemblance)| other == class && resemblance == Resemblance::Variant)
}

/// The common characters that have a word as a reading or a meaning, those that are likeliest as parts first.
fn guesses_for(word: &str, is_name: bool) -> Vec<char> {
    let mut guesses = Vec::new();
    if !is_name || (word.is_ascii() && word.len() <= MAX_AMBIGUOUS_NAME_LENGTH) {
        guesses = han::characters_read_as(word);
    }
    if !is_name {
        guesses.extend(han::characters_meaning(word).unwrap_or_default());
    }

    keep_common(&mut guesses);
    guesses.sort_by_cached_key(|&c| unlikeliness(c, word));
    guesses.truncate(MAX_GUESSES);
    guesses
}

/// Keeps the characters that people can be expected to know.
pub fn keep_common(characters: &mut Vec<char>) {
    let sets: Vec<NamedSet> = NamedSet::all().filter(|set| COMMON_SETS.contains(&set.name())).collect();
    characters.retain(|&c| sets.iter().any(|set| set.contains(c)));
}

/// A number that is lower for a character that is likelier to be the part that a word means.
fn unlikeliness(c: char, word: &str) -> i64 {
    let strokes = StrokeCounting::Unihan.strokes(c).unwrap_or(0);
    let mut penalty = PENALTY_PER_STROKE * i64::from(strokes);
    if !is_chief_sense(c, word) {
        penalty += PENALTY_FOR_MINOR_SENSE;
    }
    penalty - i64::from(han::commonness(c))
}

/// Whether a word is the customary Mandarin reading of a character, or is in its brief meaning.
fn is_chief_sense(c: char, word: &str) -> bool {
    is_customary_reading(c, word) || is_in_brief_meaning(c, word)
}

fn is_in_brief_meaning(c: char, word: &str) -> bool {
    Gloss::of(Text::Char(c)).brief_meaning().split(' ').any(|sense| sense.eq_ignore_ascii_case(word))
}

/// Whether a syllable of pinyin is a character's first reading, whatever its tone.
pub fn is_customary_reading(c: char, syllable: &str) -> bool {
    let customary =
        Gloss::of(Text::Char(c)).readings(Language::Mandarin).split(' ').next().unwrap_or_default();
    // People type v for ü.
    let typed = without_tones(syllable).map(|letter| if letter == 'v' { 'u' } else { letter });
    without_tones(customary).eq(typed)
}

fn without_tones(reading: &str) -> impl Iterator<Item = char> {
    reading.nfd().filter(char::is_ascii_alphabetic)
}

/// The names that are spelt most like a word. Among equals, those in its own script come first.
fn nearest_names(word: &str) -> Vec<&'static str> {
    let mut names: Vec<&str> = han::everyday_names().collect();
    names.sort_by_cached_key(|name| (strsim::osa_distance(word, name), name.is_ascii() != word.is_ascii()));
    names.truncate(SUGGESTED_NAMES);
    names
}
