//! Takes a text a window at a time, and hands all of it to a sink: the descriptions, and what is between them.

use std::io::Read;
use std::iter;

use anyhow::Result;
use memchr::{memchr_iter, memrchr, memrchr2};

use super::finder::{BYTES_AHEAD, BYTES_BEHIND, Finder};
use super::found::{Flaw, Found, Notation, Notations};
use crate::input::{Bytes, RunningText, read_some};
use crate::model::eids::syntax::BYTE_ORDER_MARK;
use crate::model::eids::{Position, is_continuation};

/// A mapped file is taken in steps of this size, each of which stays in the cache until it is written.
const STEP_BYTES: usize = 256 << 10;

/// At most so many descriptions are announced at once. That is plenty for threads to share.
const MAX_ANNOUNCED: usize = 256;

/// A description, where a text has it.
pub struct Occurrence<'t> {
    pub notation: Notation,
    /// All that the character would take the place of.
    pub text: &'t str,
    /// What says which character is meant.
    pub content: &'t str,
    /// The piece of `text` that is no part of the description, and must follow the character.
    pub kept: &'t str,
    pub flaw: Option<Flaw>,
    pub position: Position,
    /// How many bytes of the text come before it.
    pub offset: u64,
}

/// Is given every byte of a text once, in order.
pub trait TextSink {
    fn text(&mut self, text: &[u8]) -> Result<()>;

    /// Tells the notation and the content of the sound descriptions that come next, for a sink that can work ahead.
    fn announce(&mut self, _upcoming: &[(Notation, &str)]) {}

    fn description(&mut self, occurrence: &Occurrence<'_>) -> Result<()>;

    /// Nothing more may come for a while, so whatever is held back is due.
    fn pause(&mut self) -> Result<()>;
}

/// `text` must be in UTF-8, though it may have stray bytes.
pub fn filter(text: RunningText, notations: &Notations, sink: &mut dyn TextSink) -> Result<()> {
    let mut pass = Pass { finder: Finder::new(notations), sink, given: 0, place: PlaceCounter::default() };
    let outcome = match text {
        RunningText::Plain { bytes, .. } => pass.take_whole(&bytes),
        other => pass.take_stream(&mut other.into_stream()),
    };
    outcome.and(pass.sink.pause())
}

/// One pass over one text.
struct Pass<'a> {
    finder: Finder<'a>,
    sink: &'a mut dyn TextSink,
    /// The sink has had the window up to here.
    given: usize,
    /// The place of `given` in the text.
    place: PlaceCounter,
}

