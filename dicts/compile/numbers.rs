//! Makes the tables that give each character a number, for src/han/strokes.rs and src/han/radical.rs.

use super::dicts::{CJK_STROKES, equivalents, own_slot, rows};
use crate::model::han_tables::layout::SLOTS;

/// A later file corrects the earlier ones.
pub fn strokes(files: &[&str]) -> Vec<u8> {
    let mut counts = numbers_in(files);
    for stroke in CJK_STROKES {
        counts[own_slot(stroke)] = 1;
    }
    with_equivalents(counts)
}

pub fn radicals() -> Vec<u8> {
    with_equivalents(numbers_in(&["by-radical"]))
}

/// A byte for each slot, which is 0 where the number is unknown. Each row of these files has a number and its characters.
fn numbers_in(files: &[&str]) -> Vec<u8> {
    let mut numbers = vec![0; SLOTS];
    for row in files.iter().flat_map(|file| rows(file)) {
        let number = row[0].parse().expect("each row starts with a number");
        for c in row[1].chars() {
            numbers[own_slot(c)] = number;
        }
    }
    numbers
}

/// A form with no number of its own, such as a radical, has that of its unified ideograph.
fn with_equivalents(mut numbers: Vec<u8>) -> Vec<u8> {
    for (form, unified) in equivalents() {
        if numbers[own_slot(form)] == 0 {
            numbers[own_slot(form)] = numbers[own_slot(unified)];
        }
    }
    numbers
}
