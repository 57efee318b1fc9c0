//! Makes the index of a dictionary.

use std::hint::select_unpredictable;
use std::io::{self, Write};
use std::ops::Range;

use super::format::{self, BLOCK_BYTES, COMMON, Header, INLINE};
use super::keys::{self, Key, bloom_bits};
use super::poster::Poster;
use super::stamp::Stamp;
use crate::eids::{Entries, NodeId, Tree, entry_start, has_line_break};
use crate::need::Place;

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

    /// Adds the entry in `span`. One with no tree is faulty: every search must visit it, to report it.
    pub fn add(&mut self, span: Range<usize>, tree: Option<Tree<'_>>) -> io::Result<()> {
        if self.entries == INLINE - 1 {
            return Err(too_large());
        }
        let words = match tree {
            Some(tree) => self.add_features(tree),
            None => {
                self.faults += 1;
                self.poster.post_if(true, keys::FAULTS, self.entries);
                [u32::MAX; 4]
            }
        };
        self.vectors.extend_from_slice(words.map(u32::to_le_bytes).as_flattened());
        let width = format::offset_bytes(self.text.len() as u64);
        let offset = (span.start as u64) << 1 | u64::from(tree.is_some() && is_own_line(self.text, span));
        self.offsets.extend_from_slice(&offset.to_le_bytes()[..width]);
        self.entries += 1;
        Ok(())
    }

    fn add_features(&mut self, tree: Tree<'_>) -> [u32; 4] {
        let mut words = [0; 4];
        if let Some(head) = tree.head(0) {
            self.records.push(record(Key::head(head), INLINE | self.entries));
        }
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

    /// Posts the node's keys, but for the root's head, and returns its Bloom bits.
    #[inline(always)]
    fn add_node(&mut self, tree: Tree<'_>, id: NodeId, place: Place) -> u32 {
        let (has_head, is_leaf) = (tree.has_head(id), tree.is_plain_leaf(id));
        let (label, operator) = (Key::head(tree.label(id)), Key::operator(tree.functor(id), tree.arity(id)));
        let head = select_unpredictable(has_head, label, keys::BARE_LEAF);
        self.poster.post_if(
            select_unpredictable(has_head, place != Place::Root, is_leaf),
            head.at(place),
            self.entries,
        );
        self.poster.post_if(!is_leaf, operator.at(place), self.entries);
        bloom_bits(select_unpredictable(has_head, label.0, keys::HEADLESS_HASH)) | bloom_bits(operator.0)
    }

    pub fn finish(mut self) -> io::Result<BuiltIndex> {
        let source_hash = format::source_hash(self.text);
        let posted = self.poster.finish();
        self.records.reserve_exact(posted.len());
        let mut lists = Vec::new();
        for list in posted.sorted() {
            let is_inner_operator = list.key.is_operator() && !list.key.is_at(Place::Root);
            let value = if is_inner_operator && format::is_dense(list.count, self.entries) {
                COMMON
            } else if list.count == 1 {
                INLINE | list.last_entry
            } else {
                let offset = u32::try_from(lists.len()).ok().filter(|&offset| offset < INLINE);
                posted.write(list, self.entries, &mut lists);
                offset.ok_or_else(too_large)?
            };
            self.records.push(record(list.key, value));
        }
        drop(posted);
        self.records.sort_unstable();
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

/// Whether the entry has no line break in it, and just one between it and the next entry.
fn is_own_line(text: &[u8], span: Range<usize>) -> bool {
    let gap = &text[span.end..entry_start(text, span.end, true)];
    matches!(gap, b"\n" | b"\r\n") && !has_line_break(&text[span])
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
            builder.add(entry.span, entry.tree.ok())?;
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
