//! Turns hits into output.
//!
//! A [`Printer`] is a sink that also hears where sources and a batch's answers start and end. There
//! are two. The `summary` prints counts and names. A `listing` prints each hit in some format:
//! `entries`, `heads`, `info`, `plain_ids`, `json` or a `drawing`. Its results may pass through `sort`
//! and `columns`, and the `frame`
//! then puts the separators around them. `lines` prints running text. All of it goes through one buffer, [`Out`].

mod colour;
mod columns;
mod drawing;
mod entries;
mod findings;
mod frame;
mod heads;
mod info;
mod json;
pub mod lines;
mod listing;
mod out;
mod plain_ids;
mod prefixes;
mod sort;
mod stdout;
mod summary;

pub use info::Locale;
pub use out::{Out, WriteError};
pub use plain_ids::Depth;

use std::path::Path;

use crate::eids::Cooking;
use crate::han::Order;
use crate::search::Sink;
use columns::Aligned;
use frame::{Frame, Framing, Outlet};
use listing::{Format, Listing};
use sort::Sorted;
pub use summary::Summary;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Entries,
    Heads,
    Info,
    PlainIds(Depth),
    Json,
    Drawing,
    Findings,
    Summary(Summary),
}

#[derive(Clone, Copy, Debug)]
pub struct PrintOptions {
    pub shape: Shape,
    /// How entries, and the prefixes before them, are written.
    pub cooking: Cooking,
    pub colour: bool,
    /// Put each entry's line before it.
    pub line_numbers: bool,
    /// End a file's name with a zero byte, in place of a colon or a line break.
    pub ends_names_with_zero: bool,
    /// Print the parts that were found, in place of their entries.
    pub only_parts: bool,
    pub sort: Option<Order>,
    /// Print no more than so many results in an answer.
    pub top: Option<u64>,
    /// Whose readings and stroke counts to give.
    pub locale: Locale,
    /// In cells, if the output is a terminal.
    pub terminal_width: Option<usize>,
    /// Each answer comes from one source, so its hits are all that there is to sort.
    pub has_one_source: bool,
    /// Write each hit as it is found.
    pub line_buffered: bool,
    /// Frame the results as the answers to many patterns.
    pub batch: bool,
}

impl Default for PrintOptions {
    fn default() -> Self {
        PrintOptions {
            shape: Shape::Entries,
            cooking: Cooking::RAW,
            colour: false,
            line_numbers: false,
            ends_names_with_zero: false,
            only_parts: false,
            sort: None,
            top: None,
            locale: Locale::of(None),
            terminal_width: None,
            has_one_source: false,
            line_buffered: false,
            batch: false,
        }
    }
}

/// What the output calls the source that is being searched.
#[derive(Clone, Copy)]
pub struct SourceLabel<'a> {
    /// In prefixes and JSON.
    pub path: &'a Path,
    /// In lists of names and counts.
    pub name: &'a [u8],
    /// Whether results are to say which source they are from.
    pub is_shown: bool,
}

type Printed = Result<(), WriteError>;

pub trait Printer: Sink {
    fn start_source(&mut self, label: SourceLabel<'_>);

    fn end_source(&mut self, selected: u64) -> Printed;

    /// Starts the answer to one pattern of a batch.
    fn start_answer(&mut self, pattern: &str) -> Printed;

    /// Writes all that is held back, and ends a batch's answer. `error` says why it has none.
    fn end_answer(&mut self, error: Option<&str>) -> Printed;

    /// Whether it has printed all the results that this answer may have.
    fn is_full(&self) -> bool;

    fn out(&mut self) -> &mut Out;
}

pub fn printer(options: PrintOptions, out: Out) -> Box<dyn Printer> {
    let most =
        options.top.filter(|_| !matches!(options.shape, Shape::Summary(summary) if summary.is_count()));
    let frame = |alone, in_batch| Frame::new(if options.batch { in_batch } else { alone }, most, out);
    match options.shape {
        Shape::Entries => {
            listing(entries::Entries::new(options), options, frame(Framing::Bare, Framing::Block))
        }
        Shape::Drawing => {
            listing(drawing::Drawing::new(options), options, frame(Framing::Lines, Framing::Block))
        }
        Shape::Findings => listing(findings::Findings, options, frame(Framing::Bare, Framing::Block)),
        Shape::Heads => listing(heads::Heads::default(), options, frame(Framing::Lines, Framing::Words)),
        Shape::Info => {
            let (info, frame) = (info::Info::new(options.locale), frame(Framing::Bare, Framing::Block));
            match options.terminal_width {
                Some(width) => listing(info, options, Aligned::new(frame, width, options.colour)),
                None => listing(info, options, frame),
            }
        }
        Shape::PlainIds(depth) => {
            listing(plain_ids::PlainIds::new(depth), options, frame(Framing::Bare, Framing::Block))
        }
        Shape::Json => {
            listing(json::Json::new(options.locale), options, frame(Framing::Lines, Framing::JsonArray))
        }
        Shape::Summary(Summary::Nothing) => {
            Box::new(summary::Summariser::new(Summary::Nothing, options, frame(Framing::Bare, Framing::Bare)))
        }
        Shape::Summary(summary) if options.ends_names_with_zero && !summary.is_count() => {
            Box::new(summary::Summariser::new(summary, options, frame(Framing::Zeros, Framing::Words)))
        }
        Shape::Summary(summary) => {
            Box::new(summary::Summariser::new(summary, options, frame(Framing::Lines, Framing::Words)))
        }
    }
}

fn listing(
    format: impl Format + 'static,
    options: PrintOptions,
    outlet: impl Outlet + 'static,
) -> Box<dyn Printer> {
    match options.sort {
        Some(order) => Box::new(Listing::new(format, options, Sorted::new(order, outlet))),
        None => Box::new(Listing::new(format, options, outlet)),
    }
}
