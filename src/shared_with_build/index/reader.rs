//! Opens an index, and checks each block of it before its first use.
//!
//! A failed check doesn't stop the reading, which would put a branch for it in every loop. It marks
//! the index as damaged, and a search asks about that before it acts on what it has read. So the
//! code that reads an index must end, and must not panic, whatever the bytes are.

use std::cell::Cell;
use std::ops::Range;

use super::format::{
    self, BLOCK_BYTES, CHECKSUM_BYTES, Contents, Header, ListsSection, Placement, SECTIONS, Section,
};
use super::stamp::Stamp;

/// The dictionary that an index claims to describe.
pub enum Provenance<'t> {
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
    pub(super) header: Header,
    header_bytes: usize,
    sections: [Extent; SECTIONS],
    /// By block, whether it has been checked. Empty if none need be.
    checked: Vec<Cell<bool>>,
    is_damaged: Cell<bool>,
}

impl Index {
    /// The error says why the index is of no use.
    pub fn open(bytes: impl AsRef<[u8]> + 'static, source: Provenance<'_>) -> Result<Index, &'static str> {
        let (header, header_bytes) = Header::from_bytes(bytes.as_ref())?;
        let (sections, blocks) = locate(&header, header_bytes, bytes.as_ref().len())
            .ok_or("it is cut short or has extra bytes")?;
        let mut checked = Vec::new();
        if let Provenance::File { text, stamp } = source {
            let same_file = stamp.is_some() && stamp == header.stamp;
            if text.len() as u64 != header.source_bytes
                || header.contents == Contents::Parts(Placement::Textless)
                || !(same_file || format::source_hash(text) == header.source_hash)
            {
                return Err("it was made from other bytes");
            }
            checked.resize(blocks, Cell::new(false));
        }
        Ok(Index {
            bytes: Box::new(bytes),
            header,
            header_bytes,
            sections,
            checked,
            is_damaged: Cell::new(false),
        })
    }

    /// With the faulty ones.
    pub fn entries(&self) -> u32 {
        self.header.entries
    }

    /// How many of the entries don't parse.
    pub fn faults(&self) -> u64 {
        match self.header.contents {
            Contents::Lists { faults } => faults,
            Contents::Parts(_) => self.column::<4>(Section::Faults as usize).len() as u64,
        }
    }

    /// Version 1 has posting lists instead.
    pub fn has_parts(&self) -> bool {
        matches!(self.header.contents, Contents::Parts(_))
    }

    /// Whether the dictionary has no text but what is spelt from the parts.
    pub fn is_textless(&self) -> bool {
        self.header.contents == Contents::Parts(Placement::Textless)
    }

    /// Whether entry n starts on line n + 1.
    pub fn is_line_by_line(&self) -> bool {
        matches!(self.header.contents, Contents::Parts(Placement::LineByLine | Placement::Textless))
    }

    /// Whether anything read from it so far has failed its check, or said something impossible.
    #[inline]
    pub fn is_damaged(&self) -> bool {
        self.is_damaged.get()
    }

    #[cold]
    pub(super) fn mark_damaged(&self) {
        self.is_damaged.set(true);
    }

    /// Checks every block, which no search needs to do.
    pub fn is_intact(&self) -> bool {
        (0..SECTIONS).map(|section| self.column::<1>(section)).for_each(|column| _ = column.all());
        !self.is_damaged()
    }

    /// Checks all that could be read to print the entries' lines, or their parts, or both.
    pub fn has_sound_entries(&self, lines: bool, parts: bool) -> bool {
        let table = Section::Heads as usize..=Section::StringBytes as usize;
        let sections = table.filter(|_| parts).chain((lines || parts).then_some(Section::Offsets as usize));
        sections.for_each(|section| _ = self.column::<1>(section).all());
        !self.is_damaged()
    }

    /// A section whose items are `N` bytes each.
    #[inline]
    pub(super) fn column<const N: usize>(&self, section: usize) -> Column<'_, N> {
        let Extent { start, length, first_block } = self.sections[section];
        let items = (*self.bytes).as_ref()[start..start + length].as_chunks().0;
        Column { items, checked: self.checked.get(first_block..).unwrap_or_default(), index: self, section }
    }

    #[inline(never)]
    fn check(&self, section: usize, block: usize) {
        let (Extent { start, length, first_block }, bytes) = (self.sections[section], (*self.bytes).as_ref());
        let content = &bytes[start + block * BLOCK_BYTES..start + length.min((block + 1) * BLOCK_BYTES)];
        let number = first_block + block;
        if bytes[self.header_bytes + number * CHECKSUM_BYTES..][..CHECKSUM_BYTES]
            != self.header.checksum(number, content)
        {
            self.mark_damaged();
        }
        self.checked[number].set(true);
    }

    pub fn offsets(&self) -> Offsets<'_> {
        let section =
            if self.has_parts() { Section::Offsets as usize } else { ListsSection::Offsets as usize };
        Offsets { narrow: self.column(section), wide: self.column(section), header: &self.header }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Column<'a, const N: usize> {
    items: &'a [[u8; N]],
    checked: &'a [Cell<bool>],
    index: &'a Index,
    section: usize,
}

