//! Parses entries one after another, tests them, and hands the selected ones to a sink.

use std::ops::Range;

use anyhow::{Context, Result};

use super::selector::Selector;
use super::sink::{Hit, Sink, Written};
use super::skipper::Skipper;
use super::tester::Tester;
use super::{SearchOptions, Statistics};
use crate::eids::{Fault, LineCounter, Parser, Stop, entry_start, gap_end};

/// Why a scan ended, with an offset in its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The next entry starts here, or the text ends.
    At(usize),
    /// The text ends inside the entry that starts here.
    Inside(usize),
    Fault(usize, Fault),
    /// The limit of selected entries is reached.
    Enough,
}

pub struct Scanner<'a> {
    pub selector: &'a Selector,
    pub options: SearchOptions,
    pub parser: Parser,
    pub lines: LineCounter,
    /// What to call each line of a converted text.
    pub source_lines: Option<&'a [u64]>,
    pub counts: Statistics,
    /// Where the last selected entry ends, and where its gap does.
    pub last_hit: Option<(usize, usize)>,
    pub shadow: Option<Tester<'a>>,
    pub shadow_matched: bool,
    tester: Tester<'a>,
}

impl<'a> Scanner<'a> {
    pub fn new(selector: &'a Selector, options: SearchOptions) -> Self {
        Scanner {
            selector,
            options,
            parser: Parser::new(options.dialect),
            lines: LineCounter::default(),
            source_lines: None,
            counts: Statistics::default(),
            last_hit: None,
            shadow: None,
            shadow_matched: false,
            tester: Tester::new(selector),
        }
    }

    pub fn statistics(&self) -> Statistics {
        let mut statistics = self.counts;
        statistics += Statistics { memo: self.tester.memo_counts(), ..Statistics::default() };
        statistics
    }

    /// Returns the statistics, and forgets the text. What the tester has learnt is kept.
    pub fn restart(&mut self) -> Statistics {
        let statistics = self.statistics();
        (self.counts, self.last_hit, self.lines) = Default::default();
        self.parser = Parser::new(self.options.dialect);
        self.tester.reset_memo_counts();
        statistics
    }

    /// Not if the search may stop early, or must know each entry's place in its source.
    pub fn may_use_threads(&self) -> bool {
        self.options.limit == u64::MAX && self.source_lines.is_none()
    }

    pub fn has_enough(&self) -> bool {
        self.counts.tree_hits >= self.options.limit
    }

    /// Reads the entries that start from `at` and before `until`, up to the first fault.
    pub fn scan(
        &mut self,
        text: &[u8],
        mut at: usize,
        until: usize,
        text_is_whole: bool,
        sink: &mut impl Sink,
    ) -> Result<Halt> {
        let may_skip = self.options.tree_match && !self.selector.invert && self.shadow.is_none();
        let mut skipper = may_skip.then(|| self.selector.gate().needles()).flatten().map(Skipper::new);
        let halt = loop {
            at = entry_start(text, at, text_is_whole);
            if at >= until || sink.is_full() {
                break Halt::At(at);
            }
            if let Some(next) = skipper.as_mut().and_then(|skipper| skipper.skip(&text[..until], at)) {
                at = next;
                continue;
            }
            let parsed = self.parser.parse(&text[at..], text_is_whole);
            match self.take(text, at, parsed, text_is_whole, false, sink)? {
                Halt::At(next) => at = next,
                halt => break halt,
            }
        };
        self.counts.tree_checks += skipper.map_or(0, |skipper| skipper.skipped);
        Ok(halt)
    }

    /// As [`Scanner::scan`] in a whole text, but reports faults and goes on. Returns where the next
    /// entry starts, or `None` if no more is to be read.
    pub fn scan_past_faults(
        &mut self,
        text: &[u8],
        mut at: usize,
        until: usize,
        sink: &mut impl Sink,
    ) -> Result<Option<usize>> {
        loop {
            match self.scan(text, at, until, true, sink)? {
                Halt::At(next) => return Ok(Some(next)),
                Halt::Fault(start, fault) => {
                    self.report(text, start, fault, sink)?;
                    let Some(next) = fault.resume_in(text, start) else {
                        return Ok(None);
                    };
                    at = next;
                }
                Halt::Inside(_) | Halt::Enough => return Ok(None),
            }
        }
    }

    pub fn report(&mut self, text: &[u8], start: usize, fault: Fault, sink: &mut impl Sink) -> Result<()> {
        sink.fault(self.lines.position(text, start + fault.offset), fault.kind)
    }

    /// Deals with what the parser made of the entry at `start`.
    #[inline]
    pub fn take(
        &mut self,
        text: &[u8],
        start: usize,
        parsed: Result<usize, Stop>,
        text_is_whole: bool,
        is_likely: bool,
        sink: &mut impl Sink,
    ) -> Result<Halt> {
        let end = match parsed {
            Ok(length) => start + length,
            Err(Stop::NeedMore) => return Ok(Halt::Inside(start)),
            Err(Stop::Fault(fault)) => return Ok(Halt::Fault(start, fault)),
        };
        let entry = &text[start..end];
        if !self.selects(entry, is_likely).with_context(|| format!("line {}", self.line(text, start)))? {
            return Ok(Halt::At(end));
        }
        let after_gap = gap_end(text, end, text_is_whole);
        self.last_hit = Some((end, after_gap));
        let line = if sink.wants().line { self.line(text, start) } else { 0 };
        self.emit(Some(Written { entry, gap: &text[end..after_gap] }), line, sink)?;
        Ok(if self.has_enough() { Halt::Enough } else { Halt::At(after_gap) })
    }

    /// Hands over a line that is known to be one entry, and to be selected.
    #[inline]
    pub fn copy(&mut self, text: &[u8], line: Range<usize>, sink: &mut impl Sink) -> Result<Halt> {
        self.counts.tree_hits += 1;
        if sink.wants().text {
            let bytes = &text[line.clone()];
            let (entry, gap) = bytes.split_at(bytes.len() - if bytes.ends_with(b"\r\n") { 2 } else { 1 });
            let number = if sink.wants().line { self.line(text, line.start) } else { 0 };
            sink.copy(Written { entry, gap }, number)?;
        }
        Ok(if self.has_enough() { Halt::Enough } else { Halt::At(line.end) })
    }

    fn line(&mut self, text: &[u8], offset: usize) -> u64 {
        let line = self.lines.position(text, offset).line;
        self.source_lines.and_then(|lines| lines.get(line as usize - 1)).map_or(line, |&source| source)
    }

    /// Tests the entry that the parser holds.
    #[inline]
    pub fn selects(&mut self, source: &[u8], is_likely: bool) -> Result<bool> {
        self.counts.tree_checks += 1;
        if let Some(shadow) = &mut self.shadow {
            self.shadow_matched = shadow.selects(self.parser.buf(), source, false).unwrap_or(false);
            if self.shadow_matched || self.counts.tree_hits > 0 {
                self.shadow = None;
            }
        }
        Ok(!self.options.tree_match || self.tester.selects(self.parser.buf(), source, is_likely)?)
    }

    /// Hands over the entry that the parser holds.
    #[inline]
    pub fn emit(&mut self, written: Option<Written<'_>>, line: u64, sink: &mut impl Sink) -> Result<()> {
        self.counts.tree_hits += 1;
        let tree = self.parser.tree(written.map_or(&[], |written| written.entry));
        let wants = sink.wants();
        if wants.parts || wants.marks {
            self.tester.locate(tree, wants)?;
        }
        sink.hit(&Hit { tree, written, line, parts: &self.tester.parts, marks: &self.tester.marks })
    }
}
