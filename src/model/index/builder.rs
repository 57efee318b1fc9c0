//! Makes the index of a dictionary.
//!
//! One pass over the entries fills the table of parts and notes where each entry starts. The other
//! sections are then worked out from that table.

use std::io::{self, Write};

use super::file::{
    BLOCK_BYTES, IndexContents, IndexHeader, Placement, SECTION_COUNT, Section, Stamp, format,
};
use super::offsets::EntryOffset;
use super::parts::{self, Interner, MIN_COMMON_OCCURRENCES};
use super::reader::{Index, Provenance};
use crate::model::eids::{Entries, Entry, has_line_break, is_line_end};

/// A version 2 index in memory, ready to be written.
pub struct BuiltIndex {
    header: IndexHeader,
    sections: [Vec<u8>; SECTION_COUNT],
}

impl BuiltIndex {
    /// The index of a text whose faulty entries the caller has no need to see.
    pub fn of(text: &[u8]) -> io::Result<BuiltIndex> {
        BuiltIndex::inspecting(&mut Entries::new(text), |_| Ok(()))
    }

    /// The index of a text, made while the caller looks for faults in it.
    ///
    /// `inspect` sees every entry that is faulty or has no line to itself, and may see others.
    pub fn inspecting<E: From<io::Error>>(
        entries: &mut Entries<'_>,
        inspect: impl FnMut(&Entry<'_>) -> Result<(), E>,
    ) -> Result<BuiltIndex, E> {
        BuiltIndex::with_common_threshold(entries, MIN_COMMON_OCCURRENCES, inspect)
    }

    /// Like [`BuiltIndex::inspecting`], with another value for [`MIN_COMMON_OCCURRENCES`]. A low one
    /// gives even a small dictionary some common parts.
    pub fn with_common_threshold<E: From<io::Error>>(
        entries: &mut Entries<'_>,
        min_common_occurrences: usize,
        inspect: impl FnMut(&Entry<'_>) -> Result<(), E>,
    ) -> Result<BuiltIndex, E> {
        let text = entries.text();
        let mut interner = Interner::new(text, text);
        let positions = intern_entries(entries, &mut interner, inspect)?;

        let mut index = BuiltIndex::new(interner, positions.placement, text, min_common_occurrences);
        index.set_section(Section::Offsets, positions.offsets);
        Ok(index)
    }

    /// An index that stands in for its text, which must have one entry a line in the plain style.
    #[allow(dead_code, reason = "the build script makes the built-in dictionaries with it")]
    pub fn replacing(text: &[u8]) -> io::Result<BuiltIndex> {
        let mut interner = Interner::new(text, &[]);
        intern_entries(&mut Entries::new(text), &mut interner, |_| io::Result::Ok(()))?;
        let mut index = BuiltIndex::new(interner, Placement::Textless, &[], MIN_COMMON_OCCURRENCES);

        // Parts are spelt from a table that is open for reading, so open what there is so far.
        let unspelt = Index::open(index.to_bytes(), Provenance::Trusted).map_err(io::Error::other)?;
        let table = unspelt.parts(&[]).expect("it was just made with them");
        let spellings = parts::spell_inner_parts(&table);
        index.set_section(Section::SpellingStarts, spellings.starts);
        index.set_section(Section::Spellings, spellings.texts);
        Ok(index)
    }

    /// An index with all its sections but the offsets and the spellings.
    fn new(
        interner: Interner<'_>,
        placement: Placement,
        text: &[u8],
        min_common_occurrences: usize,
    ) -> BuiltIndex {
        let entries = interner.entry_count() as u32;
        let sections = parts::build_sections(interner.finish(), min_common_occurrences);
        let header = IndexHeader {
            contents: IndexContents::Parts(placement),
            entries,
            source_bytes: text.len() as u64,
            source_hash: format::source_hash(text),
            stamp: None,
            section_bytes: sections.each_ref().map(|section| section.len() as u64),
        };
        BuiltIndex { header, sections }
    }

    fn set_section(&mut self, section: Section, bytes: Vec<u8>) {
        self.header.section_bytes[section as usize] = bytes.len() as u64;
        self.sections[section as usize] = bytes;
    }

    /// The number of entries, with the faulty ones.
    pub fn entries(&self) -> u32 {
        self.header.entries
    }

    /// Writes the index. `stamp` is the stamp that the dictionary's file had before it was read.
    pub fn write(&self, stamp: Option<Stamp>, out: &mut impl Write) -> io::Result<()> {
        let header = IndexHeader { stamp, ..self.header };
        let mut header_and_checksums = header.to_bytes();
        let blocks = self.sections.iter().flat_map(|section| section.chunks(BLOCK_BYTES));
        for (number, block) in blocks.enumerate() {
            header_and_checksums.extend_from_slice(&header.checksum(number, block));
        }

        out.write_all(&header_and_checksums)?;
        for section in &self.sections {
            out.write_all(section)?;
        }
        Ok(())
    }

    /// The index as a file with no stamp.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(None, &mut bytes).expect("writing to memory can't fail");
        bytes
    }
}

/// Where a dictionary's entries lie in its text.
struct EntryPositions {
    /// The bytes of the section of offsets.
    offsets: Vec<u8>,
    placement: Placement,
}

/// Gives every entry to the interner, and notes where each one is.
fn intern_entries<E: From<io::Error>>(
    entries: &mut Entries<'_>,
    interner: &mut Interner<'_>,
    mut inspect: impl FnMut(&Entry<'_>) -> Result<(), E>,
) -> Result<EntryPositions, E> {
    let text = entries.text();
    let mut offsets = Vec::new();
    let mut placement = Placement::LineByLine;

    // Whether the next entry is known to start on the line that its number gives.
    let first_start = entries.next_start().unwrap_or(0);
    let mut is_on_expected_line = !has_line_break(&text[..first_start]);

    while let Some(start) = entries.next_start() {
        if !interner.has_room() {
            let message = "too large for one index, which holds 100 million different parts; split it";
            return Err(io::Error::other(message).into());
        }
        if !is_on_expected_line {
            placement = Placement::Irregular;
        }

        let mut is_own_line = true;
        if let Some(end) = interner.try_add_unparsed(start, |end| is_line_end(text, end)) {
            entries.skip_to(end);
        } else if let Some(entry) = entries.next_entry() {
            inspect(&entry)?;
            match entry.tree {
                Ok(tree) => interner.add_tree(tree),
                Err(_) => interner.add_fault(),
            }
            is_own_line = entry.is_own_line;
        }

        EntryOffset::new(start as u64, is_own_line).write(text.len() as u64, &mut offsets);
        is_on_expected_line = is_own_line;
    }
    Ok(EntryPositions { offsets, placement })
}
