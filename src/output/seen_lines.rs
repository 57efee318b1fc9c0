//! A set of lines, for the output that prints each line only once.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

/// The lines that have been seen. They lie end to end in one buffer, so that none needs an allocation.
#[derive(Default)]
pub struct SeenLines {
    text: Vec<u8>,
    lines: HashTable<SeenLine>,
    hasher: RandomState,
}

struct SeenLine {
    /// This is kept so that growing the table reads no text.
    hash: u64,
    /// Where the line starts in [`SeenLines::text`].
    start: usize,
}

impl SeenLines {
    /// Adds a line, and returns whether it is new. Its last byte must be its only line feed.
    pub fn insert(&mut self, line: &[u8]) -> bool {
        let hash = self.hasher.hash_one(line);
        let is_same = |seen: &SeenLine| seen.hash == hash && self.text[seen.start..].starts_with(line);
        let Entry::Vacant(vacancy) = self.lines.entry(hash, is_same, |seen| seen.hash) else {
            return false;
        };

        vacancy.insert(SeenLine { hash, start: self.text.len() });
        self.text.extend_from_slice(line);
        true
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.lines.clear();
    }
}
