//! The frame of a .bvec file: a header, a checksum for each block, and then the sections.
//!
//! Version 2 is written. Version 1 is still read. docs/maintainers/index-format.md describes both.

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed, xxh3_128};

use super::stamp::Stamp;

const MAGIC: [u8; 8] = *b"\x89IDSbvec";

/// Each section is cut into blocks of this size, and each block has a checksum.
pub const BLOCK_BYTES: usize = 512;
pub const CHECKSUM_BYTES: usize = 8;

/// The length of the fields that both versions' headers start with, up to the end of the stamp.
const SHARED_HEADER_BYTES: usize = 56;

/// The size of an item in [`ListsSection::Records`].
pub const RECORD_BYTES: usize = 8;

/// The size of an item in [`ListsSection::Vectors`].
pub const VECTOR_BYTES: usize = 16;

const CUT_SHORT: &str = "it is cut short";
const DAMAGED: &str = "it is damaged";

/// The sections of version 1, in order.
#[derive(Clone, Copy)]
pub enum ListsSection {
    Records,
    Lists,
    Offsets,
    Vectors,
}

/// The sections of version 2, in order. The small ones that every search reads come first.
#[derive(Clone, Copy)]
pub enum Section {
    Faults,
    CommonParts,
    OperatorStarts,
    OperatorParts,
    HeadStarts,
    HeadParts,
    Heads,
    Kinds,
    Operands,
    Spill,
    Strings,
    StringBytes,
    LinkStarts,
    Links,
    CommonBitmaps,
    Offsets,
    SpellingStarts,
    Spellings,
    BloomWords,
}

pub const SECTION_COUNT: usize = Section::BloomWords as usize + 1;

impl From<ListsSection> for usize {
    #[inline]
    fn from(section: ListsSection) -> usize {
        section as usize
    }
}

impl From<Section> for usize {
    #[inline]
    fn from(section: Section) -> usize {
        section as usize
    }
}

#[derive(Clone, Copy)]
enum FormatVersion {
    Lists = 1,
    Parts = 2,
}

impl FormatVersion {
    fn from_number(number: u32) -> Option<FormatVersion> {
        match number {
            1 => Some(FormatVersion::Lists),
            2 => Some(FormatVersion::Parts),
            _ => None,
        }
    }

    /// The length of the header, with its own checksum.
    fn header_bytes(self) -> usize {
        let own_fields = match self {
            // The number of records, the length of the lists, and the number of faults.
            FormatVersion::Lists => 3,
            // The placement, and the length of each section.
            FormatVersion::Parts => 1 + SECTION_COUNT,
        };
        SHARED_HEADER_BYTES + own_fields * size_of::<u64>() + CHECKSUM_BYTES
    }
}

/// What an index holds, which depends on its version.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexContents {
    /// Version 1 holds posting lists. `faults` is how many of the entries don't parse.
    Lists { faults: u64 },
    /// Version 2 holds the table of parts.
    Parts(Placement),
}

/// How a dictionary's entries lie in its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    /// An entry's number says nothing about its line.
    Irregular = 0,
    /// Entry n starts on line n + 1.
    LineByLine = 1,
    /// Entry n counts as line n + 1, but there is no text. Entries are spelt from their parts when
    /// they are needed.
    Textless = 2,
}

