//! Turns selected entries into hits for the sink, reports faults, and keeps to the limit.
//!
//! There is a `give_…` method for each form in which a route may have an entry. Each works out only
//! what the sink wants, and returns whether the search should go on.

use std::ops::Range;

use anyhow::{Error, Result};

use super::parsed::{LastParsed, Passage};
use super::scanner::Obstacle;
use crate::input::{EntryBlock, EntryPlace, Origin, Origins, Written};
use crate::matching::solver::Locator;
use crate::model::eids::{Fault, FaultKind, LineCounter, NodeId, Position, gap_end, has_line_break};
use crate::model::index::Part;
use crate::search::sink::{Hit, HitBlock, HitFields, Sink};
use crate::support::diagnostic::LineError;
use crate::support::ordered::Flow;

/// A function that is told of each entry that doesn't parse.
pub type FaultListener<'a> = &'a mut dyn FnMut(Position, FaultKind);

/// The way from one search to its sink. Only the calling thread has it, so hits come in order.
pub struct Emitter<'a> {
    sink: &'a mut dyn Sink,
    wanted_fields: HitFields,
    on_fault: FaultListener<'a>,
    /// The most entries to select.
    limit: u64,
    /// How many entries have been selected.
    selected: u64,
    /// How many faults have been reported.
    faults: u64,
    has_stopped: bool,
    /// How many more hits and faults to pass over, because an earlier route has given them.
    repeats: u64,
    /// Counts the lines of the text that is being read.
    lines: LineCounter,
    origins: &'a Origins,
    /// The built-in dictionary has no text, so lines are *spelt* from its parts for the entries that must
    /// be parsed. While such lines are read, this has the number of the entry on each.
    spelt_entries: Vec<u32>,
    /// The located nodes of the current hit or block. The buffer is kept to save an allocation for each hit.
    located: Vec<NodeId>,
}

impl<'a> Emitter<'a> {
    pub fn new(
        sink: &'a mut dyn Sink,
        on_fault: FaultListener<'a>,
        limit: Option<u64>,
        origins: &'a Origins,
    ) -> Self {
        Emitter {
            wanted_fields: sink.wanted_fields(),
            sink,
            on_fault,
            limit: limit.unwrap_or(u64::MAX),
            selected: 0,
            faults: 0,
            has_stopped: false,
            repeats: 0,
            lines: LineCounter::default(),
            origins,
            spelt_entries: Vec::new(),
            located: Vec::new(),
        }
    }

    pub fn wanted_fields(&self) -> HitFields {
        self.wanted_fields
    }

    /// The most entries to select.
    pub fn limit(&self) -> usize {
        self.limit.try_into().unwrap_or(usize::MAX)
    }

    /// How many entries have been selected.
    pub fn selected(&self) -> u64 {
        self.selected
    }

    /// Whether the limit has been reached, or the sink has said to stop.
    pub fn has_stopped(&self) -> bool {
        self.has_stopped
    }

    /// Whether [`Emitter::give_parsed`] will look at the nodes of the entry with these bytes.
    #[inline]
    pub fn needs_nodes_of(&self, entry: &[u8]) -> bool {
        let wanted_fields = &self.wanted_fields;
        let wants_nodes = wanted_fields.head
            || wanted_fields.structure
            || wanted_fields.glosses
            || wanted_fields.needs_parsing();
        wants_nodes || (wanted_fields.one_line && has_line_break(entry))
    }

    /// Takes so many hits at once, for a sink that wants nothing of them.
    pub fn count(&mut self, hits: u64) {
        self.selected = self.limit.min(self.selected + hits);
    }

    /// Returns how many hits and faults an earlier route has given, for a route that leaves those out itself.
    pub fn take_repeats(&mut self) -> usize {
        std::mem::take(&mut self.repeats) as usize
    }

    /// Gives entries that were read from the table of parts. None of them may be a repeat.
    pub fn give_block(&mut self, mut entries: EntryBlock<'_>, locator: Option<&Locator>) -> Result<Flow> {
        let room = self.limit() - self.selected as usize;
        entries.roots = &entries.roots[..room.min(entries.roots.len())];

        let mut origins = Vec::with_capacity(entries.places.len());
        for &place in entries.places {
            origins.push(match place {
                EntryPlace::Line(line) => self.origins.of_line(line),
                EntryPlace::Start(start) => self.origin(start.text, start.offset),
            });
        }

        self.located.clear();
        let mut located_spans = Vec::new();
        if let Some(locator) = locator
            && let Some(table) = entries.table
        {
            located_spans.reserve(entries.roots.len());
            for &id in entries.roots {
                let start = self.located.len();
                locator.locate(Part { table, id }, &mut self.located);
                located_spans.push(start..self.located.len());
            }
        }

        let block =
            HitBlock { entries, origins: &origins, located: &self.located, located_spans: &located_spans };
        let stopped_after = if self.wanted_fields.is_nothing() { None } else { self.sink.hits(&block)? };
        self.selected += stopped_after.unwrap_or(entries.roots.len()) as u64;
        self.has_stopped = self.selected >= self.limit || stopped_after.is_some();
        Ok(if self.has_stopped { Flow::Stop } else { Flow::Continue })
    }