impl Pass<'_> {
    fn take_whole(&mut self, text: &Bytes) -> Result<()> {
        for end in (STEP_BYTES..text.len()).step_by(STEP_BYTES) {
            text.check_ends()?;
            self.take_unfinished(&text[..end])?;
            self.sink.pause()?;
        }
        self.take_finished(text)?;
        text.verify()
    }

    fn take_stream(&mut self, stream: &mut dyn Read) -> Result<()> {
        let mut window = Vec::new();
        loop {
            let outcome = read_some(stream, &mut window);
            if !matches!(outcome, Ok(1..)) {
                // What came before a failed read is still good.
                self.take_finished(&window)?;
                outcome?;
                return Ok(());
            }
            self.take_unfinished(&window)?;
            self.sink.pause()?;

            let needless = self.finder.offset.saturating_sub(BYTES_BEHIND);
            window.drain(..needless);
            self.finder.shift(needless);
            self.given -= needless;
        }
    }

    fn take_finished(&mut self, window: &[u8]) -> Result<()> {
        self.give_descriptions(window, window.len())?;
        self.give_text(window, window.len())
    }

    /// Gives the sink as much of the window as no later text can change.
    fn take_unfinished(&mut self, window: &[u8]) -> Result<()> {
        let unsettled = window.len().saturating_sub(BYTES_AHEAD);
        if let Some(line_break) = memrchr2(b'\n', b'\r', &window[unsettled..]) {
            let end = unsettled + line_break + 1;
            self.give_descriptions(window, end)?;
            return self.give_text(window, end);
        }
        self.give_descriptions(window, unsettled)?;
        // A later note may yet claim a ※ near the end.
        self.give_text(window, self.finder.offset.saturating_sub(BYTES_BEHIND))
    }

    fn give_descriptions(&mut self, window: &[u8], end: usize) -> Result<()> {
        loop {
            let group: Vec<Found> =
                iter::from_fn(|| self.finder.next(window, end)).take(MAX_ANNOUNCED).collect();
            let mut upcoming = Vec::new();
            for found in group.iter().filter(|found| found.flaw.is_none()) {
                upcoming.push((found.notation, str::from_utf8(&window[found.content.clone()])?));
            }
            self.sink.announce(&upcoming);

            for found in &group {
                self.give_description(found, window)?;
            }
            if group.len() < MAX_ANNOUNCED {
                return Ok(());
            }
        }
    }

    /// Gives the sink a description, after the text before it.
    fn give_description(&mut self, found: &Found, window: &[u8]) -> Result<()> {
        self.give_text(window, found.whole.start)?;
        let occurrence = self.occurrence(found, window)?;
        self.sink.description(&occurrence)?;
        self.place.pass(occurrence.text.as_bytes());
        self.given = found.whole.end;
        Ok(())
    }

    fn give_text(&mut self, window: &[u8], end: usize) -> Result<()> {
        if end <= self.given {
            return Ok(());
        }
        let mut text = &window[self.given..end];
        self.given = end;
        self.sink.text(text)?;

        // A byte-order mark takes no column.
        if self.place.offset == 0
            && let Some(rest) = text.strip_prefix(BYTE_ORDER_MARK.encode_utf8(&mut [0; 4]).as_bytes())
        {
            self.place.offset = BYTE_ORDER_MARK.len_utf8() as u64;
            text = rest;
        }
        self.place.pass(text);
        Ok(())
    }

    /// The finder has decoded all of a description, so this fails only if a mapped file is being rewritten.
    fn occurrence<'t>(&self, found: &Found, window: &'t [u8]) -> Result<Occurrence<'t>> {
        Ok(Occurrence {
            notation: found.notation,
            text: str::from_utf8(&window[found.whole.clone()])?,
            content: str::from_utf8(&window[found.content.clone()])?,
            kept: str::from_utf8(&window[found.kept.clone()])?,
            flaw: found.flaw,
            position: self.place.position(),
            offset: self.place.offset,
        })
    }
}

// Counts the lines and columns of a text as it passes.

/// Counts the pieces of one text, which may be cut anywhere.
#[derive(Default)]
struct PlaceCounter {
    /// All the bytes so far.
    pub offset: u64,
    line_feeds: u64,
    /// The carriage returns before the first line feed. Only in a text with no line feed do they end lines.
    returns: u64,
    /// The characters since the last line break.
    characters: u64,
}

impl PlaceCounter {
    pub fn pass(&mut self, text: &[u8]) {
        self.offset += text.len() as u64;
        self.line_feeds += memchr_iter(b'\n', text).count() as u64;

        let mut line_break = b'\n';
        if self.line_feeds == 0 {
            line_break = b'\r';
            self.returns += memchr_iter(b'\r', text).count() as u64;
        }
        let mut on_last_line = text;
        if let Some(place) = memrchr(line_break, text) {
            on_last_line = &text[place + 1..];
            self.characters = 0;
        }
        self.characters += count_characters(on_last_line);
    }

    /// The place of the next character.
    pub fn position(&self) -> Position {
        let line_breaks = if self.line_feeds == 0 { self.returns } else { self.line_feeds };
        Position { line: line_breaks + 1, column: self.characters + 1 }
    }
}

/// A whole book may be one line. Counting short runs in a byte lets the compiler count many bytes at once.
fn count_characters(text: &[u8]) -> u64 {
    const RUN_LENGTH: usize = 128;

    let count_in = |run: &[u8]| run.iter().map(|&byte| u8::from(!is_continuation(byte))).sum::<u8>();
    text.chunks(RUN_LENGTH).map(|run| u64::from(count_in(run))).sum()
}
