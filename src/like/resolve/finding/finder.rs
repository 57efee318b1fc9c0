//! Finds the descriptions in a text, one after another.

use std::ops::Range;

use anyhow::Result;
use encoding_rs::{Encoding, UTF_8};

use super::document::Document;
use super::extent::{self, PLACEHOLDER, Reader, SQUARE};
use super::found::{Flaw, Found, Notation, Notations};
use super::markup::{declared_encoding, ends_in_address, is_balanced, without_tags};
use super::notes::{REACH_BYTES, Surroundings};
use super::numbered;
use crate::model::eids::{first_char, whole_characters};
use crate::model::ids::is_operator;
use crate::support::system::with_widest_vectors;

/// What is found at some offset depends on no byte further back than this. A note looks for a ※ before its own.
pub const BYTES_BEHIND: usize = 2 * REACH_BYTES;
/// Nor does it depend on a byte further on than this. A note looks at the one after it, and at their tags.
pub const BYTES_AHEAD: usize = 2 * extent::MAX_BYTES + REACH_BYTES;

/// The most bytes that a trigger has after its first.
const TRIGGER_TAIL_BYTES: usize = 2;

/// An IDS that comes further than this after a broken one is no part of it.
const MAX_BREAK_BYTES: usize = 200;

pub enum Finding {
    Description(Found),
    /// The name of an encoding that the document declares, and is no longer in.
    Encoding(Range<usize>),
}

/// The state of the search of one text.
pub struct Finder {
    notations: Notations,
    pub document: Document,
    /// Where to look next.
    pub offset: usize,
    /// Where the last description ended.
    previous_end: usize,
    /// How many parts are still due to an IDS that went over the limit. None of the rest of it is a description.
    lacking_parts: usize,
    /// What has come since the last IDS that lacked a part, as far as `break_end`.
    after_break: Option<Vec<u8>>,
    break_end: usize,
}

impl Finder {
    pub fn new(notations: &Notations) -> Self {
        Finder {
            notations: notations.clone(),
            document: Document::default(),
            offset: 0,
            previous_end: 0,
            lacking_parts: 0,
            after_break: None,
            break_end: 0,
        }
    }

    /// Allows for these bytes being taken off the start of the text.
    pub fn shift(&mut self, dropped: &[u8]) {
        self.note_text_after_break(dropped);
        self.document.shift(dropped);
        self.offset -= dropped.len();
        self.previous_end = self.previous_end.saturating_sub(dropped.len());
        self.break_end = self.break_end.saturating_sub(dropped.len());
    }

    /// Fails if the end of the text has left some of it unsearched.
    pub fn check_end(&self) -> Result<()> {
        self.document.check_end()
    }

    /// The next finding whose trigger comes before `end`. If the text will go on, a line must end at `end`,
    /// or else [`BYTES_AHEAD`] must follow it. What is optional is offered to `is_wanted`, and is ordinary text if that refuses it.
    pub fn next(
        &mut self,
        text: &[u8],
        end: usize,
        is_wanted: &mut dyn FnMut(&Found) -> bool,
    ) -> Option<Finding> {
        self.skip_rest_of_ids(text, end);
        let searched = &text[..text.len().min(end + TRIGGER_TAIL_BYTES)];
        loop {
            self.offset = self.document.skip_aside(text, self.offset, end);
            let skipped = (self.offset < end).then(|| find_trigger(&searched[self.offset..])).flatten();
            let Some(start) = skipped.map(|skipped| self.offset + skipped) else { break };
            self.offset = start + 1;
            if text[start] == b'<' {
                self.document.meet_tag(text, start);
                if let Some(name) = self.outdated_encoding(text, start) {
                    self.offset = name.end;
                    self.previous_end = name.end;
                    return Some(Finding::Encoding(name));
                }
            }
            match self.description_at(text, start) {
                Some(found) if self.document.is_markup && ends_in_address(&text[..found.whole.start]) => {
                    self.offset = found.whole.end;
                }
                Some(found) if !found.notation.is_optional() || is_wanted(&found) => {
                    self.offset = found.whole.end;
                    self.previous_end = found.whole.end;
                    return Some(Finding::Description(self.checked(found, text)));
                }
                _ => self.document.enter_aside(text, start),
            }
        }
        self.offset = self.offset.max(end);
        None
    }

