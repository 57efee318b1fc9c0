//! The state that every route keeps on the calling thread, and the steps that several routes share.

use std::ops::Range;

use anyhow::{Context, Result};

use super::emitter::Emitter;
use super::parsed::{AlreadyLocated, Passage};
use super::scanner::{Scanner, Verdict};
use crate::model::eids::NodeId;
use crate::search::select::{Screening, SearchOptions, Selector};
use crate::search::statistics::Statistics;
use crate::support::ordered::{self, Flow};

/// One search of one source.
pub struct Searcher<'a> {
    pub selector: &'a Selector,
    pub options: SearchOptions,
    /// The calling thread's scanner. Jobs that are shared among threads use other ones.
    pub scanner: Scanner<'a>,
    /// The counts so far, without those that `scanner` still holds.
    pub statistics: Statistics,
    /// For a stream that was left early, the offset at which the last selected entry ends.
    pub stopped_at: Option<u64>,
}

impl<'a> Searcher<'a> {
    pub fn new(selector: &'a Selector, options: SearchOptions) -> Self {
        Searcher {
            selector,
            options,
            scanner: Scanner::new(selector, options),
            statistics: Statistics::default(),
            stopped_at: None,
        }
    }

    /// How many threads to share so many jobs among.
    pub fn threads_for(&self, jobs: usize) -> usize {
        // A search that may stop early would waste the work of other threads.
        if self.options.limit.is_some() {
            return 1;
        }
        match self.options.tuning.cores {
            Some(cores) => ordered::threads_on_cores(jobs, cores),
            None => ordered::threads_for(jobs),
        }
    }

    /// Parses and tests the entries at these offsets of a whole text. It gives those that are selected,
    /// and reports those that are faulty.
    pub fn test_entries_at(
        &mut self,
        text: &[u8],
        starts: &[usize],
        emitter: &mut Emitter<'_>,
    ) -> Result<Flow> {
        let passage = Passage::whole(text);
        for &start in starts {
            match self.scanner.examine(passage, start, Screening::Passed) {
                Verdict::Selected { end } => {
                    if emitter.give_parsed(&mut self.scanner, passage, start..end)? == Flow::Stop {
                        return Ok(Flow::Stop);
                    }
                }
                Verdict::Rejected { .. } => {}
                Verdict::Undecided(obstacle) => {
                    // The index knows where the next entry starts, so the place to resume is not needed.
                    emitter.report_obstacle(text, start, obstacle)?;
                }
            }
        }
        Ok(Flow::Continue)
    }

    /// Gives the entries that another thread has selected in a whole text. That thread kept no trees, so
    /// each entry is parsed again if the sink needs its nodes.
    ///
    /// `located` has the located nodes of each entry, or is empty if that thread has not looked for any.
    #[inline]
    pub fn give_spans(
        &mut self,
        text: &[u8],
        spans: Vec<Range<usize>>,
        located: &[Vec<NodeId>],
        emitter: &mut Emitter<'_>,
    ) -> Result<Flow> {
        let passage = Passage::whole(text);
        for (index, span) in spans.into_iter().enumerate() {
            if emitter.needs_nodes_of(&text[span.clone()]) {
                let parsed = self.scanner.parse(&text[span.start..]);
                parsed.ok().context("the file changed while it was read")?;
            }
            let flow = match located.get(index) {
                Some(nodes) => emitter.give_parsed(
                    &mut AlreadyLocated { parser: &mut self.scanner, nodes },
                    passage,
                    span,
                )?,
                None => emitter.give_parsed(&mut self.scanner, passage, span)?,
            };
            if flow == Flow::Stop {
                return Ok(Flow::Stop);
            }
        }
        Ok(Flow::Continue)
    }
}
