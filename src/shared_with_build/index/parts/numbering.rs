//! Finds the number that a value was given when it was first seen.

use hashbrown::HashTable;

/// A hash table of numbers. The values that they stand for are stored by the caller.
#[derive(Default)]
pub struct Numbering {
    table: HashTable<HashedNumber>,
}

/// A number with half of its value's hash, which is kept so that growing the table reads no values.
struct HashedNumber {
    short_hash: u32,
    number: u32,
}

impl Numbering {
    /// Returns the known number with this hash that `is_same` accepts. If there is none, it adds
    /// `new_number` and returns that.
    #[inline]
    pub fn find_or_add(&mut self, hash: u64, is_same: impl Fn(u32) -> bool, new_number: u32) -> u32 {
        let short_hash = hash as u32;
        let entry = self.table.entry(
            widen(short_hash),
            |known| known.short_hash == short_hash && is_same(known.number),
            |known| widen(known.short_hash),
        );
        entry.or_insert(HashedNumber { short_hash, number: new_number }).get().number
    }
}

/// Repeats a short hash in both halves of a long one, since the table uses bits from both ends.
#[inline]
fn widen(short_hash: u32) -> u64 {
    (u64::from(short_hash) << 32) | u64::from(short_hash)
}
