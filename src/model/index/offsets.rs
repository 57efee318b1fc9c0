//! Where each entry is in the dictionary's text.

use std::ops::Range;

use super::file::{Column, IndexContents, IndexFile, ListsSection, Section, format};

/// An item of the section of offsets: twice the entry's offset, plus 1 if it has a line to itself.
#[derive(Clone, Copy)]
pub struct EntryOffset(u64);

impl EntryOffset {
    #[inline(always)]
    pub fn new(start: u64, is_own_line: bool) -> EntryOffset {
        EntryOffset(start << 1 | u64::from(is_own_line))
    }

    #[inline(always)]
    fn start(self) -> u64 {
        self.0 >> 1
    }

    #[inline(always)]
    fn is_own_line(self) -> bool {
        self.0 & 1 != 0
    }

    /// Appends the item to the section of a dictionary that is `source_bytes` long.
    #[inline]
    pub fn write(self, source_bytes: u64, section: &mut Vec<u8>) {
        if format::has_wide_offsets(source_bytes) {
            section.extend_from_slice(&self.0.to_le_bytes());
        } else {
            section.extend_from_slice(&(self.0 as u32).to_le_bytes());
        }
    }
}

/// Reads the section of offsets.
pub struct Offsets<'a> {
    file: &'a IndexFile,
    /// The section as items of four bytes. The dictionary's length says whether it has these.
    narrow: Column<'a, 4>,
    /// The same section as items of eight bytes.
    wide: Column<'a, 8>,
}

impl<'a> Offsets<'a> {
    pub fn new(file: &'a IndexFile) -> Self {
        let section = match file.header.contents {
            IndexContents::Lists { .. } => usize::from(ListsSection::Offsets),
            IndexContents::Parts(_) => usize::from(Section::Offsets),
        };
        Offsets { file, narrow: file.column(section), wide: file.column(section) }
    }

    /// The offset of the entry's first byte. The entry after the last starts at the end of the text.
    #[inline]
    pub fn start(&self, entry: u32) -> usize {
        self.read(entry).start() as usize
    }

    /// The entry's line with its line break, if the entry has a line to itself.
    #[inline(always)]
    pub fn line(&self, entry: u32) -> Option<Range<usize>> {
        let offset = self.read(entry);
        if !offset.is_own_line() {
            return None;
        }
        // A line has an entry and a line break, so only a damaged index gives a shorter one.
        let line = offset.start() as usize..self.start(entry + 1);
        (line.len() > 1).then_some(line)
    }

    /// The entry's item. Its start is never past the end of the text, even in a damaged index.
    #[inline(always)]
    fn read(&self, entry: u32) -> EntryOffset {
        let header = &self.file.header;
        if entry == header.entries {
            return EntryOffset::new(header.source_bytes, false);
        }

        let offset = if format::has_wide_offsets(header.source_bytes) {
            EntryOffset(u64::from_le_bytes(self.wide.get(entry as usize)))
        } else {
            EntryOffset(u64::from(self.narrow.number(entry)))
        };
        if offset.start() >= header.source_bytes {
            self.file.mark_damaged();
            return EntryOffset::new(0, false);
        }
        offset
    }
}
