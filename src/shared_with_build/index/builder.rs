//! Makes the index of a dictionary.

use std::io::{self, Write};

use super::format::{self, BLOCK_BYTES, Contents, Header, Placement, SECTIONS, Section};
use super::parts::{self, Interner};
use super::reader::{Index, Provenance};
use super::stamp::Stamp;
use crate::eids::{Entries, Entry, has_line_break, is_line_end};

pub struct BuiltIndex {
    header: Header,
    sections: [Vec<u8>; SECTIONS],
}

impl BuiltIndex {
    /// The index of a text whose faults need no report here.
    pub fn of(text: &[u8]) -> io::Result<BuiltIndex> {
        BuiltIndex::inspecting(&mut Entries::new(text), |_| Ok(()))
    }

    /// `inspect` sees at least every entry that is not a sound line to itself.
    pub fn inspecting<E: From<io::Error>>(
        entries: &mut Entries<'_>,
        inspect: impl FnMut(&Entry<'_>) -> Result<(), E>,
    ) -> Result<BuiltIndex, E> {
        let text = entries.text();
        let mut interner = Interner::new(text, text);
        let (offsets, placement) = read(entries, &mut interner, inspect)?;
        let mut index = BuiltIndex::new(interner, placement, text);
        index.set(Section::Offsets, offsets);
        Ok(index)
    }

    /// An index that stands in for its text, which has one entry a line in the plain style.
    #[allow(dead_code, reason = "the build script makes the built-in dictionaries with it")]
    pub fn replacing(text: &[u8]) -> io::Result<BuiltIndex> {
        let mut interner = Interner::new(text, &[]);
        read(&mut Entries::new(text), &mut interner, |_| io::Result::Ok(()))?;
        let mut index = BuiltIndex::new(interner, Placement::Textless, &[]);
        let so_far = Index::open(index.to_bytes(), Provenance::Trusted).map_err(io::Error::other)?;
        let (starts, texts) = parts::spellings(&so_far.parts(&[]).expect("it was just made with them"));
        index.set(Section::SpellingStarts, starts);
        index.set(Section::Spellings, texts);
        Ok(index)
    }

    fn set(&mut self, section: Section, bytes: Vec<u8>) {
        self.header.section_bytes[section as usize] = bytes.len() as u64;
        self.sections[section as usize] = bytes;
    }

    fn new(interner: Interner<'_>, placement: Placement, text: &[u8]) -> BuiltIndex {
        let entries = interner.entries() as u32;
        let sections = parts::sections(interner);
        let header = Header {
            contents: Contents::Parts(placement),
            entries,
            source_bytes: text.len() as u64,
            source_hash: format::source_hash(text),
            stamp: None,
            section_bytes: sections.each_ref().map(|section| section.len() as u64),
        };
        BuiltIndex { header, sections }
    }

    pub fn entries(&self) -> u32 {
        self.header.entries
    }

    /// `stamp` is that of the file which held the text, taken before it was read.
    pub fn write(&self, stamp: Option<Stamp>, out: &mut impl Write) -> io::Result<()> {
        let mut front = Header { stamp, ..self.header }.to_bytes();
        let blocks = self.sections.iter().flat_map(|section| section.chunks(BLOCK_BYTES));
        front.extend(blocks.enumerate().flat_map(|(number, block)| self.header.checksum(number, block)));
        out.write_all(&front)?;
        self.sections.iter().try_for_each(|section| out.write_all(section))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(None, &mut bytes).expect("writing to memory can't fail");
        bytes
    }
}

/// Gives every entry to the interner, and returns the section of offsets.
fn read<E: From<io::Error>>(
    entries: &mut Entries<'_>,
    interner: &mut Interner<'_>,
    mut inspect: impl FnMut(&Entry<'_>) -> Result<(), E>,
) -> Result<(Vec<u8>, Placement), E> {
    let (text, mut offsets) = (entries.text(), Vec::new());
    let mut placement = Placement::LineByLine;
    let mut is_on_next_line = !has_line_break(&text[..entries.next_start().unwrap_or(0)]);
    while let Some(start) = entries.next_start() {
        if !interner.has_room() {
            return Err(io::Error::other(
                "too large for one index, which holds 100 million different parts; split it",
            )
            .into());
        }
        if !is_on_next_line {
            placement = Placement::Anyhow;
        }
        is_on_next_line = true;
        if let Some(end) = interner.add_common_entry(start, |end| is_line_end(text, end)) {
            entries.skip_to(end);
        } else if let Some(entry) = entries.next_entry() {
            inspect(&entry)?;
            match entry.tree {
                Ok(tree) => interner.add_tree(tree),
                Err(_) => interner.add_fault(),
            }
            is_on_next_line = entry.is_own_line;
        }
        let offset = (start as u64) << 1 | u64::from(is_on_next_line);
        match format::offset_bytes(text.len() as u64) {
            4 => offsets.extend_from_slice(&(offset as u32).to_le_bytes()),
            _ => offsets.extend_from_slice(&offset.to_le_bytes()),
        }
    }
    Ok((offsets, placement))
}
