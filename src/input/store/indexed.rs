//! A dictionary's text together with its index.
//!
//! Reading an index takes two precautions, and [`IndexedText`] takes both for its callers:
//!
//! - An index is checked a block at a time, as it is read. A bad block doesn't stop the reading,
//!   but only marks the index as damaged. So nothing is handed out here until that mark has been
//!   looked at, and a caller gets either sound data or [`DamagedIndex`].
//! - The built-in dictionary has an index but no text. Its entries are spelt from their parts.

use std::fmt;

use anyhow::Result;

use super::indexed_entry::{EntryBatch, EntryRequest, EntryStart};
use crate::input::io::Bytes;
use crate::model::index::{FilterCounts, Filters, IdSet, Index, LineSpeller, Parts};

/// The error for an index that has failed a check. What it gave before the error is sound.
#[derive(Clone, Copy, Debug)]
pub struct DamagedIndex;

impl fmt::Display for DamagedIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the index is damaged")
    }
}

impl std::error::Error for DamagedIndex {}

/// An index, and the text that it describes.
pub struct IndexedText {
    pub index: Index,
    /// The text is empty if the index stands in for it.
    pub text: Bytes,
}

impl IndexedText {
    /// Fails if anything that has been read from the index so far was damaged.
    #[inline]
    pub fn check(&self) -> Result<(), DamagedIndex> {
        if self.index.is_damaged() { Err(DamagedIndex) } else { Ok(()) }
    }

    /// Checks now all that could be read to give any entry's text or part, if the request has those.
    pub fn check_ahead(&self, request: EntryRequest) -> Result<(), DamagedIndex> {
        if self.index.has_sound_entries(request.text, request.part) { Ok(()) } else { Err(DamagedIndex) }
    }

    /// The table of parts. An index of version 1 has none.
    pub fn parts(&self) -> Option<Parts<'_>> {
        self.index.parts(&self.text)
    }

    /// Whether entry n starts on line n + 1.
    pub fn is_line_by_line(&self) -> bool {
        self.index.is_line_by_line()
    }

    pub fn all_entries(&self) -> IdSet {
        IdSet::from(0..self.index.entries())
    }

    /// Returns a function that drops from a list the entries whose Bloom vectors fail the filters.
    pub fn entry_filter(&self, filters: Filters) -> impl Fn(&mut Vec<u32>) -> FilterCounts {
        let vectors = self.index.vectors(&self.text);
        move |entries| filters.retain(entries, |entry| vectors.of(entry))
    }

    /// Returns a function that finds where an entry starts in the stored text, if there is such a text.
    #[inline]
    pub fn entry_finder<'a>(&'a self) -> Option<impl Fn(u32) -> Result<EntryStart<'a>, DamagedIndex>> {
        if self.index.is_textless() {
            return None;
        }

        let text = &self.text[..];
        let offsets = self.index.offsets();
        Some(move |entry| {
            let offset = offsets.start(entry);
            self.check()?;
            Ok(EntryStart { text, offset })
        })
    }

    /// Gets these entries ready to be parsed. If there is no stored text, they are spelt into `buffer`.
    pub fn fetch<'a>(
        &'a self,
        entries: Vec<u32>,
        buffer: &'a mut Vec<u8>,
    ) -> Result<EntryBatch<'a>, DamagedIndex> {
        let batch = if self.index.is_textless()
            && let Some(table) = self.parts()
        {
            buffer.clear();
            let starts = LineSpeller::new(&table).lines(entries.iter().copied(), buffer);
            EntryBatch { text: buffer, starts, spelt_entries: Some(entries) }
        } else {
            let offsets = self.index.offsets();
            let starts = entries.iter().map(|&entry| offsets.start(entry)).collect();
            EntryBatch { text: &self.text, starts, spelt_entries: None }
        };

        self.check()?;
        Ok(batch)
    }
}