impl<'a, const N: usize> Column<'a, N> {
    pub fn len(&self) -> usize {
        self.items.len()
    }

    #[inline(always)]
    fn check(&self, block: usize) {
        if self.checked.get(block).is_some_and(|checked| !checked.get()) {
            self.index.check(self.section, block);
        }
    }

    /// Zeros if there is no such item.
    #[inline(always)]
    pub fn get(&self, place: usize) -> [u8; N] {
        let Some(item) = self.items.get(place) else {
            self.index.mark_damaged();
            return [0; N];
        };
        self.check(place * N / BLOCK_BYTES);
        *item
    }

    /// Empty if there are no such items.
    #[inline]
    pub fn range(&self, places: Range<usize>) -> &'a [[u8; N]] {
        let Some(items) = self.items.get(places.clone()) else {
            self.index.mark_damaged();
            return &[];
        };
        if !self.checked.is_empty() && !items.is_empty() {
            (places.start * N / BLOCK_BYTES..(places.end * N).div_ceil(BLOCK_BYTES))
                .for_each(|block| self.check(block));
        }
        items
    }

    pub fn all(&self) -> &'a [[u8; N]] {
        self.range(0..self.len())
    }
}

impl<'a> Column<'a, 4> {
    #[inline(always)]
    pub fn number(&self, place: u32) -> u32 {
        u32::from_le_bytes(self.get(place as usize))
    }

    #[inline]
    pub fn numbers(&self, places: Range<usize>) -> impl ExactSizeIterator<Item = u32> + use<'a> {
        self.range(places).iter().copied().map(u32::from_le_bytes)
    }

    /// For a column of starts: where the group at this place lies in another column.
    #[inline]
    pub fn group(&self, place: u32) -> Range<usize> {
        self.number(place) as usize..self.number(place + 1) as usize
    }
}

/// Where the entries are in the dictionary's text.
pub struct Offsets<'a> {
    narrow: Column<'a, 4>,
    wide: Column<'a, 8>,
    header: &'a Header,
}

impl Offsets<'_> {
    #[inline(always)]
    fn stored(&self, entry: u32) -> u64 {
        let stored = match format::offset_bytes(self.header.source_bytes) {
            _ if entry == self.header.entries => return self.header.source_bytes << 1,
            4 => self.narrow.number(entry).into(),
            _ => u64::from_le_bytes(self.wide.get(entry as usize)),
        };
        if stored >> 1 >= self.header.source_bytes {
            self.narrow.index.mark_damaged();
            return 0;
        }
        stored
    }

    #[inline]
    pub fn start(&self, entry: u32) -> usize {
        (self.stored(entry) >> 1) as usize
    }

    /// The entry's line with its line break, if it is a line to itself.
    #[inline(always)]
    pub fn line(&self, entry: u32) -> Option<Range<usize>> {
        let stored = self.stored(entry);
        (stored & 1 != 0).then(|| (stored >> 1) as usize..self.start(entry + 1)).filter(|line| line.len() > 1)
    }
}

/// The sections and the number of blocks, if they fill the file exactly.
fn locate(header: &Header, header_bytes: usize, file_bytes: usize) -> Option<([Extent; SECTIONS], usize)> {
    let lengths = header.section_bytes.map(|length| length.min(file_bytes as u64) as usize);
    let blocks: usize = lengths.iter().map(|length| length.div_ceil(BLOCK_BYTES)).sum();
    let mut sections = [Extent::default(); SECTIONS];
    let (mut start, mut first_block) = (header_bytes + blocks * CHECKSUM_BYTES, 0);
    for (section, length) in sections.iter_mut().zip(lengths) {
        *section = Extent { start, length, first_block };
        start = start.checked_add(length)?;
        first_block += length.div_ceil(BLOCK_BYTES);
    }
    (start == file_bytes).then_some((sections, blocks))
}