    /// Gives the entry at `span` of the text, which `parser` has just parsed.
    #[inline]
    pub fn give_parsed(
        &mut self,
        parser: &mut impl LastParsed,
        text: Passage<'_>,
        span: Range<usize>,
    ) -> Result<Flow> {
        let origin =
            if self.wanted_fields.origin { self.origin(text.bytes, span.start) } else { Origin::default() };
        let gap = &text.bytes[span.end..gap_end(text.bytes, span.end, text.is_whole)];
        let entry = &text.bytes[span];
        let written = Some(Written { entry, gap });

        if self.needs_nodes_of(entry) {
            self.give_with_tree(parser, written, origin)
        } else {
            self.give(&Hit { written, origin, ..Hit::default() })
        }
    }

    /// Gives the entry whose nodes `parser` holds. An entry that `-U` made up has nothing `written`.
    pub fn give_with_tree(
        &mut self,
        parser: &mut impl LastParsed,
        written: Option<Written<'_>>,
        origin: Origin,
    ) -> Result<Flow> {
        let entry = written.map_or(&[][..], |written| written.entry);

        // The hit borrows the buffer while `give` borrows the emitter, so the buffer is taken out.
        let mut located = std::mem::take(&mut self.located);
        if let Some(what) = self.wanted_fields.locate {
            parser.locate(entry, what, &mut located)?;
        }

        let tree = parser.tree(entry);
        let hit = Hit {
            head: tree.head(0),
            written,
            origin,
            tree: Some(tree),
            located: &located,
            ..Hit::default()
        };
        let flow = self.give(&hit);
        self.located = located;
        flow
    }

    #[inline(always)]
    fn give(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        if self.skip_repeat() {
            return Ok(Flow::Continue);
        }

        self.selected += 1;
        let flow = if self.wanted_fields.is_nothing() { Flow::Continue } else { self.sink.hit(hit)? };
        self.has_stopped = self.selected >= self.limit || flow == Flow::Stop;
        Ok(if self.has_stopped { Flow::Stop } else { Flow::Continue })
    }

    /// Gives more of the gap after the last hit.
    pub fn give_gap(&mut self, bytes: &[u8]) -> Result<()> {
        self.sink.gap(bytes)
    }

    pub fn flush(&mut self) -> Result<()> {
        self.sink.flush()
    }

    /// Reports the fault of the entry at `start`, after the hits that come before it.
    pub fn report_fault(&mut self, text: &[u8], start: usize, fault: Fault) -> Result<()> {
        if self.skip_repeat() {
            return Ok(());
        }

        self.faults += 1;
        self.sink.flush()?;
        let position = self.lines.position(text, start + fault.offset);
        (self.on_fault)(position, fault.kind);
        Ok(())
    }

    /// Deals with what left the entry at `start` of a whole text undecided. A fault is reported, and a
    /// failed test becomes the error. Returns where a scan can go on, if it can.
    pub fn report_obstacle(
        &mut self,
        text: &[u8],
        start: usize,
        obstacle: Obstacle,
    ) -> Result<Option<usize>> {
        match obstacle {
            Obstacle::Fault(fault) => {
                self.report_fault(text, start, fault)?;
                Ok(fault.resume_in(text, start))
            }
            Obstacle::Failure(error) => Err(self.add_line_number(error, text, start)),
            Obstacle::Unfinished => unreachable!("the text is whole"),
        }
    }

    /// Adds to a test's error the line of the entry at `start`.
    pub fn add_line_number(&mut self, error: Error, text: &[u8], start: usize) -> Error {
        let line = self.origin(text, start).line;
        LineError { line, cause: error }.into()
    }

    /// Tells the sink that the hits will come in the order that it wants.
    pub fn start_sorted(&mut self) {
        self.sink.expect_sorted();
    }

    /// Notes that the next text consists of one line for each of these entries.
    pub fn start_spelt_text(&mut self, entries: Vec<u32>) {
        self.lines = LineCounter::default();
        self.spelt_entries = entries;
    }

    /// Notes that the search starts again from the first entry. What it has given must not come twice.
    pub fn start_over(&mut self) {
        self.repeats = self.selected + self.faults;
        self.lines = LineCounter::default();
    }

    /// Notes that a stream is about to drop the first `length` bytes of its text.
    pub fn discard(&mut self, text: &[u8], length: usize) {
        self.lines.discard(text, length);
    }

    /// Returns whether an earlier route has given the current hit or fault, and if so counts it off.
    #[inline]
    fn skip_repeat(&mut self) -> bool {
        if self.repeats == 0 {
            return false;
        }
        self.repeats -= 1;
        true
    }

    /// Where the entry at this offset of the text came from.
    fn origin(&mut self, text: &[u8], offset: usize) -> Origin {
        let line_in_text = self.lines.position(text, offset).line;
        let line_in_dictionary = match self.spelt_entries.get(line_in_text as usize - 1) {
            Some(&entry) => u64::from(entry) + 1,
            None => line_in_text,
        };
        self.origins.of_line(line_in_dictionary)
    }
}
