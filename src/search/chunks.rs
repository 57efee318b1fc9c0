//! The route that reads a whole text, in chunks on several threads if it is large.
//!
//! Only parsing shows where entries start, so each thread guesses that its chunk starts with one,
//! and stops at anything that it can't decide. Its work is kept only if the text before proves to
//! end just where it began. Whatever is not kept or was not done is read then, in order, so the
//! result is that of one thread reading it all.

use std::ops::Range;

use anyhow::Result;

use super::feed::Feed;
use super::parsed::Passage;
use super::scanner::{Halt, Scanner};
use super::{Searcher, Statistics};
use crate::dict::NotUtf8;
use crate::eids::{Census, entry_start, next_line};
use crate::ordered::{self, Flow};

const CHUNK_BYTES: usize = if cfg!(test) { 64 } else { 128 << 10 };
/// How far past its chunk a thread reads to finish the last entry.
const OVERRUN_BYTES: usize = CHUNK_BYTES / 8;

/// What a thread made of its chunk.
struct Guess {
    first_entry: usize,
    selected: Vec<Range<usize>>,
    reached: usize,
    statistics: Statistics,
}

impl Searcher<'_> {
    pub(super) fn scan(&mut self, text: &[u8], feed: &mut Feed<'_>) -> Result<()> {
        match self.threads_for(text.len().div_ceil(CHUNK_BYTES)) {
            1 => _ = self.scan_in_order(text, 0..text.len(), feed)?,
            threads => self.scan_in_chunks(text, threads, feed)?,
        }
        // As with a stream, a search that stops early gives no verdict on the rest.
        if !feed.has_stopped() && Census::is_other_encoding(text) {
            return Err(NotUtf8.into());
        }
        Ok(())
    }

    fn scan_in_chunks(&mut self, text: &[u8], threads: usize, feed: &mut Feed<'_>) -> Result<()> {
        let (selector, options) = (self.selector, self.options);
        let new_worker = || {
            let mut scanner = Scanner::new(selector, options);
            move |chunk| guess(&mut scanner, text, chunk)
        };
        let mut next = entry_start(text, 0, true);
        let take = |chunk, guess: Option<Guess>| {
            if let Some(guess) = guess.filter(|guess| guess.first_entry == next) {
                (self.statistics, next) = (self.statistics + guess.statistics, guess.reached);
                for span in guess.selected {
                    if feed.give_span(&mut self.scanner, text, span)? == Flow::Stop {
                        return Ok(Flow::Stop);
                    }
                }
            }
            let reached = self.scan_in_order(text, next..boundary(text, chunk + 1), feed)?;
            next = reached.unwrap_or(next);
            Ok(if reached.is_some() { Flow::Continue } else { Flow::Stop })
        };
        ordered::run(text.len().div_ceil(CHUNK_BYTES), threads, new_worker, take).map(drop)
    }

    /// Reads the entries that start in a range, past any faults. Returns where the next one starts,
    /// or `None` if no more is to be read.
    fn scan_in_order(
        &mut self,
        text: &[u8],
        mut range: Range<usize>,
        feed: &mut Feed<'_>,
    ) -> Result<Option<usize>> {
        let passage = Passage::whole(text);
        loop {
            let give = |scanner: &mut Scanner<'_>, span| feed.give_parsed(scanner, passage, span);
            match self.scanner.scan(passage, range.clone(), give)? {
                Halt::At(next) => return Ok(Some(next)),
                Halt::Stopped => return Ok(None),
                Halt::Before(start, obstacle) => match feed.pass(text, start, obstacle)? {
                    Some(next) => range.start = next,
                    None => return Ok(None),
                },
            }
        }
    }
}

/// The start of the first line in a chunk's share of the text, or else of that share.
fn boundary(text: &[u8], chunk: usize) -> usize {
    let [from, to] = [chunk, chunk + 1].map(|chunk| text.len().min(chunk * CHUNK_BYTES));
    next_line(&text[..to], from).filter(|_| chunk > 0).unwrap_or(from)
}

fn guess(scanner: &mut Scanner<'_>, text: &[u8], chunk: usize) -> Option<Guess> {
    let end = boundary(text, chunk + 1);
    let bytes = &text[..text.len().min(end + OVERRUN_BYTES)];
    let passage = Passage { bytes, is_whole: bytes.len() == text.len() };
    let (first_entry, mut selected) =
        (entry_start(bytes, boundary(text, chunk), passage.is_whole), Vec::new());
    scanner.forget_text();
    let halt = scanner.scan(passage, first_entry..end, |_, span| {
        selected.push(span);
        Ok(Flow::Continue)
    });
    let statistics = scanner.take_statistics();
    let Ok(Halt::At(reached) | Halt::Before(reached, _)) = halt else { return None };
    Some(Guess { first_entry, selected, reached, statistics })
}
