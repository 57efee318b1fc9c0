//! The standard sets of characters, such as Japan's jōyō kanji and Big5.

use crate::model::han_tables::layout::{SETS, slot};

/// A little-endian `u16` for each slot, with a bit for each of the [`SETS`] that has the character.
static MEMBERSHIPS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/sets.bin"));

/// One of the standard sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NamedSet {
    /// The set's place in [`SETS`], which is the number of its bit too.
    number: usize,
}

impl NamedSet {
    pub fn all() -> impl Iterator<Item = NamedSet> {
        (0..SETS.len()).map(|number| NamedSet { number })
    }

    pub fn name(self) -> &'static str {
        SETS[self.number].name
    }

    pub fn description(self) -> &'static str {
        SETS[self.number].description
    }

    #[inline]
    pub fn contains(self, c: char) -> bool {
        self.is_among(memberships()[slot(c)])
    }

    /// The number of characters in the set. This reads the whole table.
    pub fn size(self) -> usize {
        memberships().iter().filter(|&&membership| self.is_among(membership)).count()
    }

    /// Whether this set is one of those that a character belongs to.
    #[inline]
    fn is_among(self, membership: [u8; 2]) -> bool {
        (u16::from_le_bytes(membership) >> self.number) & 1 != 0
    }
}

#[inline]
fn memberships() -> &'static [[u8; 2]] {
    let (pairs, _) = MEMBERSHIPS.as_chunks();
    pairs
}
