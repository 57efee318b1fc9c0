//! Reads the sections of an index, and checks each block before its first use.
//!
//! A failed check doesn't stop the reading, because that would put a branch for it in every loop.
//! It marks the file as damaged, and a search asks about that before it acts on what it has read.
//! So all code that reads an index must end, and must not panic, whatever the bytes are.
//!
//! Several threads may read one index. Ask about damage only once they have been joined.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use super::format::{BLOCK_BYTES, CHECKSUM_BYTES, IndexHeader, SECTION_COUNT};

/// Where a section lies in the file.
#[derive(Clone, Copy, Default)]
struct SectionExtent {
    start: usize,
    length: usize,
    /// The number of the section's first block. Blocks are numbered through the whole file.
    first_block: usize,
}

/// The bytes of an index, with a record of which blocks have been checked.
pub struct IndexFile {
    bytes: Box<dyn AsRef<[u8]> + Send + Sync>,
    pub header: IndexHeader,
    /// Where the checksums start, which is just after the header.
    checksums_start: usize,
    sections: [SectionExtent; SECTION_COUNT],
    /// For each block, whether it has been checked. It is empty if no block needs checking.
    checked: Vec<AtomicBool>,
    is_damaged: AtomicBool,
}

impl IndexFile {
    /// Reads the header and finds the sections. The error says why the index is of no use.
    ///
    /// Blocks are taken on trust unless [`IndexFile::enable_checks`] is called.
    pub fn new(bytes: Box<dyn AsRef<[u8]> + Send + Sync>) -> Result<IndexFile, &'static str> {
        let content = (*bytes).as_ref();
        let header = IndexHeader::from_bytes(content)?;
        let sections = locate_sections(&header, content.len()).ok_or("it is cut short or has extra bytes")?;
        Ok(IndexFile {
            bytes,
            header,
            checksums_start: header.encoded_len(),
            sections,
            checked: Vec::new(),
            is_damaged: AtomicBool::new(false),
        })
    }

    /// From now on, each block is compared with its checksum when it is first read.
    pub fn enable_checks(&mut self) {
        let last = self.sections[SECTION_COUNT - 1];
        let block_count = last.first_block + last.length.div_ceil(BLOCK_BYTES);
        self.checked.resize_with(block_count, AtomicBool::default);
    }

    /// Whether anything read so far has failed its check, or has said something impossible.
    #[inline]
    pub fn is_damaged(&self) -> bool {
        self.is_damaged.load(Ordering::Relaxed)
    }

    #[cold]
    pub fn mark_damaged(&self) {
        self.is_damaged.store(true, Ordering::Relaxed);
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        (*self.bytes).as_ref()
    }

    /// A section, seen as items of `N` bytes each.
    #[inline]
    pub fn column<const N: usize>(&self, section: impl Into<usize>) -> Column<'_, N> {
        let section = section.into();
        let SectionExtent { start, length, first_block } = self.sections[section];
        let (items, _) = self.bytes()[start..start + length].as_chunks();
        let checked = self.checked.get(first_block..).unwrap_or_default();
        Column { items, checked, file: self, section }
    }

    /// Checks every block of a section that has not been checked yet.
    pub fn check_section(&self, section: impl Into<usize>) {
        self.column::<1>(section).all();
    }

    /// Compares a block with its checksum. `block` counts from the start of the section.
    #[inline(never)]
    fn check_block(&self, section: usize, block: usize) {
        let extent = self.sections[section];
        let bytes = self.bytes();

        let block_start = extent.start + block * BLOCK_BYTES;
        let block_end = extent.start + extent.length.min((block + 1) * BLOCK_BYTES);
        let block_number = extent.first_block + block;
        let computed = self.header.checksum(block_number, &bytes[block_start..block_end]);

        let checksum_start = self.checksums_start + block_number * CHECKSUM_BYTES;
        let stored = &bytes[checksum_start..][..CHECKSUM_BYTES];
        if *stored != computed {
            self.mark_damaged();
        }
        self.checked[block_number].store(true, Ordering::Relaxed);
    }
}

/// Works out where each section lies. Returns `None` unless they fill the file exactly.
fn locate_sections(header: &IndexHeader, file_bytes: usize) -> Option<[SectionExtent; SECTION_COUNT]> {
    // No section can be longer than the file. Capping the lengths keeps the sums from overflowing.
    let lengths = header.section_bytes.map(|length| length.min(file_bytes as u64) as usize);
    let block_count: usize = lengths.iter().map(|length| length.div_ceil(BLOCK_BYTES)).sum();

    let mut sections = [SectionExtent::default(); SECTION_COUNT];
    let mut start = header.encoded_len() + block_count * CHECKSUM_BYTES;
    let mut first_block = 0;
    for (section, length) in sections.iter_mut().zip(lengths) {
        *section = SectionExtent { start, length, first_block };
        start = start.checked_add(length)?;
        first_block += length.div_ceil(BLOCK_BYTES);
    }

    (start == file_bytes).then_some(sections)
}

/// A section as an array of `N`-byte items. Reading an item checks the block that it is in.
#[derive(Clone, Copy)]
pub struct Column<'a, const N: usize> {
    items: &'a [[u8; N]],
    /// The file's flags for which blocks have been checked, from this section's first block on.
    checked: &'a [AtomicBool],
    file: &'a IndexFile,
    section: usize,
}

impl<'a, const N: usize> Column<'a, N> {
    pub fn len(&self) -> usize {
        self.items.len()
    }

    #[inline(always)]
    fn ensure_checked(&self, block: usize) {
        if self.checked.get(block).is_some_and(|checked| !checked.load(Ordering::Relaxed)) {
            self.file.check_block(self.section, block);
        }
    }

    /// The item at `index`. If there is none, this marks the file as damaged and returns zeros.
    #[inline(always)]
    pub fn get(&self, index: usize) -> [u8; N] {
        let Some(item) = self.items.get(index) else {
            self.file.mark_damaged();
            return [0; N];
        };
        self.ensure_checked(index * N / BLOCK_BYTES);
        *item
    }

    /// The items in a range. If any is missing, this marks the file as damaged and returns none.
    #[inline]
    pub fn range(&self, range: Range<usize>) -> &'a [[u8; N]] {
        let Some(items) = self.items.get(range.clone()) else {
            self.file.mark_damaged();
            return &[];
        };
        if !self.checked.is_empty() && !items.is_empty() {
            let first_block = range.start * N / BLOCK_BYTES;
            let end_block = (range.end * N).div_ceil(BLOCK_BYTES);
            for block in first_block..end_block {
                self.ensure_checked(block);
            }
        }
        items
    }

    pub fn all(&self) -> &'a [[u8; N]] {
        self.range(0..self.len())
    }
}

impl<'a> Column<'a, 4> {
    /// The item at `index`, as a number.
    #[inline(always)]
    pub fn number(&self, index: u32) -> u32 {
        u32::from_le_bytes(self.get(index as usize))
    }

    /// The items in a range, as numbers.
    #[inline]
    pub fn numbers(&self, range: Range<usize>) -> impl ExactSizeIterator<Item = u32> + use<'a> {
        self.range(range).iter().copied().map(u32::from_le_bytes)
    }

    /// Reads this column as the starts of groups in another column, and returns where one lies.
    /// With the starts 0, 2, 2 and 5, group 0 is `0..2`, group 1 is empty, and group 2 is `2..5`.
    #[inline]
    pub fn group(&self, group: u32) -> Range<usize> {
        let start = self.number(group) as usize;
        let end = self.number(group + 1) as usize;
        start..end
    }
}
