//! Reads the posting lists of a version 1 index.

use std::ops::Range;

use super::format::ListsSection;
use super::id_set::{Gathering, IdSet};
use super::keys::{FAULTS, Key};
use super::reader::{Column, Index};
use crate::need::{Need, Places};

/// In a key's record: the rest is the number of its only entry, not the offset of a list.
pub(super) const INLINE: u32 = 1 << 31;
/// In an inner operator's record: so many entries have it that the Bloom vectors serve as well as a list.
pub(super) const COMMON: u32 = u32::MAX;
/// Two varints.
const LIST_HEADER_BYTES: usize = 10;

impl Index {
    /// The entries that the lists allow to meet the need, and the faulty ones.
    pub fn listed_entries(&self, need: &Need) -> IdSet {
        let (records, lists) =
            (self.column(ListsSection::Keys as usize), self.column(ListsSection::Lists as usize));
        let (postings, everything) =
            (Postings { index: self, records, lists }, IdSet::from(0..self.entries()));
        let faults = (self.faults() > 0).then(|| postings.having(FAULTS, Places::ROOT)).flatten();
        postings.meeting(need).map_or(everything, |entries| entries.or(&faults.unwrap_or(IdSet::EMPTY)))
    }
}

struct Postings<'a> {
    index: &'a Index,
    records: Column<'a, 8>,
    lists: Column<'a, 1>,
}

impl Postings<'_> {
    /// `None` for every entry.
    fn meeting(&self, need: &Need) -> Option<IdSet> {
        match need {
            Need::Always => None,
            Need::Never => Some(IdSet::EMPTY),
            Need::Has(feature, places) => self.having(Key::of(feature)?, *places),
            Need::All(parts) => parts.iter().filter_map(|part| self.meeting(part)).reduce(|a, b| a.and(&b)),
            Need::Any(parts) => {
                let mut entries = Gathering::default();
                parts.iter().try_for_each(|part| self.meeting(part).map(|set| entries.add_all(&set)))?;
                Some(entries.finish())
            }
        }
    }

    /// The entries that have the key's feature at these places. `None` if it is too common to have a list.
    fn having(&self, key: Key, places: Places) -> Option<IdSet> {
        let mut entries = Gathering::default();
        let records = (self.seek(key)..self.records.len()).map(|place| self.record(place));
        for (found, value) in records.take_while(|record| record.0 <= key.last_related()) {
            match value {
                _ if !places.iter().any(|place| found.is_at(place)) => {}
                COMMON => return None,
                INLINE.. => self.add_entry(value - INLINE, &mut entries),
                offset => {
                    self.add_list(offset as usize, &mut entries).unwrap_or_else(|| self.index.mark_damaged())
                }
            }
        }
        Some(entries.finish())
    }

    fn record(&self, place: usize) -> (Key, u32) {
        let record = u64::from_le_bytes(self.records.get(place));
        (Key((record >> 32) as u32), record as u32)
    }

    /// The place of the first record that is not below `key`. Keys are spread evenly, so a guess
    /// lands close, and a look-up touches a page or two however large the index is.
    fn seek(&self, key: Key) -> usize {
        let records = self.records.len();
        let guess = ((u128::from(key.0) * records as u128) >> 32) as usize;
        let (mut low, mut high, mut stride) = (guess, guess, 8);
        while low > 0 && self.record(low - 1).0 >= key {
            (high, low, stride) = (low - 1, low.saturating_sub(stride), stride * 2);
        }
        while high < records && self.record(high).0 < key {
            (low, high, stride) = (high + 1, records.min(high + stride), stride * 2);
        }
        while low < high {
            let middle = low.midpoint(high);
            if self.record(middle).0 < key { low = middle + 1 } else { high = middle }
        }
        low
    }

    fn add_entry(&self, entry: u32, entries: &mut Gathering) {
        if entry < self.index.entries() { entries.insert(entry) } else { self.index.mark_damaged() }
    }

    fn bytes(&self, range: Range<usize>) -> &[u8] {
        self.lists.range(range).as_flattened()
    }

    /// `None` if the list is cut short.
    fn add_list(&self, offset: usize, entries: &mut Gathering) -> Option<()> {
        let end = self.lists.len().min(offset + LIST_HEADER_BYTES);
        let mut header = self.bytes(offset..end);
        let (count, length) = (take_varint(&mut header)?, take_varint(&mut header)?);
        let start = end - header.len();
        let mut list = self.bytes(start..start.saturating_add(length as usize));
        if count > self.index.entries() / 8 {
            let word = |bytes: &[u8]| bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
            let bitmap = IdSet::from_words(list.chunks(8).map(word).collect());
            entries.add_all(&bitmap.and(&(0..self.index.entries()).into()));
            return Some(());
        }
        let mut entry = 0u32;
        while !list.is_empty() {
            entry = entry.saturating_add(take_varint(&mut list)?);
            self.add_entry(entry, entries);
        }
        Some(())
    }
}

#[inline]
fn take_varint(rest: &mut &[u8]) -> Option<u32> {
    let mut number = 0;
    for shift in [0, 7, 14, 21, 28] {
        let byte = *rest.split_off_first()?;
        number |= u32::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}
