//! The printer that writes something for each hit.

use std::slice;

use anyhow::Result;

use super::frame::Outlet;
use crate::han::EntryKind;
use crate::output::formats::{Item, ROOT, ResultFormat};
use crate::output::options::{PrintOptions, Shape};
use crate::output::printer::{Printer, SourceLabel};
use crate::output::write::{Out, WriteResult};
use crate::search::{Hit, HitBlock, HitFields, Locate, Sink};
use crate::support::ordered::Flow;

/// Turns each hit into items, and has the format write them to the outlet.
pub struct Listing<F, O> {
    format: F,
    options: PrintOptions,
    outlet: O,
    /// The order of the results may depend on what their glosses say.
    sorts_by_gloss: bool,
}

impl<F: ResultFormat, O: Outlet> Listing<F, O> {
    pub fn new(format: F, options: PrintOptions, outlet: O) -> Self {
        Listing { format, options, outlet, sorts_by_gloss: options.sorts_by_gloss() }
    }

    /// Writes the item as one result, unless the answer is full or the format drops it.
    #[inline(always)]
    fn list(&mut self, item: &Item<'_>) -> WriteResult {
        if self.outlet.is_full() {
            return Ok(());
        }
        self.outlet.count(item);
        let may_have_gloss = self.sorts_by_gloss && item.hit.has_nodes();
        let kind = if may_have_gloss { EntryKind::of(item.subtree()) } else { EntryKind::Plain };
        if !self.format.admits(item) {
            // A word is common if any of its entries is, unless each of them has a line of its own.
            if kind == EntryKind::CommonWord
                && self.options.shape != Shape::Info
                && let Some(head) = item.head
            {
                self.outlet.promote(head);
            }
            return Ok(());
        }

        let out = self.outlet.start_result();
        self.format.write(item, out)?;
        self.outlet.end_result(item.head, kind)
    }

    /// Lists each part that the search found in the hit, for `-o`.
    #[inline(never)]
    fn list_parts(&mut self, hit: &Hit<'_>) -> WriteResult {
        for node in hit.located {
            // The whole of the part matched, so all of it is coloured.
            let marks = if self.options.colour { slice::from_ref(node) } else { &[] };
            self.list(&Item::located(hit, *node, marks))?;
        }
        Ok(())
    }

    #[inline]
    fn flush_if_line_buffered(&mut self) -> WriteResult {
        if self.options.line_buffered { self.out().flush() } else { Ok(()) }
    }
}

impl<F: ResultFormat, O: Outlet> Sink for Listing<F, O> {
    #[inline(always)]
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        if self.options.only_parts {
            self.list_parts(hit)?;
        } else {
            self.list(&Item { hit, head: hit.head, node: ROOT, marks: hit.located })?;
        }
        self.flush_if_line_buffered()?;

        Ok(if self.is_full() { Flow::Stop } else { Flow::Continue })
    }

    fn hits(&mut self, block: &HitBlock<'_>) -> Result<Option<usize>> {
        if !self.options.only_parts
            && let Some(out) = self.outlet.plain_lines()
            && self.format.write_lines(block, &mut out.buffer)
        {
            out.flush_if_full()?;
            self.flush_if_line_buffered()?;
            return Ok(None);
        }
        block.give_each(self)
    }

    fn wanted_fields(&self) -> HitFields {
        let mut wanted_fields = self.format.wanted_fields();
        if self.options.only_parts {
            wanted_fields.locate = Some(Locate::Parts);
        }
        if self.options.sort.is_some() {
            wanted_fields.head = true;
        }
        wanted_fields.glosses = self.sorts_by_gloss;

        // A search can order the entries of one source, but not their parts or several sources.
        if self.options.has_one_source && !self.options.only_parts {
            wanted_fields.order = self.options.sort;
        }
        wanted_fields
    }

    fn expect_sorted(&mut self) {
        self.outlet.expect_sorted();
    }

    fn gap(&mut self, bytes: &[u8]) -> Result<()> {
        Ok(self.out().push(bytes)?)
    }

    fn flush(&mut self) -> Result<()> {
        Ok(self.out().flush()?)
    }
}

impl<F: ResultFormat, O: Outlet> Printer for Listing<F, O> {
    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.format.start_source(label);
    }

    fn end_source(&mut self, _selected: u64) -> WriteResult {
        self.flush_if_line_buffered()
    }

    fn start_answer(&mut self, pattern: &str) -> WriteResult {
        self.format.start_answer(pattern);
        self.outlet.frame().start_answer(pattern)
    }

    fn end_answer(&mut self, error: Option<&str>) -> WriteResult {
        self.outlet.release()?;
        self.outlet.frame().end_answer(error)
    }

    fn is_full(&self) -> bool {
        self.outlet.is_full()
    }

    fn out(&mut self) -> &mut Out {
        &mut self.outlet.frame().out
    }
}
