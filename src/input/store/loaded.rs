//! A dictionary that is all in memory, with its index if it has one.

use anyhow::{Result, ensure};

use super::indexed::IndexedText;
use super::origin::Origins;
use crate::input::encoding::NotUtf8;
use crate::input::io::Bytes;
use crate::model::eids::{Entries, Utf8Counts};
use crate::model::index::{BuiltIndex, Index, Parts, Provenance};

/// Indexing more EIDS than this in memory would take more memory than a search may use.
const MAX_INDEXED_IN_MEMORY: usize = 6 << 20;

/// What is known of a dictionary's index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexState {
    /// There is no index, for this reason.
    Missing(&'static str),
    Damaged,
    Sound,
}

/// A dictionary of EIDS that is all in memory.
pub struct Loaded {
    body: Body,
    origins: Origins,
}

#[expect(clippy::large_enum_variant, reason = "there is only one for each dictionary")]
enum Body {
    Indexed(IndexedText),
    Unindexed { text: Bytes, reason: &'static str },
}

impl Body {
    fn new(text: Bytes, index: Result<Index, &'static str>) -> Body {
        match index {
            Ok(index) => Body::Indexed(IndexedText { index, text }),
            Err(reason) => Body::Unindexed { text, reason },
        }
    }
}

impl Loaded {
    /// `index` is the index of `text`, or else the reason why there is none.
    pub fn new(text: Bytes, index: Result<Index, &'static str>, origins: Origins) -> Loaded {
        Loaded { body: Body::new(text, index), origins }
    }

    /// The dictionary's text. The built-in dictionary has none while it has its index.
    pub fn text(&self) -> Option<&[u8]> {
        if self.is_built_in() { None } else { Some(self.bytes()) }
    }

    /// Where each line of the text came from.
    pub fn origins(&self) -> &Origins {
        &self.origins
    }

    /// Whether this is the built-in dictionary, stored as a table of parts alone.
    pub fn is_built_in(&self) -> bool {
        self.index().is_some_and(Index::is_textless)
    }

    /// The text with its index, unless the index is missing or is known to be damaged.
    pub fn indexed(&self) -> Option<&IndexedText> {
        match &self.body {
            Body::Indexed(indexed) if indexed.check().is_ok() => Some(indexed),
            Body::Indexed(_) | Body::Unindexed { .. } => None,
        }
    }

    /// The table of parts, if the dictionary has an index of version 2 or later.
    pub fn parts(&self) -> Option<Parts<'_>> {
        self.index()?.parts(self.bytes())
    }

    /// The state of the index, as far as searches have read it.
    pub fn index_state(&self) -> IndexState {
        match &self.body {
            Body::Unindexed { reason, .. } => IndexState::Missing(reason),
            Body::Indexed(indexed) if indexed.check().is_err() => IndexState::Damaged,
            Body::Indexed(_) => IndexState::Sound,
        }
    }

    /// The state of the index, after every block of it has been checked.
    pub fn check_index(&self) -> IndexState {
        if self.index().is_some_and(|index| !index.is_intact()) {
            return IndexState::Damaged;
        }
        self.index_state()
    }

    /// Counts the entries that parse.
    pub fn count_entries(&self) -> u64 {
        if let Some(index) = self.index()
            && index.is_intact()
        {
            return u64::from(index.entries()) - index.faults();
        }

        let mut entries = Entries::new(self.bytes());
        let mut count = 0;
        while let Some(entry) = entries.next_entry() {
            count += u64::from(entry.tree.is_ok());
        }
        count
    }

    /// Fails if the file was rewritten while it was mapped, so that what was read can't be trusted.
    pub fn verify(&self) -> Result<()> {
        self.bytes().verify()
    }

    /// Makes sure that the dictionary has a table of parts that is sound throughout. If it has none,
    /// it is indexed in memory, whatever its size.
    pub fn with_parts(mut self) -> Result<Loaded> {
        self.ensure_parts()?;
        Ok(self)
    }

    /// Does what [`Loaded::with_parts`] does, in place.
    pub fn ensure_parts(&mut self) -> Result<()> {
        let has_sound_parts = self.index().is_some_and(|index| index.has_parts() && index.is_intact());
        if !has_sound_parts {
            ensure!(!Utf8Counts::is_other_encoding(self.bytes()), NotUtf8);
            let built = BuiltIndex::of(self.bytes())?;
            self.replace_index(built);
        }
        Ok(())
    }

    /// Gives the dictionary an index for as long as it is open, if it has none and is not too large.
    pub fn index_in_memory(&mut self) {
        let text = self.bytes();
        let is_too_large = text.len() > MAX_INDEXED_IN_MEMORY && matches!(self.origins, Origins::Own);
        if self.index().is_some() || is_too_large || Utf8Counts::is_other_encoding(text) {
            return;
        }
        if let Ok(built) = BuiltIndex::of(text) {
            self.replace_index(built);
        }
    }

    fn replace_index(&mut self, built: BuiltIndex) {
        let index = Index::open(built.to_bytes(), Provenance::Trusted);
        let (Body::Indexed(IndexedText { text, .. }) | Body::Unindexed { text, .. }) = &mut self.body;
        let text = std::mem::replace(text, Bytes::Owned(Vec::new()));
        self.body = Body::new(text, index);
    }

    /// The index, whether or not it is damaged.
    fn index(&self) -> Option<&Index> {
        match &self.body {
            Body::Indexed(indexed) => Some(&indexed.index),
            Body::Unindexed { .. } => None,
        }
    }

    /// The stored text, which is empty if the index stands in for it.
    fn bytes(&self) -> &Bytes {
        match &self.body {
            Body::Indexed(indexed) => &indexed.text,
            Body::Unindexed { text, .. } => text,
        }
    }
}
