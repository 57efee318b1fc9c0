//! Visits only the entries that the index lets through.

use std::thread;

use anyhow::{Result, ensure};

use super::Statistics;
use super::parallel;
use super::scan::{Halt, Scanner};
use super::sink::Sink;
use crate::index::{Candidate, Candidates, Index};

/// Candidates are taken this many at a time, when threads may share them.
const ROUND: usize = 16 << 10;
/// Fewer are parsed sooner than a thread starts.
const LEAST_PER_THREAD: usize = if cfg!(test) { 2 } else { 800 };
/// How many entries' cache misses to overlap.
const LOOKAHEAD: usize = 32;

/// If the index turns out to be damaged or of no use, returns the offset from which the text must
/// be read without it. All that was found before then came from checked blocks, and stands.
pub fn search(
    scanner: &mut Scanner<'_>,
    index: &Index,
    text: &[u8],
    sink: &mut impl Sink,
) -> Result<Option<usize>> {
    let options = scanner.options;
    let mut unread_from = Some(0);
    if let Ok(mut candidates) = Candidates::new(index, scanner.selector.need(), options.stages) {
        // Reading straight through is then faster, as it can skim.
        if candidates.is_useless && !options.stages.observed {
            return Ok(Some(0));
        }
        let may_copy = scanner.selector.need_is_exact && !sink.wants().tree && !options.stages.observed;
        let mut visit = Visit { text, may_copy: may_copy && candidates.meet_need, unread_from: 0 };
        let outcome = visit.all(scanner, &mut candidates, sink);
        scanner.counts += Statistics { filters: candidates.counts, ..Statistics::default() };
        if options.debug_index {
            sink.trace(&candidates.describe());
        }
        unread_from = (outcome? == End::Damaged).then_some(visit.unread_from);
    }
    ensure!(unread_from.is_none() || !options.debug_index, "--bitvec-debug: the index is damaged");
    Ok(unread_from)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    /// Of the candidates given.
    Reached,
    Enough,
    Damaged,
}

#[derive(Clone, Copy)]
struct Visit<'a> {
    text: &'a [u8],
    /// The candidates are known to match, and the sink needs only their bytes.
    may_copy: bool,
    /// All entries before this have been dealt with.
    unread_from: usize,
}

impl Visit<'_> {
    fn all(
        &mut self,
        scanner: &mut Scanner<'_>,
        candidates: &mut Candidates<'_>,
        sink: &mut impl Sink,
    ) -> Result<End> {
        let wanted = if self.may_copy || !scanner.may_use_threads() { 1 } else { ROUND };
        let mut round = Vec::new();
        loop {
            round.clear();
            let has_more = candidates.take(wanted, &mut round);
            match (self.shared_out(scanner, &round, sink)?, has_more) {
                (End::Reached, Ok(true)) => {}
                (End::Reached, Err(_)) => return Ok(End::Damaged),
                (end, _) => return Ok(end),
            }
        }
    }

    /// Gives each thread a share. A share whose thread met anything unusual is done again here.
    fn shared_out(
        &mut self,
        scanner: &mut Scanner<'_>,
        round: &[Candidate],
        sink: &mut impl Sink,
    ) -> Result<End> {
        let most_threads =
            if self.may_copy || !scanner.may_use_threads() { 1 } else { round.len() / LEAST_PER_THREAD };
        let forks = parallel::forks(sink, most_threads);
        if forks.is_empty() {
            return self.in_turn(scanner, round, sink);
        }
        let (selector, options, start) = (scanner.selector, scanner.options, *self);
        let mut shares = round.chunks(round.len().div_ceil(forks.len()));
        let own = shares.next().unwrap_or_default();
        thread::scope(|scope| {
            let helpers: Vec<_> = shares
                .zip(forks)
                .map(|(share, mut fork)| {
                    let work = move || {
                        let (mut visit, mut scanner) = (start, Scanner::new(selector, options));
                        let is_done =
                            matches!(visit.in_turn(&mut scanner, share, &mut fork), Ok(End::Reached));
                        is_done.then(|| (visit, scanner.statistics(), fork))
                    };
                    (share, thread::Builder::new().spawn_scoped(scope, work))
                })
                .collect();
            let mut end = self.in_turn(scanner, own, sink)?;
            for (share, helper) in helpers {
                match helper.ok().and_then(|helper| helper.join().ok()).flatten() {
                    _ if end != End::Reached => {}
                    Some((visit, statistics, mut fork)) => {
                        sink.join(&mut fork, true)?;
                        scanner.counts += statistics;
                        *self = visit;
                    }
                    None => end = self.in_turn(scanner, share, sink)?,
                }
            }
            Ok(end)
        })
    }

    fn in_turn(
        &mut self,
        scanner: &mut Scanner<'_>,
        candidates: &[Candidate],
        sink: &mut impl Sink,
    ) -> Result<End> {
        let text = self.text;
        for some in candidates.chunks(LOOKAHEAD) {
            if !self.may_copy || sink.wants().text {
                let touch =
                    |all, &Candidate { start, .. }| all ^ text[start] ^ text.get(start + 48).unwrap_or(&0);
                std::hint::black_box(some.iter().fold(0, touch));
            }
            for &Candidate { start, line_bytes } in some {
                if start < self.unread_from {
                    return Ok(End::Damaged);
                }
                if sink.is_full() {
                    return Ok(End::Enough);
                }
                let halt = if self.may_copy && line_bytes > 1 {
                    scanner.copy(text, start..start + line_bytes, sink)?
                } else {
                    let parsed = scanner.parser.parse(&text[start..], true);
                    scanner.take(text, start, parsed, true, true, sink)?
                };
                self.unread_from = match halt {
                    Halt::At(next) => next,
                    Halt::Fault(_, fault) => {
                        scanner.report(text, start, fault, sink)?;
                        fault.resume_in(text, start).unwrap_or(text.len())
                    }
                    Halt::Inside(_) | Halt::Enough => return Ok(End::Enough),
                };
            }
        }
        Ok(End::Reached)
    }
}
