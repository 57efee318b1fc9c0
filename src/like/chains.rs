//! Finds the numbered items that have a small key, with no search and no allocation for each key.

use std::iter;

/// This ends a chain.
const NO_ITEM: u32 = u32::MAX;

/// The items of each key, as a linked list in rising order.
#[derive(Clone, Default)]
pub struct Chains {
    /// For each key, its first item.
    first: Vec<u32>,
    /// For each item, the next one that has its key.
    next: Vec<u32>,
}

impl Chains {
    /// Starts afresh with the items `0..items`, whose keys are in `0..keys`. The memory is used again.
    #[inline]
    pub fn rebuild(&mut self, items: usize, keys: usize, key_of: impl Fn(usize) -> usize) {
        self.first.clear();
        self.first.resize(keys, NO_ITEM);
        self.next.resize(items, NO_ITEM);
        for item in (0..items).rev() {
            let first = &mut self.first[key_of(item)];
            self.next[item] = *first;
            *first = item as u32;
        }
    }

    #[inline]
    pub fn with_key(&self, key: usize) -> impl Iterator<Item = usize> {
        let mut next = self.first[key];
        iter::from_fn(move || {
            let item = next as usize;
            next = *self.next.get(item)?;
            Some(item)
        })
    }
}
