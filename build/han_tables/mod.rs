//! Makes the tables in `han` from dicts/. Only the build script compiles this folder.

mod commonness;
mod forms;
pub mod resemblance;

use std::collections::BTreeMap;
use std::fs;

use crate::han_layout::{self, Language, SETS, SLOTS, Strings, slot};
use crate::pronunciation::Pronunciation;

/// Each table's file name and bytes.
pub fn all() -> Vec<(&'static str, Vec<u8>)> {
    let (sets, (readings, meanings)) = (rows("sets"), (rows("readings"), rows("meanings")));
    assert!(
        sets.iter().map(|row| &row[0]).eq(SETS.iter().map(|set| set.0)),
        "dicts/sets.txt has the sets in order"
    );
    let mut set_bits = vec![0u16; SLOTS];
    for (bit, row) in sets.iter().enumerate() {
        row[1].chars().for_each(|c| set_bits[own_slot(c)] |= 1 << bit);
    }
    vec![
        ("folds.rs", forms::folds().into_bytes()),
        ("resemblance.rs", resemblance::source().into_bytes()),
        ("strokes.bin", forms::strokes(&["strokes"])),
        ("japanese_strokes.bin", forms::strokes(&["strokes", "strokes-japan"])),
        ("sets.bin", set_bits.into_iter().flat_map(u16::to_le_bytes).collect()),
        ("commonness.bin", commonness::table()),
        ("texts.bin", texts(&readings, &meanings)),
        ("by_reading.bin", by_reading(&readings)),
        ("by_word.bin", by_word(&meanings)),
    ]
}

type Rows = Vec<Vec<String>>;

/// The rows of a file in dicts/, without its comments.
pub fn rows(name: &str) -> Rows {
    let text = fs::read_to_string(format!("dicts/{name}.txt"))
        .unwrap_or_else(|error| panic!("dicts/{name}.txt: {error}"));
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

fn own_slot(c: char) -> usize {
    assert!(slot(c) < SLOTS - 1, "{c:?} is outside the blocks in han/layout.rs");
    slot(c)
}

pub fn character(row: &[String]) -> char {
    row[0].parse().expect("the row starts with one character")
}

fn texts(readings: &Rows, meanings: &Rows) -> Vec<u8> {
    let mut texts = vec!["\t".repeat(Language::ALL.len()); SLOTS];
    readings.iter().for_each(|row| texts[own_slot(character(row))] = row[1..].join("\t") + "\t");
    meanings.iter().for_each(|row| texts[own_slot(character(row))] += &row[1]);
    Strings::pack(&texts.iter().map(|text| text.trim_end_matches('\t')).collect::<Vec<_>>())
}

fn by_reading(readings: &Rows) -> Vec<u8> {
    let mut characters = BTreeMap::<(&str, &str), String>::new();
    for row in readings {
        for (language, spellings) in Language::ALL.iter().zip(&row[1..]) {
            spellings
                .split_whitespace()
                .for_each(|spelling| *characters.entry((spelling, language.name())).or_default() += &row[0]);
        }
    }
    let line = |((spelling, language), characters)| {
        format!("{}\t{spelling}\t{language}\t{characters}", Pronunciation::new(spelling).letters)
    };
    sorted(characters.into_iter().map(line).collect())
}

fn by_word(meanings: &Rows) -> Vec<u8> {
    let mut characters = BTreeMap::<String, String>::new();
    for row in meanings {
        for word in han_layout::words(&row[1]) {
            let listed = characters.entry(word).or_default();
            listed.extend((!listed.ends_with(&row[0])).then_some(character(row)));
        }
    }
    sorted(characters.into_iter().map(|(word, characters)| format!("{word}\t{characters}")).collect())
}

pub fn sorted(mut lines: Vec<String>) -> Vec<u8> {
    lines.sort_unstable();
    Strings::pack(&lines)
}
