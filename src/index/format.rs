//! The layout of a .bvec file: a header, the checksums of all blocks, then four sections.

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed, xxh3_128};

use super::keys::Key;
use super::stamp::Stamp;

const MAGIC: [u8; 8] = *b"\x89IDSbvec";
const VERSION: u32 = 1;
pub const HEADER_BYTES: usize = 88;
pub const BLOCK_BYTES: usize = 512;
pub const CHECKSUM_BYTES: usize = 8;
pub const VECTOR_BYTES: usize = 16;
pub const RECORD_BYTES: usize = 8;

/// In a key's record: the rest is the number of its only entry, not the offset of a list.
pub const INLINE: u32 = 1 << 31;
/// In an inner operator's record: so many entries have it that the Bloom vectors serve as well as a list.
pub const COMMON: u32 = u32::MAX;

pub fn record(key: Key, value: u32) -> u64 {
    u64::from(key.0) << 32 | u64::from(value)
}

/// Whether a list of so many entries is a bitmap, which is then no larger than their gaps.
pub fn is_dense(count: u32, entries: u32) -> bool {
    count > entries / 8
}

#[derive(Clone, Copy, Debug)]
pub enum Section {
    Keys,
    Lists,
    Offsets,
    Vectors,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub entries: u32,
    pub source_bytes: u64,
    pub source_hash: u128,
    pub stamp: Option<Stamp>,
    pub records: u64,
    pub list_bytes: u64,
    /// How many of the entries don't parse.
    pub faults: u64,
}

impl Header {
    pub fn offset_bytes(&self) -> usize {
        offset_bytes(self.source_bytes)
    }

    /// In the order of [`Section`]. `None` if they could not fit in memory.
    pub fn section_bytes(&self) -> Option<[usize; 4]> {
        let bytes = |count: u64, each: usize| usize::try_from(count).ok()?.checked_mul(each);
        Some([
            bytes(self.records, RECORD_BYTES)?,
            bytes(self.list_bytes, 1)?,
            bytes(self.entries.into(), self.offset_bytes())?,
            bytes(self.entries.into(), VECTOR_BYTES)?,
        ])
    }

    /// The seed ties each block to its place, and to this dictionary.
    #[inline]
    pub fn checksum(&self, number: usize, block: &[u8]) -> [u8; CHECKSUM_BYTES] {
        let place = (self.source_hash as u64).wrapping_add(number as u64);
        xxh3_64_with_seed(&xxh3_64(block).to_le_bytes(), place).to_le_bytes()
    }

    pub fn to_bytes(self) -> Vec<u8> {
        let mut bytes = [
            &MAGIC[..],
            &VERSION.to_le_bytes(),
            &self.entries.to_le_bytes(),
            &self.source_bytes.to_le_bytes(),
            &self.source_hash.to_le_bytes(),
            &self.stamp.map_or(0, |stamp| stamp.0).to_le_bytes(),
            &self.records.to_le_bytes(),
            &self.list_bytes.to_le_bytes(),
            &self.faults.to_le_bytes(),
        ]
        .concat();
        bytes.extend(xxh3_64(&bytes).to_le_bytes());
        bytes
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Header, &'static str> {
        if !bytes.starts_with(&MAGIC) {
            return Err("it is not an index of ours");
        }
        let header: &[u8; HEADER_BYTES] = bytes.first_chunk().ok_or("it is cut short")?;
        let mut rest = &header[MAGIC.len()..];
        if u32::from_le_bytes(take(&mut rest)) != VERSION {
            return Err("it is in a format that this version does not know");
        }
        let parsed = Header {
            entries: u32::from_le_bytes(take(&mut rest)),
            source_bytes: u64::from_le_bytes(take(&mut rest)),
            source_hash: u128::from_le_bytes(take(&mut rest)),
            stamp: Some(Stamp(u128::from_le_bytes(take(&mut rest)))).filter(|stamp| stamp.0 != 0),
            records: u64::from_le_bytes(take(&mut rest)),
            list_bytes: u64::from_le_bytes(take(&mut rest)),
            faults: u64::from_le_bytes(take(&mut rest)),
        };
        let intact = xxh3_64(&header[..HEADER_BYTES - CHECKSUM_BYTES]).to_le_bytes() == rest;
        intact.then_some(parsed).ok_or("it is damaged")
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

#[inline]
pub fn push_varint(mut number: u32, mut push: impl FnMut(u8)) {
    while number >= 0x80 {
        push(number as u8 | 0x80);
        number >>= 7;
    }
    push(number as u8);
}

#[inline]
pub fn take_varint(rest: &mut &[u8]) -> Option<u32> {
    let mut number = 0;
    for shift in [0, 7, 14, 21, 28] {
        let (&byte, after) = rest.split_first()?;
        *rest = after;
        number |= u32::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}
