//! Parses entries and tests them. It knows nothing of the sink, so any thread can have one.

use std::ops::Range;

use anyhow::{Error, Result};

use super::needle_lines::NeedleLines;
use super::parsed::{LastParsed, Passage, parse_first_entry};
use super::selector::Selector;
use super::sink::Locate;
use super::tester::{Odds, Tester};
use super::{SearchOptions, Statistics};
use crate::eids::{Fault, NodeId, Parser, Stop, Tree, entry_start};
use crate::ordered::Flow;

/// What became of one entry. The first two hold the offset of its end.
#[derive(Debug)]
pub enum Verdict {
    Selected(usize),
    Rejected(usize),
    Undecided(Obstacle),
}

#[derive(Debug)]
pub enum Obstacle {
    /// The passage ends inside the entry.
    Unfinished,
    Fault(Fault),
    /// A test ran into one of its limits.
    Failure(Error),
}

/// Why a scan ended, with an offset in its passage.
#[derive(Debug)]
pub enum Halt {
    /// The next entry starts here, or the passage ends.
    At(usize),
    /// The entry that starts here could not be decided.
    Before(usize, Obstacle),
    /// It was told to stop.
    Stopped,
}

pub struct Scanner<'a> {
    selector: &'a Selector,
    options: SearchOptions,
    parser: Parser,
    tester: Tester<'a>,
    tested: u64,
}

impl<'a> Scanner<'a> {
    pub fn new(selector: &'a Selector, options: SearchOptions) -> Self {
        let (parser, tester) = (Parser::new(options.dialect), Tester::new(selector));
        Scanner { selector, options, parser, tester, tested: 0 }
    }

    /// Makes it ready for another text. What the tester has learnt is kept.
    pub fn forget_text(&mut self) {
        self.parser = Parser::new(self.options.dialect);
    }

    /// What it has done since this was last called.
    pub fn take_statistics(&mut self) -> Statistics {
        let (tested, memo) = (std::mem::take(&mut self.tested), self.tester.take_memo_counts());
        Statistics { tested, memo, ..Statistics::default() }
    }

    /// Reads the entries that start in a range, up to the first that can't be decided. `take` gets
    /// the span of each selected one, while that is still the parsed entry.
    pub fn scan(
        &mut self,
        text: Passage<'_>,
        Range { start: mut at, end: until }: Range<usize>,
        mut take: impl FnMut(&mut Self, Range<usize>) -> Result<Flow>,
    ) -> Result<Halt> {
        let may_skip = self.options.tree_match && !self.selector.invert;
        let mut lines = may_skip.then(|| self.selector.anchors().needles()).flatten().map(NeedleLines::new);
        let halt = loop {
            at = entry_start(text.bytes, at, text.is_whole);
            if at >= until {
                break Halt::At(at);
            }
            if let Some(next) = lines.as_mut().and_then(|lines| lines.skip(&text.bytes[..until], at)) {
                at = next;
                continue;
            }
            match self.examine(text, at, Odds::Unknown) {
                Verdict::Selected(end) if take(self, at..end)? == Flow::Stop => break Halt::Stopped,
                Verdict::Selected(end) | Verdict::Rejected(end) => at = end,
                Verdict::Undecided(obstacle) => break Halt::Before(at, obstacle),
            }
        };
        self.tested += lines.map_or(0, |lines| lines.skipped);
        Ok(halt)
    }

    /// Parses and tests the entry at `start`.
    #[inline]
    pub fn examine(&mut self, text: Passage<'_>, start: usize, odds: Odds) -> Verdict {
        let parsed = self.parser.parse(&text.bytes[start..], text.is_whole);
        self.judge(text, start, parsed, odds)
    }

    /// Goes on with an unfinished entry, which now starts the passage.
    pub fn resume(&mut self, text: Passage<'_>) -> Verdict {
        let parsed = self.parser.resume(text.bytes, text.is_whole);
        self.judge(text, 0, parsed, Odds::Unknown)
    }

    #[inline]
    fn judge(&mut self, text: Passage<'_>, start: usize, parsed: Result<usize, Stop>, odds: Odds) -> Verdict {
        let end = match parsed {
            Ok(length) => start + length,
            Err(Stop::NeedMore) => return Verdict::Undecided(Obstacle::Unfinished),
            Err(Stop::Fault(fault)) => return Verdict::Undecided(Obstacle::Fault(fault)),
        };
        match self.selects(&text.bytes[start..end], odds) {
            Ok(true) => Verdict::Selected(end),
            Ok(false) => Verdict::Rejected(end),
            Err(error) => Verdict::Undecided(Obstacle::Failure(error)),
        }
    }

    /// Tests an entry of one node, which has no text.
    pub fn selects_leaf(&mut self, head: char, functor: &str) -> Result<bool> {
        self.parser.buf().set_leaf(head, functor);
        self.selects(&[], Odds::Likely)
    }

    #[inline]
    fn selects(&mut self, entry: &[u8], odds: Odds) -> Result<bool> {
        self.tested += 1;
        Ok(!self.options.tree_match || self.tester.selects(self.parser.buf(), entry, odds)?)
    }

    /// Parses the entry that starts a whole text without testing it, and returns its length.
    #[inline]
    pub fn parse(&mut self, text: &[u8]) -> Result<usize, Fault> {
        parse_first_entry(&mut self.parser, text)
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
