//! What the tests of searching share: ways to make a search, and a record of what it gives.

use std::cell::RefCell;

use anyhow::Result;

use crate::input::{Bytes, Loaded, Origins, Written};
use crate::matching::pattern::Pattern;
use crate::matching::query::{Library, ParsedQuery, Query};
use crate::model::index::tests::version_1::version_1;
use crate::model::index::tests::version_2;
use crate::model::index::{Index, Provenance};
use crate::search::route::Route;
use crate::search::run::{Outcome, search};
use crate::search::select::{SearchOptions, Selector, Test, Tuning};
use crate::search::sink::{Hit, HitFields, Sink};
use crate::search::source::Source;
use crate::support::ordered::Flow;

/// Sizes so small that a search of a few entries uses threads, takes several batches, skips plain
/// lines, presorts, and locates nodes in the table of parts.
pub const TINY: Tuning = Tuning {
    cores: Some(3),
    chunk_bytes: 64,
    candidates_per_job: 2,
    candidates_per_batch: 16,
    min_proof_bytes: 1,
    min_presorted_hits: 2,
    min_located_hits: 1,
    first_early_bytes: 1,
    max_early_bytes: 64,
};

/// The options that are shipped, and the same with tiny sizes.
pub fn both_tunings() -> [SearchOptions; 2] {
    [Tuning::default(), TINY].map(|tuning| SearchOptions { tuning, ..SearchOptions::default() })
}

/// A dictionary with these bytes as its index. If they are no index of the text, it has none.
pub fn loaded(text: &[u8], index: Vec<u8>) -> Loaded {
    let index = Index::open(index, Provenance::File { text, stamp: None });
    Loaded::new(Bytes::Owned(text.to_vec()), index, Origins::Own)
}

/// The text as a dictionary with no index, and with an index of each version.
pub fn with_each_index(text: &[u8]) -> [Loaded; 3] {
    [Vec::new(), version_1(text), version_2(text)].map(|index| loaded(text, index))
}

pub fn compile(needles: &[String], fold_variants: bool) -> Vec<Pattern> {
    let context = crate::testing::context(fold_variants);
    needles.iter().map(|needle| Pattern::new(needle, &context).unwrap()).collect()
}

pub fn query(text: &str, fold_variants: bool) -> Query {
    let context = crate::testing::context(fold_variants);
    ParsedQuery::from_query(text, &context, &Library::default()).unwrap().query
}

pub fn selector(patterns: Vec<Pattern>, invert: bool) -> Selector {
    Selector::new(patterns.into_iter().map(Test::Pattern).collect(), invert)
}

/// A sink that records each hit's line number and bytes. The fault listener shares its buffer.
struct Transcript<'a>(&'a RefCell<Vec<u8>>);

impl Sink for Transcript<'_> {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        let Written { entry, gap } = hit.written.unwrap();
        let mut record = self.0.borrow_mut();
        record.extend(format!(":{}:", hit.origin.line).bytes());
        record.extend(entry);
        record.extend(gap);
        Ok(Flow::Continue)
    }

    fn wanted_fields(&self) -> HitFields {
        HitFields { text: true, gap: true, origin: true, ..HitFields::default() }
    }

    fn gap(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.borrow_mut().extend(bytes);
        Ok(())
    }
}

/// Searches, and returns the hits as `:line:text` with each fault in its place as `«position kind»`.
/// The record is escaped to ASCII.
pub fn transcript(selector: &Selector, source: Source<'_>, options: SearchOptions) -> (String, Outcome) {
    let record = RefCell::new(Vec::new());
    let mut on_fault = |position, kind| record.borrow_mut().extend(format!("«{position} {kind}»").bytes());
    let outcome = search(selector, options, source, &mut Transcript(&record), &mut on_fault);
    (record.take().escape_ascii().to_string(), outcome)
}

/// The lines that a search selects, counted from 0, and its route.
pub fn lines_selected(
    selector: &Selector,
    dictionary: &Loaded,
    options: SearchOptions,
) -> (Vec<usize>, Route) {
    let (written, outcome) = transcript(selector, Source::Loaded(dictionary), options);
    outcome.result.unwrap();

    let line_of = |hit: &str| hit.split(':').nth(1).unwrap().parse::<usize>().unwrap() - 1;
    let lines = written.split_terminator("\\n").map(line_of).collect();
    (lines, outcome.route)
}
