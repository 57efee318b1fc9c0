//! Opens an index, and hands out only bytes whose checksums hold.

use std::cell::Cell;
use std::ops::Range;

use super::format::{self, BLOCK_BYTES, CHECKSUM_BYTES, HEADER_BYTES, Header, Section};

use super::stamp::Stamp;

/// A block failed its checksum, or says something impossible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damaged;

/// The dictionary that an index claims to describe.
pub enum Source<'t> {
    File {
        text: &'t [u8],
        stamp: Option<Stamp>,
    },
    /// The index is part of the program or was just made by it, and is as sound as it is.
    Trusted,
}

#[derive(Clone, Copy, Default)]
struct Extent {
    start: usize,
    length: usize,
    first_block: usize,
}

pub struct Index {
    bytes: Box<dyn AsRef<[u8]>>,
    header: Header,
    sections: [Extent; 4],
    /// A bit for each block that has been checked; empty if none need be.
    checked: Vec<Cell<u64>>,
}

impl Index {
    /// The error says why the index is of no use.
    pub fn open(bytes: impl AsRef<[u8]> + 'static, source: Source<'_>) -> Result<Index, &'static str> {
        let header = Header::from_bytes(bytes.as_ref())?;
        let (sections, blocks) =
            locate(&header, bytes.as_ref().len()).ok_or("it is cut short or has extra bytes")?;
        let mut checked = Vec::new();
        if let Source::File { text, stamp } = source {
            let same_file = stamp.is_some() && stamp == header.stamp;
            if text.len() as u64 != header.source_bytes
                || !(same_file || format::source_hash(text) == header.source_hash)
            {
                return Err("it was made from other bytes");
            }
            checked.resize(blocks.div_ceil(64), Cell::new(0));
        }
        Ok(Index { bytes: Box::new(bytes), header, sections, checked })
    }

    pub fn entries(&self) -> u32 {
        self.header.entries
    }

    pub fn faults(&self) -> u64 {
        self.header.faults
    }

    /// Checks every block, which no search needs to do.
    pub fn is_intact(&self) -> bool {
        let all = [Section::Keys, Section::Lists, Section::Offsets, Section::Vectors];
        all.into_iter().all(|section| self.read(section, 0..self.length(section)).is_ok())
    }

    pub(super) fn length(&self, section: Section) -> usize {
        self.sections[section as usize].length
    }

    pub(super) fn read(&self, section: Section, range: Range<usize>) -> Result<&[u8], Damaged> {
        let Extent { start, length, first_block } = self.sections[section as usize];
        let bytes = &(*self.bytes).as_ref()[start..start + length];
        let wanted = bytes.get(range.clone()).ok_or(Damaged)?;
        for block in range.start / BLOCK_BYTES..range.end.div_ceil(BLOCK_BYTES) {
            let number = first_block + block;
            match self.checked.get(number / 64) {
                Some(bits) if bits.get() >> (number % 64) & 1 == 0 => {
                    self.check(number, &bytes[block * BLOCK_BYTES..length.min((block + 1) * BLOCK_BYTES)])?;
                    bits.set(bits.get() | 1 << (number % 64));
                }
                _ => {}
            }
        }
        Ok(wanted)
    }

    #[inline(never)]
    fn check(&self, number: usize, block: &[u8]) -> Result<(), Damaged> {
        let stored = &(*self.bytes).as_ref()[HEADER_BYTES + number * CHECKSUM_BYTES..][..CHECKSUM_BYTES];
        if stored == self.header.checksum(number, block) { Ok(()) } else { Err(Damaged) }
    }

    /// A reader for a section whose items are `N` bytes each.
    pub(super) fn items<const N: usize>(&self, section: Section) -> Items<'_, N> {
        Items { index: self, section, first: 0, block: &[] }
    }

    pub(super) fn offsets(&self) -> Offsets<'_> {
        let (narrow, wide) = (self.items(Section::Offsets), self.items(Section::Offsets));
        Offsets { narrow, wide, source_bytes: self.header.source_bytes, entries: self.entries() }
    }
}

/// Keeps the last block that it read, which most often has the next item too.
pub(super) struct Items<'a, const N: usize> {
    index: &'a Index,
    section: Section,
    first: usize,
    block: &'a [[u8; N]],
}

impl<const N: usize> Items<'_, N> {
    #[inline]
    pub fn get(&mut self, place: usize) -> Result<[u8; N], Damaged> {
        if place.wrapping_sub(self.first) >= self.block.len() {
            self.first = place - place % (BLOCK_BYTES / N);
            let start = self.first * N;
            let block = self
                .index
                .read(self.section, start..self.index.length(self.section).min(start + BLOCK_BYTES));
            self.block = block.map_or(&[], |block| block.as_chunks().0);
        }
        self.block.get(place - self.first).copied().ok_or(Damaged)
    }
}

pub(super) struct Offsets<'a> {
    narrow: Items<'a, 4>,
    wide: Items<'a, 8>,
    source_bytes: u64,
    entries: u32,
}

impl Offsets<'_> {
    /// Where the entry starts in the dictionary, and whether it is a line to itself. The one after
    /// the last starts at the end.
    #[inline]
    pub fn get(&mut self, entry: u32) -> Result<(usize, bool), Damaged> {
        let stored = match format::offset_bytes(self.source_bytes) {
            _ if entry == self.entries => return Ok((self.source_bytes as usize, false)),
            4 => u32::from_le_bytes(self.narrow.get(entry as usize)?).into(),
            _ => u64::from_le_bytes(self.wide.get(entry as usize)?),
        };
        if stored >> 1 < self.source_bytes {
            Ok(((stored >> 1) as usize, stored & 1 != 0))
        } else {
            Err(Damaged)
        }
    }
}

/// The sections and the number of blocks, if they fill the file exactly.
fn locate(header: &Header, file_bytes: usize) -> Option<([Extent; 4], usize)> {
    let lengths = header.section_bytes()?;
    let blocks: usize = lengths.iter().map(|length| length.div_ceil(BLOCK_BYTES)).sum();
    let mut sections = [Extent::default(); 4];
    let (mut start, mut first_block) = (HEADER_BYTES + blocks * CHECKSUM_BYTES, 0);
    for (section, length) in sections.iter_mut().zip(lengths) {
        *section = Extent { start, length, first_block };
        start = start.checked_add(length)?;
        first_block += length.div_ceil(BLOCK_BYTES);
    }
    (start == file_bytes).then_some((sections, blocks))
}
