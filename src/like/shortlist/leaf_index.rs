//! Finds the entries that may have just some leaves, by the hashes in their dictionary's profile.
//!
//! One description reads all the hashes, which takes less time than to index them. A batch asks thousands
//! of times, so it gets an index.

use std::cell::{Cell, OnceCell};

use foldhash::HashSet;

use crate::like::chains::Chains;
use crate::model::profile::{LeafSums, Profile};

/// Making the index takes about as long as this many searches without it.
const SEARCHES_BEFORE_INDEXING: u32 = 64;

#[derive(Clone, Default)]
pub struct LeafIndex {
    searches: Cell<u32>,
    by_leaf_hash: OnceCell<Chains>,
    by_folded_hash: OnceCell<Chains>,
}

impl LeafIndex {
    /// Returns what [`Profile::entries_with_same_leaves`] does, but may leave out the `unwanted` entries. Those and
    /// the profile must be the same each time.
    pub fn entries_with_same_leaves(
        &self,
        profile: Profile<'_>,
        unwanted: &HashSet<u32>,
        sums: &LeafSums,
    ) -> Vec<usize> {
        if self.searches.get() < SEARCHES_BEFORE_INDEXING {
            self.searches.set(self.searches.get() + 1);
            return profile.entries_with_same_leaves(sums);
        }

        let by_leaf_hash =
            self.by_leaf_hash.get_or_init(|| chain_entries(profile, unwanted, |sums| sums.leaf_hash));
        let by_folded_hash =
            self.by_folded_hash.get_or_init(|| chain_entries(profile, unwanted, |sums| sums.folded_hash));
        let with_leaf_hash = by_leaf_hash.with_key(sums.leaf_hash.into());
        with_leaf_hash.chain(by_folded_hash.with_key(sums.folded_hash.into())).collect()
    }
}

fn chain_entries(profile: Profile<'_>, unwanted: &HashSet<u32>, hash_of: impl Fn(LeafSums) -> u16) -> Chains {
    /// No hash is this large, so its chain is never read.
    const UNWANTED: usize = 1 << u16::BITS;

    let key_of = |entry| {
        if unwanted.contains(&(entry as u32)) { UNWANTED } else { hash_of(profile.sums_of(entry)).into() }
    };
    let mut chains = Chains::default();
    chains.rebuild(profile.entry_count(), UNWANTED + 1, key_of);
    chains
}
