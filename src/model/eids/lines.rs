//! Line and column numbers, counted only when something asks for them.

use std::fmt;

use super::utf8::is_continuation;

/// A place in a text. Lines and columns both count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u64,
    pub column: u64,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Whether the text has an LF or a CR.
#[inline]
pub fn has_line_break(text: &[u8]) -> bool {
    memchr::memchr2(b'\n', b'\r', text).is_some()
}

/// The offset just past the first LF or CR at or after `from`.
pub fn next_line(text: &[u8], from: usize) -> Option<usize> {
    let distance = memchr::memchr2(b'\n', b'\r', &text[from..])?;
    Some(from + distance + 1)
}

/// The lines of a text with their numbers, whether they end in LF, CRLF or CR.
pub fn numbered_lines(text: &str) -> impl Iterator<Item = (u64, &str)> {
    let lines = text.split_terminator('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..).zip(lines)
}

/// Finds the positions of rising offsets in one text, reading each byte once.
#[derive(Clone, Debug)]
pub struct LineCounter {
    /// How far the text has been counted.
    offset: usize,
    /// The position of `offset`.
    position: Position,
    /// The byte that ends lines, once the first line has shown which it is.
    terminator: Option<u8>,
}

impl Default for LineCounter {
    fn default() -> Self {
        LineCounter { offset: 0, position: Position { line: 1, column: 1 }, terminator: None }
    }
}

impl LineCounter {
    /// The position of `offset`. The counter never goes back, so an offset before the last one
    /// gets the last one's position.
    pub fn position(&mut self, text: &[u8], offset: usize) -> Position {
        let from = self.offset.min(offset);
        if self.terminator.is_none() {
            self.terminator = detect_terminator(text, from, offset);
        }
        let terminator = self.terminator.unwrap_or(b'\n');

        let mut uncounted = &text[from..offset];
        if let Some(last_break) = memchr::memrchr(terminator, uncounted) {
            self.position.line += memchr::memchr_iter(terminator, uncounted).count() as u64;
            self.position.column = 1;
            uncounted = &uncounted[last_break + 1..];
        }
        self.position.column += count_columns(uncounted);

        self.offset = self.offset.max(offset);
        self.position
    }

    /// Counts the first `length` bytes of `text`, which the caller is about to drop.
    pub fn discard(&mut self, text: &[u8], length: usize) {
        self.position(text, length);
        self.offset -= length;
    }
}

/// The byte that ends lines, going by the first line break from `start` up to `end`. It is CR if
/// that line ends in CR alone, and otherwise LF.
fn detect_terminator(text: &[u8], start: usize, end: usize) -> Option<u8> {
    let after_break = next_line(&text[..end], start)?;
    if text[after_break - 1] == b'\n' {
        return Some(b'\n');
    }
    // A CR at the very end settles nothing, since an LF may yet follow.
    match text.get(after_break)? {
        b'\n' => Some(b'\n'),
        _ => Some(b'\r'),
    }
}

/// The number of characters in a piece of a line, apart from a byte-order mark at its start.
fn count_columns(text: &[u8]) -> u64 {
    let text = text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text);
    text.iter().filter(|&&byte| !is_continuation(byte)).count() as u64
}
