//! Finds the descriptions in a text, one after another.

use super::extent::{self, PLACEHOLDER, Reader, SQUARE};
use super::found::{Flaw, Found, Notation, Notations};
use super::notes::{REACH_BYTES, Surroundings};
use crate::model::eids::first_char;
use crate::model::ids::is_operator;
use crate::support::system::with_widest_vectors;

/// What is found at some offset depends on no byte further back than this. A note looks for a ※ before its own.
pub const BYTES_BEHIND: usize = 2 * REACH_BYTES;
/// Nor does it depend on a byte further on than this. A note looks at the one after it, and at their tags.
pub const BYTES_AHEAD: usize = 2 * extent::MAX_BYTES + REACH_BYTES;

/// The most bytes that a trigger has after its first.
const TRIGGER_TAIL_BYTES: usize = 2;

pub struct Finder<'a> {
    notations: &'a Notations,
    /// Where to look next.
    pub offset: usize,
    /// Where the last description ended.
    previous_end: usize,
    /// How many parts are still due to an IDS that went over the limit. None of the rest of it is a description.
    lacking_parts: usize,
}

impl<'a> Finder<'a> {
    pub fn new(notations: &'a Notations) -> Self {
        Finder { notations, offset: 0, previous_end: 0, lacking_parts: 0 }
    }

    /// Allows for so many bytes having been taken off the start of the text.
    pub fn shift(&mut self, bytes: usize) {
        self.offset -= bytes;
        self.previous_end = self.previous_end.saturating_sub(bytes);
    }

    /// The next description whose trigger comes before `end`. If the text will go on, a line must end at `end`,
    /// or else [`BYTES_AHEAD`] must follow it.
    pub fn next(&mut self, text: &[u8], end: usize) -> Option<Found> {
        self.skip_rest_of_ids(text, end);
        let searched = &text[..text.len().min(end + TRIGGER_TAIL_BYTES)];
        while self.offset < end {
            let Some(skipped) = find_trigger(&searched[self.offset..]) else { break };
            let start = self.offset + skipped;
            self.offset = start + 1;
            if let Some(found) = self.description_at(text, start) {
                self.offset = found.whole.end;
                self.previous_end = found.whole.end;
                return Some(found);
            }
        }
        self.offset = self.offset.max(end);
        None
    }

    fn skip_rest_of_ids(&mut self, text: &[u8], end: usize) {
        while self.lacking_parts > 0 && self.offset < end {
            let mut reader = Reader::new(text, self.offset);
            self.lacking_parts = reader.take_ids_token(self.lacking_parts).unwrap_or(0);
            self.offset = reader.offset;
            self.previous_end = reader.offset;
        }
    }

    fn description_at(&mut self, text: &[u8], start: usize) -> Option<Found> {
        let first = first_char(&text[start..])?;
        let is_bracket = SQUARE.opening.contains(&first);
        let surroundings = Surroundings { text, previous_end: self.previous_end };

        if is_operator(first) && self.notations.has(Notation::Ids) {
            return self.ids_at(text, start);
        }
        if first == PLACEHOLDER && self.notations.has(Notation::Aozora) {
            return surroundings.round_note(start);
        }
        if is_bracket
            && self.notations.has(Notation::Aozora)
            && let Some(note) = surroundings.square_note(start)
        {
            return Some(note);
        }
        if is_bracket && self.notations.has(Notation::Cbeta) {
            return formula_at(text, start);
        }
        None
    }

    fn ids_at(&mut self, text: &[u8], start: usize) -> Option<Found> {
        let mut reader = Reader::new(text, start);
        let lacking = reader.take_ids();
        let flaw = if lacking == 0 {
            None
        } else if reader.is_at_limit() {
            self.lacking_parts = lacking;
            Some(Flaw::TooLong)
        } else if reader.has_passed_han || has_part_in_markup(&text[reader.offset..]) {
            Some(Flaw::Incomplete)
        } else {
            // Operators with no parts are being talked about, as in "⿰ and ⿱".
            self.offset = reader.offset;
            return None;
        };
        Some(Found::bare(Notation::Ids, start..reader.offset, flaw))
    }
}

/// Whether the text starts with XML's numeric reference, or with TEI's tag for a glyph. Neither is read.
fn has_part_in_markup(text: &[u8]) -> bool {
    text.starts_with(b"&#") || text.starts_with(b"<g ")
}

fn formula_at(text: &[u8], start: usize) -> Option<Found> {
    // That bracket belongs to the XML.
    if text[..start].ends_with(b"<![CDATA") {
        return None;
    }
    let mut reader = Reader::new(text, start);
    let is_formula = reader.take_formula() && reader.has_passed_han;
    is_formula.then(|| Found::bare(Notation::Cbeta, start..reader.offset, None))
}

// Skips the text in which no description can start.
//
// A description starts with `[`, `［`, `※` or an operator of an IDS. Those share their first bytes with 、 and
// 。, which are everywhere, so a search for single bytes would stop too often. This tests three at a time.

/// The test of a place reads so many bytes after it.
const LOOKAHEAD: usize = 2;
/// So many places are tested together. The compiler makes slower code of a longer block.
const BLOCK_PLACES: usize = 64;

/// The characters beyond ASCII that may start a description, besides ⿰ to ⿿.
const SIGNS: [&[u8]; 4] = ["［".as_bytes(), "※".as_bytes(), "〾".as_bytes(), "㇯".as_bytes()];
/// ⿰ to ⿿ start with these two bytes, as do only a few radicals besides.
const OPERATOR_START: [u8; 2] = [0xE2, 0xBF];

/// The first offset at which a description may start. It is seldom a false alarm, but it may be.
pub fn find_trigger(text: &[u8]) -> Option<usize> {
    let is_trigger_at = |offset: usize| is_trigger(text[offset], text[offset + 1], text[offset + 2]);
    let end = text.len().saturating_sub(LOOKAHEAD);
    // Triggers come in runs, for which a search would take longer to start than to end.
    if end > 0 && is_trigger_at(0) {
        return Some(0);
    }
    let start = with_widest_vectors(
        #[inline(always)]
        || skip_blocks(text),
    );
    (start..end).find(|&offset| is_trigger_at(offset))
}

/// This has no branch, so that the compiler can test many places at once.
#[inline(always)]
fn is_trigger(first: u8, second: u8, third: u8) -> bool {
    let mut is_trigger = (first == b'[') | ((first == OPERATOR_START[0]) & (second == OPERATOR_START[1]));
    for sign in SIGNS {
        is_trigger |= (first == sign[0]) & (second == sign[1]) & (third == sign[2]);
    }
    is_trigger
}

/// Returns where the first block with a trigger starts, or else where too little is left to fill one.
#[inline(always)]
fn skip_blocks(text: &[u8]) -> usize {
    let mut start = 0;
    while let Some(bytes) = text[start..].first_chunk::<{ BLOCK_PLACES + LOOKAHEAD }>() {
        let mut triggers = 0;
        for place in 0..BLOCK_PLACES {
            triggers |= u8::from(is_trigger(bytes[place], bytes[place + 1], bytes[place + 2]));
        }
        if triggers != 0 {
            break;
        }
        start += BLOCK_PLACES;
    }
    start
}
