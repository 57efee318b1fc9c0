//! The tests of sets and of version 1, and the helpers with which other modules' tests make indices.

mod id_sets;
pub mod version_1;

use crate::model::eids::{Entries, Entry};
use crate::model::index::builder::BuiltIndex;
use crate::model::index::reader::{Index, Provenance};

/// The bytes of the index that `-G` makes for a text.
pub fn version_2(text: &[u8]) -> Vec<u8> {
    BuiltIndex::of(text).unwrap().to_bytes()
}

/// The same, with another number of times that a part must occur to be a common one.
pub fn index_with_common_threshold(text: &[u8], min_occurrences: usize) -> Vec<u8> {
    let ignore = |_: &Entry<'_>| std::io::Result::Ok(());
    BuiltIndex::with_common_threshold(&mut Entries::new(text), min_occurrences, ignore).unwrap().to_bytes()
}

/// Opens an index as a search of a file does, with every check turned on.
pub fn opened(bytes: Vec<u8>, text: &[u8]) -> Index {
    Index::open(bytes, Provenance::File { text, stamp: None }).unwrap()
}
