//! Reads a text for `--loose`, and gives its characters to the attempts.
//!
//! Where an aside starts, the attempts are put by, and new ones go through it. Where it ends, those are dropped and
//! the others go on. With no attempt under way, the reader skips to the next anchor or description.

use std::collections::VecDeque;
use std::mem;
use std::ops::Range;

use super::markup::{self, Tag};
use crate::like::{Described, Resolver, reference_at};
use crate::search::text::attempts::{Attempt, Attempts, Lines, Others, Span};
use crate::search::text::characters::{Character, UNRESOLVED, first_character};
use crate::search::text::phrases::Phrases;
use crate::search::text::window::Window;

/// An attempt is given up at the first line break that is so far past its last character. Its lines are held meanwhile.
const MAX_GAP_BYTES: u64 = 16 << 10;
/// No real markup is nested so deep.
const MAX_ASIDES: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum AsideKind {
    /// A ruby or a note, which ends at this offset.
    Bracketed(u64),
    Tag,
    /// The inside of `<rt>` or `<rp>`.
    Reading,
}

struct Aside {
    kind: AsideKind,
    /// The attempts that go on after it.
    waiting: Vec<Attempt>,
}

/// A character that some attempt has taken.
pub struct Taken {
    pub offset: u64,
    pub character: char,
    /// How many asides with waiting attempts it is inside.
    pub depth: usize,
}

pub struct Reader<'p> {
    phrases: &'p Phrases,
    pub resolver: Resolver<'p>,
    pub attempts: Attempts<'p>,
    /// The asides that the reader is in, the innermost last.
    asides: Vec<Aside>,
    /// What the matches are spelt from, if they are to be.
    pub taken: Option<VecDeque<Taken>>,
}

impl<'p> Reader<'p> {
    pub fn new(phrases: &'p Phrases, resolver: Resolver<'p>) -> Self {
        Reader { phrases, resolver, attempts: Attempts::new(phrases), asides: Vec::new(), taken: None }
    }

    pub fn start_text(&mut self, spells_matches: bool) {
        self.attempts.clear();
        self.asides.clear();
        self.taken = spells_matches.then(VecDeque::new);
    }

    /// Where the earliest attempt started that may yet succeed.
    pub fn earliest_start(&self) -> Option<u64> {
        let waiting = self.asides.iter().flat_map(|aside| &aside.waiting);
        waiting.chain(&self.attempts.live).next().map(|attempt| attempt.start)
    }

    /// Reads some whole lines, which come just after those that it read last.
    pub fn read(&mut self, window: Window<'_>, lines: Range<usize>) {
        let window = Window { bytes: &window.bytes[lines.clone()], start: window.offset_of(lines.start) };
        let text = window.bytes;
        let descriptions = self.resolver.descriptions_in(text);
        let mut descriptions = descriptions.iter().peekable();
        let mut anchors = self.phrases.anchors_in(text);
        let mut place = 0;
        while place < text.len() {
            let next_description = descriptions.peek().map_or(text.len(), |described| described.place.start);
            if self.earliest_start().is_none() {
                self.asides.clear();
                place = anchors.first_from(place).unwrap_or(text.len()).min(next_description).max(place);
            }
            if let Some(described) = descriptions.next_if(|described| described.place.start <= place) {
                self.read_description(window, described);
                place = described.place.end;
            } else if place < text.len() {
                place += self.read_character(window, place);
            }
        }
    }

    fn read_description(&mut self, window: Window<'_>, described: &Described) {
        let span = window.offset_of(described.place.start)..window.offset_of(described.place.end);
        let Some(replacement) = &described.replacement else {
            if self.attempts.step(bare(UNRESOLVED), span.clone(), Others::Fail) {
                let written = String::from_utf8_lossy(&window.bytes[described.place.clone()]);
                written.chars().for_each(|c| self.note_taken(c, span.start));
            }
            return;
        };
        for c in replacement.chars() {
            self.give(bare(c), span.clone());
        }
    }

