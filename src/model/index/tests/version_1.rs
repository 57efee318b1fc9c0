//! Writes version 1 of the index, which the program only reads. It follows docs/index-format.md.

use std::collections::{BTreeMap, BTreeSet};

use xxhash_rust::xxh3::xxh3_64;

use crate::model::eids::syntax::LEAF;
use crate::model::eids::{Entries, Entry, Text, Tree};
use crate::model::index::bloom;
use crate::model::index::file::{BLOCK_BYTES, IndexHeader, RECORD_BYTES, format};
use crate::model::index::keys::FeatureKey;
use crate::model::index::v1::{BITMAP_SHARE, SINGLE_ENTRY, TOO_COMMON};
use crate::model::requirement::Position;

/// The bytes of a version 1 index of a text.
pub fn version_1(text: &[u8]) -> Vec<u8> {
    let mut writer = Version1Writer::default();
    let mut entries = Entries::new(text);
    while let Some(entry) = entries.next_entry() {
        writer.add_entry(&entry);
    }
    writer.finish(text)
}

#[derive(Default)]
struct Version1Writer {
    entry_count: u32,
    fault_count: u64,
    /// The entries for each key, with its place.
    postings: BTreeMap<FeatureKey, BTreeSet<u32>>,
    // The four sections.
    records: Vec<u8>,
    lists: Vec<u8>,
    offsets: Vec<u8>,
    vectors: Vec<u8>,
}

impl Version1Writer {
    fn add_entry(&mut self, entry: &Entry<'_>) {
        let bloom_words = match entry.tree {
            Ok(tree) => self.add_tree(tree),
            Err(_) => {
                self.post(FeatureKey::FAULT, Position::Root);
                self.fault_count += 1;
                [u32::MAX; 4]
            }
        };
        self.vectors.extend(bloom_words.map(u32::to_le_bytes).as_flattened());

        let offset = entry.span.start as u32 * 2 + u32::from(entry.is_own_line);
        self.offsets.extend(offset.to_le_bytes());
        self.entry_count += 1;
    }

    /// Posts the features of every node, and returns the tree's Bloom words.
    fn add_tree(&mut self, tree: Tree<'_>) -> [u32; 4] {
        let mut bloom_words = [0; 4];
        for (id, place) in places_of_nodes(tree).into_iter().enumerate() {
            bloom_words[place as usize] |= bloom::node_bits(tree.head(id), tree.functor(id), tree.arity(id));

            if let Some(head) = tree.head(id) {
                self.post(FeatureKey::head(head), place);
            } else if tree.operator_is(id, Text::Char(LEAF), 0) {
                self.post(FeatureKey::BARE_LEAF, place);
            }
            if !tree.operator_is(id, Text::Char(LEAF), 0) {
                self.post(FeatureKey::operator(tree.functor(id), tree.arity(id)), place);
            }
        }
        bloom_words
    }

    /// Notes that the current entry has a feature at a place.
    fn post(&mut self, key: FeatureKey, place: Position) {
        let key_at_place = FeatureKey { bits: key.bits | place as u32 };
        self.postings.entry(key_at_place).or_default().insert(self.entry_count);
    }

    /// Writes the records for a key, and its list if it gets one.
    fn write_posting(&mut self, key: FeatureKey, entries: &BTreeSet<u32>) {
        let is_operator = key.bits & FeatureKey::OPERATOR_FLAG != 0;
        let is_at_root = key.is_at(Position::Root);
        let is_root_head =
            is_at_root && !is_operator && key != FeatureKey::BARE_LEAF && key != FeatureKey::FAULT;
        let is_dense = entries.len() as u32 > self.entry_count / BITMAP_SHARE;

        if is_dense && is_operator && !is_at_root {
            self.write_record(key, TOO_COMMON);
        } else if is_root_head || entries.len() == 1 {
            for entry in entries {
                self.write_record(key, SINGLE_ENTRY + entry);
            }
        } else {
            self.write_record(key, self.lists.len() as u32);
            let body = if is_dense { as_bitmap(entries, self.entry_count) } else { as_gaps(entries) };
            push_varint(entries.len() as u32, &mut self.lists);
            push_varint(body.len() as u32, &mut self.lists);
            self.lists.extend(body);
        }
    }

    fn write_record(&mut self, key: FeatureKey, value: u32) {
        let record = (u64::from(key.bits) << 32) | u64::from(value);
        self.records.extend(record.to_le_bytes());
    }

    fn header_bytes(&self, text: &[u8]) -> Vec<u8> {
        let no_stamp = 0u128;
        let record_count = self.records.len() / RECORD_BYTES;

        let mut bytes = b"\x89IDSbvec\x01\0\0\0".to_vec();
        bytes.extend(self.entry_count.to_le_bytes());
        bytes.extend((text.len() as u64).to_le_bytes());
        bytes.extend(format::source_hash(text).to_le_bytes());
        bytes.extend(no_stamp.to_le_bytes());
        bytes.extend((record_count as u64).to_le_bytes());
        bytes.extend((self.lists.len() as u64).to_le_bytes());
        bytes.extend(self.fault_count.to_le_bytes());
        bytes.extend(xxh3_64(&bytes).to_le_bytes());
        bytes
    }

    fn finish(mut self, text: &[u8]) -> Vec<u8> {
        for (key, entries) in std::mem::take(&mut self.postings) {
            self.write_posting(key, &entries);
        }

        let mut bytes = self.header_bytes(text);
        let header = IndexHeader::from_bytes(&bytes).unwrap();
        let sections = [self.records, self.lists, self.offsets, self.vectors];
        let blocks = sections.iter().flat_map(|section| section.chunks(BLOCK_BYTES));
        for (number, block) in blocks.enumerate() {
            bytes.extend(header.checksum(number, block));
        }
        bytes.extend(sections.concat());
        bytes
    }
}

/// The place of each node, by its id.
fn places_of_nodes(tree: Tree<'_>) -> Vec<Position> {
    let mut places = vec![Position::Deep; tree.size()];
    places[0] = Position::Root;
    for (position, child) in tree.children(0).enumerate() {
        places[child] = Position::Root.of_child(position, tree.arity(0));
    }
    places
}

fn as_bitmap(entries: &BTreeSet<u32>, entry_count: u32) -> Vec<u8> {
    let mut bitmap = vec![0u8; entry_count.div_ceil(8) as usize];
    for &entry in entries {
        bitmap[entry as usize / 8] |= 1 << (entry % 8);
    }
    bitmap
}

fn as_gaps(entries: &BTreeSet<u32>) -> Vec<u8> {
    let mut gaps = Vec::new();
    let mut previous = 0;
    for &entry in entries {
        push_varint(entry - previous, &mut gaps);
        previous = entry;
    }
    gaps
}

fn push_varint(mut number: u32, out: &mut Vec<u8>) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}
