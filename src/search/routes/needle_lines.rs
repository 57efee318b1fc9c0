//! Leads a scan from one line that has a needle in it to the next.
//!
//! A needle is a piece of text that a matching entry must have, such as 日 for the pattern `...日`.
//! Looking for it is much quicker than parsing. But a line without it can't simply be passed over, since
//! the line may hold a fault or hide the needle in an escape. So a run of lines is first proved to be
//! plain, with one sound entry on each, and only in that run are lines skipped.

use memchr::memmem::Finder;
use memchr::{memchr, memrchr};

use crate::model::eids::PlainProver;

/// After a proof fails, this much more text is parsed before the next one is tried.
const FIRST_PAUSE_BYTES: usize = 16;
/// The pause doubles with each failure, up to this. A longer one would waste less on a text with no
/// plain lines, but would be slower to notice where they begin again.
const MAX_PAUSE_BYTES: usize = 64 << 10;

/// What is known of the text ahead. Its offsets hold for one call to `Scanner::scan`.
pub struct NeedleLines<'a> {
    /// An entry that matches has one of these in it.
    needles: &'a [Finder<'static>],
    /// No proof is tried on less text than this.
    min_proof_bytes: usize,
    /// The end of the lines that are proved to be plain.
    plain_end: usize,
    /// The starts of the plain lines that have a needle, with the nearest last.
    lines_to_parse: Vec<usize>,
    /// No proof is tried before this offset.
    next_attempt: usize,
    /// The current pause between proofs. It grows in a dictionary that is written in some other style.
    pause_bytes: usize,
    skipped: u64,
}

impl<'a> NeedleLines<'a> {
    pub fn new(needles: &'a [Finder<'static>], min_proof_bytes: usize) -> Self {
        NeedleLines {
            needles,
            min_proof_bytes,
            plain_end: 0,
            lines_to_parse: Vec::new(),
            next_attempt: 0,
            pause_bytes: 0,
            skipped: 0,
        }
    }

    /// How many entries have been skipped, or will be by the end of the current run of plain lines.
    pub fn skipped(&self) -> u64 {
        self.skipped
    }

    /// If the entry at `start` need not be parsed, returns the start of the next line that must be.
    #[inline]
    pub fn skip(&mut self, text: &[u8], start: usize) -> Option<usize> {
        if start >= self.plain_end {
            if start < self.next_attempt {
                return None;
            }
            let found_plain_lines = self.prove_plain_lines(text, start);
            if !found_plain_lines {
                return None;
            }
        }

        let next = self.lines_to_parse.last().copied().unwrap_or(self.plain_end);
        if next == start {
            self.lines_to_parse.pop();
            return None;
        }
        Some(next)
    }

    /// Proves as many lines plain as it can from `start`, and returns whether there are any.
    fn prove_plain_lines(&mut self, text: &[u8], start: usize) -> bool {
        let is_worth_proving = text.len() - start >= self.min_proof_bytes;
        let prover = if is_worth_proving { PlainProver::available().last() } else { None };
        let Some(prover) = prover else {
            self.next_attempt = usize::MAX;
            return false;
        };

        let run = prover.plain_run(&text[start..]);
        if run.lines > 1 {
            self.pause_bytes = 0;
        } else {
            self.pause_bytes = (self.pause_bytes * 2 + FIRST_PAUSE_BYTES).min(MAX_PAUSE_BYTES);
        }
        self.plain_end = start + run.length;
        self.next_attempt = start + run.examined + self.pause_bytes;

        self.find_needles(&text[start..self.plain_end], start);
        self.skipped += run.lines - self.lines_to_parse.len() as u64;
        run.length > 0
    }

    /// Notes each of these lines that has a needle. They start at `offset` in the text.
    fn find_needles(&mut self, lines: &[u8], offset: usize) {
        for needle in self.needles {
            let mut from = 0;
            while let Some(distance) = needle.find(&lines[from..]) {
                let found = from + distance;
                let line_start = memrchr(b'\n', &lines[..found]).map_or(0, |newline| newline + 1);
                self.lines_to_parse.push(offset + line_start);
                from = memchr(b'\n', &lines[found..]).map_or(lines.len(), |newline| found + newline + 1);
            }
        }
        self.lines_to_parse.sort_unstable_by(|a, b| b.cmp(a));
        self.lines_to_parse.dedup();
    }
}
