//! Finds matches whose characters follow one another directly. Those never leave their line.

use std::ops::Range;

use memchr::{memchr, memrchr};

use super::attempts::{Attempts, Others};
use super::characters::{back_from, first_character};
use super::line::{Match, Reading};
use super::phrases::{AnchorCursor, Phrases};
use crate::support::ordered::Flow;

pub struct StrictMatcher<'p> {
    pub phrases: &'p Phrases,
    attempts: Attempts<'p>,
}

impl<'p> StrictMatcher<'p> {
    pub fn new(phrases: &'p Phrases) -> Self {
        StrictMatcher { phrases, attempts: Attempts::new(phrases) }
    }

    /// The first few lines in a range that have a match, each with its line feed.
    pub fn matching_lines(&mut self, text: &[u8], range: Range<usize>, most: usize) -> Vec<Range<usize>> {
        let text = &text[..range.end];
        let mut anchors = self.phrases.anchors_in(text);
        let mut lines = Vec::new();
        let mut next = range.start;
        while lines.len() < most
            && next < text.len()
            && let Some(found) = self.find(text, next, &mut anchors)
        {
            let start = memrchr(b'\n', &text[next..found]).map_or(next, |place| next + place + 1);
            next = memchr(b'\n', &text[found..]).map_or(text.len(), |place| found + place + 1);
            lines.push(start..next);
        }
        lines
    }

    /// Where a match starts in the first line that has one, from a place on.
    #[inline]
    fn find(&mut self, text: &[u8], start: usize, anchors: &mut AnchorCursor<'_>) -> Option<usize> {
        if self.phrases.has_empty_phrase {
            return Some(start);
        }
        if self.phrases.anchors_are_matches {
            return anchors.first_from(start);
        }
        self.run(text, start, anchors, Flow::Stop);
        self.attempts.matches.front().map(|span| span.start as usize)
    }

    /// Appends all the matches of a line.
    pub fn matches_in(&mut self, line: &[u8], matches: &mut Vec<Match>) {
        let as_written = |place| Match { place, reading: Reading::AsWritten };
        let mut anchors = self.phrases.anchors_in(line);
        if self.phrases.anchors_are_matches {
            let mut end = 0;
            while let Some(start) = anchors.first_from(end) {
                end = start + first_character(&line[start..]).length;
                matches.push(as_written(start..end));
            }
            return;
        }
        self.run(line, 0, &mut anchors, Flow::Continue);
        matches.extend(
            self.attempts.matches.iter().map(|span| as_written(span.start as usize..span.end as usize)),
        );
    }

    /// Reads the text around each anchor, and leaves the matches in `attempts`.
    fn run(&mut self, text: &[u8], mut place: usize, anchors: &mut AnchorCursor<'_>, after_match: Flow) {
        self.attempts.clear();
        while let Some(anchor) = anchors.first_from(place) {
            place = back_from(text, anchor, self.phrases.reach(), place);
            while place <= anchor || (place < text.len() && !self.attempts.live.is_empty()) {
                let character = first_character(&text[place..]);
                let start = place;
                place += character.length;
                if character.base == '\n' {
                    self.attempts.live.clear();
                    continue;
                }
                self.attempts.step(character, start as u64..place as u64, Others::Fail);
                if after_match == Flow::Stop && !self.attempts.matches.is_empty() {
                    return;
                }
            }
        }
    }
}