    /// Returns how many bytes it has read.
    #[inline]
    fn read_character(&mut self, window: Window<'_>, place: usize) -> usize {
        let text = window.bytes;
        let mut character = first_character(&text[place..]);
        let start = window.offset_of(place);
        match character.base {
            '\n' => {
                self.end_line(start);
                return character.length;
            }
            '&' => {
                if let Some((base, length)) = reference_at(&text[place..]) {
                    character = Character { base, selector: None, length };
                }
            }
            '《' | '［' | '[' => {
                if let Some(length) = markup::bracketed_length(&text[place..]) {
                    self.open(AsideKind::Bracketed(start + length as u64));
                }
            }
            '<' => {
                if let Some(tag) = markup::tag_at(&text[place..]) {
                    self.start_tag(tag);
                }
            }
            closing @ ('》' | '］' | ']' | '>') => {
                let end = place + character.length;
                self.give(character, start..window.offset_of(end));
                self.read_closing(closing, window, end);
                return character.length;
            }
            _ => {}
        }
        self.give(character, start..start + character.length as u64);
        character.length
    }

    /// The reader may have skipped into an aside, so it looks back for one that it has not seen start.
    fn read_closing(&mut self, closing: char, window: Window<'_>, end: usize) {
        let kind = if closing == '>' { AsideKind::Tag } else { AsideKind::Bracketed(window.offset_of(end)) };
        if self.close(kind) || self.attempts.live.is_empty() {
            return;
        }
        let ends_aside = match kind {
            AsideKind::Tag => markup::ends_inside_tag(&window.bytes[..end - 1]),
            _ => markup::ends_with_bracketed(&window.bytes[..end], closing),
        };
        if ends_aside {
            self.attempts.live.clear();
        }
    }

    fn start_tag(&mut self, tag: Tag) {
        // A tag has no < inside it, so what seemed to start one was text.
        self.asides.retain(|aside| aside.kind != AsideKind::Tag);
        let was_in_reading = tag != Tag::Other && self.close(AsideKind::Reading);
        match tag {
            Tag::StartsReading => self.open(AsideKind::Reading),
            Tag::EndsReading if !was_in_reading => self.attempts.live.clear(),
            Tag::EndsReading | Tag::MayEndReading | Tag::Other => {}
        }
        self.open(AsideKind::Tag);
    }

    fn open(&mut self, kind: AsideKind) {
        if self.asides.len() == MAX_ASIDES {
            self.asides.remove(0);
        }
        self.asides.push(Aside { kind, waiting: mem::take(&mut self.attempts.live) });
    }

    /// Ends the innermost aside of a kind, with any that are inside it. Returns whether there was one.
    fn close(&mut self, kind: AsideKind) -> bool {
        let Some(index) = self.asides.iter().rposition(|aside| aside.kind == kind) else { return false };
        self.attempts.live = mem::take(&mut self.asides[index].waiting);
        self.asides.truncate(index);
        true
    }

    /// A query may have a repeat with no end, so its matches reach no further than the next line with a character.
    fn end_line(&mut self, offset: u64) {
        let counts_lines = self.phrases.has_queries;
        let waiting = self.asides.iter_mut().map(|aside| &mut aside.waiting);
        for attempts in waiting.chain([&mut self.attempts.live]) {
            attempts
                .retain(|attempt| offset - attempt.end <= MAX_GAP_BYTES && attempt.lines != Lines::InSecond);
            for attempt in attempts.iter_mut().filter(|_| counts_lines) {
                attempt.lines = Lines::AfterFirst;
            }
        }
    }

    #[inline]
    fn give(&mut self, character: Character, span: Span) {
        let others = if markup::is_script(character.base) { Others::Fail } else { Others::PassOver };
        let offset = span.start;
        if self.attempts.step(character, span, others) {
            self.note_taken(character.base, offset);
        }
    }

    fn note_taken(&mut self, character: char, offset: u64) {
        if let Some(taken) = &mut self.taken {
            let depth = self.asides.iter().filter(|aside| !aside.waiting.is_empty()).count();
            taken.push_back(Taken { offset, character, depth });
        }
    }
}

/// A character that is not written as itself, so that its length doesn't matter.
fn bare(base: char) -> Character {
    Character { base, selector: None, length: 0 }
}
