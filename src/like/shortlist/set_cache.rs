//! Keeps the sets of entries that a pool has looked up, since a batch asks for the same parts again and again.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

use super::entry_set::EntrySet;
use super::part_key::PartKey;

/// The sets are kept until they fill this much, and then all dropped. This trades memory for a batch's speed.
const MAX_CACHED_BYTES: usize = 48 << 20;

/// The clones of a cache share what any of them has been given.
#[derive(Clone, Default)]
pub struct EntrySetCache {
    /// The sets that this clone has used. A description asks for a hundred or so, too many to take a lock for each.
    own: KeptSets,
    shared: Arc<Mutex<KeptSets>>,
}

impl EntrySetCache {
    pub fn limit_to(&mut self, bytes: usize) {
        self.own.max_bytes = bytes;
        self.shared().max_bytes = bytes;
    }

    pub fn get(&mut self, key: PartKey) -> Option<Arc<EntrySet>> {
        if let Some(entries) = self.own.by_key.get(&key) {
            return Some(Arc::clone(entries));
        }
        let entries = Arc::clone(self.shared().by_key.get(&key)?);
        self.own.insert(key, &entries);
        Some(entries)
    }

    pub fn insert(&mut self, key: PartKey, entries: &Arc<EntrySet>) {
        self.own.insert(key, entries);
        let has_clones = Arc::strong_count(&self.shared) > 1;
        if has_clones {
            self.shared().insert(key, entries);
        }
    }

    fn shared(&self) -> MutexGuard<'_, KeptSets> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Clone)]
struct KeptSets {
    by_key: HashMap<PartKey, Arc<EntrySet>>,
    /// Roughly the memory that the sets take.
    bytes: usize,
    max_bytes: usize,
}

impl Default for KeptSets {
    fn default() -> Self {
        KeptSets { by_key: HashMap::default(), bytes: 0, max_bytes: MAX_CACHED_BYTES }
    }
}

impl KeptSets {
    fn insert(&mut self, key: PartKey, entries: &Arc<EntrySet>) {
        self.bytes += entries.size_in_bytes();
        if self.bytes > self.max_bytes {
            self.by_key.clear();
            self.bytes = entries.size_in_bytes();
        }
        self.by_key.insert(key, Arc::clone(entries));
    }
}
