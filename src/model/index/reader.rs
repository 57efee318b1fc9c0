//! Opens an index, makes sure that it describes its dictionary, and hands out what is in it.
//!
//! Damage is found as the index is read, and not when it is opened. A caller must therefore ask
//! [`Index::is_damaged`] after it has read something and before it acts on it.

use super::file::{IndexContents, IndexFile, IndexHeader, Placement, SECTION_COUNT, Section, Stamp, format};
use super::offsets::Offsets;
use super::parts::Parts;
use super::vectors::BloomVectors;

/// The sections that are read to walk down from a root and name each of its nodes.
const TREE_SECTIONS: [Section; 6] = [
    Section::Heads,
    Section::Kinds,
    Section::Operands,
    Section::Spill,
    Section::Strings,
    Section::StringBytes,
];

/// Where an index comes from, which decides how far it is checked.
pub enum Provenance<'t> {
    /// The index claims to describe the dictionary that has this text and this stamp.
    File { text: &'t [u8], stamp: Option<Stamp> },
    /// The index is part of the program or was just made by it, so it is as sound as the program.
    Trusted,
}

/// An open index of either version.
pub struct Index {
    file: IndexFile,
}

impl Index {
    /// Opens the index that is in `bytes`. The error says why it is of no use.
    pub fn open(
        bytes: impl AsRef<[u8]> + Send + Sync + 'static,
        source: Provenance<'_>,
    ) -> Result<Index, &'static str> {
        let mut file = IndexFile::new(Box::new(bytes))?;
        if let Provenance::File { text, stamp } = source {
            if !was_made_from(&file.header, text, stamp) {
                return Err("it was made from other bytes");
            }
            file.enable_checks();
        }
        Ok(Index { file })
    }

    /// The number of entries, with the faulty ones.
    pub fn entries(&self) -> u32 {
        self.file.header.entries
    }

    /// How many of the entries don't parse.
    pub fn faults(&self) -> u64 {
        match self.contents() {
            IndexContents::Lists { faults } => faults,
            IndexContents::Parts(_) => self.file.column::<4>(Section::Faults).len() as u64,
        }
    }

    fn contents(&self) -> IndexContents {
        self.file.header.contents
    }

    /// Whether the index has a table of parts. Version 1 has only its vectors to search by.
    pub fn has_parts(&self) -> bool {
        matches!(self.contents(), IndexContents::Parts(_))
    }

    /// Whether the dictionary has no text but what is spelt from the parts.
    pub fn is_textless(&self) -> bool {
        self.contents() == IndexContents::Parts(Placement::Textless)
    }

    /// Whether entry n starts on line n + 1.
    pub fn is_line_by_line(&self) -> bool {
        matches!(self.contents(), IndexContents::Parts(Placement::LineByLine | Placement::Textless))
    }

    /// Whether anything read so far has failed its check, or has said something impossible.
    #[inline]
    pub fn is_damaged(&self) -> bool {
        self.file.is_damaged()
    }

    /// Checks every block, which no search needs to do.
    pub fn is_intact(&self) -> bool {
        for section in 0..SECTION_COUNT {
            self.file.check_section(section);
        }
        !self.is_damaged()
    }

    /// Checks every block that could be read to print the entries' lines, or their parts, or both.
    pub fn has_sound_entries(&self, lines: bool, parts: bool) -> bool {
        if parts {
            for section in TREE_SECTIONS {
                self.file.check_section(section);
            }
        }
        if lines || parts {
            self.file.check_section(Section::Offsets);
        }
        !self.is_damaged()
    }

    /// The table of parts, which version 1 lacks. `text` is the dictionary's text.
    pub fn parts<'a>(&'a self, text: &'a [u8]) -> Option<Parts<'a>> {
        if !self.has_parts() {
            return None;
        }
        Some(Parts::new(&self.file, text))
    }

    /// The entries' Bloom vectors. `text` is the dictionary's text.
    pub fn vectors<'a>(&'a self, text: &'a [u8]) -> BloomVectors<'a> {
        match self.parts(text) {
            Some(table) => BloomVectors::assembled(&self.file, table),
            None => BloomVectors::stored(&self.file),
        }
    }

    /// Where the entries are in the dictionary's text.
    pub fn offsets(&self) -> Offsets<'_> {
        Offsets::new(&self.file)
    }
}

/// Whether the index with this header describes the dictionary with this text and stamp.
fn was_made_from(header: &IndexHeader, text: &[u8], stamp: Option<Stamp>) -> bool {
    if header.source_bytes != text.len() as u64
        || header.contents == IndexContents::Parts(Placement::Textless)
    {
        return false;
    }
    // A stamp that still holds saves hashing the whole text.
    let is_unchanged = stamp.is_some() && stamp == header.stamp;
    is_unchanged || format::source_hash(text) == header.source_hash
}
