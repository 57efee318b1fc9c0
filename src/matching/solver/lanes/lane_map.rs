//! Gives each part its lanes in a sieve. Parts that a variable takes as equal get the same ones.
//!
//! The commonest characters have a *private* lane each. Any other part gets two *shared* lanes by a hash,
//! as in a Bloom filter: one in the first half of those lanes, and one in the second. Two different parts
//! seldom have both in common.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;

use foldhash::HashMap;
use foldhash::quality::FixedState;

use crate::matching::query::{Lanes, Query, Word};
use crate::matching::solver::predicate::{MAX_ARITY, PredicateLimits};
use crate::model::eids::OwnedText;
use crate::model::index::{PartId, Parts};

/// A table has up to 64 common parts, so two words leave at least as many lanes for the rest to share.
pub const SIEVE_WORDS: usize = 2;

pub type SieveLanes = Lanes<SIEVE_WORDS>;

/// Equal parts have the same key. It is the code point of a head of one character, and otherwise a hash.
type Key = u32;

/// Every hashed key has this bit, which no code point has.
const HASHED: Key = 1 << 31;

pub struct LaneMap<'s> {
    query: &'s Query,
    table: &'s Parts<'s>,
    inner_keys: Vec<Key>,
    private: HashMap<Key, SieveLanes>,
    /// How many lanes each half of the shared ones has. They are the lowest lanes.
    half_width: usize,
    halves: [SieveLanes; 2],
    /// The set of each single lane.
    singles: Vec<SieveLanes>,
}

impl<'s> LaneMap<'s> {
    pub fn new(query: &'s Query, table: &'s Parts<'s>, limits: PredicateLimits) -> Self {
        let mut map = LaneMap {
            query,
            table,
            inner_keys: Vec::with_capacity(table.inner().len()),
            private: HashMap::default(),
            half_width: 0,
            halves: [SieveLanes::NONE; 2],
            singles: (0..SieveLanes::COUNT).map(SieveLanes::only).collect(),
        };
        // Children have lower numbers than their parents, so each part finds their keys ready.
        for part in table.inner().iter() {
            map.inner_keys.push(map.compute_key(part));
        }

        // Only a damaged table has more common parts than are taken here.
        for part in table.common().iter().take(SieveLanes::COUNT / 2) {
            let key = map.inner_keys[part as usize];
            let highest_free = map.singles[SieveLanes::COUNT - 1 - map.private.len()];
            // Different parts may have the same hash, so a lane for one would not be private.
            if key & HASHED == 0 {
                map.private.entry(key).or_insert(highest_free);
            }
        }

        let width = (SieveLanes::COUNT - map.private.len()).min(limits.max_shared_lanes) / 2;
        map.half_width = width;
        map.halves = [map.union_of(0..width), map.union_of(width..2 * width)];
        map
    }

    fn union_of(&self, lanes: Range<usize>) -> SieveLanes {
        self.singles[lanes].iter().fold(SieveLanes::NONE, |union, &lane| union | lane)
    }

    #[inline(always)]
    fn compute_key(&self, part: PartId) -> Key {
        match self.table.head(part).map(|head| self.query.head_for_variables(head)) {
            Some(OwnedText::Char(c)) => Key::from(c),
            Some(OwnedText::Long(head)) => hash(head) as Key | HASHED,
            None => {
                let row = self.table.row(part);
                let mut children = [0; MAX_ARITY];
                for (key, &child) in children.iter_mut().zip(row.children()) {
                    *key = self.inner_keys[child as usize];
                }
                hash((row.operator, children[0], children[1], children[2])) as Key | HASHED
            }
        }
    }

    #[inline(always)]
    pub fn lanes_of(&self, part: PartId) -> SieveLanes {
        let key = match self.inner_keys.get(part as usize) {
            Some(&key) => key,
            None => self.compute_key(part),
        };
        if let Some(&lane) = self.private.get(&key) {
            return lane;
        }

        // This scales 32 bits down to a lane of one half, with no division.
        let scale = |bits: u32| ((u64::from(bits) * self.half_width as u64) >> u32::BITS) as usize;
        let bits = hash(key);
        self.singles[scale(bits as u32)] | self.singles[self.half_width + scale((bits >> u32::BITS) as u32)]
    }

    #[inline(always)]
    pub fn shared(&self) -> SieveLanes {
        self.halves[0] | self.halves[1]
    }

    /// Whether these lanes may include both the shared lanes of some part.
    #[inline(always)]
    pub fn has_both_halves(&self, lanes: SieveLanes) -> bool {
        !(lanes & self.halves[0]).is_empty() & !(lanes & self.halves[1]).is_empty()
    }
}

/// The seed is fixed, so that a search takes the same time in every run.
#[inline(always)]
fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}
