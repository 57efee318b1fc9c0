//! Converts a word list as it is read, for a search that may stop early.

use std::io::{self, Cursor, Read};

use super::Format;
use super::decode::{NotUtf8, Stream, read_some, valid_text};
use super::import::{TELLING_BAD_ROWS, too_many_bad_rows};
use super::words::{self, Decompositions, MAX_LINE_BYTES};
use crate::diagnostic::warn;
use crate::eids::{Census, LineCounter};

const MAX_WARNINGS: usize = 5;

pub struct WordStream {
    /// `None` after its end.
    source: Option<Stream>,
    name: String,
    format: Format,
    decompositions: Decompositions,
    /// The start of a line whose end has not arrived.
    unread: Vec<u8>,
    ready: Cursor<Vec<u8>>,
    census: Census,
    lines: u64,
    good_rows: usize,
    bad_rows: usize,
}

impl WordStream {
    pub fn new(source: Stream, name: String, format: Format, decompositions: Decompositions) -> Self {
        let (unread, ready, census, lines, good_rows, bad_rows) = Default::default();
        WordStream {
            source: Some(source),
            name,
            format,
            decompositions,
            unread,
            ready,
            census,
            lines,
            good_rows,
            bad_rows,
        }
    }

    fn refill(&mut self, mut source: Stream) -> io::Result<()> {
        let is_last = read_some(&mut source, &mut self.unread)? == 0;
        self.source = (!is_last).then_some(source);
        // A last CR may be half of a CRLF.
        let ended = memchr::memrchr2(b'\n', b'\r', self.unread.strip_suffix(b"\r").unwrap_or(&self.unread));
        let length = if is_last { self.unread.len() } else { ended.map_or(0, |end| end + 1) };
        if length == 0 && self.unread.len() > 64 * MAX_LINE_BYTES {
            return Err(io::Error::other(format!("line {} has no end", self.lines + 1)));
        }
        let (bytes, mut entries, mut last_line) = (&self.unread[..length], Vec::new(), 0);
        let decoded = (self.format == Format::Edict).then(|| words::decode_euc_jp(bytes)).flatten();
        self.census.add(decoded.as_ref().map_or(bytes, String::as_bytes));
        let text = decoded.map_or_else(|| valid_text(bytes), Into::into);
        let count_row = |line| self.good_rows += usize::from(std::mem::replace(&mut last_line, line) != line);
        for (line, why) in words::convert(&text, self.format, &self.decompositions, &mut entries, count_row) {
            self.bad_rows += 1;
            if self.bad_rows <= MAX_WARNINGS {
                warn(format_args!("{}:{}: {why}", self.name, self.lines + line));
            }
        }
        self.lines += LineCounter::default().position(bytes, length).line - 1;
        self.unread.drain(..length);
        self.ready = Cursor::new(entries);
        Ok(())
    }
}

impl Read for WordStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            match self.source.take() {
                Some(source) => self.refill(source)?,
                None if self.census.is_mostly_invalid() => return Err(io::Error::other(NotUtf8)),
                None if self.bad_rows < TELLING_BAD_ROWS => return Ok(0),
                None => {
                    return too_many_bad_rows(self.good_rows, self.bad_rows)
                        .map_or(Ok(0), |why| Err(io::Error::other(why)));
                }
            }
        }
    }
}
