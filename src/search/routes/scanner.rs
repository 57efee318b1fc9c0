//! Parses entries and tests them. A scanner knows nothing of the sink, so any thread can have one.

use std::ops::Range;

use anyhow::{Error, Result};

use super::needle_lines::NeedleLines;
use super::parsed::{LastParsed, Passage, parse_first_entry};
use crate::model::eids::{Fault, NodeId, Parser, Stop, Tree, entry_start};
use crate::search::select::{Screening, SearchOptions, Selector, Tester};
use crate::search::sink::Locate;
use crate::search::statistics::Statistics;
use crate::support::ordered::Flow;

/// What became of one entry. `end` is the offset in the passage at which the entry ends.
#[derive(Debug)]
pub enum Verdict {
    Selected { end: usize },
    Rejected { end: usize },
    Undecided(Obstacle),
}

/// Why an entry could be neither selected nor rejected.
#[derive(Debug)]
pub enum Obstacle {
    /// The passage ends inside the entry.
    Unfinished,
    /// The entry doesn't parse.
    Fault(Fault),
    /// A test ran into one of its limits.
    Failure(Error),
}

/// Why a scan ended. The offsets are those of its passage.
#[derive(Debug)]
pub enum Halt {
    /// Every entry in the range was decided. At `next` the next entry starts, or the passage ends.
    Finished { next: usize },
    /// The entry at `start` could not be decided.
    Blocked { start: usize, obstacle: Obstacle },
    /// The scan was told to stop.
    Stopped,
}

/// A parser and a tester, for one thread.
pub struct Scanner<'a> {
    selector: &'a Selector,
    options: SearchOptions,
    parser: Parser,
    tester: Tester<'a>,
    /// How many entries have been tested or skipped since the statistics were last taken.
    tested: u64,
}

impl<'a> Scanner<'a> {
    pub fn new(selector: &'a Selector, options: SearchOptions) -> Self {
        Scanner {
            selector,
            options,
            parser: Parser::new(options.dialect),
            tester: Tester::new(selector),
            tested: 0,
        }
    }

    /// Gets ready for another text. The parser remembers facts about its text, so it is replaced. What
    /// the tester has learnt holds for any text, and is kept.
    pub fn forget_text(&mut self) {
        self.parser = Parser::new(self.options.dialect);
    }

    /// Returns what the scanner has done since this was last called.
    pub fn take_statistics(&mut self) -> Statistics {
        Statistics {
            tested: std::mem::take(&mut self.tested),
            memo: self.tester.take_memo_counts(),
            ..Statistics::default()
        }
    }

    /// Reads the entries that start in a range, up to the first that can't be decided. `on_selected`
    /// gets the span of each selected entry, while the scanner still holds that entry's nodes.
    pub fn scan(
        &mut self,
        text: Passage<'_>,
        range: Range<usize>,
        mut on_selected: impl FnMut(&mut Self, Range<usize>) -> Result<Flow>,
    ) -> Result<Halt> {
        let mut needle_lines = self.needle_lines();
        let mut start = range.start;

        let halt = loop {
            start = entry_start(text.bytes, start, text.is_whole);
            if start >= range.end {
                break Halt::Finished { next: start };
            }

            if let Some(needle_lines) = &mut needle_lines
                && let Some(next) = needle_lines.skip(&text.bytes[..range.end], start)
            {
                start = next;
                continue;
            }

            match self.examine(text, start, Screening::NotDone) {
                Verdict::Selected { end } => {
                    if on_selected(self, start..end)? == Flow::Stop {
                        break Halt::Stopped;
                    }
                    start = end;
                }
                Verdict::Rejected { end } => start = end,
                Verdict::Undecided(obstacle) => break Halt::Blocked { start, obstacle },
            }
        };

        if let Some(needle_lines) = needle_lines {
            self.tested += needle_lines.skipped();
        }
        Ok(halt)
    }

    /// A guide past the lines that lack a needle, if no such line can be selected.
    fn needle_lines(&self) -> Option<NeedleLines<'a>> {
        if !self.options.tree_match || self.selector.invert {
            return None;
        }
        let needles = self.selector.anchors().needles()?;
        Some(NeedleLines::new(needles, self.options.tuning.min_proof_bytes))
    }

    /// Parses and tests the entry at `start`.
    #[inline]
    pub fn examine(&mut self, text: Passage<'_>, start: usize, screening: Screening) -> Verdict {
        let parsed = self.parser.parse(&text.bytes[start..], text.is_whole);
        self.judge(text, start, parsed, screening)
    }

    /// Goes on with an unfinished entry, which is now at the start of the passage.
    pub fn resume(&mut self, text: Passage<'_>) -> Verdict {
        let parsed = self.parser.resume(text.bytes, text.is_whole);
        self.judge(text, 0, parsed, Screening::NotDone)
    }

    /// Tests an entry that consists of one node, and has no text.
    pub fn selects_leaf(&mut self, head: char, functor: &str) -> Result<bool> {
        self.parser.buf().set_leaf(head, functor);
        self.selects(&[], Screening::Passed)
    }

    /// Parses the entry at the start of a whole text without testing it, and returns its length.
    #[inline]
    pub fn parse(&mut self, text: &[u8]) -> Result<usize, Fault> {
        parse_first_entry(&mut self.parser, text)
    }

    /// Tests the entry at `start` if it has parsed. `parsed` is its length, or why the parser stopped.
    #[inline]
    fn judge(
        &mut self,
        text: Passage<'_>,
        start: usize,
        parsed: Result<usize, Stop>,
        screening: Screening,
    ) -> Verdict {
        let end = match parsed {
            Ok(length) => start + length,
            Err(Stop::NeedMore) => return Verdict::Undecided(Obstacle::Unfinished),
            Err(Stop::Fault(fault)) => return Verdict::Undecided(Obstacle::Fault(fault)),
        };
        match self.selects(&text.bytes[start..end], screening) {
            Ok(true) => Verdict::Selected { end },
            Ok(false) => Verdict::Rejected { end },
            Err(error) => Verdict::Undecided(Obstacle::Failure(error)),
        }
    }

    /// Tests the entry that the parser holds, which has these bytes.
    #[inline]
    fn selects(&mut self, entry: &[u8], screening: Screening) -> Result<bool> {
        self.tested += 1;
        if !self.options.tree_match {
            return Ok(true);
        }
        self.tester.selects(self.parser.buf(), entry, screening)
    }
}

impl LastParsed for Scanner<'_> {
    #[inline]
    fn tree<'t>(&'t mut self, entry: &'t [u8]) -> Tree<'t> {
        self.parser.tree(entry)
    }

    fn locate(&mut self, entry: &[u8], what: Locate, found: &mut Vec<NodeId>) -> Result<()> {
        self.tester.locate(self.parser.buf(), entry, what, found)
    }
}
