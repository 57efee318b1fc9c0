//! Makes the index of a dictionary.

use std::io::{self, Write};

use foldhash::HashMap;

use super::format::{self, BLOCK_BYTES, COMMON, Header, INLINE, push_varint};
use super::keys::{self, Key, bloom_bits};
use super::stamp::Stamp;
use crate::eids::{Entries, Tree};
use crate::need::Place;

/// An operator that more than one entry in this many has at a place gets no list.
const COMMON_SHARE: u32 = 8;

/// The differences between rising entry numbers, as varints.
#[derive(Default)]
struct List {
    count: u32,
    last: u32,
    /// Empty while there is one entry, as for most keys.
    gaps: Vec<u8>,
}

impl List {
    #[inline]
    fn add(&mut self, entry: u32) {
        if self.count > 0 {
            if self.last == entry {
                return;
            }
            if self.count == 1 {
                push_varint(self.last, &mut self.gaps);
            }
            push_varint(entry - self.last, &mut self.gaps);
        }
        self.count += 1;
        self.last = entry;
    }
}

/// Takes the entries of one text, in order.
pub struct Builder<'t> {
    text: &'t [u8],
    entries: u32,
    faults: u64,
    offsets: Vec<u8>,
    vectors: Vec<u8>,
    /// A key above its value. Root heads seldom repeat, so each goes straight here.
    records: Vec<u64>,
    lists: HashMap<Key, List>,
}

impl<'t> Builder<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        let (offsets, vectors, records, lists) = Default::default();
        Builder { text, entries: 0, faults: 0, offsets, vectors, records, lists }
    }

    /// Adds the entry at `offset`. One with no tree is faulty: every search must visit it, to report it.
    pub fn add(&mut self, offset: usize, tree: Option<Tree<'_>>) -> io::Result<()> {
        if self.entries == INLINE - 1 {
            return Err(too_large());
        }
        let words = match tree {
            Some(tree) => self.add_features(tree),
            None => {
                self.faults += 1;
                self.post(keys::FAULTS);
                [u32::MAX; 4]
            }
        };
        self.vectors.extend_from_slice(words.map(u32::to_le_bytes).as_flattened());
        let width = format::offset_bytes(self.text.len() as u64);
        self.offsets.extend_from_slice(&(offset as u64).to_le_bytes()[..width]);
        self.entries += 1;
        Ok(())
    }

    fn add_features(&mut self, tree: Tree<'_>) -> [u32; 4] {
        let mut words = [0; 4];
        words[Place::Root as usize] = self.add_node(tree, 0, Place::Root);
        for (index, child) in tree.children(0).enumerate() {
            let place = Place::Root.of_child(index, tree.arity(0));
            words[place as usize] |= self.add_node(tree, child, place);
            for id in child + 1..tree.end(child) {
                words[Place::Deep as usize] |= self.add_node(tree, id, Place::Deep);
            }
        }
        words
    }

    /// Posts the node's keys and returns its Bloom bits.
    #[inline(always)]
    fn add_node(&mut self, tree: Tree<'_>, id: usize, place: Place) -> u32 {
        let head = tree.head(id).map(keys::head_hash);
        let operator = keys::operator_hash(tree.functor(id), tree.arity(id));
        match head {
            Some(head) if place == Place::Root => {
                self.records.push(record(Key::head(head, place), INLINE | self.entries))
            }
            Some(head) => self.post(Key::head(head, place)),
            None if tree.is_plain_leaf(id) => self.post(Key::head(keys::BARE_LEAF_HASH, place)),
            None => {}
        }
        if !tree.is_plain_leaf(id) {
            self.post(Key::operator(operator, place));
        }
        bloom_bits(head.unwrap_or(keys::HEADLESS_HASH)) | bloom_bits(operator)
    }

    #[inline(always)]
    fn post(&mut self, key: Key) {
        self.lists.entry(key).or_default().add(self.entries);
    }

    pub fn finish(mut self) -> io::Result<BuiltIndex> {
        // In key order, so that the same text always gives the same bytes.
        let mut keys: Vec<Key> = self.lists.keys().copied().collect();
        keys.sort_unstable();
        self.records.reserve_exact(keys.len());
        let mut lists = Vec::new();
        for key in keys {
            let list = self.lists.remove(&key).unwrap_or_default();
            let value = if key.is_operator() && list.count > self.entries / COMMON_SHARE {
                COMMON
            } else if list.count == 1 {
                INLINE | list.last
            } else {
                let offset = u32::try_from(lists.len()).ok().filter(|&offset| offset < INLINE);
                push_varint(list.count, &mut lists);
                push_varint(u32::try_from(list.gaps.len()).map_err(|_| too_large())?, &mut lists);
                lists.extend_from_slice(&list.gaps);
                offset.ok_or_else(too_large)?
            };
            self.records.push(record(key, value));
        }
        drop(self.lists);
        self.records.sort_unstable();
        let header = Header {
            entries: self.entries,
            source_bytes: self.text.len() as u64,
            source_hash: format::source_hash(self.text),
            stamp: None,
            records: self.records.len() as u64,
            list_bytes: lists.len() as u64,
            faults: self.faults,
        };
        let records: Vec<[u8; 8]> = self.records.into_iter().map(u64::to_le_bytes).collect();
        Ok(BuiltIndex { header, sections: [records.into_flattened(), lists, self.offsets, self.vectors] })
    }
}

fn record(key: Key, value: u32) -> u64 {
    u64::from(key.0) << 32 | u64::from(value)
}

fn too_large() -> io::Error {
    io::Error::other("too large for one index, which holds 2³¹ entries and 2 GiB of lists; split it")
}

pub struct BuiltIndex {
    header: Header,
    sections: [Vec<u8>; 4],
}

impl BuiltIndex {
    /// The index of a text whose faults need no report here.
    pub fn of(text: &[u8]) -> io::Result<BuiltIndex> {
        let (mut builder, mut entries) = (Builder::new(text), Entries::new(text));
        while let Some(entry) = entries.next_entry() {
            builder.add(entry.span.start, entry.tree.ok())?;
        }
        builder.finish()
    }

    pub fn entries(&self) -> u32 {
        self.header.entries
    }

    /// `stamp` is that of the file which held the text, taken before it was read.
    pub fn write(&self, stamp: Option<Stamp>, out: &mut impl Write) -> io::Result<()> {
        let mut front = Header { stamp, ..self.header }.to_bytes();
        let blocks = self.sections.iter().flat_map(|section| section.chunks(BLOCK_BYTES));
        front.extend(blocks.enumerate().flat_map(|(number, block)| self.header.checksum(number, block)));
        out.write_all(&front)?;
        self.sections.iter().try_for_each(|section| out.write_all(section))
    }
}
