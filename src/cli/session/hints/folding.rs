//! Finds out whether a search that selects nothing would have selected something with `-i`.

use std::io::{self, Read};

use crate::cli::patterns::PatternText;
use crate::cli::session::searching::PatternSearch;
use crate::output::{self, Out, PrintOptions, Shape, Summary};
use crate::search::{SearchOptions, Selector, Source, run};

/// A stream can't be read twice, so this much of its start is kept to be searched again.
const MAX_RECORDED_BYTES: usize = 6 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum HintState {
    /// Nobody would read the hint, or the search has selected something after all.
    Unwanted,
    NoMatchYet,
    WouldMatch,
}

pub struct FoldingHint<'a> {
    search: &'a PatternSearch,
    texts: &'a [PatternText],
    state: HintState,
    /// The patterns as `-i` has them. They are compiled when a source first has no hit.
    selector: Option<Selector>,
}

impl<'a> FoldingHint<'a> {
    /// Searching twice takes time, so that is done only if a person `is_watching`.
    pub fn new(search: &'a PatternSearch, texts: &'a [PatternText], is_watching: bool) -> Self {
        let already_folds = search.criteria.patterns.context.leeway.folds;
        let state = if is_watching && !already_folds { HintState::NoMatchYet } else { HintState::Unwanted };
        FoldingHint { search, texts, state, selector: None }
    }

    /// Wraps a stream, so that its start can be given to [`FoldingHint::try_on`] afterwards.
    pub fn record<R>(&self, stream: R) -> Recorder<R> {
        let capacity = if self.state == HintState::NoMatchYet { MAX_RECORDED_BYTES } else { 0 };
        Recorder { stream, recorded: Vec::new(), capacity }
    }

    /// Searches a source again with `-i`, unless the search has selected something by now.
    pub fn try_on(&mut self, source: Source<'_>, has_selected: bool) {
        if has_selected {
            self.state = HintState::Unwanted;
        }
        if self.state != HintState::NoMatchYet {
            return;
        }
        let selector = self.selector.get_or_insert_with(|| folding_selector(self.search, self.texts));
        let options = SearchOptions { limit: Some(1), ..self.search.options };
        let silence = PrintOptions { shape: Shape::Summary(Summary::Nothing), ..PrintOptions::default() };
        let mut sink = output::printer(silence, Out::default());
        let outcome = run::search(selector, options, source, &mut *sink, &mut |_, _| ());
        if outcome.statistics.selected > 0 {
            self.state = HintState::WouldMatch;
        }
    }

    pub fn would_match(&self) -> bool {
        self.state == HintState::WouldMatch
    }
}

/// A pattern that passes a limit once its variants are added is left out.
fn folding_selector(search: &PatternSearch, texts: &[PatternText]) -> Selector {
    let compiler = search.criteria.patterns.compiler().quiet().folding();
    let tests = texts.iter().filter_map(|text| compiler.compile(text).ok()).collect();
    Selector::new(tests, false).with_conditions(&search.criteria.conditions)
}

/// Keeps the start of what is read through it.
pub struct Recorder<R> {
    stream: R,
    recorded: Vec<u8>,
    capacity: usize,
}

impl<R> Recorder<R> {
    pub fn recorded(&self) -> &[u8] {
        &self.recorded
    }
}

impl<R: Read> Read for Recorder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        let room = self.capacity - self.recorded.len();
        self.recorded.extend_from_slice(&buffer[..count.min(room)]);
        Ok(count)
    }
}
