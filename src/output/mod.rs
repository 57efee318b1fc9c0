//! Turns hits into output.
//!
//! The [`Printer`] is the search's sink. It puts each hit in the [`Shape`] that was asked for
//! (`entry`, `json`, `drawing`, or just the head), holds it back if it is to be sorted, and frames
//! the answers of `--batch`. All of it goes through one buffer, [`Out`].

mod colour;
mod drawing;
mod entry;
mod json;
mod messages;
mod out;
mod printer;
mod sort;

pub use messages::{say, warn};
pub use out::{Out, WriteError};
pub use printer::Printer;
pub use sort::SortKey;

use crate::eids::Cooking;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Entries,
    Heads,
    Json,
    Drawing,
    /// The number of hits in each source.
    Count,
    /// The names of the sources that have a hit or, with `false`, of those that have none.
    Names(bool),
    Nothing,
}

#[derive(Clone, Copy, Debug)]
pub struct PrintOptions {
    pub shape: Shape,
    pub cooking: Cooking,
    pub colour: bool,
    pub line_numbers: bool,
    pub only_parts: bool,
    pub sort: Option<SortKey>,
    /// Write each hit as it is found.
    pub line_buffered: bool,
    pub batch: bool,
}
