//! The route that reads a whole text, in chunks on several threads if it is large.
//!
//! Only parsing shows where entries start, since one may take several lines. So each thread guesses
//! that the first line of its chunk starts an entry, and it stops at anything that it can't decide.
//! Its work is kept only if the text before proves to end just where it began. The calling thread
//! reads whatever was not kept or not done, so the result is that of one thread reading it all.

use std::ops::Range;

use anyhow::Result;

use super::emitter::Emitter;
use super::parsed::Passage;
use super::scanner::{Halt, Scanner};
use super::searcher::Searcher;
use crate::input::NotUtf8;
use crate::model::eids::{Utf8Counts, entry_start, next_line};
use crate::search::statistics::Statistics;
use crate::support::ordered::{self, Flow};

/// To finish its last entry, a thread may read past its chunk by the chunk's size divided by this.
/// The bound limits what a wrong guess can waste, such as one that takes the rest for a single entry.
const OVERRUN_DIVISOR: usize = 8;

/// Parses and tests every entry of the text.
pub fn scan_text(searcher: &mut Searcher<'_>, text: &[u8], emitter: &mut Emitter<'_>) -> Result<()> {
    let chunks = ChunkedText { text, chunk_bytes: searcher.options.tuning.chunk_bytes };
    let threads = searcher.threads_for(chunks.count());
    if threads == 1 {
        scan_range(&mut searcher.scanner, text, 0..text.len(), emitter)?;
    } else {
        scan_on_threads(searcher, chunks, threads, emitter)?;
    }

    // As with a stream, a search that stops early gives no verdict on the rest of the text.
    if !emitter.has_stopped() && Utf8Counts::is_other_encoding(text) {
        return Err(NotUtf8.into());
    }
    Ok(())
}

/// Reads the entries that start in a range, on this thread and past any faults. Returns where the next
/// entry starts, or `None` if no more is to be read.
fn scan_range(
    scanner: &mut Scanner<'_>,
    text: &[u8],
    mut range: Range<usize>,
    emitter: &mut Emitter<'_>,
) -> Result<Option<usize>> {
    let passage = Passage::whole(text);
    loop {
        let give = |scanner: &mut Scanner<'_>, span| emitter.give_parsed(scanner, passage, span);
        match scanner.scan(passage, range.clone(), give)? {
            Halt::Finished { next } => return Ok(Some(next)),
            Halt::Stopped => return Ok(None),
            Halt::Blocked { start, obstacle } => {
                let Some(next) = emitter.report_obstacle(text, start, obstacle)? else { return Ok(None) };
                range.start = next;
            }
        }
    }
}

fn scan_on_threads(
    searcher: &mut Searcher<'_>,
    chunks: ChunkedText<'_>,
    threads: usize,
    emitter: &mut Emitter<'_>,
) -> Result<()> {
    let selector = searcher.selector;
    let options = searcher.options;
    let new_worker = || {
        let mut scanner = Scanner::new(selector, options);
        move |chunk| scan_chunk(&mut scanner, chunks, chunk)
    };

    let text = chunks.text;
    let mut next_entry = entry_start(text, 0, true);
    let take_result = |chunk, scanned: Option<ScannedChunk>| {
        if let Some(scanned) = scanned
            && scanned.first_entry == next_entry
        {
            searcher.statistics = searcher.statistics + scanned.statistics;
            next_entry = scanned.reached;
            if searcher.give_spans(text, scanned.selected, &[], emitter)? == Flow::Stop {
                return Ok(Flow::Stop);
            }
        }

        let unread = next_entry..chunks.start_of(chunk + 1);
        let Some(reached) = scan_range(&mut searcher.scanner, text, unread, emitter)? else {
            return Ok(Flow::Stop);
        };
        next_entry = reached;
        Ok(Flow::Continue)
    };

    ordered::run(chunks.count(), threads, new_worker, take_result)?;
    Ok(())
}

/// A text that is cut into chunks of about equal size, at line breaks where it can be.
#[derive(Clone, Copy)]
struct ChunkedText<'t> {
    text: &'t [u8],
    chunk_bytes: usize,
}

impl ChunkedText<'_> {
    fn count(self) -> usize {
        self.text.len().div_ceil(self.chunk_bytes)
    }

    /// A chunk starts just after the first line break in its equal share of the text. If there is no
    /// line break, it starts where the share does.
    fn start_of(self, chunk: usize) -> usize {
        if chunk == 0 {
            return 0;
        }
        let share_start = self.text.len().min(chunk * self.chunk_bytes);
        let share_end = self.text.len().min((chunk + 1) * self.chunk_bytes);
        next_line(&self.text[..share_end], share_start).unwrap_or(share_start)
    }
}

/// What a thread made of its chunk.
struct ScannedChunk {
    /// Where the thread guessed that the chunk's first entry starts. The rest is void if it was wrong.
    first_entry: usize,
    /// The spans of the selected entries.
    selected: Vec<Range<usize>>,
    /// The start of the first entry that the thread left undecided.
    reached: usize,
    statistics: Statistics,
}

fn scan_chunk(scanner: &mut Scanner<'_>, chunks: ChunkedText<'_>, chunk: usize) -> Option<ScannedChunk> {
    let text = chunks.text;
    let end = chunks.start_of(chunk + 1);
    let readable_end = text.len().min(end + chunks.chunk_bytes / OVERRUN_DIVISOR);
    let passage = Passage { bytes: &text[..readable_end], is_whole: readable_end == text.len() };
    let first_entry = entry_start(passage.bytes, chunks.start_of(chunk), passage.is_whole);

    let mut selected = Vec::new();
    scanner.forget_text();
    let halt = scanner.scan(passage, first_entry..end, |_, span| {
        selected.push(span);
        Ok(Flow::Continue)
    });
    let statistics = scanner.take_statistics();

    let reached = match halt.ok()? {
        Halt::Finished { next } => next,
        Halt::Blocked { start, .. } => start,
        Halt::Stopped => return None,
    };
    Some(ScannedChunk { first_entry, selected, reached, statistics })
}
