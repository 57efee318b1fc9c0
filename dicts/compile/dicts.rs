//! Reads the files in dicts/. They are part of the source, so a fault in one stops the build.

use std::fs;
use std::ops::RangeInclusive;

use crate::model::han_tables::layout::{OTHER_SLOT, slot};

/// The characters that Unicode has for single strokes.
pub const CJK_STROKES: RangeInclusive<char> = '\u{31C0}'..='\u{31E5}';

/// The tab-separated fields of one line.
pub type DataRow = Vec<String>;

/// The rows of dicts/NAME.txt, without its comments and blank lines.
pub fn rows(name: &str) -> Vec<DataRow> {
    let path = format!("dicts/{name}.txt");
    let text = fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));

    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

/// The character that a row is about, which is its first field.
pub fn character_of(row: &[String]) -> char {
    row[0].parse().expect("the row starts with one character")
}

/// The slot in which to store a fact about a character. It must not be the one that others share.
pub fn own_slot(c: char) -> usize {
    let slot = slot(c);
    assert!(slot != OTHER_SLOT, "{c:?} is outside the blocks in han_layout.rs");
    slot
}

/// Each radical, stroke and compatibility ideograph that Unicode equates with a unified ideograph, paired
/// with that ideograph.
pub fn equivalents() -> Vec<(char, char)> {
    let character = |digits: &str| {
        let code = u32::from_str_radix(digits, 16).ok();
        code.and_then(char::from_u32).expect("each row of equivalents.txt is two code points")
    };
    rows("equivalents").iter().map(|row| (character(&row[0]), character(&row[1]))).collect()
}
