//! Line and column numbers, counted only when something asks for them.

use std::fmt;

/// Both count from 1. Columns count characters.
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

#[inline]
pub fn has_line_break(text: &[u8]) -> bool {
    memchr::memchr2(b'\n', b'\r', text).is_some()
}

/// The offset just past the line break at or after `from`.
pub fn next_line(text: &[u8], from: usize) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', &text[from..]).map(|found| from + found + 1)
}

/// The lines of a text with their numbers, whether they end in LF, CRLF or CR.
pub fn numbered_lines(text: &str) -> impl Iterator<Item = (u64, &str)> {
    let lines = text.split_terminator('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..).zip(lines)
}

/// Finds the positions of rising offsets, reading each byte once.
#[derive(Clone, Debug)]
pub struct LineCounter {
    offset: usize,
    position: Position,
    /// LF, or CR in a text whose first line ends in CR alone.
    terminator: Option<u8>,
}

impl Default for LineCounter {
    fn default() -> Self {
        LineCounter { offset: 0, position: Position { line: 1, column: 1 }, terminator: None }
    }
}

impl LineCounter {
    pub fn position(&mut self, text: &[u8], offset: usize) -> Position {
        let from = self.offset.min(offset);
        let mut passed = &text[from..offset];
        if self.terminator.is_none() {
            self.terminator =
                next_line(&text[..offset], from).and_then(|after| match (text[after - 1], text.get(after)) {
                    (b'\n', _) | (_, Some(b'\n')) => Some(b'\n'),
                    (_, Some(_)) => Some(b'\r'),
                    (_, None) => None,
                });
        }
        let terminator = self.terminator.unwrap_or(b'\n');
        if let Some(last) = memchr::memrchr(terminator, passed) {
            self.position.line += memchr::memchr_iter(terminator, passed).count() as u64;
            self.position.column = 1;
            passed = &passed[last + 1..];
        }
        let passed = passed.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(passed);
        self.position.column += passed.iter().filter(|&byte| byte & 0xC0 != 0x80).count() as u64;
        self.offset = self.offset.max(offset);
        self.position
    }

    /// Counts the first `length` bytes of `text`, which the caller is about to drop.
    pub fn discard(&mut self, text: &[u8], length: usize) {
        self.position(text, length);
        self.offset -= length;
    }
}
