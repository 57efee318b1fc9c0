//! Source → candidates → match → sink.
//!
//! A [`Selector`] holds the patterns and queries, and a `tester` applies it to one entry. A
//! [`Searcher`] finds the entries of a source: through its index (`indexed`), by reading it all
//! (`scan`, with `parallel` for large ones), as it arrives (`stream`), or by making them up
//! (`code_points`). Each selected entry goes to a [`Sink`], which knows nothing of how it was found.

mod code_points;
mod gate;
mod indexed;
mod parallel;
mod scan;
mod selector;
mod sink;
mod skipper;
mod stream;
mod tester;

pub use code_points::CodePoints;
pub use selector::{Selector, Test};
pub use sink::{Hit, Sink, Wants, Written};

use std::ops::AddAssign;

use anyhow::{Result, bail};

use crate::dict::{Loaded, not_utf8};
use crate::eids::{Census, Dialect};
use crate::index::{FilterCounts, Stages};

use crate::pattern::MemoCounts;
use scan::Scanner;

#[derive(Clone, Copy, Debug)]
pub struct SearchOptions {
    pub dialect: Dialect,
    /// Stop reading a source after this many selected entries.
    pub limit: u64,
    pub stages: Stages,
    /// Off, every entry that the index lets through is selected.
    pub tree_match: bool,
    /// Trace the filters, and take the lack of an index as an error.
    pub debug_index: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub filters: FilterCounts,
    pub tree_checks: u64,
    pub tree_hits: u64,
    pub memo: MemoCounts,
}

impl AddAssign for Statistics {
    fn add_assign(&mut self, other: Statistics) {
        self.filters.checks += other.filters.checks;
        self.filters.lambda_hits += other.filters.lambda_hits;
        self.filters.bdd_hits += other.filters.bdd_hits;
        self.filters.bdd_nodes = self.filters.bdd_nodes.max(other.filters.bdd_nodes);
        self.tree_checks += other.tree_checks;
        self.tree_hits += other.tree_hits;
        self.memo.checks += other.memo.checks;
        self.memo.hits += other.memo.hits;
    }
}

/// Searches one source, once.
pub struct Searcher<'a> {
    scanner: Scanner<'a>,
}

impl<'a> Searcher<'a> {
    pub fn new(selector: &'a Selector, options: SearchOptions) -> Self {
        Searcher { scanner: Scanner::new(selector, options) }
    }

    /// What the search did, also when it ended in an error.
    pub fn statistics(&self) -> Statistics {
        self.scanner.statistics()
    }

    /// For a stream, which can't be read twice: also try `other` until anything is selected.
    pub fn also_try(&mut self, other: &'a Selector) {
        self.scanner.shadow = Some(tester::Tester::new(other));
    }

    pub fn other_matched(&self) -> bool {
        self.scanner.shadow_matched
    }

    pub fn search_loaded(&mut self, dictionary: &'a Loaded, sink: &mut impl Sink) -> Result<()> {
        let (scanner, text) = (&mut self.scanner, &dictionary.text[..]);
        let options = scanner.options;
        scanner.source_lines = dictionary.source_lines.as_deref();
        let unread_from = match &dictionary.index {
            Ok(index) => indexed::search(scanner, index, text, sink)?,
            Err(why) if options.debug_index => bail!("--bitvec-debug: there is no usable index: {why}"),
            Err(_) => Some(0),
        };
        if let Some(start) = unread_from {
            parallel::scan(scanner, text, start, sink)?;
            if scanner.parser.skipped_invalid() && Census::of(text).is_mostly_invalid() {
                return Err(not_utf8());
            }
        }
        Ok(())
    }

    pub fn search_stream(&mut self, stream: &mut dyn std::io::Read, sink: &mut impl Sink) -> Result<()> {
        stream::search(&mut self.scanner, stream, sink)
    }

    pub fn search_code_points(&mut self, list: &CodePoints, sink: &mut impl Sink) -> Result<()> {
        code_points::search(&mut self.scanner, list, sink)
    }
}

#[cfg(test)]
mod tests;