impl Placement {
    fn from_number(number: u64) -> Option<Placement> {
        match number {
            0 => Some(Placement::Irregular),
            1 => Some(Placement::LineByLine),
            2 => Some(Placement::Textless),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IndexHeader {
    pub contents: IndexContents,
    /// The number of entries, with the faulty ones.
    pub entries: u32,
    /// The length of the dictionary's text.
    pub source_bytes: u64,
    /// The [`source_hash`] of the dictionary's text.
    pub source_hash: u128,
    /// The stamp that the dictionary's file had when it was indexed.
    pub stamp: Option<Stamp>,
    /// The length of each section. Version 1 uses only the first four.
    pub section_bytes: [u64; SECTION_COUNT],
}

impl IndexHeader {
    /// The checksum of a block. Blocks are numbered through the whole file.
    #[inline]
    pub fn checksum(&self, block_number: usize, block: &[u8]) -> [u8; CHECKSUM_BYTES] {
        // The seed ties each block to its place, and to this dictionary.
        let seed = (self.source_hash as u64).wrapping_add(block_number as u64);
        let block_hash = xxh3_64(block);
        xxh3_64_with_seed(&block_hash.to_le_bytes(), seed).to_le_bytes()
    }

    /// How many bytes the header takes in the file.
    pub fn encoded_len(&self) -> usize {
        match self.contents {
            IndexContents::Lists { .. } => FormatVersion::Lists.header_bytes(),
            IndexContents::Parts(_) => FormatVersion::Parts.header_bytes(),
        }
    }

    pub fn to_bytes(self) -> Vec<u8> {
        let IndexContents::Parts(placement) = self.contents else {
            unreachable!("version 1 is never written");
        };

        let mut bytes = Vec::with_capacity(self.encoded_len());
        bytes.extend(MAGIC);
        bytes.extend((FormatVersion::Parts as u32).to_le_bytes());
        bytes.extend(self.entries.to_le_bytes());
        bytes.extend(self.source_bytes.to_le_bytes());
        bytes.extend(self.source_hash.to_le_bytes());
        bytes.extend(Stamp::encode(self.stamp).to_le_bytes());
        bytes.extend((placement as u64).to_le_bytes());
        for length in self.section_bytes {
            bytes.extend(length.to_le_bytes());
        }

        let checksum = xxh3_64(&bytes);
        bytes.extend(checksum.to_le_bytes());
        bytes
    }

    /// Reads the header at the start of a file. The error says why the index is of no use.
    pub fn from_bytes(file: &[u8]) -> Result<IndexHeader, &'static str> {
        let after_magic = file.strip_prefix(&MAGIC).ok_or("it is not an index of ours")?;
        let (version, after_version) = after_magic.split_first_chunk().ok_or(CUT_SHORT)?;
        let version = FormatVersion::from_number(u32::from_le_bytes(*version))
            .ok_or("it is in a format that this version does not know")?;

        let header = file.get(..version.header_bytes()).ok_or(CUT_SHORT)?;
        let (checked, checksum) = header.split_at(header.len() - CHECKSUM_BYTES);
        if xxh3_64(checked).to_le_bytes() != checksum {
            return Err(DAMAGED);
        }

        IndexHeader::read_fields(version, FieldReader { rest: after_version })
    }

    /// Reads the fields that follow the version.
    fn read_fields(version: FormatVersion, mut fields: FieldReader<'_>) -> Result<IndexHeader, &'static str> {
        let entries = fields.read_u32();
        let source_bytes = fields.read_u64();
        let source_hash = fields.read_u128();
        let stamp = Stamp::decode(fields.read_u128());

        let mut section_bytes = [0; SECTION_COUNT];
        let contents = match version {
            FormatVersion::Lists => {
                let records = fields.read_u64();
                let list_bytes = fields.read_u64();
                let faults = fields.read_u64();

                let entries = u64::from(entries);
                section_bytes[ListsSection::Records as usize] = records.saturating_mul(RECORD_BYTES as u64);
                section_bytes[ListsSection::Lists as usize] = list_bytes;
                section_bytes[ListsSection::Offsets as usize] = entries * offset_bytes(source_bytes) as u64;
                section_bytes[ListsSection::Vectors as usize] = entries * VECTOR_BYTES as u64;
                IndexContents::Lists { faults }
            }
            FormatVersion::Parts => {
                let placement = Placement::from_number(fields.read_u64()).ok_or(DAMAGED)?;
                section_bytes.fill_with(|| fields.read_u64());
                IndexContents::Parts(placement)
            }
        };

        Ok(IndexHeader { contents, entries, source_bytes, source_hash, stamp, section_bytes })
    }
}

/// Reads little-endian numbers, one after another, from a header that is known to be whole.
struct FieldReader<'a> {
    rest: &'a [u8],
}

impl FieldReader<'_> {
    fn read_u32(&mut self) -> u32 {
        u32::from_le_bytes(self.take())
    }

    fn read_u64(&mut self) -> u64 {
        u64::from_le_bytes(self.take())
    }

    fn read_u128(&mut self) -> u128 {
        u128::from_le_bytes(self.take())
    }

    fn take<const N: usize>(&mut self) -> [u8; N] {
        let (field, rest) = self.rest.split_first_chunk().expect("the fields fit the header");
        self.rest = rest;
        *field
    }
}

/// Whether the offsets into a dictionary of this length take eight bytes each, rather than four.
/// An offset shares its item with a flag, which leaves it 31 bits of a narrow one.
#[inline]
pub fn has_wide_offsets(source_bytes: u64) -> bool {
    source_bytes >= 1 << 31
}

fn offset_bytes(source_bytes: u64) -> usize {
    if has_wide_offsets(source_bytes) { size_of::<u64>() } else { size_of::<u32>() }
}

/// The hash by which an index knows its dictionary's text.
pub fn source_hash(text: &[u8]) -> u128 {
    xxh3_128(text)
}
