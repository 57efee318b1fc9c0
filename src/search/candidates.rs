//! Parses and tests the entries that an index could not decide.

use std::ops::Range;

use anyhow::Result;

use super::feed::Feed;
use super::parsed::Passage;
use super::prefetch::{prefetch, read_ahead};
use super::scanner::{Scanner, Verdict};
use super::tester::Odds;
use super::{Searcher, Statistics};
use crate::dict::IndexedText;
use crate::index::{Filters, IdSet, Parts};
use crate::ordered::{self, Flow};

/// Candidates are fetched this many at a time, or fewer if the search may stop early.
const ROUND: usize = if cfg!(test) { 16 } else { 16 << 10 };
const SHORT_ROUND: usize = 64;
/// How many candidates make one job for a thread.
const SHARE: usize = if cfg!(test) { 2 } else { 400 };

/// The entries of an indexed dictionary that are to be parsed and tested.
pub struct Candidates<'a> {
    indexed: &'a IndexedText,
    /// The candidates, as the numbers either of their entries or of their roots.
    ids: IdSet,
    /// The id that stands for entry 0. Roots are numbered in the order of their entries.
    first_id: u32,
    /// Whether to put the candidates to the Bloom filters before they are parsed.
    is_filtered: bool,
}

impl<'a> Candidates<'a> {
    pub fn of_entries(indexed: &'a IndexedText, entries: IdSet) -> Self {
        Candidates { indexed, ids: entries, first_id: 0, is_filtered: false }
    }

    pub fn of_roots(indexed: &'a IndexedText, table: &Parts<'_>, roots: IdSet) -> Self {
        Candidates { indexed, ids: roots, first_id: table.root_of(0), is_filtered: false }
    }

    /// Has the Bloom filters turn away what they can first.
    pub fn filtered(self) -> Self {
        Candidates { is_filtered: true, ..self }
    }

    /// The numbers of the entries, in order.
    fn entries(&self) -> impl Iterator<Item = u32> {
        self.ids.iter().map(|id| id - self.first_id)
    }
}

/// What a thread made of its share.
struct Tested {
    selected: Vec<Range<usize>>,
    /// It stops at the first candidate that it can't decide.
    decided: usize,
    statistics: Statistics,
}

impl Searcher<'_> {
    /// Tests the candidates, in order. It fails if the index proves to be damaged.
    pub(super) fn test_entries(&mut self, candidates: &Candidates<'_>, feed: &mut Feed<'_>) -> Result<()> {
        let filters = if candidates.is_filtered {
            Filters::new(self.selector.need(), self.options.stages, candidates.ids.len())
        } else {
            Filters::NONE
        };
        let indexed = candidates.indexed;
        let mut entries = candidates.entries();
        let filter = indexed.entry_filter(filters);
        let mut spelt = Vec::new();
        let round_size = if self.options.limit.is_some() { SHORT_ROUND } else { ROUND };
        loop {
            let mut round: Vec<u32> = entries.by_ref().take(round_size).collect();
            let is_last = round.len() < round_size;
            self.statistics.filters = self.statistics.filters + filter(&mut round);
            let batch = indexed.fetch(round, &mut spelt)?;
            if let Some(entries) = batch.spelt_entries {
                self.scanner.forget_text();
                feed.start_spelt_text(entries);
            }
            if self.test_round(batch.text, &batch.starts, feed)? == Flow::Stop || is_last {
                return Ok(());
            }
        }
    }

    /// `starts` are the offsets of the candidates, in order.
    fn test_round(&mut self, text: &[u8], starts: &[usize], feed: &mut Feed<'_>) -> Result<Flow> {
        let jobs = starts.len().div_ceil(SHARE);
        let threads = self.threads_for(jobs);
        if threads == 1 {
            return self.test_in_order(text, starts, feed);
        }
        let (selector, options) = (self.selector, self.options);
        let share = |job: usize| &starts[job * SHARE..starts.len().min((job + 1) * SHARE)];
        let new_worker = || {
            let mut scanner = Scanner::new(selector, options);
            move |job| test_share(&mut scanner, text, share(job))
        };
        ordered::run(jobs, threads, new_worker, |job, tested: Tested| {
            self.statistics = self.statistics + tested.statistics;
            for span in tested.selected {
                if feed.give_span(&mut self.scanner, text, span)? == Flow::Stop {
                    return Ok(Flow::Stop);
                }
            }
            self.test_in_order(text, &share(job)[tested.decided..], feed)
        })
    }

    pub(super) fn test_in_order(
        &mut self,
        text: &[u8],
        starts: &[usize],
        feed: &mut Feed<'_>,
    ) -> Result<Flow> {
        let passage = Passage::whole(text);
        for start in read_ahead(starts.iter().copied(), |&start| prefetch(text, start)) {
            let flow = match self.scanner.examine(passage, start, Odds::Likely) {
                Verdict::Selected(end) => feed.give_parsed(&mut self.scanner, passage, start..end)?,
                Verdict::Rejected(_) => Flow::Continue,
                Verdict::Undecided(obstacle) => feed.pass(text, start, obstacle).map(|_| Flow::Continue)?,
            };
            if flow == Flow::Stop {
                return Ok(Flow::Stop);
            }
        }
        Ok(Flow::Continue)
    }
}

fn test_share(scanner: &mut Scanner<'_>, text: &[u8], starts: &[usize]) -> Tested {
    let (mut selected, mut decided) = (Vec::new(), 0);
    for start in read_ahead(starts.iter().copied(), |&start| prefetch(text, start)) {
        match scanner.examine(Passage::whole(text), start, Odds::Likely) {
            Verdict::Selected(end) => selected.push(start..end),
            Verdict::Rejected(_) => {}
            Verdict::Undecided(_) => break,
        }
        decided += 1;
    }
    Tested { selected, decided, statistics: scanner.take_statistics() }
}
