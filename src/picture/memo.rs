//! Remembers the results of a function, for all threads.

use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

/// A page of a thousand pictures stays below this. A longer run starts afresh now and then, to bound its memory.
const MAX_RESULTS: usize = 8192;

/// The function must depend on its key alone, so that no picture depends on those drawn before it.
pub struct Memo<K, V> {
    results: Mutex<HashMap<K, V>>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo { results: Mutex::default() }
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    /// No lock is held during `work`, so it may use this memo too.
    pub fn get(&self, key: K, work: impl FnOnce() -> V) -> V {
        if let Some(result) = self.lock().get(&key) {
            return result.clone();
        }
        let result = work();
        let mut results = self.lock();
        if results.len() >= MAX_RESULTS {
            results.clear();
        }
        results.insert(key, result.clone());
        result
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<K, V>> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
