//! Finds a description inside what surrounds it where people copy it from.
//!
//! A table may wrap a form as `^⿱相心$(GT)`. Aozora Bunko's texts wrap a note as
//! `※［＃「くさかんむり／明」、第3水準1-2-3］`.

use std::ops::Range;

use crate::dict::unwrap_ids;
use crate::eids::syntax::{BYTE_ORDER_MARK, description_arity};

const NOTE_START: &str = "［＃";

/// The range of the text that is the description itself.
pub fn description_range(text: &str) -> Range<usize> {
    let mut inside = text.trim_matches(|c: char| c.is_whitespace() || c == BYTE_ORDER_MARK);
    if let Some(note) = inside.trim_start_matches('※').strip_prefix(NOTE_START) {
        inside = note.strip_suffix('］').unwrap_or(note);
    } else if inside.starts_with(|c| c == '^' || c == '@' || description_arity(c).is_some()) {
        let (ids, _tag) = unwrap_ids(inside);
        inside = ids;
    }

    let is_note = inside.contains('「') || text.contains(NOTE_START);
    if is_note {
        inside = without_reference(inside);
    }

    // `inside` is a slice of `text`, so their addresses give its offset.
    let start = inside.as_ptr().addr() - text.as_ptr().addr();
    start..start + inside.len()
}

/// Cuts off the code or the page that a note gives after a comma, such as `、第3水準1-2-3`.
fn without_reference(note: &str) -> &str {
    for (offset, comma) in note.match_indices('、') {
        let before = &note[..offset];
        let after = &note[offset + comma.len()..];
        if before.ends_with('」') || after.starts_with(|c: char| c == '第' || c.is_ascii_alphanumeric()) {
            return before;
        }
    }
    note
}
