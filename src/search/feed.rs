//! Turns selected entries into hits for the sink, reports faults, and keeps to the limit.

use std::ops::Range;

use anyhow::{Context, Error, Result};

use super::parsed::{LastParsed, Passage};
use super::scanner::{Obstacle, Scanner};
use super::sink::{Hit, Sink, Wants};
use crate::diagnostic::LineError;
use crate::dict::{EntryFields, EntryPlace, Origin, Origins, Written};
use crate::eids::{Fault, FaultKind, LineCounter, NodeId, Position, gap_end, has_line_break};
use crate::ordered::Flow;

/// Told of each entry that doesn't parse.
pub type FaultListener<'a> = &'a mut dyn FnMut(Position, FaultKind);

pub struct Feed<'a> {
    sink: &'a mut dyn Sink,
    wants: Wants,
    on_fault: FaultListener<'a>,
    limit: u64,
    selected: u64,
    has_stopped: bool,
    faults: u64,
    /// How many hits and faults to pass over, because an earlier route has given them.
    repeats: u64,
    lines: LineCounter,
    origins: &'a Origins,
    /// While the text is some entries that were spelt out, their numbers.
    spelt_entries: Vec<u32>,
    located: Vec<NodeId>,
}

impl<'a> Feed<'a> {
    pub fn new(
        sink: &'a mut dyn Sink,
        on_fault: FaultListener<'a>,
        limit: Option<u64>,
        origins: &'a Origins,
    ) -> Self {
        let (wants, lines, located) = (sink.wants(), LineCounter::default(), Vec::new());
        Feed {
            sink,
            wants,
            on_fault,
            limit: limit.unwrap_or(u64::MAX),
            selected: 0,
            has_stopped: false,
            faults: 0,
            repeats: 0,
            lines,
            origins,
            spelt_entries: Vec::new(),
            located,
        }
    }

    pub fn wants(&self) -> Wants {
        self.wants
    }

    pub fn selected(&self) -> u64 {
        self.selected
    }

    /// The search starts again from the first entry, and what it has given must not come twice.
    pub fn start_over(&mut self) {
        (self.repeats, self.lines) = (self.selected + self.faults, LineCounter::default());
    }

    #[inline]
    fn is_repeat(&mut self) -> bool {
        self.repeats.checked_sub(1).inspect(|&left| self.repeats = left).is_some()
    }

    #[inline]
    pub fn give(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        if self.is_repeat() {
            return Ok(Flow::Continue);
        }
        self.selected += 1;
        let flow = if self.wants.is_nothing() { Flow::Continue } else { self.sink.hit(hit)? };
        self.has_stopped = self.selected >= self.limit || flow == Flow::Stop;
        Ok(if self.has_stopped { Flow::Stop } else { Flow::Continue })
    }

    /// Whether the last hit was the last that is wanted.
    pub fn has_stopped(&self) -> bool {
        self.has_stopped
    }

    /// Takes so many hits at once, for a sink that wants nothing of them.
    pub fn count(&mut self, hits: u64) {
        self.selected = self.limit.min(self.selected + hits);
    }

    #[inline]
    fn wants_tree(&self, entry: &[u8]) -> bool {
        let Wants { head, structure, tree, locate, one_line, .. } = self.wants;
        head || structure || tree || locate.is_some() || (one_line && has_line_break(entry))
    }

    /// Gives the entry that the scanner has just parsed.
    #[inline]
    pub fn give_parsed(
        &mut self,
        scanner: &mut impl LastParsed,
        text: Passage<'_>,
        span: Range<usize>,
    ) -> Result<Flow> {
        let origin = if self.wants.origin { self.origin(text.bytes, span.start) } else { Origin::default() };
        let gap = &text.bytes[span.end..gap_end(text.bytes, span.end, text.is_whole)];
        let entry = &text.bytes[span];
        let written = Some(Written { entry, gap });
        match self.wants_tree(entry) {
            true => self.give_with_tree(scanner, written, origin),
            false => self.give(&Hit { written, origin, ..Hit::default() }),
        }
    }

