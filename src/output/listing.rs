//! The printer that writes something for each hit.

use anyhow::Result;

use super::frame::Outlet;
use super::out::Out;
use super::{PrintOptions, Printed, Printer, SourceLabel};
use crate::eids::{NodeId, Text, Tree};
use crate::index::Subtree;
use crate::ordered::Flow;
use crate::search::{Hit, Locate, Sink, Wants};

/// One thing to print: an entry, or a part of one.
pub struct Item<'a> {
    pub hit: &'a Hit<'a>,
    pub head: Option<Text<'a>>,
    /// Its node in the hit's tree.
    pub top: NodeId,
    /// The nodes to colour, in order.
    pub marks: &'a [NodeId],
}

impl<'a> Item<'a> {
    pub fn subtree(&self) -> Subtree<'a> {
        self.hit.part.map_or_else(|| Subtree::Parsed(self.tree(), self.top), Subtree::Stored)
    }

    pub fn tree(&self) -> Tree<'a> {
        self.hit.tree.expect("a format that reads the tree says that it wants it")
    }
}

/// A way to write items.
pub trait Format {
    fn wants(&self) -> Wants;

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> Printed;

    /// Whether to write the item at all. A format that drops repeats notes it here.
    #[inline]
    fn admits(&mut self, _item: &Item<'_>) -> bool {
        true
    }

    fn start_source(&mut self, _label: SourceLabel<'_>) {}

    fn start_answer(&mut self, _pattern: &str) {}
}

pub struct Listing<F, O> {
    format: F,
    options: PrintOptions,
    outlet: O,
}

impl<F: Format, O: Outlet> Listing<F, O> {
    pub fn new(format: F, options: PrintOptions, outlet: O) -> Self {
        Listing { format, options, outlet }
    }

    #[inline(always)]
    fn list(&mut self, item: &Item<'_>) -> Printed {
        if self.outlet.is_full() || !self.format.admits(item) {
            return Ok(());
        }
        self.format.write(item, self.outlet.start_result())?;
        self.outlet.end_result(item.head)
    }

    #[inline(never)]
    fn list_parts(&mut self, hit: &Hit<'_>) -> Printed {
        hit.located.iter().try_for_each(|part| {
            let marks = if self.options.colour { std::slice::from_ref(part) } else { &[] };
            self.list(&Item { hit, head: hit.tree.and_then(|tree| tree.head(*part)), top: *part, marks })
        })
    }

    #[inline]
    fn flush_if_line_buffered(&mut self) -> Printed {
        if self.options.line_buffered { self.out().flush() } else { Ok(()) }
    }
}

impl<F: Format, O: Outlet> Sink for Listing<F, O> {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        match self.options.only_parts {
            true => self.list_parts(hit)?,
            false => self.list(&Item { hit, head: hit.head, top: 0, marks: hit.located })?,
        }
        self.flush_if_line_buffered()?;
        Ok(if self.is_full() { Flow::Stop } else { Flow::Continue })
    }

    fn wants(&self) -> Wants {
        let wants = self.format.wants();
        let locate = if self.options.only_parts { Some(Locate::Parts) } else { wants.locate };
        let order = self.options.sort.filter(|_| self.options.has_one_source && !self.options.only_parts);
        Wants { head: wants.head || self.options.sort.is_some(), locate, order, ..wants }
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

impl<F: Format, O: Outlet> Printer for Listing<F, O> {
    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.format.start_source(label);
    }

    fn end_source(&mut self, _: u64) -> Printed {
        self.flush_if_line_buffered()
    }

    fn start_answer(&mut self, pattern: &str) -> Printed {
        self.format.start_answer(pattern);
        self.outlet.frame().start_answer(pattern)
    }

    fn end_answer(&mut self, error: Option<&str>) -> Printed {
        self.outlet.release()?.end_answer(error)
    }

    fn is_full(&self) -> bool {
        self.outlet.is_full()
    }

    fn out(&mut self) -> &mut Out {
        &mut self.outlet.frame().out
    }
}
