//! grep's rules for which lines to give: inversion, the limit, context, and binary files.

use std::ops::Range;

use anyhow::Result;
use memchr::{memchr, memchr_iter};

use super::line::{BinaryFiles, Line, LineFields, LineOptions, LineSink, Match, Totals};
use super::matcher::Matcher;
use super::window::Window;
use crate::support::ordered::Flow;

/// The state of one text's search, which lasts from each window of it to the next.
pub struct Selection<'s, 'p> {
    pub options: LineOptions,
    pub matcher: &'s mut Matcher<'p>,
    pub wanted_fields: LineFields,
    /// The matches of the line that is being given.
    matches: Vec<Match>,
    /// With no sink, lines are only counted.
    sink: Option<&'s mut dyn LineSink>,
    totals: Totals,
    /// The offset at which the last line that was given ends.
    given_until: Option<u64>,
    /// How many more lines are due as context after the last selected one.
    owed_context: u64,
    /// Line feeds have been counted up to this offset.
    counted_until: u64,
    line_feeds: u64,
    /// There is no zero byte before this offset.
    checked_until: u64,
    is_binary: bool,
}

impl<'s, 'p> Selection<'s, 'p> {
    pub fn new(
        options: LineOptions,
        matcher: &'s mut Matcher<'p>,
        sink: Option<&'s mut dyn LineSink>,
    ) -> Self {
        let wanted_fields = sink.as_ref().map(|sink| sink.wanted_fields()).unwrap_or_default();
        if let Matcher::Loose(loose) = matcher {
            loose.start_text(wanted_fields.readings);
        }
        Selection {
            options,
            matcher,
            wanted_fields,
            matches: Vec::new(),
            sink,
            totals: Totals::default(),
            given_until: None,
            owed_context: 0,
            counted_until: 0,
            line_feeds: 0,
            checked_until: 0,
            is_binary: false,
        }
    }

    pub fn totals(&self) -> Totals {
        if self.is_skipped() { Totals { is_skipped: true, ..Totals::default() } } else { self.totals }
    }

    pub fn flush(&mut self) -> Result<()> {
        match &mut self.sink {
            Some(sink) => sink.flush(),
            None => Ok(()),
        }
    }

    fn is_skipped(&self) -> bool {
        self.is_binary && self.options.binary_files == BinaryFiles::Skip
    }

    fn has_enough(&self) -> bool {
        let is_at_limit = self.options.limit.is_some_and(|limit| self.totals.selected >= limit);
        is_at_limit || self.totals.has_binary_match || self.is_skipped()
    }

    /// Whether lines that don't match are given to a sink.
    pub fn gives_other_lines(&self) -> bool {
        self.sink.is_some() && (self.options.invert || self.options.before > 0 || self.options.after > 0)
    }

    /// Finds the lines of a range that match, and takes all those that are settled. Returns where they end.
    /// The next range must start there.
    pub fn search(
        &mut self,
        window: Window<'_>,
        range: Range<usize>,
        is_last: bool,
    ) -> Result<(usize, Flow)> {
        let (settled, matching) = match self.matcher {
            Matcher::Strict(strict, _) => {
                let limit = self.options.limit.filter(|_| !self.options.invert);
                let most = limit.and_then(|limit| limit.try_into().ok()).unwrap_or(usize::MAX);
                (range.end, strict.matching_lines(window.bytes, range.clone(), most))
            }
            Matcher::Loose(loose) => loose.matching_lines(window, range.clone(), is_last),
        };
        Ok((settled, self.take(window, range.start..settled, matching)?))
    }

    /// Says that no line before the place `end` can be context any more. A stream calls this before it drops those bytes.
    pub fn forget_before(&mut self, window: Window<'_>, end: usize) {
        self.count_lines(window, end);
        if let Matcher::Loose(loose) = self.matcher {
            loose.forget_before(window.offset_of(end));
        }
    }