    /// Gives an entry that another thread has selected. It is parsed again only if the sink needs that.
    #[inline]
    pub fn give_span(&mut self, scanner: &mut Scanner<'_>, text: &[u8], span: Range<usize>) -> Result<Flow> {
        if self.wants_tree(&text[span.clone()]) {
            scanner.parse(&text[span.start..]).ok().context("the file changed while it was read")?;
        }
        self.give_parsed(scanner, Passage::whole(text), span)
    }

    /// Gives the entry whose tree the scanner holds.
    pub fn give_with_tree(
        &mut self,
        scanner: &mut impl LastParsed,
        written: Option<Written<'_>>,
        origin: Origin,
    ) -> Result<Flow> {
        let entry = written.map_or(&[][..], |written| written.entry);
        let mut located = std::mem::take(&mut self.located);
        if let Some(what) = self.wants.locate {
            scanner.locate(entry, what, &mut located)?;
        }
        let tree = scanner.tree(entry);
        let flow = self.give(&Hit {
            head: tree.head(0),
            written,
            origin,
            tree: Some(tree),
            located: &located,
            ..Hit::default()
        });
        self.located = located;
        flow
    }

    /// Tells the sink that the hits will come in the order that it wants.
    pub fn start_sorted(&mut self) {
        self.sink.expect_sorted();
    }

    pub fn limit(&self) -> u64 {
        self.limit
    }

    pub fn give_gap(&mut self, bytes: &[u8]) -> Result<()> {
        self.sink.gap(bytes)
    }

    pub fn flush(&mut self) -> Result<()> {
        self.sink.flush()
    }

    /// Reports the fault of the entry at `start`.
    pub fn report(&mut self, text: &[u8], start: usize, fault: Fault) -> Result<()> {
        if !self.is_repeat() {
            self.faults += 1;
            self.sink.flush()?;
            (self.on_fault)(self.lines.position(text, start + fault.offset), fault.kind);
        }
        Ok(())
    }

    /// Deals with what stopped the entry at `start` of a whole text. Returns where reading goes on,
    /// if it does.
    pub fn pass(&mut self, text: &[u8], start: usize, obstacle: Obstacle) -> Result<Option<usize>> {
        match obstacle {
            Obstacle::Fault(fault) => self.report(text, start, fault).map(|()| fault.resume_in(text, start)),
            Obstacle::Failure(error) => Err(self.place(error, text, start)),
            Obstacle::Unfinished => unreachable!("the text is whole"),
        }
    }

    /// The error of a test, with the line of the entry at `start`.
    pub fn place(&mut self, error: Error, text: &[u8], start: usize) -> Error {
        LineError { line: self.origin(text, start).line, cause: error }.into()
    }

    pub fn origin(&mut self, text: &[u8], offset: usize) -> Origin {
        let line = self.lines.position(text, offset).line;
        self.origins
            .of_line(self.spelt_entries.get(line as usize - 1).map_or(line, |&entry| u64::from(entry) + 1))
    }

    /// Gives an entry that was read from the table of parts.
    #[inline]
    pub fn give_fields(&mut self, fields: EntryFields<'_>) -> Result<Flow> {
        let EntryFields { head, written, part, place } = fields;
        let origin = match place {
            Some(EntryPlace::Line(line)) => self.origins.of_line(line),
            Some(EntryPlace::Start(start)) => self.origin(start.text, start.offset),
            None => Origin::default(),
        };
        self.give(&Hit { head, written, part, origin, ..Hit::default() })
    }

    /// The next text is a line for each of these entries.
    pub fn start_spelt_text(&mut self, entries: Vec<u32>) {
        (self.lines, self.spelt_entries) = (LineCounter::default(), entries);
    }

    /// A stream is about to drop the first `length` bytes of its text.
    pub fn discard(&mut self, text: &[u8], length: usize) {
        self.lines.discard(text, length);
    }
}
