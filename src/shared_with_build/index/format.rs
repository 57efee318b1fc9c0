//! The frame of a .bvec file: a header, the checksums of all blocks, and then the sections.
//! Version 2 is written. Version 1 is still read.

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed, xxh3_128};

use super::stamp::Stamp;

const MAGIC: [u8; 8] = *b"\x89IDSbvec";
pub const BLOCK_BYTES: usize = 512;
pub const CHECKSUM_BYTES: usize = 8;
/// The bytes that both versions' headers start with, up to the end of the stamp.
const COMMON_HEADER_BYTES: usize = 56;

/// The sections of version 1, in order.
#[derive(Clone, Copy)]
pub enum ListsSection {
    Keys,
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

pub const SECTIONS: usize = Section::BloomWords as usize + 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    /// Version 1: posting lists, with how many of the entries don't parse.
    Lists { faults: u64 },
    /// Version 2: the table of parts.
    Parts(Placement),
}

/// How a dictionary's entries lie in its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    Anyhow,
    /// Each starts on the line that its number gives.
    LineByLine,
    /// Likewise, but there is no text: the entries are spelt from their parts when they are needed.
    Textless,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub contents: Contents,
    pub entries: u32,
    pub source_bytes: u64,
    pub source_hash: u128,
    pub stamp: Option<Stamp>,
    /// Version 1 leaves all but its first four empty.
    pub section_bytes: [u64; SECTIONS],
}

impl Header {
    /// The seed ties each block to its place, and to this dictionary.
    #[inline]
    pub fn checksum(&self, number: usize, block: &[u8]) -> [u8; CHECKSUM_BYTES] {
        let place = (self.source_hash as u64).wrapping_add(number as u64);
        xxh3_64_with_seed(&xxh3_64(block).to_le_bytes(), place).to_le_bytes()
    }

    pub fn to_bytes(self) -> Vec<u8> {
        let Contents::Parts(placement) = self.contents else { unreachable!("version 1 is never written") };
        let mut bytes = [
            &MAGIC[..],
            &2u32.to_le_bytes(),
            &self.entries.to_le_bytes(),
            &self.source_bytes.to_le_bytes(),
            &self.source_hash.to_le_bytes(),
            &self.stamp.map_or(0, |stamp| stamp.0).to_le_bytes(),
            &(placement as u64).to_le_bytes(),
            self.section_bytes.map(u64::to_le_bytes).as_flattened(),
        ]
        .concat();
        bytes.extend(xxh3_64(&bytes).to_le_bytes());
        bytes
    }

    /// Also returns the header's length. The error says why the index is of no use.
    pub fn from_bytes(bytes: &[u8]) -> Result<(Header, usize), &'static str> {
        let mut rest = bytes.strip_prefix(&MAGIC).ok_or("it is not an index of ours")?;
        let version = u32::from_le_bytes(*rest.first_chunk().ok_or("it is cut short")?);
        let numbers = match version {
            1 => 3,
            2 => 1 + SECTIONS,
            _ => return Err("it is in a format that this version does not know"),
        };
        let length = COMMON_HEADER_BYTES + 8 * numbers + CHECKSUM_BYTES;
        let (hashed, hash) = bytes.get(..length).ok_or("it is cut short")?.split_at(length - CHECKSUM_BYTES);
        if xxh3_64(hashed).to_le_bytes() != hash {
            return Err("it is damaged");
        }
        take::<4>(&mut rest);
        let entries = u32::from_le_bytes(take(&mut rest));
        let source_bytes = u64::from_le_bytes(take(&mut rest));
        let source_hash = u128::from_le_bytes(take(&mut rest));
        let stamp = Some(Stamp(u128::from_le_bytes(take(&mut rest)))).filter(|stamp| stamp.0 != 0);
        let mut number = || u64::from_le_bytes(take(&mut rest));
        let mut section_bytes = [0; SECTIONS];
        let contents = if version == 1 {
            let for_each_entry = |bytes: usize| u64::from(entries) * bytes as u64;
            let (offsets, vectors) = (for_each_entry(offset_bytes(source_bytes)), for_each_entry(16));
            section_bytes[..4].copy_from_slice(&[number().saturating_mul(8), number(), offsets, vectors]);
            Contents::Lists { faults: number() }
        } else {
            let placements = [Placement::Anyhow, Placement::LineByLine, Placement::Textless];
            let placement = usize::try_from(number()).ok().and_then(|place| placements.get(place));
            section_bytes.fill_with(number);
            Contents::Parts(*placement.ok_or("it is damaged")?)
        };
        Ok((Header { contents, entries, source_bytes, source_hash, stamp, section_bytes }, length))
    }
}

fn take<const N: usize>(rest: &mut &[u8]) -> [u8; N] {
    let (field, after) = rest.split_first_chunk().expect("the fields fit the header");
    *rest = after;
    *field
}

/// An offset is stored doubled, plus one if its entry is a line to itself.
pub fn offset_bytes(source_bytes: u64) -> usize {
    if source_bytes >= 1 << 31 { 8 } else { 4 }
}

pub fn source_hash(text: &[u8]) -> u128 {
    xxh3_128(text)
}
