//! Posting lists while they are being built.
//!
//! There are tens of thousands, most of them tiny, so they share one arena: each is a chain of
//! small links.

use hashbrown::HashTable;

use super::format::{COMMON, INLINE, is_dense, push_varint, record, take_varint};
use super::keys::Key;
use crate::need::Place;

/// A link's last four bytes are the number of the next.
const LINK_BYTES: usize = 16;
const DATA_BYTES: usize = LINK_BYTES - 4;
const NO_LINK: u32 = u32::MAX;

/// The differences between rising entry numbers, as varints.
#[derive(Clone, Copy)]
struct List {
    key: Key,
    count: u32,
    last_entry: u32,
    /// Of its last link. While there is one entry it has no links, and this is [`DATA_BYTES`].
    used: u32,
    first_link: u32,
    last_link: u32,
}

#[derive(Default)]
pub struct Lists {
    table: HashTable<List>,
    links: Vec<[u8; LINK_BYTES]>,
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
        let (gap, used) = (entry - list.last_entry, list.used as usize);
        if gap < 1 << 14 && used < DATA_BYTES - 1 {
            // The usual gaps, without a branch: none is no bytes, and the rest are one or two.
            let is_long = gap >= 0x80;
            let bytes = &mut self.links[list.last_link as usize];
            (bytes[used], bytes[used + 1]) = (gap as u8 | u8::from(is_long) << 7, (gap >> 7) as u8);
            list.used += u32::from(gap > 0) + u32::from(is_long);
        } else if gap > 0 {
            list.append(gap, &mut self.links);
        }
        list.count += u32::from(gap > 0);
        list.last_entry = entry;
    }

    #[inline(never)]
    fn start(&mut self, key: Key, entry: u32) {
        let list = List {
            key,
            count: 1,
            last_entry: entry,
            used: DATA_BYTES as u32,
            first_link: NO_LINK,
            last_link: NO_LINK,
        };
        self.table.insert_unique(spread(key), list, |list| spread(list.key));
    }

    /// `None` if they are too large for the format.
    pub fn finish(self, entries: u32) -> Option<Finished> {
        let mut sorted: Vec<(Key, &List)> = self.table.iter().map(|list| (list.key, list)).collect();
        // In key order, so that the same text always gives the same index.
        sorted.sort_unstable_by_key(|pair| pair.0);
        let (mut records, mut gaps) = (Vec::with_capacity(sorted.len()), Vec::new());
        let mut bytes = Vec::with_capacity(self.links.len() * LINK_BYTES);
        for (key, list) in sorted {
            let value = if key.is_operator() && !key.is_at(Place::Root) && is_dense(list.count, entries) {
                COMMON
            } else if list.count == 1 {
                INLINE | list.last_entry
            } else {
                let offset = u32::try_from(bytes.len()).ok().filter(|&offset| offset < INLINE)?;
                self.write(list, entries, &mut gaps, &mut bytes);
                offset
            };
            records.push(record(key, value));
        }
        Some(Finished { records, bytes })
    }

    /// Writes a list of two or more of `entries` entries as the file has it.
    fn write(&self, list: &List, entries: u32, gaps: &mut Vec<u8>, out: &mut Vec<u8>) {
        gaps.clear();
        let mut link = list.first_link;
        while link != list.last_link {
            let [data @ .., a, b, c, d] = self.links[link as usize];
            gaps.extend_from_slice(&data);
            link = u32::from_ne_bytes([a, b, c, d]);
        }
        gaps.extend_from_slice(&self.links[link as usize][..list.used as usize]);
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
    fn append(&mut self, gap: u32, links: &mut Vec<[u8; LINK_BYTES]>) {
        if self.count == 1 {
            push_varint(self.last_entry, |byte| self.push(byte, links));
        }
        push_varint(gap, |byte| self.push(byte, links));
    }

    #[inline]
    fn push(&mut self, byte: u8, links: &mut Vec<[u8; LINK_BYTES]>) {
        if self.used as usize == DATA_BYTES {
            let link = links.len() as u32;
            links.push([0; LINK_BYTES]);
            match self.last_link {
                NO_LINK => self.first_link = link,
                last => links[last as usize][DATA_BYTES..].copy_from_slice(&link.to_ne_bytes()),
            }
            (self.last_link, self.used) = (link, 0);
        }
        links[self.last_link as usize][self.used as usize] = byte;
        self.used += 1;
    }
}
