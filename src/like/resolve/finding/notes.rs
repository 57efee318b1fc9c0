//! Finds Aozora Bunko's notes on characters, and the ※ that each is about.
//!
//! ```text
//! ※［＃「木＋毎」、第3水準1-85-69］                    in its texts
//! ※《うめ》の花［＃「※」は「木＋毎」、12-3］           in its older texts, where the note may come later
//! ※《うめ》［＃「木＋毎」、12-3］                      in those too
//! ※<span class="notes">［＃「木＋毎」、12-3］</span>   in its XHTML edition
//! <img src="…" alt="※(「木＋毎」、第3水準1-85-69)" />  in that too, and without the tag in what is copied from it
//! ```

use std::ops::Range;
use std::sync::LazyLock;

use memchr::{memchr3, memmem, memrchr, memrchr2};

use super::extent::{PLACEHOLDER, ROUND, Reader, SQUARE};
use super::found::{Flaw, Found, Notation};
use super::markup::Tag;
use super::numbered::file_stem;
use crate::han;
use crate::like::read::{NOTE_END_TAG, NOTE_START_TAG, NoteBody};

/// How far a note's ※ may come before it, and how far an image's tag may reach on each side of its note.
/// This is over 300 characters, and the ※ is nearly always in the last word.
pub const REACH_BYTES: usize = 1000;

const PLACEHOLDER_BYTES: &[u8] = "※".as_bytes();
static PLACEHOLDERS: LazyLock<memmem::Finder<'_>> = LazyLock::new(|| memmem::Finder::new(PLACEHOLDER_BYTES));
const IMAGE_END_TAG: &[u8] = b"</img>";

/// The text around the place where a note may start.
pub struct Surroundings<'t> {
    pub text: &'t [u8],
    /// What comes before this offset belongs to an earlier description.
    pub previous_end: usize,
}

