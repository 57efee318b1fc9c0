//! Writes version 1 of the index, which the program only reads. It follows docs/maintainers/index-format.md,
//! but leaves empty the posting lists, which no search reads.

use crate::model::eids::{Entries, Entry, Tree};
use crate::model::index::bloom;
use crate::model::index::file::{BLOCK_BYTES, IndexHeader, format};
use crate::model::requirement::Position;
use xxhash_rust::xxh3::xxh3_64;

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
    offsets: Vec<u8>,
    vectors: Vec<u8>,
}

impl Version1Writer {
    fn add_entry(&mut self, entry: &Entry<'_>) {
        let bloom_words = match entry.tree {
            Ok(tree) => bloom_words_of(tree),
            Err(_) => {
                self.fault_count += 1;
                [u32::MAX; 4]
            }
        };
        self.vectors.extend(bloom_words.map(u32::to_le_bytes).as_flattened());

        let offset = entry.span.start as u32 * 2 + u32::from(entry.is_own_line);
        self.offsets.extend(offset.to_le_bytes());
        self.entry_count += 1;
    }

    fn header_bytes(&self, text: &[u8]) -> Vec<u8> {
        let no_stamp = 0u128;
        let no_lists = [0; 16];

        let mut bytes = b"\x89IDSbvec\x01\0\0\0".to_vec();
        bytes.extend(self.entry_count.to_le_bytes());
        bytes.extend((text.len() as u64).to_le_bytes());
        bytes.extend(format::source_hash(text).to_le_bytes());
        bytes.extend(no_stamp.to_le_bytes());
        bytes.extend(no_lists);
        bytes.extend(self.fault_count.to_le_bytes());
        bytes.extend(xxh3_64(&bytes).to_le_bytes());
        bytes
    }

    fn finish(self, text: &[u8]) -> Vec<u8> {
        let mut bytes = self.header_bytes(text);
        let header = IndexHeader::from_bytes(&bytes).unwrap();
        let sections = [self.offsets, self.vectors];
        let blocks = sections.iter().flat_map(|section| section.chunks(BLOCK_BYTES));
        for (number, block) in blocks.enumerate() {
            bytes.extend(header.checksum(number, block));
        }
        bytes.extend(sections.concat());
        bytes
    }
}

fn bloom_words_of(tree: Tree<'_>) -> [u32; 4] {
    let mut bloom_words = [0; 4];
    for (id, place) in places_of_nodes(tree).into_iter().enumerate() {
        bloom_words[place as usize] |= bloom::node_bits(tree.head(id), tree.functor(id), tree.arity(id));
    }
    bloom_words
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

/// This shows that the other tests of version 1 are about the indices that users have.
#[test]
fn the_tests_write_offsets_and_vectors_as_they_were_released() {
    let released = include_bytes!("../../../../tests/fixtures/version1.bvec");
    let written = version_1(include_bytes!("../../../../tests/fixtures/version1.eids"));
    let entries = IndexHeader::from_bytes(released).unwrap().entries as usize;

    assert_eq!(written[..40], released[..40]);
    let last_sections = entries * (size_of::<u32>() + size_of::<u128>());
    assert!(released.ends_with(&written[written.len() - last_sections..]));
}
