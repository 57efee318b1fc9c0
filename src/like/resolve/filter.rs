//! Takes a text a window at a time, and hands all of it to a sink: the descriptions, and what is between them.

use std::io::Read;

use anyhow::Result;
use memchr::{memchr_iter, memrchr, memrchr2};

use super::finding::finder::{BYTES_AHEAD, BYTES_BEHIND};
use super::finding::markup::without_tags;
use super::finding::numbered::unfinished_glyph;
use super::replacements::keys_of;
use super::resolver::{Decision, Resolver, Step, line_around};
use super::ruby;
use crate::input::{Bytes, RunningText, read_some};
use crate::model::eids::syntax::BYTE_ORDER_MARK;
use crate::model::eids::{Position, is_continuation};

/// A mapped file is taken in steps of this size, each of which stays in the cache until it is written.
const STEP_BYTES: usize = 256 << 10;

/// So many characters on each side of a description show what it is part of.
const CONTEXT_CHARACTERS: usize = 10;
/// They are sought in so many bytes, most of which may be tags.
const CONTEXT_BYTES: usize = 400;

/// A description, where a text has it.
pub struct Occurrence<'t> {
    pub decision: &'t Decision,
    /// All that the character would take the place of.
    pub text: &'t str,
    /// What takes the place of all that, if anything does.
    pub mended: Option<String>,
    pub position: Position,
    /// How many bytes of the text come before it.
    pub offset: u64,
    window: &'t [u8],
    file_name: &'t str,
    is_markup: bool,
}

impl Occurrence<'_> {
    /// What a worksheet calls the description.
    pub fn key(&self) -> String {
        keys_of(&self.decision.found, &self.decision.case, self.window, self.file_name).swap_remove(0)
    }

    /// The words around it, with 〓 in its place.
    pub fn context(&self) -> String {
        let (before, after) =
            line_around(self.window, &self.decision.found.place_of_character(), CONTEXT_BYTES);
        let [before, after] = [before, after].map(|side| {
            let text: String = side.utf8_chunks().map(|run| run.valid()).collect();
            let text = if self.is_markup { without_tags(&text) } else { text };
            text.chars().filter(|c| !c.is_control()).collect::<Vec<char>>()
        });
        let before = &before[before.len().saturating_sub(CONTEXT_CHARACTERS)..];
        before.iter().chain(&['〓']).chain(after.iter().take(CONTEXT_CHARACTERS)).collect()
    }
}

/// Is given every byte of a text once, in order.
pub trait TextSink {
    fn text(&mut self, text: &[u8]) -> Result<()>;

    fn description(&mut self, occurrence: &Occurrence<'_>) -> Result<()>;

    /// Takes a change that is no description's, but that the mended text needs.
    fn edit(&mut self, old: &[u8], new: &str) -> Result<()>;

    /// Nothing more may come for a while, so whatever is held back is due.
    fn pause(&mut self) -> Result<()>;
}

/// `text` must be in UTF-8, though it may have stray bytes. The resolver must have been started on it.
pub fn filter(text: RunningText, resolver: &mut Resolver<'_>, sink: &mut dyn TextSink) -> Result<()> {
    let mut pass = Pass { resolver, sink, given: 0, place: PlaceCounter::default() };
    let outcome = match text {
        RunningText::Plain { bytes, .. } => pass.take_whole(&bytes),
        other => pass.take_stream(&mut other.into_stream()),
    };
    outcome.and(pass.sink.pause()).and(pass.resolver.finder.check_end())
}

/// One pass over one text.
struct Pass<'a, 'r> {
    resolver: &'a mut Resolver<'r>,
    sink: &'a mut dyn TextSink,
    /// The sink has had the window up to here.
    given: usize,
    /// The place of `given` in the text.
    place: PlaceCounter,
}

impl Pass<'_, '_> {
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

            let needless = self.resolver.finder.offset.saturating_sub(BYTES_BEHIND);
            self.resolver.finder.shift(&window[..needless]);
            window.drain(..needless);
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
            let lines = &window[..unsettled + line_break + 1];
            let end = unfinished_glyph(lines).unwrap_or(lines.len());
            self.give_descriptions(window, end)?;
            return self.give_text(window, end);
        }
        self.give_descriptions(window, unsettled)?;
        // A later note may yet claim a ※ near the end.
        self.give_text(window, self.resolver.finder.offset.saturating_sub(BYTES_BEHIND))
    }

    fn give_descriptions(&mut self, window: &[u8], end: usize) -> Result<()> {
        let steps = self.resolver.steps(window, end);
        let mut bars = ruby::bars(&steps, window).into_iter().peekable();
        for step in &steps {
            let place = step.place();
            while let Some(bar) = bars.next_if(|&bar| bar <= place.start) {
                self.give_text(window, bar)?;
                self.sink.edit(b"", ruby::BAR)?;
            }
            self.give_text(window, place.start)?;
            match step {
                Step::Description(decision) => self.give_description(decision, window)?,
                Step::Encoding(_) => self.sink.edit(&window[place.clone()], "UTF-8")?,
            }
            self.place.pass(&window[place.clone()]);
            self.given = place.end;
        }
        Ok(())
    }

    /// The finder has decoded all of a description, so that fails only if a mapped file is being rewritten.
    fn give_description(&mut self, decision: &Decision, window: &[u8]) -> Result<()> {
        let is_markup = self.resolver.finder.document.is_markup;
        self.sink.description(&Occurrence {
            decision,
            text: str::from_utf8(&window[decision.found.whole.clone()])?,
            mended: decision.mended(window, is_markup),
            position: self.place.position(),
            offset: self.place.offset,
            window,
            file_name: &self.resolver.file_name,
            is_markup,
        })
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
