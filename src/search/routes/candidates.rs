//! Parses and tests the entries that an index lets through. Either it could not decide them, or the sink
//! wants nodes that only their trees can locate.
//!
//! The candidates are taken in batches. Each batch goes through the Bloom filters and is fetched from
//! the dictionary. If it is large, it is then cut into jobs for several threads.

use std::ops::Range;

use anyhow::Result;

use super::emitter::Emitter;
use super::parsed::{LastParsed, Passage};
use super::scanner::{Scanner, Verdict};
use super::searcher::Searcher;
use crate::input::IndexedText;
use crate::model::eids::NodeId;
use crate::model::index::{Filters, IdSet, Parts};
use crate::search::select::Screening;
use crate::search::sink::Locate;
use crate::search::statistics::Statistics;
use crate::support::ordered::{self, Flow};

/// The size of a batch if the search may stop early. Most of a full batch would be fetched in vain.
const SHORT_BATCH: usize = 64;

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

/// Gives the candidates that are selected, in order. It fails if the index proves to be damaged.
pub fn test_candidates(
    searcher: &mut Searcher<'_>,
    candidates: &Candidates<'_>,
    emitter: &mut Emitter<'_>,
) -> Result<()> {
    let options = searcher.options;
    let filters = if candidates.is_filtered {
        Filters::new(searcher.selector.requirement(), options.stages, candidates.ids.len())
    } else {
        Filters::NONE
    };
    let filter = candidates.indexed.entry_filter(filters);
    let batch_size = if options.limit.is_some() { SHORT_BATCH } else { options.tuning.candidates_per_batch };

    let mut remaining = candidates.entries();
    // The built-in dictionary has no text, so the lines of each batch are written into this from its parts.
    let mut spelt = Vec::new();
    loop {
        let mut entries: Vec<u32> = remaining.by_ref().take(batch_size).collect();
        let is_last = entries.len() < batch_size;
        let filter_counts = filter(&mut entries);
        searcher.statistics.filters = searcher.statistics.filters + filter_counts;

        let batch = candidates.indexed.fetch(entries, &mut spelt)?;
        if let Some(entries) = batch.spelt_entries {
            searcher.scanner.forget_text();
            emitter.start_spelt_text(entries);
        }

        let flow = test_batch(searcher, batch.text, &batch.starts, emitter)?;
        if flow == Flow::Stop || is_last {
            return Ok(());
        }
    }
}

/// Tests the entries at these offsets, on several threads if there are enough of them.
fn test_batch(
    searcher: &mut Searcher<'_>,
    text: &[u8],
    starts: &[usize],
    emitter: &mut Emitter<'_>,
) -> Result<Flow> {
    let selector = searcher.selector;
    let options = searcher.options;
    let job_size = options.tuning.candidates_per_job;
    let jobs = starts.len().div_ceil(job_size);
    let threads = searcher.threads_for(jobs);
    if threads == 1 {
        return searcher.test_entries_at(text, starts, emitter);
    }

    let starts_of_job = |job: usize| &starts[job * job_size..starts.len().min((job + 1) * job_size)];
    let locate = emitter.wanted_fields().locate;
    let new_worker = || {
        let mut scanner = Scanner::new(selector, options);
        move |job| test_job(&mut scanner, text, starts_of_job(job), locate)
    };
    let take_result = |job, tested: TestedJob| {
        searcher.statistics = searcher.statistics + tested.statistics;
        if searcher.give_spans(text, tested.selected, &tested.located, emitter)? == Flow::Stop {
            return Ok(Flow::Stop);
        }
        let undecided = &starts_of_job(job)[tested.decided..];
        searcher.test_entries_at(text, undecided, emitter)
    };
    ordered::run(jobs, threads, new_worker, take_result)
}

/// What a thread made of one job.
#[derive(Default)]
struct TestedJob {
    /// The spans of the selected entries.
    selected: Vec<Range<usize>>,
    /// The located nodes of each of those entries, if the sink wants any.
    located: Vec<Vec<NodeId>>,
    /// How many of the job's candidates were selected or rejected. The rest are still to be tested.
    decided: usize,
    statistics: Statistics,
}

/// Tests a job's candidates up to the first that can't be decided. Only the calling thread can report
/// that one in its place among the hits.
fn test_job(scanner: &mut Scanner<'_>, text: &[u8], starts: &[usize], locate: Option<Locate>) -> TestedJob {
    let mut job = TestedJob::default();
    for &start in starts {
        match scanner.examine(Passage::whole(text), start, Screening::Passed) {
            Verdict::Selected { end } => {
                if let Some(what) = locate {
                    let mut located = Vec::new();
                    if scanner.locate(&text[start..end], what, &mut located).is_err() {
                        break;
                    }
                    job.located.push(located);
                }
                job.selected.push(start..end);
            }
            Verdict::Rejected { .. } => {}
            Verdict::Undecided(_) => break,
        }
        job.decided += 1;
    }
    TestedJob { statistics: scanner.take_statistics(), ..job }
}
