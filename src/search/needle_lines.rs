//! Leads a scan from one line that has a needle in it to the next. It passes over only lines that
//! are proved to be plain entries, since any other line may hold a fault or hide a needle in an escape.

use memchr::memmem::Finder;

use crate::eids::PlainProver;

/// On less text than this, parsing is over before the proof has paid for its start.
const LEAST_BYTES: usize = if cfg!(test) { 1 } else { 4 << 10 };
const MAX_PAUSE_BYTES: usize = 64 << 10;

/// What is known of the text ahead. Offsets are those of one call to `Scanner::scan`.
pub struct NeedleLines<'a> {
    /// An entry that matches has one of these in it.
    needles: &'a [Finder<'static>],
    /// The plain lines end here.
    plain_end: usize,
    /// The starts of the plain lines that have a needle, last first.
    wanted: Vec<usize>,
    next_attempt: usize,
    /// Doubles while no lines are plain, as in a dictionary written in some other style.
    pause: usize,
    /// How many entries have been skipped, or will be.
    pub skipped: u64,
}

impl<'a> NeedleLines<'a> {
    pub fn new(needles: &'a [Finder<'static>]) -> Self {
        NeedleLines { needles, plain_end: 0, wanted: Vec::new(), next_attempt: 0, pause: 0, skipped: 0 }
    }

    /// Given the start of an entry, returns that of the next line worth parsing, or `None` to
    /// parse this entry.
    #[inline]
    pub fn skip(&mut self, text: &[u8], at: usize) -> Option<usize> {
        if at >= self.plain_end && (at < self.next_attempt || !self.prove(text, at)) {
            return None;
        }
        match self.wanted.pop_if(|start| *start == at) {
            Some(_) => None,
            None => Some(self.wanted.last().copied().unwrap_or(self.plain_end)),
        }
    }

    /// Returns whether there are plain lines at `at`.
    fn prove(&mut self, text: &[u8], at: usize) -> bool {
        let Some(prover) =
            (text.len() - at >= LEAST_BYTES).then(|| PlainProver::available().last()).flatten()
        else {
            self.next_attempt = usize::MAX;
            return false;
        };
        let run = prover.plain_run(&text[at..]);
        self.pause = if run.lines > 1 { 0 } else { (self.pause * 2 + 16).min(MAX_PAUSE_BYTES) };
        (self.plain_end, self.next_attempt) = (at + run.length, at + run.examined + self.pause);
        let lines = &text[at..self.plain_end];
        for needle in self.needles {
            let mut from = 0;
            while let Some(found) = needle.find(&lines[from..]).map(|found| from + found) {
                self.wanted.push(at + memchr::memrchr(b'\n', &lines[..found]).map_or(0, |end| end + 1));
                from = memchr::memchr(b'\n', &lines[found..]).map_or(lines.len(), |end| found + end + 1);
            }
        }
        self.wanted.sort_unstable_by(|a, b| b.cmp(a));
        self.wanted.dedup();
        self.skipped += run.lines - self.wanted.len() as u64;
        run.length > 0
    }
}