    /// Where the tag at `start` names an encoding other than UTF-8.
    fn outdated_encoding(&self, text: &[u8], start: usize) -> Option<Range<usize>> {
        if !self.document.is_markup || !self.document.is_in_opening(start) {
            return None;
        }
        let name = declared_encoding(&text[start..])?;
        let name = start + name.start..start + name.end;
        let encoding = Encoding::for_label(&text[name.clone()]);
        // A Western page with a few accents passes for UTF-8 with strays, and has not been decoded.
        let is_undecoded = encoding.is_some_and(Encoding::is_single_byte)
            && simdutf8::basic::from_utf8(&text[..whole_characters(text)]).is_err();
        let is_outdated = encoding != Some(UTF_8)
            && !is_undecoded
            && !name.is_empty()
            && !text[name.clone()].contains(&b'\n');
        is_outdated.then_some(name)
    }

    /// A replacement must leave XML well formed.
    fn checked(&self, mut found: Found, text: &[u8]) -> Found {
        let removed = &text[found.whole.start.max(found.kept.end)..found.whole.end];
        if self.document.is_markup
            && found.notation == Notation::Aozora
            && !is_balanced(&String::from_utf8_lossy(removed))
        {
            found.flaw = Some(Flaw::CrossesTags);
        }
        found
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

        if first == '<' {
            let element =
                numbered::glyph_at(text, start, &self.document).or_else(|| numbered::image_at(text, start));
            return element
                .filter(|found| found.notation.is_optional() || self.notations.has(found.notation));
        }
        if first == '{' {
            return numbered::braces_at(text, start);
        }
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
        numbered::code_at(text, start)
    }

    fn ids_at(&mut self, text: &[u8], start: usize) -> Option<Found> {
        // A line break or a tag may have cut an IDS in two, and its second half is no IDS of its own.
        self.note_text_after_break(&text[..start]);
        let is_second_half = self.after_break.take().is_some_and(|between| is_only_markup(&between));

        let mut reader = Reader::new(text, start);
        let lacking = reader.take_ids_with_odd_parts();
        if lacking > 0 {
            self.after_break = Some(Vec::new());
            self.break_end = reader.offset;
        }
        let flaw = if lacking > 0 && reader.is_at_limit() {
            self.lacking_parts = lacking;
            Some(Flaw::TooLong)
        } else if (lacking > 0 || reader.has_odd_part)
            && !reader.has_passed_han
            && !has_glyph(&text[start..reader.offset])
        {
            // Operators with no parts are being talked about, as in "⿰ and ⿱".
            self.offset = reader.offset;
            return None;
        } else if reader.has_odd_part {
            Some(Flaw::OddPart)
        } else {
            (lacking > 0 || is_second_half).then_some(Flaw::Incomplete)
        };
        Some(Found::bare(Notation::Ids, start..reader.offset, flaw))
    }

    fn note_text_after_break(&mut self, text: &[u8]) {
        let new = text.get(self.break_end..).unwrap_or_default();
        self.after_break.take_if(|between| between.len() + new.len() > MAX_BREAK_BYTES);
        if let Some(between) = &mut self.after_break {
            between.extend_from_slice(new);
            self.break_end += new.len();
        }
    }
}

fn is_only_markup(text: &[u8]) -> bool {
    without_tags(&String::from_utf8_lossy(text)).trim().is_empty()
}

fn has_glyph(ids: &[u8]) -> bool {
    ids.contains(&b'<')
}

fn formula_at(text: &[u8], start: usize) -> Option<Found> {
    // That bracket belongs to the XML.
    if text[..start].ends_with(b"<![CDATA") {
        return None;
    }
    let mut reader = Reader::new(text, start);
    if reader.take_formula() && reader.has_passed_han {
        return Some(Found::bare(Notation::Cbeta, start..reader.offset, None));
    }
    let mut reader = Reader::new(text, start);
    reader.take_odd_formula().then(|| Found::bare(Notation::Cbeta, start..reader.offset, Some(Flaw::OddPart)))
}

// Skips the text in which no description can start.
//
// Most descriptions start with `[`, `［`, `※` or an operator of an IDS. Those share their first bytes with 、 and
// 。, which are everywhere, so a search for single bytes would stop too often. This tests three at a time.

/// The test of a place reads so many bytes after it.
const LOOKAHEAD: usize = 2;
/// So many places are tested together. The compiler makes slower code of a longer block.
const BLOCK_PLACES: usize = 64;

/// The characters beyond ASCII that may start a description or a legend, besides ⿰ to ⿿ and those for private use.
const SIGNS: [&[u8]; 5] =
    ["テ".as_bytes(), "［".as_bytes(), "※".as_bytes(), "〾".as_bytes(), "㇯".as_bytes()];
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
    let is_private_use = (first == 0xEE) | ((first == 0xEF) & (second < 0xA4)) | (first >= 0xF3);
    let mut is_trigger =
        (first == b'[') | (first == b'{') | (first == b'&') | (first == b'<') | is_private_use;
    is_trigger |= (first == OPERATOR_START[0]) & (second == OPERATOR_START[1]);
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
