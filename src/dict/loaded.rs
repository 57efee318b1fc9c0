//! A dictionary that is all in memory, with its index if it has one.

use anyhow::{Result, ensure};

use super::bytes::Bytes;
use super::decode::NotUtf8;
use super::origin::Origins;
use crate::eids::{Census, Entries};
use crate::index::{BuiltIndex, Index, Parts, Provenance};

/// An index in memory for more EIDS than this would pass what a search may use.
const MAX_INDEXED_IN_MEMORY: usize = 6 << 20;

/// What is known of a dictionary's index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexState {
    /// There is none, for this reason.
    Missing(&'static str),
    Damaged,
    Sound,
}

/// EIDS that is all in memory.
pub struct Loaded {
    /// Empty if the index stands in for it.
    pub text: Bytes,
    /// Or why there is none.
    pub index: Result<Index, &'static str>,
    pub origins: Origins,
}

impl Loaded {
    /// `index` is the index of `text`, or else the reason why there is none.
    pub fn new(text: Bytes, index: Result<Index, &'static str>, origins: Origins) -> Loaded {
        Loaded { text, index, origins }
    }

    /// The dictionary's text. The built-in dictionary has none while it has its index.
    pub fn text(&self) -> Option<&[u8]> {
        if self.is_built_in() { None } else { Some(&self.text) }
    }

    /// Whether this is the built-in dictionary, stored as a table of parts alone.
    pub fn is_built_in(&self) -> bool {
        self.index.as_ref().is_ok_and(Index::is_textless)
    }

    /// The table of parts, if the dictionary has an index of version 2 or later.
    pub fn parts(&self) -> Option<Parts<'_>> {
        self.index.as_ref().ok()?.parts(&self.text)
    }

    /// The state of the index, as far as searches have read it.
    pub fn index_state(&self) -> IndexState {
        match &self.index {
            Err(reason) => IndexState::Missing(reason),
            Ok(index) if index.is_damaged() => IndexState::Damaged,
            Ok(_) => IndexState::Sound,
        }
    }

    /// The state of the index, after every block of it has been checked.
    pub fn check_index(&self) -> IndexState {
        match &self.index {
            Ok(index) if !index.is_intact() => IndexState::Damaged,
            _ => self.index_state(),
        }
    }

    /// Counts the entries that parse.
    pub fn count_entries(&self) -> u64 {
        if let Ok(index) = &self.index
            && index.is_intact()
        {
            return u64::from(index.entries()) - index.faults();
        }
        let mut entries = Entries::new(&self.text);
        let mut count = 0;
        while let Some(entry) = entries.next_entry() {
            count += u64::from(entry.tree.is_ok());
        }
        count
    }

    /// Fails if the file was rewritten while it was mapped, so that what was read can't be trusted.
    pub fn verify(&self) -> Result<()> {
        self.text.verify()
    }

    /// Indexes it in memory, whatever its size, unless it has a table of parts that is sound throughout.
    pub fn with_parts(mut self) -> Result<Loaded> {
        let has_sound_parts = self.index.as_ref().is_ok_and(|index| index.has_parts() && index.is_intact());
        if !has_sound_parts {
            ensure!(!Census::is_other_encoding(&self.text), NotUtf8);
            self.index = Index::open(BuiltIndex::of(&self.text)?.to_bytes(), Provenance::Trusted);
        }
        Ok(self)
    }

    /// Gives it an index for as long as it is open, if it has none and is not too large.
    pub fn index_in_memory(&mut self) {
        let is_too_large = self.text.len() > MAX_INDEXED_IN_MEMORY && matches!(self.origins, Origins::Own);
        if self.index.is_ok() || is_too_large || Census::is_other_encoding(&self.text) {
            return;
        }
        if let Ok(built) = BuiltIndex::of(&self.text) {
            self.index = Index::open(built.to_bytes(), Provenance::Trusted);
        }
    }
}
