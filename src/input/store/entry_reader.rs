//! Reads entries from a table of parts, without parsing them.
//!
//! The entries that a search selects lie far apart, so nearly every read of one misses the cache. They
//! are therefore read a block at a time, with a short loop for each field, in which the misses overlap.

use std::hint::black_box;
use std::ops::Range;

use anyhow::Result;

use super::indexed::IndexedText;
use super::indexed_entry::{EntryBlock, EntryPlace, EntryRequest, EntryStart, IndexedEntries, Written};
use crate::model::eids::Text;
use crate::model::index::{
    IdSet, LinePieces, LineSpeller, Members, Offsets, Part, PartChecker, PartId, Parts,
};
use crate::support::ordered::Flow;

/// The first block is this short, since a search may want only its first few entries. Each later block
/// is twice as long as the one before.
const FIRST_BLOCK_ENTRIES: usize = 4;
/// No block is longer than this, so that its text stays in the fastest cache until it is printed.
const MAX_BLOCK_ENTRIES: usize = 64;

/// Reads the entry at each of these roots of `table`, and calls `visit` until that says to stop.
///
/// The error is one from `visit`, or else that the index is damaged. That comes even if there are no
/// roots, since the damage may be the reason why none were found.
pub fn read_entries(
    indexed: &IndexedText,
    table: &Parts<'_>,
    mut roots: Members<'_>,
    request: EntryRequest,
    mut visit: impl FnMut(IndexedEntries<'_>) -> Result<Flow>,
) -> Result<()> {
    let mut reader = EntryReader::new(indexed, table, request);
    let mut block_entries = FIRST_BLOCK_ENTRIES;
    loop {
        let unparsed = reader.choose_block(&mut roots, block_entries).map(|root| reader.start_of(root));
        let is_last = unparsed.is_none() && reader.roots.len() < block_entries;

        reader.read_fields();
        let written = reader.written();
        indexed.check()?;
        if visit(IndexedEntries::Read(reader.block(&written)))? == Flow::Stop || is_last {
            break;
        }
        if let Some(start) = unparsed
            && visit(IndexedEntries::Unparsed(start))? == Flow::Stop
        {
            break;
        }
        block_entries = MAX_BLOCK_ENTRIES.min(2 * block_entries);
    }
    Ok(indexed.check()?)
}

/// The lists for one block, which are used again for the next.
struct EntryReader<'a> {
    indexed: &'a IndexedText,
    table: &'a Parts<'a>,
    request: EntryRequest,
    offsets: Offsets<'a>,
    faults: IdSet,
    checker: PartChecker,
    speller: LineSpeller<'a>,
    roots: Vec<PartId>,
    heads: Vec<Option<Text<'a>>>,
    places: Vec<EntryPlace<'a>>,
    /// Where each entry's line is, in the dictionary's text or else in `spelt`.
    lines: Vec<Range<usize>>,
    /// What the lines of a dictionary that has no text are spelt from, and then those lines.
    pieces: Vec<LinePieces<'a>>,
    spelt: Vec<u8>,
}

impl<'a> EntryReader<'a> {
    fn new(indexed: &'a IndexedText, table: &'a Parts<'a>, request: EntryRequest) -> Self {
        EntryReader {
            indexed,
            table,
            request,
            offsets: indexed.index.offsets(),
            faults: table.faults(),
            checker: PartChecker::default(),
            speller: LineSpeller::new(table),
            roots: Vec::with_capacity(MAX_BLOCK_ENTRIES),
            heads: Vec::new(),
            places: Vec::new(),
            lines: Vec::new(),
            pieces: Vec::new(),
            spelt: Vec::new(),
        }
    }

    /// Starts a block with up to `count` of the roots. An entry that must be parsed ends the block
    /// early, and its root is returned.
    fn choose_block(&mut self, roots: &mut Members<'_>, count: usize) -> Option<PartId> {
        self.roots.clear();
        self.lines.clear();
        let has_text = !self.indexed.index.is_textless();
        let has_faults = !self.faults.is_empty();
        let checks_parts = has_text && self.request.part;
        let finds_lines = has_text && self.request.text;
        if !has_faults && !checks_parts && !finds_lines {
            roots.next_block(count, &mut self.roots);
            return None;
        }

        for root in roots.take(count) {
            if has_faults && self.faults.contains(root) {
                return Some(root);
            }
            // The checker reads the part through, so that any damage shows before it is handed out.
            if checks_parts && !self.checker.admits(Part { table: self.table, id: root }) {
                return Some(root);
            }
            if finds_lines {
                let Some(line) = self.offsets.line(self.table.entry_of(root)) else { return Some(root) };
                self.lines.push(line);
            }
            self.roots.push(root);
        }
        None
    }

    fn read_fields(&mut self) {
        let table = self.table;
        if self.request.head {
            table.read_heads(&self.roots, &mut self.heads);
        }
        if self.request.part {
            // This only brings the rows into the cache, for the sink that will open them.
            for &root in &self.roots {
                black_box(table.row(root));
            }
        }
        if self.request.place {
            self.places.clear();
            for &root in &self.roots {
                self.places.push(self.place_of(root));
            }
        }
        if self.request.text && self.indexed.index.is_textless() {
            self.spell_lines();
        }
    }

    fn spell_lines(&mut self) {
        self.pieces.clear();
        for &root in &self.roots {
            self.pieces.push(self.speller.pieces(root));
        }

        self.spelt.clear();
        for pieces in &self.pieces {
            let start = self.spelt.len();
            self.speller.line(pieces, &mut self.spelt);
            self.lines.push(start..self.spelt.len());
        }
    }

    fn start_of(&self, root: PartId) -> EntryStart<'a> {
        EntryStart { text: &self.indexed.text, offset: self.offsets.start(self.table.entry_of(root)) }
    }

    fn place_of(&self, root: PartId) -> EntryPlace<'a> {
        if self.indexed.is_line_by_line() {
            EntryPlace::Line(u64::from(self.table.entry_of(root)) + 1)
        } else {
            EntryPlace::Start(self.start_of(root))
        }
    }

    /// The bytes of the block's entries. They may point into the reader, so it can't keep this list.
    fn written(&self) -> Vec<Written<'_>> {
        let text = if self.indexed.index.is_textless() { &self.spelt } else { &self.indexed.text[..] };
        self.lines.iter().map(|line| Written::of_line(&text[line.clone()])).collect()
    }

    fn block<'b>(&'b self, written: &'b [Written<'b>]) -> EntryBlock<'b> {
        EntryBlock {
            roots: &self.roots,
            table: self.request.part.then_some(self.table),
            heads: &self.heads,
            written,
            places: &self.places,
        }
    }
}
