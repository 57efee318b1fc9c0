//! Makes a table of stroke counts, for src/han/strokes.rs.

use super::dicts::{CJK_STROKES, equivalents, own_slot, rows};
use crate::model::han_tables::layout::SLOTS;

/// A byte for each slot, which is 0 where the count is unknown.
///
/// Each row of these files has a count and the characters with that count. A later file corrects the
/// earlier ones.
pub fn table(files: &[&str]) -> Vec<u8> {
    let mut counts = vec![0; SLOTS];
    for row in files.iter().flat_map(|file| rows(file)) {
        let count = row[0].parse().expect("each row of strokes starts with a number");
        for c in row[1].chars() {
            counts[own_slot(c)] = count;
        }
    }

    for stroke in CJK_STROKES {
        counts[own_slot(stroke)] = 1;
    }

    // A form with no count of its own, such as a radical, has that of its unified ideograph.
    for (form, unified) in equivalents() {
        if counts[own_slot(form)] == 0 {
            counts[own_slot(form)] = counts[own_slot(unified)];
        }
    }
    counts
}
