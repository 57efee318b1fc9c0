//! A set of lines, for the output that prints each line only once.
//!
//! Equal lines have equal heads, and a dictionary nearly always has the entries of one head together. So a
//! line is usually compared only with the few just before it. Lines are hashed only once that is not enough.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::seen_heads::SeenHeads;
use crate::model::eids::Text;

/// A run of lines with one head is searched through only while it is this short, which bounds the work.
const MAX_RUN_BYTES: usize = 1024;

/// The lines that have been seen. They lie end to end in one buffer, so that none needs an allocation.
#[derive(Default)]
pub struct SeenLines {
    text: Vec<u8>,
    heads: SeenHeads,
    /// The latest head that was new. All its lines are in `text` from `run_start` on.
    run_head: Option<char>,
    run_start: usize,
    /// Where each line starts, for those that come before `hashed_end`.
    hashed: HashTable<HashedLine>,
    hashed_end: usize,
    hasher: RandomState,
}

struct HashedLine {
    /// This is kept so that growing the table reads no text.
    hash: u64,
    start: usize,
}

impl SeenLines {
    /// Adds a line, and returns whether it is new. Its last byte must be its only line feed.
    ///
    /// `head` is the character that the line is about, if there is one. It must be so for every equal line.
    #[inline]
    pub fn insert(&mut self, head: Option<char>, line: &[u8]) -> bool {
        if head.is_some_and(|c| self.heads.insert(Text::Char(c))) {
            self.run_head = head;
            self.run_start = self.text.len();
        } else if self.contains(head, line) {
            return false;
        }
        self.text.extend_from_slice(line);
        true
    }

    fn contains(&mut self, head: Option<char>, line: &[u8]) -> bool {
        let run = &self.text[self.run_start..];
        if head.is_some() && head == self.run_head && run.len() <= MAX_RUN_BYTES {
            return lines_of(run).any(|seen| seen == line);
        }

        for seen in lines_of(&self.text[self.hashed_end..]) {
            let hash = self.hasher.hash_one(seen);
            self.hashed.insert_unique(hash, HashedLine { hash, start: self.hashed_end }, |known| known.hash);
            self.hashed_end += seen.len();
        }
        let is_same = |known: &HashedLine| self.text[known.start..].starts_with(line);
        self.hashed.find(self.hasher.hash_one(line), is_same).is_some()
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.heads.clear();
        self.run_head = None;
        self.run_start = 0;
        self.hashed.clear();
        self.hashed_end = 0;
    }
}

/// The lines of a text, each with its line feed.
fn lines_of(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', text).map(move |line_feed| {
        let line = &text[start..=line_feed];
        start = line_feed + 1;
        line
    })
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::SeenLines;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_line_is_new_just_when_a_plain_set_says_so(
            answers in vec(vec(("[日月木林]?", vec("a{0,40}", 1..90)), 1..8), 1..3),
        ) {
            let mut seen = SeenLines::default();
            for runs in answers {
                let mut expected = HashSet::new();
                for (head, rests) in runs {
                    for rest in rests {
                        let line = format!("{head}\t{rest}{rest}\n");
                        prop_assert_eq!(seen.insert(head.chars().next(), line.as_bytes()), expected.insert(line));
                    }
                }
                seen.clear();
            }
        }
    }
}
