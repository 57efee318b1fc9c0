//! Counts the lines and columns of a text as it passes.

use memchr::{memchr_iter, memrchr};

use crate::eids::{Position, is_continuation};

/// Counts the pieces of one text, which may be cut anywhere.
#[derive(Default)]
pub struct PlaceCounter {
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
