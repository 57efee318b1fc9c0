//! Makes the tables of each character's standard forms, for src/han/variants.rs.

use super::dicts::{character_of, rows};

/// Pairs of a character and one of its standard forms.
pub fn by_character() -> Vec<u8> {
    sorted_table(links())
}

/// The same pairs, the other way round.
pub fn by_form() -> Vec<u8> {
    sorted_table(links().into_iter().map(|[character, form]| [form, character]).collect())
}

fn links() -> Vec<[char; 2]> {
    let mut links = Vec::new();
    for row in rows("standard-forms") {
        links.extend(row[1].chars().map(|form| [character_of(&row), form]));
    }
    links
}

fn sorted_table(mut pairs: Vec<[char; 2]>) -> Vec<u8> {
    pairs.sort_unstable();
    pairs.into_iter().flatten().flat_map(|c| u32::from(c).to_le_bytes()).collect()
}
