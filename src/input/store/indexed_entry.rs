//! The forms in which an indexed dictionary hands out its entries.

use crate::model::eids::Text;
use crate::model::index::{PartId, Parts};

/// Which fields of an entry to read. Each field that is left out spares some reading of the index.
#[derive(Clone, Copy, Debug)]
pub struct EntryRequest {
    pub head: bool,
    pub text: bool,
    pub part: bool,
    pub place: bool,
}

/// The next entries, as the table of parts has them.
pub enum IndexedEntries<'a> {
    /// The index could give every field that was asked for.
    Read(EntryBlock<'a>),
    /// One entry must be parsed from the text. It is faulty, or its text was asked for and it has
    /// no line to itself, or its part was asked for and is too large or deep to write from the table.
    Unparsed(EntryStart<'a>),
}

/// The answer to an [`EntryRequest`] for some entries. Each list has an item for each root, or is
/// empty if it was not asked for.
#[derive(Clone, Copy)]
pub struct EntryBlock<'a> {
    pub roots: &'a [PartId],
    /// The table that the roots are in, if their parts were asked for.
    pub table: Option<&'a Parts<'a>>,
    pub heads: &'a [Option<Text<'a>>],
    pub written: &'a [Written<'a>],
    pub places: &'a [EntryPlace<'a>],
}

/// Where an entry is in its dictionary.
#[derive(Clone, Copy)]
pub enum EntryPlace<'a> {
    /// The dictionary has one entry a line, so the line's number is known. The first is 1.
    Line(u64),
    /// Only the offset is known, so the lines before it have to be counted.
    Start(EntryStart<'a>),
}

/// The place in a whole text at which an entry starts.
#[derive(Clone, Copy)]
pub struct EntryStart<'a> {
    pub text: &'a [u8],
    pub offset: usize,
}

/// An entry's own bytes.
#[derive(Clone, Copy, Debug)]
pub struct Written<'a> {
    pub entry: &'a [u8],
    /// The spaces and line breaks after the entry, as far as they have arrived.
    pub gap: &'a [u8],
}

impl<'a> Written<'a> {
    /// Splits a line that consists of one entry and then LF or CRLF.
    #[inline]
    pub fn of_line(line: &'a [u8]) -> Self {
        let break_bytes = if matches!(line, [.., b'\r', b'\n']) { 2 } else { 1 };
        let (entry, gap) = line.split_at(line.len() - break_bytes);
        Written { entry, gap }
    }
}

/// Several entries that are ready to be parsed.
pub struct EntryBatch<'a> {
    /// A whole text that has the entries in it.
    pub text: &'a [u8],
    /// The offset in `text` at which each entry starts.
    pub starts: Vec<usize>,
    /// If `text` was spelt out for this batch alone, the number of the entry on each of its lines.
    pub spelt_entries: Option<Vec<u32>>,
}
