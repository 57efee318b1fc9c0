//! Source → plan → selected entries → sink.
//!
//! A [`Selector`] holds the patterns and queries. [`search`] asks `plan` for the [`Route`] through
//! one [`Source`], and follows it. `decided` gives what the table of parts has selected. The other
//! routes parse and test, with a `scanner`: `candidates` what an index lets through, `chunks` a
//! whole text, `stream` one that is still arriving, and `code_points` entries that it makes up.
//! All hand what they select to the `feed`, which makes each a [`Hit`] for the [`Sink`].
//! docs/architecture.md has a table of what each stage takes and proves.

mod anchors;
mod candidates;
mod chunks;
mod code_points;
mod decided;
mod feed;
mod needle_lines;
mod plan;
mod prefetch;
mod presort;
mod scanner;
mod selector;
mod shown;
mod sink;
mod stream;
mod tester;

pub use code_points::CodePoints;
pub use feed::FaultListener;
pub use plan::Route;
pub use selector::{Selector, Test};
pub use shown::{report_faults, show, show_characters};
pub use sink::{Hit, Likeness, Locate, Sink, Wants};

pub use crate::dict::Written;

use std::io::Read;
use std::ops::Add;

use anyhow::Result;

use crate::dict::{DamagedIndex, IndexedText, Loaded, Origins};
use crate::eids::Dialect;
use crate::index::{FilterCounts, Stages};
use crate::ordered;
use crate::pattern::MemoCounts;
use feed::Feed;
use plan::Plan;
use scanner::Scanner;

#[derive(Clone, Copy, Debug)]
pub struct SearchOptions {
    pub dialect: Dialect,
    /// Stop reading a source after this many selected entries.
    pub limit: Option<u64>,
    pub stages: Stages,
    /// Off, every entry that would be tested is selected.
    pub tree_match: bool,
}

impl Default for SearchOptions {
    fn default() -> Self {
        SearchOptions { dialect: Dialect::DICTIONARY, limit: None, stages: Stages::ALL, tree_match: true }
    }
}

pub enum Source<'a> {
    CodePoints(&'a CodePoints),
    Loaded(&'a Loaded),
    Stream(&'a mut dyn Read),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub filters: FilterCounts,
    pub tested: u64,
    pub selected: u64,
    pub memo: MemoCounts,
}

impl Add for Statistics {
    type Output = Statistics;

    fn add(self, other: Statistics) -> Statistics {
        Statistics {
            filters: self.filters + other.filters,
            tested: self.tested + other.tested,
            selected: self.selected + other.selected,
            memo: MemoCounts {
                checks: self.memo.checks + other.memo.checks,
                hits: self.memo.hits + other.memo.hits,
            },
        }
    }
}

/// What a search did, also when it ended in an error.
pub struct Outcome {
    pub result: Result<()>,
    pub route: Route,
    pub statistics: Statistics,
    /// For a stream that was left early, the offset at which the last selected entry ends.
    pub stopped_at: Option<u64>,
}

pub fn search(
    selector: &Selector,
    options: SearchOptions,
    source: Source<'_>,
    sink: &mut dyn Sink,
    on_fault: FaultListener<'_>,
) -> Outcome {
    let mut plan = Plan::new(selector, &source, sink.wants());
    let origins = match source {
        Source::Loaded(loaded) => loaded.origins(),
        Source::CodePoints(_) | Source::Stream(_) => &Origins::Own,
    };
    let mut feed = Feed::new(sink, on_fault, options.limit.unwrap_or(u64::MAX), origins);
    let mut searcher = Searcher::new(selector, options);
    let result = match source {
        _ if options.limit == Some(0) => Ok(()),
        Source::CodePoints(list) => searcher.make_up_entries(list, &mut feed),
        Source::Stream(stream) => searcher.read_stream(stream, &mut feed),
        Source::Loaded(dictionary) => searcher.follow(&mut plan, dictionary, &mut feed),
    };
    let statistics = searcher.statistics + searcher.scanner.take_statistics();
    let statistics = Statistics { selected: feed.selected(), ..statistics };
    Outcome { result, route: plan.route, statistics, stopped_at: searcher.stopped_at }
}

/// One search of one source.
struct Searcher<'a> {
    selector: &'a Selector,
    options: SearchOptions,
    /// The calling thread's.
    scanner: Scanner<'a>,
    statistics: Statistics,
    stopped_at: Option<u64>,
}

impl<'a> Searcher<'a> {
    fn new(selector: &'a Selector, options: SearchOptions) -> Self {
        let (scanner, statistics) = (Scanner::new(selector, options), Statistics::default());
        Searcher { selector, options, scanner, statistics, stopped_at: None }
    }

    fn follow(&mut self, plan: &mut Plan<'_>, dictionary: &Loaded, feed: &mut Feed<'_>) -> Result<()> {
        if let Some(indexed) = dictionary.indexed().filter(|_| plan.route != Route::Scan) {
            match self.use_index(plan, indexed, feed) {
                Err(error) if error.is::<DamagedIndex>() => {}
                result => return result,
            }
            if dictionary.text().is_none() {
                return Ok(());
            }
            // All that was given came from sound blocks, and stands.
            plan.route = Route::Scan;
            feed.start_over();
        }
        self.scan(dictionary.text().unwrap_or_default(), feed)
    }

    fn use_index(&mut self, plan: &mut Plan<'_>, indexed: &IndexedText, feed: &mut Feed<'_>) -> Result<()> {
        let Some(table) = indexed.parts() else {
            let entries = indexed.listed_entries(self.selector.need());
            return self.test_entries(
                indexed,
                (entries.iter(), entries.len()),
                Some(self.options.stages),
                feed,
            );
        };
        let roots = plan.solve(&table);
        if plan.route == Route::Decide {
            self.statistics.filters = FilterCounts::unfiltered(roots.len() as u64);
            return self.give_decided(indexed, &table, &roots, feed);
        }
        let stages = (plan.route != Route::DecideThenParse).then_some(self.options.stages);
        self.test_entries(indexed, (roots.iter().map(|root| table.entry_of(root)), roots.len()), stages, feed)
    }

    /// A search that may stop early would waste the work of other threads.
    fn threads_for(&self, jobs: usize) -> usize {
        if self.options.limit.is_some() { 1 } else { ordered::threads_for(jobs) }
    }
}

#[cfg(test)]
mod tests;
