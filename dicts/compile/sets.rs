//! Makes the table of which standard sets each character is in, for src/han/sets.rs.

use super::dicts::{own_slot, rows};
use crate::model::han_tables::layout::{SETS, SLOTS};

/// A little-endian `u16` for each slot, with a bit for each of the [`SETS`] that has the character.
pub fn table() -> Vec<u8> {
    // Each row has a set's name and its characters.
    let sets = rows("sets");
    let names = sets.iter().map(|row| &row[0]);
    assert!(names.eq(SETS.iter().map(|set| set.name)), "dicts/sets.txt has the sets in order");

    let mut memberships = vec![0u16; SLOTS];
    for (bit, row) in sets.iter().enumerate() {
        for c in row[1].chars() {
            memberships[own_slot(c)] |= 1 << bit;
        }
    }
    memberships.into_iter().flat_map(u16::to_le_bytes).collect()
}
