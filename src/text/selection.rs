//! grep's rules for which lines to give: inversion, the limit, context, and binary files.

use std::ops::Range;

use anyhow::Result;
use memchr::{memchr, memchr_iter, memrchr};

use crate::ordered::Flow;

#[derive(Clone, Copy, Debug, Default)]
pub struct LineOptions {
    pub invert: bool,
    pub limit: Option<u64>,
    pub before: u64,
    pub after: u64,
}

pub struct Line<'a> {
    /// Without its line break.
    pub text: &'a [u8],
    /// It is right only if the sink wants numbers.
    pub number: u64,
    /// Otherwise it is context.
    pub is_selected: bool,
    /// It doesn't directly follow the last line that was given.
    pub starts_group: bool,
}

pub trait LineSink {
    fn line(&mut self, line: &Line<'_>) -> Result<()>;

    fn wants_numbers(&self) -> bool {
        false
    }

    /// Whether it would print the lines of a binary file, and so must not get them.
    fn shuns_binary(&self) -> bool {
        false
    }

    /// The search is about to wait for more text.
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub selected: u64,
    /// A selected line was held back because the text is binary.
    pub has_binary_match: bool,
    /// Where the last selected line ends.
    pub end: u64,
}

/// Some whole lines, and where they start in the text.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    pub bytes: &'a [u8],
    pub start: u64,
}

impl Window<'_> {
    fn place(self, offset: u64) -> usize {
        offset.saturating_sub(self.start) as usize
    }

    /// With its line break.
    pub fn line_from(self, start: usize) -> Range<usize> {
        start..memchr(b'\n', &self.bytes[start..]).map_or(self.bytes.len(), |end| start + end + 1)
    }

    /// Where the line starts that is so many before the one at `start`, but not before `floor`.
    pub fn back_from(self, mut start: usize, lines: u64, floor: usize) -> usize {
        for _ in 0..lines {
            if start <= floor {
                break;
            }
            start = memrchr(b'\n', &self.bytes[floor..start - 1]).map_or(floor, |end| floor + end + 1);
        }
        start
    }
}

/// Offsets that are kept between windows count from the start of the text.
pub struct Selection<'s> {
    options: LineOptions,
    /// With none, lines are only counted.
    sink: Option<&'s mut dyn LineSink>,
    pub totals: Totals,
    /// Where the last line that was given ends.
    given: Option<u64>,
    owed_context: u64,
    /// An offset, and how many lines end before it.
    counted: (u64, u64),
    /// How far there is known to be no zero byte, or `None` once one is found.
    textual: Option<u64>,
}

impl<'s> Selection<'s> {
    pub fn new(options: LineOptions, sink: Option<&'s mut dyn LineSink>) -> Self {
        Selection {
            options,
            sink,
            totals: Totals::default(),
            given: None,
            owed_context: 0,
            counted: (0, 0),
            textual: Some(0),
        }
    }

    pub fn flush(&mut self) -> Result<()> {
        self.sink.as_mut().map_or(Ok(()), |sink| sink.flush())
    }

    fn has_enough(&self) -> bool {
        self.options.limit.is_some_and(|limit| self.totals.selected >= limit) || self.totals.has_binary_match
    }

    /// Takes the lines in `range`, of which these match.
    pub fn take(
        &mut self,
        window: Window<'_>,
        range: Range<usize>,
        matching: impl IntoIterator<Item = Range<usize>>,
    ) -> Result<Flow> {
        let (mut matching, mut next) = (matching.into_iter(), range.start);
        while !self.has_enough() {
            let line = matching.next();
            while self.options.invert
                && next < line.as_ref().map_or(range.end, |line| line.start)
                && !self.has_enough()
            {
                let other = window.line_from(next);
                next = other.end;
                self.select(window, other)?;
            }
            let Some(line) = line else { break };
            next = line.end;
            if !self.options.invert {
                self.select(window, line)?;
            }
        }
        self.give_owed_context(window, range.end)?;
        Ok(if self.has_enough() && self.owed_context == 0 { Flow::Stop } else { Flow::Continue })
    }

    /// Takes note of what is before `end`, which may then be dropped.
    pub fn look_through(&mut self, window: Window<'_>, end: usize) {
        if let Some(textual) =
            self.textual.filter(|_| self.sink.as_ref().is_some_and(|sink| sink.shuns_binary()))
        {
            let unseen = &window.bytes[window.place(textual).min(end)..end];
            self.textual = memchr(0, unseen).is_none().then_some(textual.max(window.start + end as u64));
        }
    }

    /// Returns how many lines end before `end`.
    pub fn count_to(&mut self, window: Window<'_>, end: usize) -> u64 {
        if self.sink.as_ref().is_some_and(|sink| sink.wants_numbers()) && window.place(self.counted.0) < end {
            let lines = memchr_iter(b'\n', &window.bytes[window.place(self.counted.0)..end]).count();
            self.counted = (window.start + end as u64, self.counted.1 + lines as u64);
        }
        self.counted.1
    }

    #[inline]
    fn select(&mut self, window: Window<'_>, line: Range<usize>) -> Result<()> {
        (self.totals.selected, self.totals.end) = (self.totals.selected + 1, window.start + line.end as u64);
        if self.sink.is_none() {
            return Ok(());
        }
        self.give_owed_context(window, line.start)?;
        self.look_through(window, line.end);
        if self.textual.is_none() {
            (self.totals.has_binary_match, self.owed_context) = (true, 0);
            return Ok(());
        }
        let mut next =
            window.back_from(line.start, self.options.before, window.place(self.given.unwrap_or(0)));
        while next < line.start {
            next = self.give(window, window.line_from(next), false)?;
        }
        self.owed_context = self.options.after;
        self.give(window, line, true).map(drop)
    }

    fn give_owed_context(&mut self, window: Window<'_>, end: usize) -> Result<()> {
        while let Some(next) =
            self.given.map(|given| window.place(given)).filter(|&next| self.owed_context > 0 && next < end)
        {
            self.owed_context -= 1;
            self.give(window, window.line_from(next), false)?;
        }
        Ok(())
    }

    /// Returns where the line ends.
    fn give(&mut self, window: Window<'_>, line: Range<usize>, is_selected: bool) -> Result<usize> {
        let (text, number) = (&window.bytes[line.clone()], self.count_to(window, line.start) + 1);
        let starts_group =
            self.given.replace(window.start + line.end as u64) != Some(window.start + line.start as u64);
        if let Some(sink) = &mut self.sink {
            sink.line(&Line {
                text: text.strip_suffix(b"\n").unwrap_or(text),
                number,
                is_selected,
                starts_group,
            })?;
        }
        Ok(line.end)
    }
}
