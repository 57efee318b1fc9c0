//! The tests of sets and of version 1, and the helpers with which other modules' tests make indices.

mod id_sets;
mod postings;
mod version_1_writer;

pub use version_1_writer::version_1;

use super::{BuiltIndex, Index, Provenance};

/// The bytes of the index that `-G` makes for a text.
pub fn version_2(text: &[u8]) -> Vec<u8> {
    BuiltIndex::of(text).unwrap().to_bytes()
}

/// Opens an index as a search of a file does, with every check turned on.
pub fn opened(bytes: Vec<u8>, text: &[u8]) -> Index {
    Index::open(bytes, Provenance::File { text, stamp: None }).unwrap()
}
