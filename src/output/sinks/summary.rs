//! The printer that writes no hits, but only counts or the names of sources.

use anyhow::Result;

use super::frame::{Frame, Outlet};
use crate::han::EntryKind;
use crate::model::eids::Text;
use crate::output::formats::SeenHeads;
use crate::output::options::{PrintOptions, Summary};
use crate::output::printer::{Printer, SourceLabel};
use crate::output::write::{Out, Paint, Palette, SOURCE, WriteResult, push_number};
use crate::search::{Hit, HitFields, Locate, Sink};
use crate::support::ordered::Flow;

/// Prints a [`Summary`] of each source.
///
/// It looks at hits only to count different heads. For any other summary it wants nothing of them,
/// and the search just tells it how many there were.
pub struct Summariser {
    summary: Summary,
    options: PrintOptions,
    frame: Frame,
    name_paint: Paint,
    separator_paint: Paint,
    /// The name of the current source, already coloured.
    source_name: Vec<u8>,
    /// Whether a count is to have that name before it.
    shows_source_name: bool,
    /// The sum of the counts in this answer, since a batch gives one count for all its sources.
    batch_total: u64,
    /// The heads in the current source, or in a batch, those in the current answer.
    seen_heads: SeenHeads,
    /// How many heads the current source has added to `seen_heads`.
    new_head_count: u64,
}

impl Summariser {
    pub fn new(summary: Summary, options: PrintOptions, frame: Frame) -> Self {
        Summariser {
            summary,
            options,
            frame,
            name_paint: if options.colour { Paint::usual(SOURCE) } else { Paint::default() },
            separator_paint: Paint::default(),
            source_name: Vec::new(),
            shows_source_name: false,
            batch_total: 0,
            seen_heads: SeenHeads::default(),
            new_head_count: 0,
        }
    }

    #[inline(always)]
    fn count_head(&mut self, head: Option<Text<'_>>) {
        if let Some(head) = head {
            // Adding the flag avoids a branch on whether the head is new.
            self.new_head_count += u64::from(self.seen_heads.insert(head));
        }
    }

    /// Reports on the source that has just been searched, which had `selected` hits.
    fn summarise_source(&mut self, selected: u64) -> WriteResult {
        match self.summary {
            Summary::Count => self.report_count(selected),
            Summary::CountOfHeads => self.report_count(self.new_head_count),
            Summary::SourcesWithHits if selected > 0 => self.frame.push_result(&self.source_name),
            Summary::SourcesWithoutHits if selected == 0 => self.frame.push_result(&self.source_name),
            Summary::SourcesWithHits | Summary::SourcesWithoutHits | Summary::Nothing => Ok(()),
        }
    }

    /// Prints the current source's count, or in a batch adds it to the total.
    fn report_count(&mut self, count: u64) -> WriteResult {
        if self.options.batch {
            self.batch_total += count;
            return Ok(());
        }

        let count = self.capped(count);
        let out = self.frame.start_result();
        if self.shows_source_name {
            out.push(&self.source_name)?;
            if self.options.ends_names_with_zero {
                out.push(&[0])?;
            } else {
                self.separator_paint.write(b":", &mut out.buffer);
            }
        }
        push_number(count, &mut out.buffer);
        self.frame.end_result(None, EntryKind::Plain)
    }

    /// `--top` caps a count, so that no more are counted than would be listed.
    fn capped(&self, count: u64) -> u64 {
        count.min(self.options.top.unwrap_or(u64::MAX))
    }
}

impl Sink for Summariser {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        if !self.options.only_parts {
            self.count_head(hit.head);
        }
        for &node in hit.located {
            self.count_head(hit.subtree(node).head());
        }
        Ok(Flow::Continue)
    }

    fn wanted_fields(&self) -> HitFields {
        if self.summary != Summary::CountOfHeads {
            return HitFields::default();
        }
        let locate = self.options.only_parts.then_some(Locate::Parts);
        HitFields { head: true, locate, ..HitFields::default() }
    }

    fn flush(&mut self) -> Result<()> {
        Ok(self.frame.out.flush()?)
    }
}

impl Printer for Summariser {
    fn use_palette(&mut self, palette: &Palette) {
        self.name_paint = palette.file_name.clone();
        self.separator_paint = palette.separator.clone();
    }

    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.new_head_count = 0;
        if !self.options.batch {
            self.seen_heads.clear();
        }

        self.source_name.clear();
        self.name_paint.write(&self.options.shown_name(label.name), &mut self.source_name);
        self.shows_source_name = label.is_shown;
    }

    fn end_source(&mut self, selected: u64) -> WriteResult {
        if !self.frame.is_full() {
            self.summarise_source(selected)?;
        }
        if self.options.line_buffered {
            self.frame.out.flush()?;
        }
        Ok(())
    }

    fn start_answer(&mut self, pattern: &str) -> WriteResult {
        self.batch_total = 0;
        self.seen_heads.clear();
        self.frame.start_answer(pattern)
    }

    fn end_answer(&mut self, error: Option<&str>) -> WriteResult {
        if self.summary.is_count() && self.options.batch && error.is_none() {
            let digits = self.capped(self.batch_total).to_string();
            self.frame.push_result(digits.as_bytes())?;
        }
        self.frame.end_answer(error)
    }

    fn is_full(&self) -> bool {
        self.frame.is_full()
    }

    fn out(&mut self) -> &mut Out {
        &mut self.frame.out
    }
}
