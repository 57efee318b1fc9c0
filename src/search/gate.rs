//! Picks the tests worth trying on an entry, by the heads in it.
//!
//! Most tests can't match without one of a few heads: their anchors. So an entry with none is
//! turned away before its tree is even linked, and of ten thousand patterns only a few are tried.

use foldhash::HashMap;

use crate::eids::TreeBuf;
use crate::index::{BARE_LEAF_HASH, head_hash};
use crate::need::{Feature, Need};

const FILTER_BITS: u32 = 13;

#[derive(Debug)]
pub struct Gate {
    /// The tests that have no anchors.
    unanchored: Vec<usize>,
    by_anchor: HashMap<u32, Vec<usize>>,
    /// By the top bits of a hash, whether it may be an anchor's.
    filter: Box<[bool; 1 << FILTER_BITS]>,
}

fn slot(hash: u32) -> usize {
    (hash >> (u32::BITS - FILTER_BITS)) as usize
}

impl Gate {
    /// Takes the need of each test.
    pub fn new(needs: impl Iterator<Item = Need>) -> Gate {
        let mut gate =
            Gate { unanchored: Vec::new(), by_anchor: HashMap::default(), filter: Box::new([false; _]) };
        for (test, need) in needs.enumerate() {
            match gate.anchors(&need) {
                None => gate.unanchored.push(test),
                Some(anchors) => anchors.into_iter().for_each(|anchor| {
                    gate.by_anchor.entry(anchor).or_default().push(test);
                    gate.filter[slot(anchor)] = true;
                }),
            }
        }
        gate
    }

    /// Hashes of which an entry that meets the need has at least one.
    fn anchors(&self, need: &Need) -> Option<Vec<u32>> {
        let load = |&anchor: &u32| match anchor {
            BARE_LEAF_HASH => 0,
            _ => 1 + self.by_anchor.get(&anchor).map_or(0, Vec::len),
        };
        match need {
            Need::Never => Some(Vec::new()),
            Need::Has(Feature::Head(head), _) => Some(vec![head_hash(head.as_text())]),
            Need::Has(Feature::BareLeaf, _) => Some(vec![BARE_LEAF_HASH]),
            Need::Always | Need::Has(..) => None,
            Need::Any(parts) => {
                Some(parts.iter().map(|part| self.anchors(part)).collect::<Option<Vec<_>>>()?.concat())
            }
            // A head that few patterns share is likely one that few entries have.
            Need::All(parts) => parts
                .iter()
                .filter_map(|part| self.anchors(part))
                .min_by_key(|anchors| anchors.iter().map(load).sum::<usize>()),
        }
    }

    /// Fills `tests` with those that may match the entry, in order.
    #[inline]
    pub fn admit(&self, entry: &TreeBuf, source: &[u8], tests: &mut Vec<usize>) {
        tests.clear();
        if !self.by_anchor.is_empty() {
            entry.for_each_head(source, |head| {
                let hash = head.map_or(BARE_LEAF_HASH, head_hash);
                if self.filter[slot(hash)] {
                    self.add_anchored(hash, tests);
                }
            });
        }
        if tests.len() > 1 {
            tests.sort_unstable();
            tests.dedup();
        }
        if !self.unanchored.is_empty() {
            tests.extend_from_slice(&self.unanchored);
        }
    }

    #[inline(never)]
    fn add_anchored(&self, hash: u32, tests: &mut Vec<usize>) {
        let anchored = self.by_anchor.get(&hash).map_or(&[][..], Vec::as_slice);
        // A large entry may repeat its heads without end.
        if tests.len() + anchored.len() > tests.capacity() {
            tests.sort_unstable();
            tests.dedup();
            tests.reserve(tests.len());
        }
        tests.extend_from_slice(anchored);
    }
}