    /// Takes the lines in `range`. Those in `matching` have a match.
    pub fn take(
        &mut self,
        window: Window<'_>,
        range: Range<usize>,
        matching: impl IntoIterator<Item = Range<usize>>,
    ) -> Result<Flow> {
        let mut matching = matching.into_iter();
        let mut next = range.start;
        while !self.has_enough() {
            let line = matching.next();
            if self.options.invert {
                let until = line.as_ref().map_or(range.end, |line| line.start);
                self.select_all(window, next..until)?;
            }
            let Some(line) = line else { break };
            next = line.end;
            if !self.options.invert {
                self.select(window, line)?;
            }
        }
        self.give_owed_context(window, range.end)?;
        // A zero byte after the last match also makes a text one to skip.
        if self.options.binary_files == BinaryFiles::Skip && !self.has_enough() {
            self.check_for_binary(window, range.end);
        }

        let is_done = self.has_enough() && self.owed_context == 0;
        Ok(if is_done { Flow::Stop } else { Flow::Continue })
    }

    /// Looks for a zero byte before the place `end`. A stream calls this before it drops those bytes.
    #[inline]
    pub fn check_for_binary(&mut self, window: Window<'_>, end: usize) {
        if self.options.binary_files == BinaryFiles::AsText || self.is_binary {
            return;
        }
        let start = window.place_of(self.checked_until);
        if start < end {
            self.is_binary = memchr(0, &window.bytes[start..end]).is_some();
            self.checked_until = window.offset_of(end);
        }
    }

    /// Counts the line feeds before the place `end`, if the sink wants numbers.
    fn count_lines(&mut self, window: Window<'_>, end: usize) {
        let start = window.place_of(self.counted_until);
        if self.wanted_fields.number && start < end {
            self.line_feeds += memchr_iter(b'\n', &window.bytes[start..end]).count() as u64;
            self.counted_until = window.offset_of(end);
        }
    }

    /// Selects each line in a range, up to the limit.
    fn select_all(&mut self, window: Window<'_>, range: Range<usize>) -> Result<()> {
        let mut next = range.start;
        while next < range.end && !self.has_enough() {
            let line = window.line_from(next);
            next = line.end;
            self.select(window, line)?;
        }
        Ok(())
    }

    #[inline]
    fn select(&mut self, window: Window<'_>, line: Range<usize>) -> Result<()> {
        self.totals.selected += 1;
        self.totals.end = window.offset_of(line.end);
        self.give_owed_context(window, line.start)?;

        self.check_for_binary(window, line.end);
        if self.is_binary {
            self.totals.has_binary_match = true;
            self.owed_context = 0;
            return Ok(());
        }
        if self.sink.is_none() {
            return Ok(());
        }

        let first_ungiven = window.place_of(self.given_until.unwrap_or(0));
        let mut next = window.back_from(line.start, self.options.before, first_ungiven);
        while next < line.start {
            let context = window.line_from(next);
            next = context.end;
            self.give(window, context, false)?;
        }
        self.owed_context = self.options.after;
        self.give(window, line, true)
    }

    /// Gives the context that is due after the last selected line, as far as the place `end`.
    #[inline]
    fn give_owed_context(&mut self, window: Window<'_>, end: usize) -> Result<()> {
        while self.owed_context > 0 {
            let next = window.place_of(self.given_until.unwrap_or(0));
            if next >= end {
                break;
            }
            self.owed_context -= 1;
            self.give(window, window.line_from(next), false)?;
        }
        Ok(())
    }

    fn give(&mut self, window: Window<'_>, line: Range<usize>, is_selected: bool) -> Result<()> {
        self.count_lines(window, line.start);
        let offset = window.offset_of(line.start);
        let starts_group = self.given_until != Some(offset);
        self.given_until = Some(window.offset_of(line.end));

        let Some(sink) = &mut self.sink else { return Ok(()) };
        let text = &window.bytes[line];
        let text = text.strip_suffix(b"\n").unwrap_or(text);
        self.matches.clear();
        match self.matcher {
            _ if !self.wanted_fields.matches => {}
            Matcher::Strict(strict, _) => strict.matches_in(text, &mut self.matches),
            Matcher::Loose(loose) => {
                // A CR is no part of a match that goes on to the next line.
                let visible = text.strip_suffix(b"\r").unwrap_or(text);
                loose.matches_in(offset..offset + visible.len() as u64, &mut self.matches);
            }
        }
        let number = self.line_feeds + 1;
        sink.line(&Line { text, number, offset, is_selected, starts_group, matches: &self.matches })
    }
}
