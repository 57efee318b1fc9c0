//! The printer that writes no hits, only counts or the names of sources.

use anyhow::Result;

use super::colour::{self, SOURCE};
use super::frame::{Frame, Outlet};
use super::heads::SeenHeads;
use super::out::Out;
use super::{PrintOptions, Printed, Printer, SourceLabel};
use crate::ordered::Flow;
use crate::search::{Hit, Locate, Sink, Wants};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summary {
    /// The number of hits in each source.
    Count,
    /// The number of different heads among them.
    CountOfHeads,
    SourcesWithHits,
    SourcesWithoutHits,
    Nothing,
}

impl Summary {
    pub fn is_count(self) -> bool {
        matches!(self, Summary::Count | Summary::CountOfHeads)
    }
}

pub struct Summariser {
    summary: Summary,
    options: PrintOptions,
    frame: Frame,
    /// The current source's, in its colour.
    name: Vec<u8>,
    is_name_shown: bool,
    /// A batch gives one count for all its sources.
    total: u64,
    heads: SeenHeads,
    /// How many of those this source has added.
    new_heads: u64,
}

impl Summariser {
    pub fn new(summary: Summary, options: PrintOptions, frame: Frame) -> Self {
        Summariser {
            summary,
            options,
            frame,
            name: Vec::new(),
            is_name_shown: false,
            total: 0,
            heads: SeenHeads::default(),
            new_heads: 0,
        }
    }

    /// No more are counted than would be listed.
    fn shown(&self, count: u64) -> String {
        count.min(self.options.top.unwrap_or(u64::MAX)).to_string()
    }
}

impl Sink for Summariser {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        let of_parts = hit.located.iter().filter_map(|&part| hit.tree?.head(part));
        let heads = hit.head.filter(|_| !self.options.only_parts).into_iter().chain(of_parts);
        self.new_heads += heads.filter(|&head| self.heads.insert(head)).count() as u64;
        Ok(Flow::Continue)
    }

    fn wants(&self) -> Wants {
        let head = self.summary == Summary::CountOfHeads;
        Wants { head, locate: (head && self.options.only_parts).then_some(Locate::Parts), ..Wants::default() }
    }

    fn flush(&mut self) -> Result<()> {
        Ok(self.frame.out.flush()?)
    }
}

impl Printer for Summariser {
    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.new_heads = 0;
        if !self.options.batch {
            self.heads.clear();
        }
        self.name.clear();
        colour::paint(self.options.colour.then_some(SOURCE), &mut self.name, |out| out.extend(label.name));
        self.is_name_shown = label.is_shown;
    }

    fn end_source(&mut self, selected: u64) -> Printed {
        let selected = if self.summary == Summary::CountOfHeads { self.new_heads } else { selected };
        let count = self.shown(selected);
        let frame = &mut self.frame;
        match (self.summary, selected) {
            _ if frame.is_full() => {}
            (Summary::Count | Summary::CountOfHeads, _) if self.options.batch => self.total += selected,
            (Summary::Count | Summary::CountOfHeads, _) if self.is_name_shown => {
                let separator = if self.options.ends_names_with_zero { b"\0" } else { b":" };
                frame.result(&[&self.name, &separator[..], count.as_bytes()].concat())?
            }
            (Summary::Count | Summary::CountOfHeads, _) => frame.result(count.as_bytes())?,
            (Summary::SourcesWithHits, 1..) | (Summary::SourcesWithoutHits, 0) => frame.result(&self.name)?,
            (Summary::SourcesWithHits, 0) | (Summary::SourcesWithoutHits, 1..) | (Summary::Nothing, _) => {}
        }
        if self.options.line_buffered { self.frame.out.flush() } else { Ok(()) }
    }

    fn start_answer(&mut self, pattern: &str) -> Printed {
        self.total = 0;
        self.heads.clear();
        self.frame.start_answer(pattern)
    }

    fn end_answer(&mut self, error: Option<&str>) -> Printed {
        if self.summary.is_count() && self.options.batch && error.is_none() {
            self.frame.result(self.shown(self.total).as_bytes())?;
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
