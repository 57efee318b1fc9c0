//! Makes the tables of readings and meanings, for src/han/gloss.rs.
//!
//! A row of `readings` has a character and then a field for each language, with spaces between the
//! readings. A row of `meanings` has a character and its meaning. Both are in order of code point.

use std::collections::BTreeMap;

use super::dicts::{DataRow, character_of, own_slot};
use crate::model::han_tables::layout::{Language, PackedStrings, SLOTS, words_of_meaning};
use crate::model::han_tables::pronunciation::Pronunciation;

/// The glosses of all the slots.
pub struct Glosses {
    /// The glosses end to end. Each has the readings in each language and then the meaning, separated by tabs.
    pub text: String,
    /// Where each gloss starts, and then where the last one ends, as little-endian `u32`s.
    pub starts: Vec<u8>,
}

pub fn by_character(readings: &[DataRow], meanings: &[DataRow]) -> Glosses {
    let no_readings = "\t".repeat(Language::ALL.len());
    let mut glosses = vec![no_readings; SLOTS];
    for row in readings {
        glosses[own_slot(character_of(row))] = row[1..].join("\t") + "\t";
    }
    for row in meanings {
        glosses[own_slot(character_of(row))] += &row[1];
    }

    let mut text = String::new();
    let mut starts = 0u32.to_le_bytes().to_vec();
    for gloss in glosses {
        // Empty fields at the end are left out, so a character with no gloss takes no text.
        text += gloss.trim_end_matches('\t');
        starts.extend((text.len() as u32).to_le_bytes());
    }
    Glosses { text, starts }
}

/// A sorted string for each distinct reading: its bare letters, spelling, language and characters.
pub fn by_reading(readings: &[DataRow]) -> Vec<u8> {
    let mut characters_by_reading: BTreeMap<(&str, &str), String> = BTreeMap::new();
    for row in readings {
        for (language, spellings) in Language::ALL.iter().zip(&row[1..]) {
            for spelling in spellings.split_whitespace() {
                let characters = characters_by_reading.entry((spelling, language.name())).or_default();
                characters.push_str(&row[0]);
            }
        }
    }

    let mut lines = Vec::new();
    for ((spelling, language), characters) in characters_by_reading {
        let letters = Pronunciation::new(spelling).letters;
        lines.push(format!("{letters}\t{spelling}\t{language}\t{characters}"));
    }
    pack_sorted(lines)
}

/// A sorted string for each word of the meanings: the word, and the characters whose meanings have it.
pub fn by_word(meanings: &[DataRow]) -> Vec<u8> {
    let mut characters_by_word: BTreeMap<String, String> = BTreeMap::new();
    for row in meanings {
        let character = character_of(row);
        for word in words_of_meaning(&row[1]) {
            let characters = characters_by_word.entry(word).or_default();
            // A meaning may have the same word twice.
            if !characters.ends_with(character) {
                characters.push(character);
            }
        }
    }

    let lines = characters_by_word.into_iter().map(|(word, characters)| format!("{word}\t{characters}"));
    pack_sorted(lines.collect())
}

fn pack_sorted(mut lines: Vec<String>) -> Vec<u8> {
    lines.sort_unstable();
    PackedStrings::pack(&lines)
}
