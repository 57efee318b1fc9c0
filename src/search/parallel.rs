//! Reads a large text on several threads, with the output in order.
//!
//! Only parsing shows where entries start, so each thread guesses that its chunk starts with one,
//! and stops at anything unusual. The threads then take turns to commit. A chunk's work is kept
//! only if the text before it proves to end just where it began; whatever is not kept or was not
//! done is read then, in order. So the result is that of one thread reading it all.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, LazyLock, Mutex, PoisonError};
use std::thread;

use anyhow::Result;

use super::scan::{Halt, Scanner};
use super::sink::Sink;
use super::{SearchOptions, Selector, Statistics};
use crate::eids::{entry_start, next_line};

const CHUNK_BYTES: usize = if cfg!(test) { 64 } else { 128 << 10 };
const LEAST_CHUNKS_PER_THREAD: usize = 2;
const MAX_THREADS: usize = 6;

/// A sink for each thread that is worth running, up to `most`. None if that is only one.
pub fn forks<S: Sink>(sink: &S, most: usize) -> Vec<S> {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| if cfg!(test) { 3 } else { thread::available_parallelism().map_or(1, usize::from) });
    let threads = if most > 1 { most.min(*CORES).min(MAX_THREADS) } else { 1 };
    (0..threads).filter(|_| threads > 1).map_while(|_| sink.fork()).collect()
}

/// Reads the entries from `start` on.
pub fn scan(scanner: &mut Scanner<'_>, text: &[u8], start: usize, sink: &mut impl Sink) -> Result<()> {
    let chunks = (text.len() - start).div_ceil(CHUNK_BYTES);
    let mut forks = forks(sink, if scanner.may_use_threads() { chunks / LEAST_CHUNKS_PER_THREAD } else { 1 });
    let Some(own_fork) = forks.pop() else {
        return scanner.scan_past_faults(text, start, text.len(), sink).map(drop);
    };
    let (selector, options) = (scanner.selector, scanner.options);
    let ordered =
        Mutex::new(Ordered { scanner, sink, turn: 0, next: Ok(Some(entry_start(text, start, true))) });
    let job = Job {
        text,
        start,
        chunks,
        selector,
        options,
        claimed: AtomicUsize::new(0),
        committed: AtomicUsize::new(0),
        ordered,
        turn_ended: Condvar::new(),
    };
    thread::scope(|scope| {
        for fork in forks {
            // A thread that can't be started leaves its share to the others.
            let _ = thread::Builder::new().spawn_scoped(scope, || job.work(fork));
        }
        job.work(own_fork);
    });
    job.ordered.into_inner().unwrap_or_else(PoisonError::into_inner).next.map(drop)
}

struct Ordered<'a, 's, S> {
    scanner: &'a mut Scanner<'s>,
    sink: &'a mut S,
    /// The chunk to commit next.
    turn: usize,
    /// Where the next entry starts, until the search ends.
    next: Result<Option<usize>>,
}

struct Job<'a, 's, S> {
    text: &'a [u8],
    start: usize,
    chunks: usize,
    selector: &'s Selector,
    options: SearchOptions,
    claimed: AtomicUsize,
    /// The text before this offset is done with.
    committed: AtomicUsize,
    ordered: Mutex<Ordered<'a, 's, S>>,
    turn_ended: Condvar,
}

/// What a thread made of its chunk.
struct Guess {
    first_entry: usize,
    reached: usize,
    statistics: Statistics,
}

impl<S: Sink> Job<'_, '_, S> {
    /// The start of the first line in a chunk's share of the text, or else of that share.
    fn boundary(&self, chunk: usize) -> usize {
        let [from, to] =
            [chunk, chunk + 1].map(|chunk| self.text.len().min(self.start + chunk * CHUNK_BYTES));
        next_line(&self.text[..to], from).filter(|_| chunk > 0).unwrap_or(from)
    }

    fn work(&self, mut fork: S) {
        let mut scanner = Scanner::new(self.selector, self.options);
        loop {
            let chunk = self.claimed.fetch_add(1, Ordering::Relaxed);
            if chunk >= self.chunks {
                return;
            }
            let end = self.boundary(chunk + 1);
            // A chunk inside an entry that is already read has nothing to guess at.
            let is_open = end > self.committed.load(Ordering::Relaxed);
            let guess =
                is_open.then(|| self.guess(&mut scanner, self.boundary(chunk), end, &mut fork)).flatten();
            let ordered = self.ordered.lock().unwrap_or_else(PoisonError::into_inner);
            let mut ordered = self
                .turn_ended
                .wait_while(ordered, |ordered| ordered.turn != chunk)
                .unwrap_or_else(PoisonError::into_inner);
            match ordered.next {
                Ok(Some(next)) => ordered.next = self.commit(&mut ordered, next, end, guess, &mut fork),
                _ => self.claimed.store(self.chunks, Ordering::Relaxed),
            }
            if let Ok(Some(next)) = ordered.next {
                self.committed.store(next, Ordering::Relaxed);
            }
            ordered.turn += 1;
            drop(ordered);
            self.turn_ended.notify_all();
        }
    }

    fn guess(&self, scanner: &mut Scanner<'_>, start: usize, end: usize, fork: &mut S) -> Option<Guess> {
        // The text goes on a little, to show where the gap after the chunk's last entry ends.
        let text = &self.text[..self.text.len().min(end + CHUNK_BYTES / 8)];
        let text_is_whole = text.len() == self.text.len();
        let first_entry = entry_start(text, start, text_is_whole);
        let halt = scanner.scan(text, first_entry, end, text_is_whole, fork);
        let is_plain = !scanner.parser.skipped_invalid();
        let gap_may_go_on =
            !text_is_whole && scanner.last_hit.is_some_and(|(_, gap_end)| gap_end + 4 > text.len());
        let statistics = scanner.restart();
        let (Halt::At(reached) | Halt::Inside(reached) | Halt::Fault(reached, _)) = halt.ok()? else {
            return None;
        };
        (is_plain && !gap_may_go_on).then_some(Guess { first_entry, reached, statistics })
    }

    fn commit(
        &self,
        ordered: &mut Ordered<'_, '_, S>,
        mut next: usize,
        end: usize,
        guess: Option<Guess>,
        fork: &mut S,
    ) -> Result<Option<usize>> {
        let guess = guess.filter(|guess| guess.first_entry == next);
        ordered.sink.join(fork, guess.is_some())?;
        if let Some(guess) = guess {
            ordered.scanner.counts += guess.statistics;
            next = guess.reached;
        }
        ordered.scanner.scan_past_faults(self.text, next, end, ordered.sink)
    }
}
