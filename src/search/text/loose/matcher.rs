//! Says which lines the matches of `--loose` touch, once no later text can change that.

use std::ops::Range;

use memchr::memrchr;

use super::reader::Reader;
use crate::like::Resolver;
use crate::search::text::attempts::Span;
use crate::search::text::line::{Match, Reading};
use crate::search::text::phrases::Phrases;
use crate::search::text::window::Window;

pub struct LooseMatcher<'p> {
    pub phrases: &'p Phrases,
    reader: Reader<'p>,
    /// The offset up to which the text has been read.
    read_until: u64,
}

impl<'p> LooseMatcher<'p> {
    pub fn new(phrases: &'p Phrases, resolver: Resolver<'p>) -> Self {
        LooseMatcher { phrases, reader: Reader::new(phrases, resolver), read_until: 0 }
    }

    pub fn start_file(&mut self, file_name: &str) {
        self.reader.resolver.start_text(file_name);
    }

    pub fn start_text(&mut self, spells_matches: bool) {
        self.reader.start_text(spells_matches);
        self.read_until = 0;
    }

    /// Reads on to the end of a range of whole lines. Returns where the lines end that are settled, and those of
    /// them that a match touches. The next range must start with the rest.
    pub fn matching_lines(
        &mut self,
        window: Window<'_>,
        range: Range<usize>,
        is_last: bool,
    ) -> (usize, Vec<Range<usize>>) {
        self.reader.read(window, window.place_of(self.read_until)..range.end);
        self.read_until = window.offset_of(range.end);

        let line_start = |floor: usize, place: usize| {
            memrchr(b'\n', &window.bytes[floor..place]).map_or(floor, |at| floor + at + 1)
        };
        let settled = match self.reader.earliest_start() {
            Some(start) if !is_last => line_start(range.start, window.place_of(start)),
            _ => range.end,
        };

        let covered = &mut self.reader.attempts.covered;
        if self.phrases.has_empty_phrase {
            covered.clear();
            covered.push_back(window.offset_of(range.start)..window.offset_of(settled));
        }
        let mut lines = Vec::new();
        let mut next = range.start;
        for span in &*covered {
            next = line_start(next, window.place_of(span.start).clamp(next, settled));
            while next < window.place_of(span.end).min(settled) {
                let line = window.line_from(next);
                next = line.end;
                lines.push(line);
            }
        }
        covered.retain(|span| span.end > window.offset_of(settled));
        (settled, lines)
    }

    /// Appends the pieces of matches that a line has. Lines must be asked for in order.
    pub fn matches_in(&mut self, line: Span, matches: &mut Vec<Match>) {
        self.forget_before(line.start);
        for span in self.reader.attempts.matches.iter().take_while(|span| span.start < line.end) {
            let place = |offset: u64| (offset.clamp(line.start, line.end) - line.start) as usize;
            let reading =
                if span.start < line.start { Reading::Continued } else { Reading::Spelt(self.spell(span)) };
            matches.push(Match { place: place(span.start)..place(span.end), reading });
        }
    }

    /// The characters of a match, without what came between them.
    fn spell(&self, span: &Span) -> String {
        let Some(taken) = &self.reader.taken else { return String::new() };
        let first = taken.partition_point(|each| each.offset < span.start);
        let within = taken.range(first..).take_while(|each| each.offset < span.end);
        within.filter(|each| each.depth == taken[first].depth).map(|each| each.character).collect()
    }

    /// Says that no line before this offset will be asked for.
    pub fn forget_before(&mut self, offset: u64) {
        let matches = &mut self.reader.attempts.matches;
        matches.drain(..matches.partition_point(|span| span.end <= offset));
        if let Some(taken) = &mut self.reader.taken {
            taken.drain(..taken.partition_point(|each| each.offset < offset));
        }
    }
}
