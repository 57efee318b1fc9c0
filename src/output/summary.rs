//! The printer that writes no hits, only counts or the names of sources.

use anyhow::Result;

use super::colour::{self, SOURCE};
use super::frame::Frame;
use super::out::Out;
use super::{PrintOptions, Printed, Printer, SourceLabel};
use crate::search::{Flow, Hit, Sink};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summary {
    /// The number of hits in each source.
    Count,
    SourcesWithHits,
    SourcesWithoutHits,
    Nothing,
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
}

impl Summariser {
    pub fn new(summary: Summary, options: PrintOptions, frame: Frame) -> Self {
        Summariser { summary, options, frame, name: Vec::new(), is_name_shown: false, total: 0 }
    }
}

impl Sink for Summariser {
    fn hit(&mut self, _: &Hit<'_>) -> Result<Flow> {
        Ok(Flow::Continue)
    }

    fn flush(&mut self) -> Result<()> {
        Ok(self.frame.out.flush()?)
    }
}

impl Printer for Summariser {
    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.name.clear();
        colour::paint(self.options.colour.then_some(SOURCE), &mut self.name, |out| out.extend(label.name));
        self.is_name_shown = label.is_shown;
    }

    fn end_source(&mut self, selected: u64) -> Printed {
        let (frame, count) = (&mut self.frame, selected.to_string());
        match (self.summary, selected) {
            (Summary::Count, _) if self.options.batch => self.total += selected,
            (Summary::Count, _) if self.is_name_shown => {
                frame.result(&[&self.name, &b":"[..], count.as_bytes()].concat())?
            }
            (Summary::Count, _) => frame.result(count.as_bytes())?,
            (Summary::SourcesWithHits, 1..) | (Summary::SourcesWithoutHits, 0) => frame.result(&self.name)?,
            (Summary::SourcesWithHits, 0) | (Summary::SourcesWithoutHits, 1..) | (Summary::Nothing, _) => {}
        }
        if self.options.line_buffered { self.frame.out.flush() } else { Ok(()) }
    }

    fn start_answer(&mut self, pattern: &str) -> Printed {
        self.total = 0;
        self.frame.start_answer(pattern)
    }

    fn end_answer(&mut self, error: Option<&str>) -> Printed {
        if self.summary == Summary::Count && self.options.batch && error.is_none() {
            self.frame.result(self.total.to_string().as_bytes())?;
        }
        self.frame.end_answer(error)
    }

    fn out(&mut self) -> &mut Out {
        &mut self.frame.out
    }
}