impl Surroundings<'_> {
    /// The note on a character whose `［＃` is at `start`, if there is one.
    pub fn square_note(&self, start: usize) -> Option<Found> {
        let mut reader = Reader::new(self.text, start);
        if !reader.take_note_opening() {
            return None;
        }
        let body_start = reader.offset;
        let Some(body_end) = reader.take_through_close(&SQUARE) else {
            let flaw = if reader.is_at_limit() { Flaw::TooLong } else { Flaw::Unclosed };
            let placeholder = self.placeholder_just_before(start)?;
            // Only the opening is taken, since the rest of the line may have sound descriptions.
            return Some(Found::bare(Notation::Aozora, placeholder..body_start, Some(flaw)));
        };

        let note = self.with_span_tags(start..reader.offset);
        // Most notes are on the layout, and far from any ※.
        PLACEHOLDERS.find(&self.text[self.reach_before(note.start)..body_end])?;
        let body = NoteBody::read(self.str_at(body_start..body_end)?);
        let is_adjacent = self.placeholder_just_before(note.start).is_some();
        if !(is_adjacent || body.may_stand_apart()) || !body.is_gaiji() {
            return None;
        }

        let mut found = Found::bare(Notation::Aozora, note.clone(), None);
        found.content = body_start..body_end;
        match self.placeholder_for(&note, &body) {
            Placeholder::At(offset) => {
                found.whole.start = offset;
                found.kept = offset + PLACEHOLDER.len_utf8()..note.start;
            }
            Placeholder::Absent if body.names_placeholder => {}
            // Such a note only says how the character before it is printed.
            Placeholder::Absent => return None,
            Placeholder::Unclear => {
                found.flaw = Some(Flaw::UnclearPlace);
                // The editor's answer is then for the whole run of ※ that the note follows.
                while let Some(placeholder) = self.placeholder_just_before(found.whole.start)
                    && placeholder >= self.reach_before(note.start)
                {
                    found.whole.start = placeholder;
                }
            }
        }
        Some(found)
    }

    /// The note on a character whose `※(` is at `start`, if there is one.
    pub fn round_note(&self, start: usize) -> Option<Found> {
        let mut reader = Reader::new(self.text, start);
        if !reader.take_any(&[PLACEHOLDER]) || !reader.take_any(&ROUND.opening) {
            return None;
        }
        let content = reader.offset..reader.take_through_close(&ROUND)?;
        let body = NoteBody::read(self.str_at(content.clone())?);
        // Ordinary prose has remarks after a ※ too, in brackets of full width. So those must show what they are.
        let is_remark =
            self.text[content.start - 1] != b'(' && !body.has_code_or_formula() && !body.names_parts();
        if is_remark || body.is_footnote_mark() || !body.is_gaiji() {
            return None;
        }
        let note = start..reader.offset;
        let whole = self.image_tag_around(&note).unwrap_or(note);
        let name = Tag::at(&self.text[whole.start..], "img").and_then(|tag| file_stem(&tag, whole.start));
        Some(Found { content, name: name.unwrap_or(0..0), ..Found::bare(Notation::Aozora, whole, None) })
    }

    fn placeholder_for(&self, note: &Range<usize>, body: &NoteBody<'_>) -> Placeholder {
        let is_followed = self.has_note_on_character_at(note.end);
        if let Some(adjacent) = self.placeholder_just_before(note.start) {
            // In ※※［＃「※」は…］ the note may be about both, and with a second note it is about the first.
            let is_doubled = body.names_placeholder && self.placeholder_just_before(adjacent).is_some();
            let is_one_of_several =
                is_followed && self.placeholders_before(adjacent).any(|at| at >= self.previous_end);
            return if is_doubled || is_one_of_several {
                Placeholder::Unclear
            } else {
                Placeholder::At(adjacent)
            };
        }

        let mut earlier = self.placeholders_before(note.start);
        let Some(nearest) = earlier.next() else { return Placeholder::Absent };
        if nearest < self.previous_end && !body.names_placeholder {
            return Placeholder::Absent;
        }
        let is_only_one =
            nearest >= self.previous_end && earlier.next().is_none_or(|other| other < self.previous_end);
        let has_own_note = self.note_opening_at(nearest + PLACEHOLDER_BYTES.len()).is_some();
        // A note that doesn't name its ※ may be about any character between the two.
        let is_in_reach = self
            .str_at(nearest..note.start)
            .is_some_and(|between| body.names_placeholder || !between.contains(ends_word));
        if is_only_one && !is_followed && !has_own_note && is_in_reach {
            Placeholder::At(nearest)
        } else {
            Placeholder::Unclear
        }
    }

    fn placeholder_just_before(&self, offset: usize) -> Option<usize> {
        self.text[self.previous_end..offset]
            .ends_with(PLACEHOLDER_BYTES)
            .then(|| offset - PLACEHOLDER_BYTES.len())
    }

    /// The offsets of the placeholders within reach on the same line, the nearest first.
    fn placeholders_before(&self, offset: usize) -> impl Iterator<Item = usize> {
        let start = self.reach_before(offset);
        memmem::rfind_iter(&self.text[start..offset], PLACEHOLDER_BYTES).map(move |place| start + place)
    }

    /// The earliest offset that is within reach of this one, and on its line.
    fn reach_before(&self, offset: usize) -> usize {
        let farthest = offset.saturating_sub(REACH_BYTES);
        let line_break = memrchr2(b'\n', b'\r', &self.text[farthest..offset]);
        line_break.map_or(farthest, |place| farthest + place + 1)
    }

    /// If a note starts at the offset, gives a reader that is just past its `［＃`.
    fn note_opening_at(&self, offset: usize) -> Option<Reader<'_>> {
        let has_tag = self.text[offset..].starts_with(NOTE_START_TAG.as_bytes());
        let mut reader = Reader::new(self.text, if has_tag { offset + NOTE_START_TAG.len() } else { offset });
        reader.take_note_opening().then_some(reader)
    }

    fn has_note_on_character_at(&self, offset: usize) -> bool {
        let Some(mut reader) = self.note_opening_at(offset) else { return false };
        let body_start = reader.offset;
        let body = reader.take_through_close(&SQUARE).and_then(|end| self.str_at(body_start..end));
        body.is_some_and(|body| NoteBody::read(body).is_about_character())
    }

    /// Widens a note to take in the tags around it, if it has both.
    fn with_span_tags(&self, note: Range<usize>) -> Range<usize> {
        let has_start_tag = self.text[self.previous_end..note.start].ends_with(NOTE_START_TAG.as_bytes());
        if has_start_tag && self.text[note.end..].starts_with(NOTE_END_TAG.as_bytes()) {
            return note.start - NOTE_START_TAG.len()..note.end + NOTE_END_TAG.len();
        }
        note
    }

    /// The tag of the image whose alt text is just this note.
    fn image_tag_around(&self, note: &Range<usize>) -> Option<Range<usize>> {
        let earliest = self.reach_before(note.start).max(self.previous_end);
        let before = self.text[earliest..note.start].strip_suffix(b"alt=\"")?;
        let start = memrchr(b'<', before)?;
        if !before[start..].starts_with(b"<img ") || before[start..].contains(&b'>') {
            return None;
        }

        let after = &self.text[note.end..self.text.len().min(note.end + REACH_BYTES)];
        let end = memchr3(b'>', b'\n', b'\r', after)?;
        let mut tag = earliest + start..note.end + end + 1;
        if after[end + 1..].starts_with(IMAGE_END_TAG) {
            tag.end += IMAGE_END_TAG.len();
        }
        (after[0] == b'"' && after[end] == b'>' && self.str_at(tag.clone()).is_some()).then_some(tag)
    }

    fn str_at(&self, range: Range<usize>) -> Option<&str> {
        str::from_utf8(&self.text[range]).ok()
    }
}

/// Whether the character shows that the word of a ※ is over. Its ruby and its ending are in kana.
fn ends_word(c: char) -> bool {
    han::is_han(c) || matches!(c, '、' | '。' | '　')
}

/// Where the ※ is that a note is about.
enum Placeholder {
    At(usize),
    /// The line has none, so the character goes where the note is.
    Absent,
    Unclear,
}
