//! Remembers the results of a slow function, for every thread.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::fast::FixedState;

/// A page of a thousand pictures stays below this.
const DEFAULT_CAPACITY: usize = 8192;

pub struct Memo<Key, Value> {
    known: Mutex<HashMap<Key, Value, FixedState>>,
    /// Once it has so many results, it forgets them all. That bounds the memory of an endless batch.
    capacity: usize,
}

impl<Key: Hash + Eq, Value: Clone> Default for Memo<Key, Value> {
    fn default() -> Self {
        Memo::new(DEFAULT_CAPACITY)
    }
}

impl<Key: Hash + Eq, Value: Clone> Memo<Key, Value> {
    pub const fn new(capacity: usize) -> Self {
        Memo { known: Mutex::new(HashMap::with_hasher(FixedState::with_seed(0))), capacity }
    }

    /// What `make` returns must depend on the key alone. It may use this memo too.
    pub fn get_or_make(&self, key: Key, make: impl FnOnce(&Key) -> Value) -> Value {
        if let Some(value) = self.lock().get(&key) {
            return value.clone();
        }
        // The lock is not held meanwhile, so two threads may both make the value, but neither waits.
        let value = make(&key);

        let mut known = self.lock();
        if known.len() >= self.capacity {
            known.clear();
        }
        known.insert(key, value.clone());
        value
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<Key, Value, FixedState>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::Memo;

    #[test]
    fn a_value_is_made_again_only_once_the_memo_has_filled_up() {
        let memo = Memo::new(2);
        let mut made = Vec::new();
        for key in [1, 2, 1, 2, 3, 3, 1] {
            let value = memo.get_or_make(key, |&key| {
                made.push(key);
                10 * key
            });
            assert_eq!(value, 10 * key);
        }
        assert_eq!(made, [1, 2, 3, 1]);
    }
}
