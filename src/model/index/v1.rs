//! Reads the posting lists of a version 1 index.
//!
//! A posting list names the entries that have one feature at one place, such as 木 as the root's
//! first child. A sorted section of records leads from each key to its list.

use std::ops::Range;

use super::file::{Column, IndexFile, ListsSection, RECORD_BYTES};
use super::keys::FeatureKey;
use super::sets::{IdSet, IdSetBuilder};
use crate::model::requirement::{Positions, Requirement};

/// A record's value from this one on is this plus the number of an entry. A lower value is the
/// offset of a list.
pub const SINGLE_ENTRY: u32 = 1 << 31;

/// The value for an operator below the root that has no list. So many entries have the operator
/// that the Bloom vectors serve as well.
pub const TOO_COMMON: u32 = u32::MAX;

/// A list is stored as a bitmap if it has more than one in this many of the entries.
pub const BITMAP_SHARE: u32 = 8;

/// The most bytes that a 32-bit number takes as a varint.
const MAX_VARINT_BYTES: usize = 5;

/// A list starts with two varints: the number of its entries, and its length in bytes.
const MAX_LIST_HEADER_BYTES: usize = 2 * MAX_VARINT_BYTES;

/// How many records the search for a key first steps away from its guess. A longer stride reaches
/// a distant key sooner, and leaves more to bisect for a near one.
const FIRST_STRIDE: usize = 8;

/// Leads from a key to some of its entries. A key may have several records.
struct PostingRecord {
    key: FeatureKey,
    /// The offset of a list, or [`SINGLE_ENTRY`] plus an entry, or [`TOO_COMMON`].
    value: u32,
}

pub struct PostingLists<'a> {
    file: &'a IndexFile,
    records: Column<'a, RECORD_BYTES>,
    lists: Column<'a, 1>,
}

impl<'a> PostingLists<'a> {
    pub fn new(file: &'a IndexFile) -> Self {
        PostingLists {
            file,
            records: file.column(ListsSection::Records),
            lists: file.column(ListsSection::Lists),
        }
    }

    /// The entries that don't parse.
    pub fn faulty_entries(&self) -> IdSet {
        self.entries_with(FeatureKey::FAULT, Positions::ROOT).unwrap_or(IdSet::EMPTY)
    }

    /// The entries that may meet the requirement, or `None` if the lists rule out no entry.
    pub fn candidates(&self, requirement: &Requirement) -> Option<IdSet> {
        match requirement {
            Requirement::Always => None,
            Requirement::Never => Some(IdSet::EMPTY),
            Requirement::Has(feature, places) => self.entries_with(FeatureKey::of(feature)?, *places),
            Requirement::All(requirements) => {
                let sets = requirements.iter().filter_map(|requirement| self.candidates(requirement));
                sets.reduce(|intersection, set| intersection.and(&set))
            }
            Requirement::Any(requirements) => {
                let mut union = IdSetBuilder::default();
                for requirement in requirements {
                    union.add_all(&self.candidates(requirement)?);
                }
                Some(union.finish())
            }
        }
    }

    /// The entries that have the key's feature at any of these places, or `None` if the feature is
    /// too common to have a list.
    fn entries_with(&self, key: FeatureKey, places: Positions) -> Option<IdSet> {
        let mut entries = IdSetBuilder::default();
        for index in self.seek(key)..self.records.len() {
            let record = self.record(index);
            if record.key > key.last_related() {
                break;
            }
            if !places.iter().any(|place| record.key.is_at(place)) {
                continue;
            }

            match record.value {
                TOO_COMMON => return None,
                SINGLE_ENTRY.. => self.add_entry(record.value - SINGLE_ENTRY, &mut entries),
                offset => {
                    let outcome = self.add_list(offset as usize, &mut entries);
                    if outcome.is_none() {
                        self.file.mark_damaged();
                    }
                }
            }
        }
        Some(entries.finish())
    }

    fn record(&self, index: usize) -> PostingRecord {
        let record = u64::from_le_bytes(self.records.get(index));
        PostingRecord { key: FeatureKey { bits: (record >> 32) as u32 }, value: record as u32 }
    }

    /// The index of the first record whose key is not below `key`.
    ///
    /// Keys are spread evenly, so a guess in proportion to the key lands close. A look-up therefore
    /// touches a page or two, however large the index is.
    fn seek(&self, key: FeatureKey) -> usize {
        let record_count = self.records.len();
        let guess = ((u128::from(key.bits) * record_count as u128) >> u32::BITS) as usize;

        // Gallop down or up from the guess, until the answer is in `low..=high`.
        let mut low = guess;
        let mut high = guess;
        let mut stride = FIRST_STRIDE;
        while low > 0 && self.record(low - 1).key >= key {
            high = low - 1;
            low = low.saturating_sub(stride);
            stride *= 2;
        }
        while high < record_count && self.record(high).key < key {
            low = high + 1;
            high = record_count.min(high + stride);
            stride *= 2;
        }

        while low < high {
            let middle = low.midpoint(high);
            if self.record(middle).key < key {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    fn add_entry(&self, entry: u32, entries: &mut IdSetBuilder) {
        if entry < self.file.header.entries {
            entries.insert(entry);
        } else {
            self.file.mark_damaged();
        }
    }

    /// Adds the entries of the list at `offset`. Returns `None` if the list is cut short.
    fn add_list(&self, offset: usize, entries: &mut IdSetBuilder) -> Option<()> {
        let window_end = self.lists.len().min(offset + MAX_LIST_HEADER_BYTES);
        let mut window = self.list_bytes(offset..window_end);
        let count = take_varint(&mut window)?;
        let length = take_varint(&mut window)?;

        let body_start = window_end - window.len();
        let body = self.list_bytes(body_start..body_start.saturating_add(length as usize));
        if count > self.file.header.entries / BITMAP_SHARE {
            self.add_bitmap(body, entries);
            Some(())
        } else {
            self.add_gaps(body, entries)
        }
    }

    /// Adds a list that is stored as a bit for each entry.
    fn add_bitmap(&self, bitmap: &[u8], entries: &mut IdSetBuilder) {
        let words = bitmap.chunks(size_of::<u64>()).map(little_endian_word).collect();
        // A damaged bitmap may have bits past the last entry.
        let every_entry = IdSet::from(0..self.file.header.entries);
        entries.add_all(&IdSet::from_words(words).and(&every_entry));
    }

    /// Adds a list that is stored as its first entry and then the gap to each next one. Returns
    /// `None` if the list is cut short.
    fn add_gaps(&self, mut gaps: &[u8], entries: &mut IdSetBuilder) -> Option<()> {
        let mut entry = 0u32;
        while !gaps.is_empty() {
            let gap = take_varint(&mut gaps)?;
            entry = entry.saturating_add(gap);
            self.add_entry(entry, entries);
        }
        Some(())
    }

    fn list_bytes(&self, range: Range<usize>) -> &[u8] {
        self.lists.range(range).as_flattened()
    }
}

/// The word that up to eight bytes make.
#[inline]
fn little_endian_word(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |word, &byte| (word << 8) | u64::from(byte))
}

/// Reads a LEB128 number from the front of `rest`. Each byte has seven bits of it, the lowest first,
/// and has its top bit set if another byte follows.
#[inline]
fn take_varint(rest: &mut &[u8]) -> Option<u32> {
    let mut number = 0;
    for index in 0..MAX_VARINT_BYTES {
        let byte = *rest.split_off_first()?;
        number |= u32::from(byte & 0x7F) << (7 * index);
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}
