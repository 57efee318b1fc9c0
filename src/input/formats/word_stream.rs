//! Converts a word list as it is read, for a search that may stop early.

use std::borrow::Cow;
use std::io;

use super::words::{self, Decompositions, MAX_LINE_BYTES};
use crate::input::encoding::{NotUtf8, valid_text};
use crate::input::format::Format;
use crate::input::io::{Convert, PROBLEMS_SHOWN, Problem, ProblemListener, RowCounts, Severity};
use crate::model::eids::{LineCounter, Utf8Counts};

/// A long line is only a bad row, but one this long is taken never to end.
const ENDLESS_LINE_BYTES: usize = 64 * MAX_LINE_BYTES;

/// Turns the lines of EDICT or CC-CEDICT into entries.
pub struct WordConverter {
    name: String,
    format: Format,
    decompositions: Decompositions,
    on_problem: ProblemListener,
    counts: Utf8Counts,
    /// How many lines have been converted.
    lines: u64,
    rows: RowCounts,
}

impl WordConverter {
    pub fn new(
        name: String,
        format: Format,
        decompositions: Decompositions,
        on_problem: ProblemListener,
    ) -> Self {
        WordConverter {
            name,
            format,
            decompositions,
            on_problem,
            counts: Utf8Counts::default(),
            lines: 0,
            rows: RowCounts::default(),
        }
    }

    /// Decodes some whole lines, and counts their invalid bytes.
    fn decode<'b>(&mut self, bytes: &'b [u8]) -> Cow<'b, str> {
        if self.format == Format::Edict
            && let Some(text) = words::decode_euc_jp(bytes)
        {
            self.counts.add(text.as_bytes());
            return Cow::Owned(text);
        }
        self.counts.add(bytes);
        valid_text(bytes)
    }

    fn convert_lines(&mut self, bytes: &[u8], entries: &mut Vec<u8>) {
        let text = self.decode(bytes);
        // One row makes an entry for each spelling of its word.
        let mut last_line = 0;
        let count_row = |line| {
            if line != last_line {
                self.rows.good += 1;
                last_line = line;
            }
        };
        let bad_lines = words::convert(&text, self.format, &self.decompositions, entries, count_row);

        for (line, cause) in bad_lines {
            self.rows.bad += 1;
            if self.rows.bad <= PROBLEMS_SHOWN {
                let message = format!("{}:{}: {cause}", self.name, self.lines + line);
                (self.on_problem)(&Problem::new(Severity::BadRow, message));
            }
        }
        self.lines += LineCounter::default().position(bytes, bytes.len()).line - 1;
    }

    /// Fails if the whole list has shown that it was misread.
    fn judge(&self) -> io::Result<()> {
        if self.counts.is_mostly_invalid() {
            return Err(io::Error::other(NotUtf8));
        }
        match self.rows.verdict() {
            Some(verdict) if verdict.severity == Severity::Fault => Err(io::Error::other(verdict.message)),
            _ => Ok(()),
        }
    }
}

impl Convert for WordConverter {
    fn convert(&mut self, input: &mut Vec<u8>, is_last: bool, output: &mut Vec<u8>) -> io::Result<()> {
        let length = if is_last { input.len() } else { whole_lines(input) };
        if length == 0 && input.len() > ENDLESS_LINE_BYTES {
            return Err(io::Error::other(format!("line {} has no end", self.lines + 1)));
        }
        self.convert_lines(&input[..length], output);
        input.drain(..length);
        if is_last { self.judge() } else { Ok(()) }
    }
}

/// The length of the lines that have surely ended. A last CR may be only half of a CRLF.
fn whole_lines(bytes: &[u8]) -> usize {
    let settled = bytes.strip_suffix(b"\r").unwrap_or(bytes);
    memchr::memrchr2(b'\n', b'\r', settled).map_or(0, |end| end + 1)
}
