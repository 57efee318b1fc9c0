//! Posting lists while they are being built.
//!
//! There are tens of thousands, most of them tiny, so they share one arena: each is a chain of
//! small links.

use hashbrown::HashTable;

use super::format::{COMMON, INLINE, is_dense, push_varint, record, take_varint};
use super::keys::Key;
use crate::need::Place;

const LINK_BYTES: usize = 12;

#[derive(Clone, Copy, Default)]
struct Link {
    bytes: [u8; LINK_BYTES],
    next: u32,
}

/// The differences between rising entry numbers, as varints.
#[derive(Clone, Copy)]
struct List {
    key: Key,
    count: u32,
    last_entry: u32,
    /// Zero, and with no links, while there is one entry.
    bytes: u32,
    first_link: u32,
    last_link: u32,
}

#[derive(Default)]
pub struct Lists {
    table: HashTable<List>,
    links: Vec<Link>,
}

pub struct Finished {
    /// In order.
    pub records: Vec<u64>,
    /// The section of lists.
    pub bytes: Vec<u8>,
}

/// Spreads a key over the top and the bottom bits, which the table uses.
#[inline]
fn spread(key: Key) -> u64 {
    u64::from(key.0).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(28)
}

impl Lists {
    /// Entries must come in order.
    pub fn add_all(&mut self, postings: &[(Key, u32)]) {
        postings.iter().for_each(|&(key, entry)| self.add(key, entry));
    }

    #[inline(always)]
    fn add(&mut self, key: Key, entry: u32) {
        let Some(list) = self.table.find_mut(spread(key), |list| list.key == key) else {
            return self.start(key, entry);
        };
        let (gap, used) = (entry - list.last_entry, list.bytes as usize % LINK_BYTES);
        if gap < 1 << 14 && (1..LINK_BYTES - 1).contains(&used) {
            // The usual gaps, without a branch: none is no bytes, and the rest are one or two.
            let is_long = gap >= 0x80;
            let bytes = &mut self.links[list.last_link as usize].bytes;
            (bytes[used], bytes[used + 1]) = (gap as u8 | u8::from(is_long) << 7, (gap >> 7) as u8);
            list.bytes += u32::from(gap > 0) + u32::from(is_long);
        } else if gap > 0 {
            list.append(gap, &mut self.links);
        }
        list.count += u32::from(gap > 0);
        list.last_entry = entry;
    }

    #[inline(never)]
    fn start(&mut self, key: Key, entry: u32) {
        let list = List { key, count: 1, last_entry: entry, bytes: 0, first_link: 0, last_link: 0 };
        self.table.insert_unique(spread(key), list, |list| spread(list.key));
    }

    /// `None` if they are too large for the format.
    pub fn finish(self, entries: u32) -> Option<Finished> {
        let mut sorted: Vec<&List> = self.table.iter().collect();
        // In key order, so that the same text always gives the same index.
        sorted.sort_unstable_by_key(|list| list.key);
        let (mut records, mut bytes, mut gaps) = (Vec::with_capacity(sorted.len()), Vec::new(), Vec::new());
        for list in sorted {
            let value =
                if list.key.is_operator() && !list.key.is_at(Place::Root) && is_dense(list.count, entries) {
                    COMMON
                } else if list.count == 1 {
                    INLINE | list.last_entry
                } else {
                    let offset = u32::try_from(bytes.len()).ok().filter(|&offset| offset < INLINE)?;
                    self.write(list, entries, &mut gaps, &mut bytes);
                    offset
                };
            records.push(record(list.key, value));
        }
        Some(Finished { records, bytes })
    }

    /// Writes a list of two or more of `entries` entries as the file has it.
    fn write(&self, list: &List, entries: u32, gaps: &mut Vec<u8>, out: &mut Vec<u8>) {
        gaps.clear();
        let mut link = list.first_link;
        while gaps.len() < list.bytes as usize {
            gaps.extend_from_slice(&self.links[link as usize].bytes);
            link = self.links[link as usize].next;
        }
        gaps.truncate(list.bytes as usize);
        if is_dense(list.count, entries) {
            *gaps = bitmap(gaps, entries);
        }
        push_varint(list.count, |byte| out.push(byte));
        push_varint(gaps.len() as u32, |byte| out.push(byte));
        out.extend_from_slice(gaps);
    }
}

fn bitmap(mut gaps: &[u8], entries: u32) -> Vec<u8> {
    let (mut bits, mut entry) = (vec![0; entries.div_ceil(8) as usize], 0);
    while let Some(gap) = take_varint(&mut gaps) {
        entry += gap as usize;
        bits[entry / 8] |= 1 << (entry % 8);
    }
    bits
}

impl List {
    #[inline(never)]
    fn append(&mut self, gap: u32, links: &mut Vec<Link>) {
        if self.count == 1 {
            push_varint(self.last_entry, |byte| self.push(byte, links));
        }
        push_varint(gap, |byte| self.push(byte, links));
    }

    #[inline]
    fn push(&mut self, byte: u8, links: &mut Vec<Link>) {
        let used = self.bytes as usize % LINK_BYTES;
        if used == 0 {
            let link = links.len() as u32;
            links.push(Link::default());
            match self.bytes {
                0 => self.first_link = link,
                _ => links[self.last_link as usize].next = link,
            }
            self.last_link = link;
        }
        links[self.last_link as usize].bytes[used] = byte;
        self.bytes += 1;
    }
}
