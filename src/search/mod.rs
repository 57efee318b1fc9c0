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
mod chosen;
mod chunks;
mod code_points;
mod decided;
mod feed;
mod needle_lines;
mod parsed;
mod plan;
mod prefetch;
mod presort;
mod route;
mod scanner;
mod selector;
mod sink;
mod source;
mod stream;
mod tester;

pub use chosen::{report_faults, show, show_characters};
pub use code_points::CodePoints;
pub use feed::FaultListener;
pub use route::Route;
pub use selector::{Selector, Test};
pub use sink::{Hit, Likeness, Locate, Sink, Wants};
pub use source::Source;

pub use crate::dict::Written;

use std::ops::Add;

use anyhow::Result;

use crate::dict::{DamagedIndex, Loaded, Origins};
use crate::eids::Dialect;
use crate::index::{FilterCounts, Stages};
use crate::ordered;
use crate::pattern::MemoCounts;
use feed::Feed;
use plan::{Plan, Task};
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
    let dictionary = match source {
        Source::Loaded(dictionary) => Some(dictionary),
        Source::CodePoints(_) | Source::Stream(_) => None,
    };
    let origins = dictionary.map_or(&Origins::Own, Loaded::origins);
    let plan = Plan::new(selector, source, sink.wants(), options.limit);
    let mut feed = Feed::new(sink, on_fault, options.limit, origins);
    let mut searcher = Searcher::new(selector, options);
    let mut route = plan.route();
    let mut result = searcher.follow(plan, &mut feed);
    if result.as_ref().is_err_and(|error| error.is::<DamagedIndex>()) {
        result = Ok(());
        if let Some(plan) = dictionary.and_then(Plan::after_damage) {
            // All that was given came from sound blocks, and stands.
            feed.start_over();
            route = plan.route();
            result = searcher.follow(plan, &mut feed);
        }
    }
    let statistics = searcher.statistics + searcher.scanner.take_statistics();
    let statistics = Statistics { selected: feed.selected(), ..statistics };
    Outcome { result, route, statistics, stopped_at: searcher.stopped_at }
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

    fn follow(&mut self, plan: Plan<'_>, feed: &mut Feed<'_>) -> Result<()> {
        match plan.into_task() {
            Task::Nothing => Ok(()),
            Task::TestCodePoints(list) => self.make_up_entries(list, feed),
            Task::ReadStream(stream) => self.read_stream(stream, feed),
            Task::ScanText(text) => self.scan(text, feed),
            Task::TestCandidates(candidates) => self.test_entries(&candidates, feed),
            Task::GiveFromTable { indexed, table, roots } => {
                self.statistics.filters = FilterCounts::unfiltered(roots.len() as u64);
                self.give_decided(indexed, &table, &roots, feed)
            }
        }
    }

    /// A search that may stop early would waste the work of other threads.
    fn threads_for(&self, jobs: usize) -> usize {
        if self.options.limit.is_some() { 1 } else { ordered::threads_for(jobs) }
    }
}

#[cfg(test)]
mod tests;
