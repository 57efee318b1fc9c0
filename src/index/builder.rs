//! Makes the index of a dictionary.

use std::hint::select_unpredictable;
use std::io::{self, Write};

use super::format::{self, BLOCK_BYTES, Header, INLINE, record};
use super::keys::{self, Key, bloom_bits};
use super::lists::Finished;
use super::poster::{Poster, ROOM};
use super::stamp::Stamp;
use crate::eids::{Entries, Entry, Tree};
use crate::need::Place;

/// Each node has up to two keys.
const NODES_AT_ONCE: usize = ROOM / 2 - 1;

/// Takes the entries of one text, in order.
pub struct Builder<'t> {
    text: &'t [u8],
    entries: u32,
    faults: u64,
    offsets: Vec<u8>,
    vectors: Vec<u8>,
    /// A key above its value. Root heads seldom repeat, so each goes straight here.
    records: Vec<u64>,
    poster: Poster,
}

impl<'t> Builder<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        let (offsets, vectors, records) = Default::default();
        Builder { text, entries: 0, faults: 0, offsets, vectors, records, poster: Poster::new(text.len()) }
    }

    /// A faulty entry gets every feature: each search must visit it, to report it.
    pub fn add(&mut self, entry: &Entry<'_>) -> io::Result<()> {
        if self.entries == INLINE - 1 {
            return Err(too_large());
        }
        let words = match entry.tree.ok() {
            Some(tree) => self.add_features(tree),
            None => {
                self.faults += 1;
                self.poster.room()[0] = (keys::FAULTS, self.entries);
                self.poster.post(1);
                [u32::MAX; 4]
            }
        };
        self.vectors.extend_from_slice(words.map(u32::to_le_bytes).as_flattened());

        let offset = (entry.span.start as u64) << 1 | u64::from(entry.is_own_line);
        match format::offset_bytes(self.text.len() as u64) {
            4 => self.offsets.extend_from_slice(&(offset as u32).to_le_bytes()),
            _ => self.offsets.extend_from_slice(&offset.to_le_bytes()),
        }
        self.entries += 1;
        Ok(())
    }

    /// Posts the keys of its nodes, and returns its vector.
    fn add_features(&mut self, tree: Tree<'_>) -> [u32; 4] {
        let (entry, mut words) = (self.entries, [0; 4]);
        if let Some(head) = tree.head(0) {
            self.records.push(record(Key::head(head), INLINE | entry));
        }
        let last_child = tree.children(0).skip(1).last().unwrap_or(usize::MAX);
        for start in (0..tree.size()).step_by(NODES_AT_ONCE) {
            let (room, mut count) = (self.poster.room(), 0u8);
            // A key is written and then perhaps not counted, as a branch here could not be predicted.
            for (id, node) in (start..).zip(tree.nodes(start..tree.size().min(start + NODES_AT_ONCE))) {
                let place = select_unpredictable(
                    id == last_child,
                    Place::Last,
                    [Place::Root, Place::First, Place::Deep][id.min(2)],
                );
                let (has_head, is_leaf) = (node.has_head(), node.is_plain_leaf());
                let (label, operator) =
                    (Key::head(node.label()), Key::operator(node.functor(), node.arity()));
                let head_hash = select_unpredictable(has_head, label.0, keys::HEADLESS_HASH);
                words[place as usize] |= bloom_bits(head_hash) | bloom_bits(operator.0);
                room[usize::from(count)] =
                    (select_unpredictable(has_head, label, keys::BARE_LEAF).at(place), entry);
                count += u8::from(select_unpredictable(has_head, id > 0, is_leaf));
                room[usize::from(count)] = (operator.at(place), entry);
                count += u8::from(!is_leaf);
            }
            self.poster.post(count);
        }
        words
    }

    pub fn finish(mut self) -> io::Result<BuiltIndex> {
        let mut source_hash = 0;
        let finished = self.poster.finish(self.entries, || {
            source_hash = format::source_hash(self.text);
            self.records.sort_unstable();
        });
        let Finished { records, bytes: lists } = finished.ok_or_else(too_large)?;
        merge(&mut self.records, records);
        let header = Header {
            entries: self.entries,
            source_bytes: self.text.len() as u64,
            source_hash,
            stamp: None,
            records: self.records.len() as u64,
            list_bytes: lists.len() as u64,
            faults: self.faults,
        };
        let records: Vec<[u8; 8]> = self.records.into_iter().map(u64::to_le_bytes).collect();
        Ok(BuiltIndex { header, sections: [records.into_flattened(), lists, self.offsets, self.vectors] })
    }
}

/// Both are in order. It works from the back, so it needs no room but the result's.
fn merge(records: &mut Vec<u64>, others: Vec<u64>) {
    let mut own = records.len();
    records.reserve_exact(others.len());
    records.resize(own + others.len(), 0);
    for (before, other) in others.into_iter().enumerate().rev() {
        while own > 0 && records[own - 1] > other {
            own -= 1;
            records[own + before + 1] = records[own];
        }
        records[own + before] = other;
    }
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
            builder.add(&entry)?;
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
